/* The phases of a steady pitch, as a formula of the frame: that of its strip plus that of its place
 * in the strip. Each is kept to 48 bits, so rounding never builds up. */
#ifndef DSP_SIMD_STEADY_H
#define DSP_SIMD_STEADY_H

#include "dsp/simd/lanes.h"

/* start + step * count, for a word or a vector of them. */
#define STEADY_SUM(start, step, count)                                                             \
    (phase_for_lane(start) + phase_for_lane(step) * (count) +                                      \
     ((((uint32_t)(start) >> 16) + ((uint32_t)(step) >> 16) * (count)) >> 16))

/* A window starts half a strip early, and strips are counted from the one before the block. */
LANE_FUNCTION Phase steady_origin(const Phases *phases) {
    return phases->start - STRIP_FRAMES * phases->step;
}

LANE_FUNCTION Words steady_in_window(const Phases *phases, Words window_frames) {
    Words frames = window_frames + (STRIP_FRAMES - BLEP_REACH);
    return STEADY_SUM(steady_origin(phases), STRIP_FRAMES * phases->step, frames / STRIP_FRAMES) +
           STEADY_SUM((Phase)0, phases->step, frames % STRIP_FRAMES);
}

/* `first` is the block's frame at the start of a strip. */
LANE_FUNCTION LanePhase steady_strip_start(const Phases *phases, size_t first) {
    return STEADY_SUM(steady_origin(phases), STRIP_FRAMES * phases->step,
                      (uint32_t)first / STRIP_FRAMES + 1);
}

LANE_FUNCTION void steady_strip_offsets(Phase step, Words *offsets) {
    UNROLLED
    for (uint32_t i = 0; i < STRIP_FRAMES / LANES; i++) {
        offsets[i] = STEADY_SUM((Phase)0, step, lane_numbers() + i * LANES);
    }
}

#endif
