/* Finds a shape's discontinuities, and adds their BLEP or BLAMP residuals. */
#include <math.h>

#include "dsp/simd/steady.h"

/* `u`, from 0 to 1, interpolates between that position of the table and the next. */
LANE_FUNCTION void add_residual(float *sample, const BlepTable *table, size_t position, float u,
                                float size) {
    const float(*terms)[BLEP_TAPS] = table->terms[position];
    float *taps = sample - BLEP_REACH;
    UNROLLED
    for (size_t i = 0; i < BLEP_TAPS; i += LANES) {
        Floats upper = load(terms[2] + i) + u * load(terms[3] + i);
        Floats tap = load(terms[0] + i) + u * (load(terms[1] + i) + u * upper);
        store(taps + i, load(taps + i) + tap * size);
    }
}

/* Keeps a lead of one whole frame within the last position. */
static const float LAST_PLACE = BLEP_POSITIONS - 0x1p-20F;

static void add_one(float *sample, const BlepTable *table, float lead, float size) {
    float place = lead < 1 ? lead * BLEP_POSITIONS : LAST_PLACE;
    add_residual(sample, table, (size_t)place, place - (float)(int)place, size);
}

enum {
    MAX_CROSSINGS = (TONE_BLOCK_FRAMES + BLEP_TAPS) / 2 + MAX_LANES
};

/* The frame after each crossing, and its phase past the discontinuity and past the frame before. */
typedef struct Crossings {
    uint32_t frames[MAX_CROSSINGS];
    LanePhase pasts[MAX_CROSSINGS], advances[MAX_CROSSINGS];
} Crossings;

/* Searches the same phases that generated the shape, so both agree on which side of a crossing a
 * frame is. It skips the frames that cannot reach the next crossing even at the fastest step.
 * Mirroring the phases turns backwards into forwards. */
LANE_FUNCTION size_t find_crossings(Crossings *crossings, const Phases *phases, size_t frames,
                                    LanePhase crossing_phase, uint32_t mirror) {
    const LanePhase *window = phases->listed - BLEP_REACH;
    const double rounding_margin = 300 * 0x1p-32;
    uint64_t frames_a_cycle =
        (uint64_t)(int64_t)(0x1p8 / (fabs(phases->fastest) + rounding_margin));
    LanePhase to_go = (window[0] - crossing_phase) ^ ~mirror;
    size_t count = 0;
    for (size_t i = 0; (i += 1 + (to_go * frames_a_cycle >> 40)) < frames;) {
        LanePhase before = (window[i - 1] - crossing_phase) ^ mirror;
        to_go = (window[i] - crossing_phase) ^ ~mirror;
        crossings->frames[count] = (uint32_t)i;
        crossings->pasts[count] = ~to_go;
        crossings->advances[count] = ~to_go - before;
        count += (before & to_go) >> 31;
    }
    return count;
}

/* At a steady pitch, division gives the nearest frame, and its phase says on which side it is. */
LANE_FUNCTION size_t predict_crossings(Crossings *crossings, const Phases *phases, size_t frames,
                                       LanePhase crossing_phase, uint32_t mirror) {
    LanePhase advance = phase_for_lane(phases->step) ^ mirror;
    double step = fabs(phases->fastest);
    double to_go =
        ((phase_for_lane(phases->start - BLEP_REACH * phases->step) - crossing_phase) ^ ~mirror) *
        0x1p-32;
    size_t count = (size_t)(int64_t)((double)frames * step - to_go + 1);
    float period = (float)(1 / step);
    Floats cycles = to_floats(lane_numbers());
    for (size_t n = 0; n < count; n += LANES, cycles += LANES) {
        Words frame = nearest(lesser((cycles + (float)to_go) * period, splat((float)frames)));
        Words past = (steady_in_window(phases, frame) - crossing_phase) ^ mirror;
        Words is_before = (Words)((Ints)past >> 31);
        store_words(crossings->frames + n, frame - is_before);
        store_words(crossings->pasts + n, past + (is_before & advance));
        store_words(crossings->advances + n, advance + (Words){0});
    }
    return count;
}

/* Three passes, since a single one would be a long dependency chain for each crossing. */
static void add_at_crossings(float *samples, const Phases *phases, size_t count,
                             const BlepTables *tables, const Discontinuity *discontinuity) {
    Crossings crossings;
    size_t frames = count + BLEP_TAPS;
    uint32_t mirror = phases->fastest < 0 ? UINT32_MAX : 0;
    size_t found =
        !phases->listed
            ? predict_crossings(&crossings, phases, frames, discontinuity->phase, mirror)
        : mirror ? find_crossings(&crossings, phases, frames, discontinuity->phase, UINT32_MAX)
                 : find_crossings(&crossings, phases, frames, discontinuity->phase, 0);
    uint32_t positions[MAX_CROSSINGS];
    float fractions[MAX_CROSSINGS], sizes[MAX_CROSSINGS];
    Floats jump_size = splat(mirror ? -discontinuity->size : discontinuity->size);
    for (size_t n = 0; n < found; n += LANES) {
        Floats advance = magnitude(to_floats(load_words(crossings.advances + n)));
        Floats lead = to_floats(load_words(crossings.pasts + n)) / advance;
        Floats place = bounded(lead * BLEP_POSITIONS, 0, LAST_PLACE);
        Words position = (Words) __builtin_convertvector(place, Ints);
        store_words(positions + n, position);
        store(fractions + n, place - to_floats(position));
        store(sizes + n,
              discontinuity->is_in_slope ? advance * (discontinuity->size * 0x1p-32F) : jump_size);
    }
    const BlepTable *table = discontinuity->is_in_slope ? &tables->blamp : &tables->blep;
    /* Store forwarding stalls on a load at another offset, so overlapping residuals are added in
     * separate sweeps. */
    double overlaps = fabs(phases->fastest) * BLEP_TAPS;
    size_t sweeps = overlaps < BLEP_REACH ? 1 + (size_t)(int)overlaps : BLEP_REACH;
    for (size_t sweep = 0; sweep < sweeps; sweep++) {
        for (size_t n = sweep; n < found; n += sweeps) {
            /* NOLINTNEXTLINE(clang-analyzer-core.*): it cannot follow the vector stores above */
            add_residual(samples - BLEP_REACH + crossings.frames[n], table, positions[n],
                         fractions[n], sizes[n]);
        }
    }
}

const BlepKernels KERNEL_TABLE(blep_kernels) = {add_at_crossings, add_one};
