#include "dsp/echo.h"

#include "score/audio_length.h"

struct Echo {
    float *ring;
    size_t delay_frames, position;
    float feedback;
};

Echo *echo_new(Arena *arena, const Master *master) {
    Echo *echo = ARENA_NEW(arena, Echo);
    echo->delay_frames = (size_t)frames_from_seconds(master->echo.delay_seconds, master->rate_hz);
    echo->ring = ARENA_ALIGNED(arena, float, echo->delay_frames + MAX_LANES);
    echo->feedback = (float)master->echo.feedback;
    return echo;
}

void echo_run(Echo *echo, const Kernels *kernels, const float *input, float *out) {
    for (size_t done = 0, count; done < BLOCK_FRAMES; done += count) {
        float *delayed = echo->ring + echo->position;
        count = echo->delay_frames - echo->position;
        count = count < BLOCK_FRAMES - done ? count : BLOCK_FRAMES - done;
        kernels->gain->mix(out + done, 1, delayed, count);
        kernels->gain->scale_by_line(delayed, delayed, count, (LineSegment){echo->feedback, 0, 0});
        kernels->gain->mix(delayed, 1, input + done, count);
        echo->position = (echo->position + count) % echo->delay_frames;
    }
}
