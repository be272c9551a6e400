/* Integrated loudness, as in ITU-R BS.1770-4. It sums frame by frame in doubles, so the result
 * depends on neither the machine nor the sizes of the pieces. */
#ifndef DSP_LOUDNESS_H
#define DSP_LOUDNESS_H

#include "base/arena.h"
#include "dsp/channels.h"
#include "score/timeline.h"

typedef struct LoudnessMeter LoudnessMeter;

/* For a sound of that length. One under 400 ms is measured as if padded to that with silence. */
LoudnessMeter *loudness_meter_new(Arena *arena, uint32_t rate_hz, Frame frames);
/* Takes the block's frames from `first` to before `end`. */
void loudness_meter_add(LoudnessMeter *meter, const Channels *block, Frame first, Frame end);

/* In LUFS, or -INFINITY if nothing passes the gate. */
double loudness_meter_lufs(const LoudnessMeter *meter);
/* The gain that gives the sound that loudness, or 0 if it is silent. */
double loudness_meter_gain_to(const LoudnessMeter *meter, double lufs);

#endif
