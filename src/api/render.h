/* A renderer that plays once, or under LOOP for ever. */
#ifndef API_RENDER_H
#define API_RENDER_H

#include "api/handles.h"

/* The engine repeats a loop or a whole score by itself. It cannot go back to the start of a range,
 * so that is recorded as it is first read. */
struct scorec_renderer {
    Renderer *renderer;
    size_t channels;
    float *recording; /* or NULL */
    size_t recording_frames, position;
    bool is_replaying;
};

/* A range keeps the loop only if it holds all of it. */
AudioLength selection_length(AudioLength whole, Selection selection);

/* Returns as renderer_new does. */
scorec_status render_start(const Score *score, RenderPlan plan, bool loops,
                           scorec_renderer **renderer);

#endif
