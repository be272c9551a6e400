#include "dsp/wave_split.h"

#include "base/vector.h"

typedef struct Term {
    uint32_t first, end; /* of its steps */
    bool is_subtracted, is_noisy;
} Term;

/* The operand whose last step is the one before `end`. */
static Term operand_before(Wave wave, uint32_t end) {
    Term term = {end, end, false, false};
    for (int missing = 1; missing > 0;) {
        const WaveStep *step = &wave.steps[--term.first];
        bool is_oscillator = step->operation == WAVE_OSCILLATOR;
        missing += step->operation == WAVE_NUMBER   ? -1
                   : is_oscillator                  ? step->oscillator.has_fm - 1
                   : step->operation == WAVE_NEGATE ? 0
                                                    : 1;
        term.is_noisy |= is_oscillator && shape_traits(step->oscillator.shape)->is_random;
    }
    return term;
}

/* The terms are listed from the last. */
static Wave sum_of(Arena *arena, Wave wave, const Term *terms, size_t count, bool is_noisy) {
    VECTOR(WaveStep) steps = {0};
    while (count--) {
        Term term = terms[count];
        bool is_first = steps.count == 0;
        for (uint32_t i = term.first; term.is_noisy == is_noisy && i < term.end; i++) {
            VECTOR_PUSH(arena, &steps, wave.steps[i]);
        }
        if (term.is_noisy == is_noisy && (term.is_subtracted || !is_first)) {
            WaveOperation sign = term.is_subtracted ? WAVE_SUBTRACT : WAVE_ADD;
            VECTOR_PUSH(arena, &steps, (WaveStep){.operation = is_first ? WAVE_NEGATE : sign});
        }
    }
    return (Wave){steps.items, (uint32_t)steps.count};
}

static Frame life_frames(Wave wave, uint32_t rate_hz) {
    Frame frames = 0;
    for (uint32_t i = 0; i < wave.step_count; i++) {
        if (wave.steps[i].operation == WAVE_OSCILLATOR) {
            frames = frame_max(frames, oscillator_life_frames(&wave.steps[i].oscillator, rate_hz));
        }
    }
    return frames;
}

SplitWave wave_split(Arena *arena, Wave wave, uint32_t rate_hz) {
    if (!wave.step_count || !operand_before(wave, wave.step_count).is_noisy) {
        return (SplitWave){.tonal = wave};
    }
    VECTOR(Term) terms = {0};
    for (uint32_t end = wave.step_count; end > 0; end = VECTOR_LAST(&terms).first) {
        WaveOperation last = wave.steps[end - 1].operation;
        Term term = operand_before(wave, end - (last == WAVE_ADD || last == WAVE_SUBTRACT));
        term.is_subtracted = last == WAVE_SUBTRACT;
        VECTOR_PUSH(arena, &terms, term);
    }
    Wave noisy = sum_of(arena, wave, terms.items, terms.count, true);
    return (SplitWave){sum_of(arena, wave, terms.items, terms.count, false), noisy,
                       life_frames(noisy, rate_hz)};
}
