#include "render/folded_loop.h"

#include <string.h>

enum {
    BLOCKS_BETWEEN_REPORTS = 64
};

struct FoldedLoop {
    const Master *master;
    float *buses[BUS_COUNT]; /* one pass each, or NULL for a bus that the score never uses */
    size_t frames, position;
    Frame played_frames;
    Mix *blocks; /* two, in turn */
    size_t turn;
};

FoldedLoop *folded_loop_new(Arena *arena, const Master *master, const Schedule *schedule) {
    FoldedLoop *loop = ARENA_NEW(arena, FoldedLoop);
    Frame frames = schedule->folded_frames;
    *loop =
        (FoldedLoop){.master = master,
                     .frames = (size_t)frames,
                     /* The pre-roll ends on the loop's first frame. */
                     .position = (size_t)((frames - schedule->file_start_frame % frames) % frames),
                     .played_frames = schedule->end_frame,
                     .blocks = mixes_new(arena, 2, master, schedule)};
    for (Bus bus = 0; bus < BUS_COUNT; bus++) {
        if (loop->blocks->samples[bus]) {
            loop->buses[bus] = ARENA_ARRAY(arena, float, loop->frames);
            loop->blocks[0].used_buses = loop->blocks[1].used_buses |=
                bus == BUS_ECHO_LEFT || bus == BUS_ECHO_RIGHT ? 0 : 1U << bus;
        }
    }
    return loop;
}

static void add_block(const FoldedLoop *loop, float *bus, size_t position, const float *samples) {
    for (size_t i = 0; i < BLOCK_FRAMES; i++) {
        bus[position] += samples[i];
        position = position + 1 < loop->frames ? position + 1 : 0;
    }
}

/* The delay line holds w[n] = send[n] + feedback * w[n - delay], with n modulo the loop's length.
 * Stepping by the delay splits the frames into cycles. One round of a cycle from rest gives the
 * first term of a geometric series, whose sum is the steady state. A second round writes it. */
static void add_steady_echo(const FoldedLoop *loop, const float *send, float *out) {
    const Master *master = loop->master;
    double feedback = (float)master->echo.feedback; /* as echo.c rounds it */
    size_t delay = (size_t)frames_from_seconds(master->echo.delay_seconds, master->rate_hz);
    for (size_t first = 0, done = 0; done < loop->frames; first++) {
        double line = 0, round_gain = 1;
        size_t frame = first;
        do {
            line = line * feedback + send[frame];
            round_gain *= feedback;
            frame = (frame + delay) % loop->frames;
        } while (frame != first);
        line /= 1 - round_gain;
        do {
            out[frame] += (float)line;
            line = line * feedback + send[frame];
            frame = (frame + delay) % loop->frames;
            done++;
        } while (frame != first);
    }
}

bool folded_loop_fill(FoldedLoop *loop, WorkerPool *pool, Progress progress) {
    for (Frame frame = 0, blocks = 1; frame < loop->played_frames;
         frame += BLOCK_FRAMES, blocks++) {
        const Mix *mix = worker_pool_next(pool);
        for (Bus bus = 0; bus < BUS_COUNT; bus++) {
            if (mix->used_buses >> bus & 1) {
                add_block(loop, loop->buses[bus], (size_t)frame % loop->frames, mix->samples[bus]);
            }
        }
        if (blocks % BLOCKS_BETWEEN_REPORTS == 0 &&
            !progress_report(progress, (double)frame / (double)loop->played_frames)) {
            return false;
        }
    }
    for (uint32_t channel = 0; channel < MASTER_MAX_CHANNELS; channel++) {
        if (loop->buses[BUS_ECHO_LEFT + channel]) {
            add_steady_echo(loop, loop->buses[BUS_ECHO_LEFT + channel],
                            loop->buses[BUS_LEFT + channel]);
        }
    }
    return true;
}

Mix *folded_loop_next(FoldedLoop *loop) {
    Mix *block = &loop->blocks[loop->turn++ % 2];
    for (size_t done = 0, count; done < BLOCK_FRAMES; done += count) {
        count = loop->frames - loop->position;
        count = count < BLOCK_FRAMES - done ? count : BLOCK_FRAMES - done;
        for (Bus bus = 0; bus < BUS_COUNT; bus++) {
            if (block->used_buses >> bus & 1) {
                memcpy(block->samples[bus] + done, loop->buses[bus] + loop->position,
                       count * sizeof(float));
            }
        }
        loop->position = (loop->position + count) % loop->frames;
    }
    return block;
}
