/* The list of tones: adds them, and sets where they end. */
#include <math.h>
#include <string.h>

#include "base/ascii.h"
#include "base/random.h"
#include "compile/expand/expander.h"
#include "score/audio_length.h"

enum {
    FIRST_POLYPHONY_CHECK = 2 * SCORE_MAX_SOUNDING_TONES
};

static uint64_t noise_seed(const Voice *voice, Fraction start, double hz) {
    uint64_t hz_bits;
    memcpy(&hz_bits, &hz, sizeof hz_bits);
    uint64_t key = random_at(voice->name_hash, (uint64_t)start.numerator);
    return random_at(random_at(key, (uint64_t)start.denominator), hz_bits);
}

ToneId tone_add(Expander *expander, const Voice *voice, Fraction start, Frame start_frame,
                double hz, const ToneStyle *style) {
    /* Check polyphony each time the tones have grown eightfold, to fail before memory fills. */
    size_t count = expander->tones.count;
    if (count >= FIRST_POLYPHONY_CHECK && (count & (count - 1)) == 0 &&
        __builtin_ctzll(count) % 3 == 1 && !polyphony_check_so_far(expander)) {
        expander->has_stopped = true;
    }
    VECTOR_PUSH(expander->score_arena, &expander->tones,
                (Tone){start_frame, 0, start_frame + 1, noise_seed(voice, start, hz), style});
    expander->latest_frame = frame_max(expander->latest_frame, start_frame + 1);
    return (ToneId)count;
}

/* The length of the pitch or the chord symbol that starts the text. */
static size_t pitch_bytes(const char *text) {
    if (*text == '"') {
        return 2 + strcspn(text + 1, "\"");
    }
    size_t length = 1;
    while (!strchr(" \t\n:!?~*|()[]{}/\"", text[length]) &&
           (text[length] != '-' || ascii_is_digit(text[length + 1]))) {
        length++;
    }
    return length;
}

Span tone_span(const Expander *expander, ToneId id) {
    const Tone *tones = expander->tones.items;
    const Note *notes = expander->notes.items;
    /* A tone's first note comes no earlier than it does. A further layer has the seed of its note.
     */
    for (size_t tried = 0, count = expander->notes.count; tried < count; tried++) {
        const Note *note = &notes[(id + tried) % count];
        if (tones[note->tone].noise_seed == tones[id].noise_seed &&
            (note->tone == id || id > notes[count - 1].tone)) {
            const char *text = sources_at(expander->reporter->sources, note->offset);
            return (Span){note->offset, note->offset + (Offset)pitch_bytes(text)};
        }
    }
    return (Span){0};
}

ToneStyle *tone_restyle(Expander *expander, Tone *tone) {
    ToneStyle *style = ARENA_NEW(expander->score_arena, ToneStyle);
    *style = *tone->style;
    tone->style = style;
    return style;
}

void tone_set_gate(Expander *expander, ToneId id, Frame gate_frame) {
    Tone *tone = &expander->tones.items[id];
    tone->gate_frame = gate_frame;
    tone->end_frame = tone_end_frame(expander_sound(expander, tone->style->sound),
                                     tone->start_frame, gate_frame, expander->rate_hz);
    expander->latest_frame = frame_max(expander->latest_frame, tone->end_frame);
    if (tone->end_frame > (Frame)SCORE_MAX_SECONDS * expander->rate_hz) {
        reporter_error(expander->reporter, tone_span(expander, id),
                       "this note rings on past the limit of 24 hours");
        expander->has_stopped = true;
    }
}

Frame gate_after(Frame note_frame, Frame end_frame, double gate) {
    return frame_max(gate == 1 ? end_frame
                               : note_frame + (Frame)round(gate * (double)(end_frame - note_frame)),
                     0);
}
