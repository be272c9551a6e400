/* A table by hash, in which a new note replaces whatever stood in its place. */
#include <string.h>

#include "base/random.h"
#include "compile/expand/expander.h"

enum {
    MEMO_BITS = 9,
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
    MemoEntry entries[1 << MEMO_BITS];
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
    uint64_t mixed = key.spelling + key.amount + (key.amount >> 32) + (key.version_and_key << 32);
    return &expander->memo->entries[hash_place(mixed, MEMO_BITS)];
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

/* NULL if the pitch is not known. */
static const MemoEntry *find(const Expander *expander, const Scope *scope, const Chord *chord,
                             const Pitch *pitch) {
    MemoKey key = key_of(scope, chord, pitch);
    const MemoEntry *entry = entry_for(expander, key);
    bool is_known = entry->key.spelling == key.spelling && entry->key.amount == key.amount &&
                    entry->key.version_and_key == key.version_and_key;
    return is_known && entry->note && !pitch->glide_count ? entry : NULL;
}

bool note_memo_play(Expander *expander, Scope *scope, Voice *voice, const Chord *chord) {
    NoteMemo *memo = expander->memo;
    Fraction from = swing_position(expander, scope, chord->from);
    Fraction to = swing_position(expander, scope, chord->to);
    if (chord->pitch_count > MAX_MEMBERS || !fraction_is_valid(from) || !fraction_is_valid(to) ||
        fraction_is_less(to, from)) {
        return false;
    }
    const MemoEntry *entries[MAX_MEMBERS];
    Frame steady_frame = 0;
    uint32_t count = chord->pitch_count;
    for (uint32_t i = 0; i < count; i++) {
        if (!(entries[i] = find(expander, scope, chord, &chord->pitches[i]))) {
            return false;
        }
        steady_frame = frame_max(steady_frame, entries[i]->steady_frame);
    }
    Frame start = fraction_is_same(from, memo->last_end) ? memo->last_end_frame
                                                         : expander_frame(expander, from);
    memo->last_end = to;
    memo->last_end_frame = expander_frame(expander, to);
    for (uint32_t i = 0; start >= steady_frame && i < count && !expander->has_stopped; i++) {
        const MemoEntry *entry = entries[i];
        ToneId tone = tone_add(expander, voice, from, start, entry->note->hz, entry->tone);
        if (entry->pedal) {
            VECTOR_PUSH(expander->arena, &expander->pedalled,
                        (PedalledNote){expander->notes.count, entry->pedal});
        }
        VECTOR_PUSH(
            expander->score_arena, &expander->notes,
            (Note){from, to, entry->note, tone, chord_pitch_span(chord, &chord->pitches[i]).start});
        Frame frames = frame_max(memo->last_end_frame - start, 0);
        tone_set_gate(expander, tone, start + gate_after(0, frames, entry->gate));
    }
    return start >= steady_frame;
}
