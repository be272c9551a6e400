/* The renderer: an event list in, finished samples out. */
#ifndef RENDER_RENDERER_H
#define RENDER_RENDERER_H

#include "base/progress.h"
#include "score/score.h"

/* Raised by every change that alters a sample. */
enum {
    ENGINE_REVISION = 2
};

typedef struct RenderPlan {
    /* With a loop it may run past the end, and if all of the score loops, start up to 100 ms before
     * frame 0. */
    Selection selection;
    bool is_endless;     /* plays on for ever, on one thread: round the loop, or else the whole */
    bool is_stem;        /* leaves out the compressor, `loudness` and `peaks` */
    bool shares_nothing; /* renders each note afresh, to the same samples */
    uint32_t threads;    /* the caller's included; 0 means 1 */
    Progress progress;   /* for the work in renderer_new */
} RenderPlan;

/* Of the frames read so far, as they were before the limiter or clipping. */
typedef struct RenderOverload {
    float peak;        /* the highest magnitude above the ceiling, or 0 if there was none */
    Frame first_frame; /* the first frame above the ceiling */
    float compressor_input_peak; /* 0 without a compressor */
} RenderOverload;

/* How `loudness` turned out. */
typedef struct RenderLoudness {
    bool is_silent; /* there was nothing to scale */
    double lufs;    /* after `peaks`, once the whole has been read and overloaded; or -INFINITY */
} RenderLoudness;

typedef enum ByteOrder {
    BYTES_LITTLE_ENDIAN,
    BYTES_BIG_ENDIAN
} ByteOrder;

typedef struct Renderer Renderer;

/* Returns SCOREC_OK, SCOREC_ERROR_MEMORY or SCOREC_CANCELLED. Only the score has to outlive the
 * call. A score of no length gives no frames. */
scorec_status renderer_new(const Score *score, const RenderPlan *plan, Renderer **renderer);
void renderer_free(Renderer *renderer);

/* Interleaved frames. Returns how many: fewer than asked for only at the end. */
size_t renderer_read(Renderer *renderer, float *samples, size_t frames);
/* The same frames as a file stores them: depth_bytes(master.depth) bytes a sample. Integers are
 * signed, dithered if the score asks for it, rounded and saturated. */
size_t renderer_read_pcm(Renderer *renderer, ByteOrder order, uint8_t *bytes, size_t frames);

RenderOverload renderer_overload(const Renderer *renderer);
RenderLoudness renderer_loudness(const Renderer *renderer);

/* The name of the instruction set that a new renderer would use. */
const char *renderer_instruction_set(void);

#endif
