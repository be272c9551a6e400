/* A table by hash, in which a new note replaces whatever stood in its place. */
#include <string.h>

#include "base/random.h"
#include "compile/expand/expander.h"

enum {
    MEMO_ENTRIES = 512,
    MAX_MEMBERS = 8
};

/* A pitch without its place in the text, and what it is played under. It has no padding. */
typedef struct MemoKey {
    uint64_t spelling, amount, version_and_key;
} MemoKey;

typedef struct MemoEntry {
    MemoKey key;
    const NoteStyle *note; /* NULL if the entry is empty */
    const ToneStyle *tone;
    const Pedal *pedal;
    double gate;
    Frame steady_frame; /* from which no fader moves */
} MemoEntry;

struct NoteMemo {
    MemoEntry entries[MEMO_ENTRIES];
    Fraction last_end; /* where the next note most likely starts */
    Frame last_end_frame;
};

NoteMemo *note_memo_new(Arena *arena) {
    return ARENA_NEW(arena, NoteMemo);
}

_Static_assert(offsetof(Pitch, glide_count) == sizeof(uint64_t),
               "a pitch starts with its spelling");

static MemoKey key_of(const Scope *scope, const Chord *chord, const Pitch *pitch) {
    MemoKey key = {0, 0, scope->version << 8 | (uint8_t)chord->key.sharps};
    memcpy(&key.spelling, pitch, sizeof key.spelling);
    memcpy(&key.amount, &pitch->cents, sizeof key.amount);
    return key;
}

static MemoEntry *entry_for(const Expander *expander, MemoKey key) {
    return &expander->memo
                ->entries[random_at(key.spelling, key.amount + key.version_and_key) % MEMO_ENTRIES];
}

void note_memo_add(Expander *expander, const Scope *outer, const Segment *segment,
                   const OpenTone *open) {
    const VoiceSettings *settings = &segment->scope->settings;
    Frame steady_frame = 0;
    for (FaderId fader = 0; fader < FADER_COUNT; fader++) {
        steady_frame = frame_max(steady_frame, segment->scope->faders[fader][1].frame);
    }
    /* A drum may have settings of its own, and a note that is too high has its warning. */
    bool is_plain = !segment->pitch->glide_count && !settings->chokes &&
                    !settings->strum_seconds.numerator &&
                    (segment->scope == outer || !segment->pitch->drum->step_count) &&
                    2 * segment->hz < expander->rate_hz;
    if (is_plain && steady_frame <= expander->tones.items[open->tone].start_frame) {
        MemoKey key = key_of(outer, segment->chord, segment->pitch);
        *entry_for(expander, key) = (MemoEntry){key,         open->note_style, open->tone_style,
                                                open->pedal, open->gate,       steady_frame};
    }
}

static void play(Expander *expander, const MemoEntry *entry, const Segment *segment, Frame start,
                 Frame end) {
    ToneId tone = tone_add(expander, segment, start, entry->tone);
    if (entry->pedal) {
        VECTOR_PUSH(expander->arena, &expander->pedalled,
                    (PedalledNote){expander->notes.count, entry->pedal});
    }
    VECTOR_PUSH(expander->score_arena, &expander->notes,
                (Note){segment->start, segment->end, entry->note, tone,
                       chord_pitch_span(segment->chord, segment->pitch).start});
    tone_set_gate(expander, tone, start + gate_after(0, end - start, entry->gate));
}

bool note_memo_play(Expander *expander, Scope *scope, Voice *voice, const Chord *chord) {
    NoteMemo *memo = expander->memo;
    const MemoEntry *entries[MAX_MEMBERS];
    Frame steady_frame = 0;
    uint32_t count = chord->pitch_count;
    for (uint32_t i = 0; i < count; i++) {
        MemoKey key = key_of(scope, chord, &chord->pitches[i]);
        const MemoEntry *entry = entry_for(expander, key);
        if (i == MAX_MEMBERS || !entry->note || chord->pitches[i].glide_count ||
            entry->key.spelling != key.spelling || entry->key.amount != key.amount ||
            entry->key.version_and_key != key.version_and_key) {
            return false;
        }
        entries[i] = entry;
        steady_frame = frame_max(steady_frame, entry->steady_frame);
    }
    Segment segment = {.chord = chord,
                       .voice = voice,
                       .start = swing_position(expander, scope, chord->from),
                       .end = swing_position(expander, scope, chord->to)};
    if (!fraction_is_valid(segment.start) || !fraction_is_valid(segment.end) ||
        fraction_is_less(segment.end, segment.start)) {
        return false;
    }
    Frame start = fraction_is_same(segment.start, memo->last_end)
                      ? memo->last_end_frame
                      : expander_frame(expander, segment.start);
    memo->last_end = segment.end;
    memo->last_end_frame = expander_frame(expander, segment.end);
    for (uint32_t i = 0; start >= steady_frame && i < count && !expander->has_stopped; i++) {
        segment.pitch = &chord->pitches[i];
        segment.hz = entries[i]->note->hz;
        play(expander, entries[i], &segment, start, frame_max(memo->last_end_frame, start));
    }
    return start >= steady_frame;
}
