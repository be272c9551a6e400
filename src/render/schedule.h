/* Decides what has to be played to get the frames that are wanted.
 *
 * The engine plays on a clock of its own, on which a loop repeats for ever. If the whole score
 * loops, it pre-rolls passes until the tails settle, then writes one pass. If that would take many
 * passes, it folds the loop instead: see folded_loop.h. */
#ifndef RENDER_SCHEDULE_H
#define RENDER_SCHEDULE_H

#include "base/arena.h"
#include "render/renderer.h"
#include "score/audio_length.h"

/* Frames are on the engine's clock. For a folded loop the blocks are those of a single pass with
 * its releases, and the master chain starts from frame 0. */
typedef struct Schedule {
    Frame file_start_frame;       /* the file's frame 0 */
    Frame first_frame, end_frame; /* the whole blocks to play */
    Frame dry_first_frame;        /* before this, only what goes to an effect can be heard later */
    LoopSpan loop;                /* all zero unless the tones are to be repeated */
    Frame folded_frames;          /* the loop's length if it is folded, or else 0 */
    const bool *paths;            /* as in Selection */
    bool has_reverb, has_echo, shares_sources;
    double work; /* the cycles that the selected tones take if they share nothing, roughly */
} Schedule;

Schedule schedule_make(Arena *arena, const Score *score, const RenderPlan *plan);

static inline bool schedule_selects(const Schedule *schedule, const Tone *tone) {
    return !schedule->paths || schedule->paths[tone->style->path];
}

/* For a selected tone, played that much later than written. */
static inline bool schedule_needs(const Schedule *schedule, const Tone *tone, Frame delay_frames) {
    bool has_send = tone->style->reverb_send != 0 || tone->style->echo_send != 0;
    return tone->end_frame + delay_frames >
           (has_send ? schedule->first_frame : schedule->dry_first_frame);
}

#endif
