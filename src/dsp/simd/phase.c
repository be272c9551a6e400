/* From frequencies to phases. */
#include "base/portable_math.h"
#include "dsp/simd/steady.h"

LANE_FUNCTION void accumulate_steady(LanePhase *phases, size_t count, Phase start, Phase step) {
    Words offsets[STRIP_FRAMES / LANES];
    steady_strip_offsets(step, offsets);
    for (size_t first = 0; first < count; first += STRIP_FRAMES, start += STRIP_FRAMES * step) {
        UNROLLED
        for (size_t i = 0; i < STRIP_FRAMES / LANES; i++) {
            store_words(phases + first + i * LANES, phase_for_lane(start) + offsets[i]);
        }
    }
}

/* The chirp's rounding error is added to the step, so that the strip ends on the right phase. */
LANE_FUNCTION void accumulate_chirp(LanePhase *phases, Phase start, Phase step, Phase chirp) {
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

static Phase accumulate_phase(LanePhase *phases, const PitchRun *runs, size_t run_count,
                              double ratio, Phase start, size_t kept) {
    Phase kept_phase = start;
    for (const PitchRun *run = runs; run < runs + run_count; run++) {
        Phase step = phase_from_cycles(run->step * ratio), chirp = 0;
        if (run->chirp == 0) {
            accumulate_steady(phases + run->first, run->frames, start, step);
        } else {
            chirp = phase_from_cycles(run->chirp * ratio);
            accumulate_chirp(phases + run->first, start, step, chirp);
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

typedef double LooseDoubles __attribute__((vector_size(4 * LANES), aligned(8)));

/* Adding this leaves the nearest whole number in a double's low bits. */
static const double ROUNDER = 0x1.8p52;

LANE_FUNCTION Doubles precise_sine(Doubles turns) {
    Doubles halves = turns + turns, crossing = halves + ROUNDER;
    Doubles x = (halves - (crossing - ROUNDER)) * PORTABLE_PI, series = 1 - (Doubles){0};
    UNROLLED
    for (int power = 13; power > 1; power -= 2) {
        series = 1 - x * x * (1.0 / (power * (power - 1))) * series;
    }
    return (Doubles)((DoubleBits)(x * series) ^ (DoubleBits)crossing << 63);
}

LANE_FUNCTION Doubles precise_power_of_two(Doubles exponent) {
    Doubles whole = exponent + ROUNDER, series = 1 - (Doubles){0};
    Doubles x = (exponent - (whole - ROUNDER)) * PORTABLE_LN2;
    UNROLLED
    for (int power = 10; power > 0; power--) {
        series = 1 + x * (1.0 / power) * series;
    }
    return (Doubles)((DoubleBits)series + ((DoubleBits)whole << 52));
}

/* In doubles, since a float's rounding of the frequency would show as noise beside each harmonic.
 * Two short loops overlap better than one long one. */
static void pitch_ratios(double *octaves, const double *turns, const double *depths, size_t count) {
    for (size_t i = 0; depths && i < count; i += LANES / 2) {
        *(LooseDoubles *)(octaves + i) +=
            *(const LooseDoubles *)(depths + i) * precise_sine(*(const LooseDoubles *)(turns + i));
    }
    for (size_t i = 0; i < count; i += LANES / 2) {
        *(LooseDoubles *)(octaves + i) = precise_power_of_two(*(LooseDoubles *)(octaves + i));
    }
}

const PhaseKernels KERNEL_TABLE(phase_kernels) = {accumulate_phase, pitch_ratios};
