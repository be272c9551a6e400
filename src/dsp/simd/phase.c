/* From frequencies to phases. */
#include "dsp/simd/steady.h"

LANE_FUNCTION void spin_steadily(LanePhase *phases, size_t count, Phase start, Phase step) {
    Words offsets[STRIP_FRAMES / LANES];
    steady_strip_offsets(step, offsets);
    for (size_t first = 0; first < count; first += STRIP_FRAMES, start += STRIP_FRAMES * step) {
        UNROLLED
        for (size_t i = 0; i < STRIP_FRAMES / LANES; i++) {
            store_words(phases + first + i * LANES, phase_for_lane(start) + offsets[i]);
        }
    }
}

/* What rounding takes from the chirp is given to the step, so that the strip still ends right. */
LANE_FUNCTION void spin_one_strip(LanePhase *phases, Phase start, Phase step, Phase chirp) {
    Words frame = lane_numbers();
    uint32_t growth = phase_for_lane(chirp + LANE_HALF_CYCLE);
    int64_t lost = (int32_t)(uint32_t)chirp;
    uint32_t first_step = phase_for_lane(step + (Phase)(lost * (STRIP_FRAMES - 1) / 2));
    Words phase = phase_for_lane(start) + first_step * frame + growth * (frame * (frame - 1) >> 1);
    Words stride = first_step * LANES + growth * (frame * LANES + LANES * (LANES - 1) / 2);
    UNROLLED
    for (size_t i = 0; i < STRIP_FRAMES; i += LANES) {
        store_words(phases + i, phase);
        phase += stride;
        stride += growth * LANES * LANES;
    }
}

static Phase spin(LanePhase *phases, const PitchRun *runs, size_t run_count, double ratio,
                  Phase start, size_t kept) {
    Phase kept_phase = start;
    for (const PitchRun *run = runs; run < runs + run_count; run++) {
        Phase step = phase_from_cycles(run->step * ratio), chirp = 0;
        if (run->chirp == 0) {
            spin_steadily(phases + run->first, run->frames, start, step);
        } else {
            chirp = phase_from_cycles(run->chirp * ratio);
            spin_one_strip(phases + run->first, start, step, chirp);
        }
        uint64_t frames = run->frames, within = kept - run->first;
        if (within < frames) {
            kept_phase = start + step * within + chirp * (within * (within - 1) / 2);
        }
        start += step * frames + chirp * (frames * (frames - 1) / 2);
    }
    return kept_phase;
}

typedef double Doubles __attribute__((vector_size(4 * LANES)));
typedef uint64_t DoubleBits __attribute__((vector_size(4 * LANES)));

/* A float's rounding of the frequency would show as noise beside each harmonic. */
static void pitch_ratios(double *octaves, const double *turns, size_t count, double depth) {
    const double rounder = 0x1.8p52; /* leaves the nearest whole number in the low bits */
    for (size_t i = 0; i < count; i += LANES / 2) {
        Doubles exponent, halves;
        memcpy(&exponent, octaves + i, sizeof exponent);
        memcpy(&halves, turns + i, sizeof halves);
        halves += halves;
        Doubles crossing = halves + rounder;
        Doubles x = (halves - (crossing - rounder)) * 3.141592653589793, series = 1 - (Doubles){0};
        UNROLLED
        for (int power = 13; power > 1; power -= 2) {
            series = 1 - x * x * (1.0 / (power * (power - 1))) * series;
        }
        exponent += depth * (Doubles)((DoubleBits)(x * series) ^ (DoubleBits)crossing << 63);
        Doubles whole = exponent + rounder, ratio = 1 - (Doubles){0};
        x = (exponent - (whole - rounder)) * 0.6931471805599453;
        UNROLLED
        for (int power = 10; power > 0; power--) {
            ratio = 1 + x * (1.0 / power) * ratio;
        }
        ratio = (Doubles)((DoubleBits)ratio + ((DoubleBits)whole << 52));
        memcpy(octaves + i, &ratio, sizeof ratio);
    }
}

const PhaseKernels KERNEL_TABLE(phase_kernels) = {spin, pitch_ratios};
