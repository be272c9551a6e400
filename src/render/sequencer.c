#include "render/sequencer.h"

#include <pthread.h>
#include <signal.h>

#include "dsp/float_mode.h"
#include "render/group.h"

/* A task is one group for one span of blocks. Groups run ahead of the reader, each at its own pace,
 * into a ring of spans, so no thread waits at a barrier and rendering overlaps writing. */
enum {
    SPAN_BLOCKS = 8,
    RING_SPANS = 8
};

/* With less work than this, a thread costs more to start than it saves. */
static const double TONE_FRAMES_WORTH_A_THREAD = 1e6;

typedef int64_t SpanNumber;

typedef struct Worker {
    Sequencer *sequencer;
    Desk desk;
    pthread_t thread;
} Worker;

struct Sequencer {
    Studio studio;
    Group *groups[GROUP_COUNT];
    Mix *mixes; /* for each group, a ring of blocks */
    int64_t ring_blocks, block_count;
    int64_t block;   /* the one being read */
    Worker *workers; /* the first is the reader, which has no thread of its own */
    uint32_t worker_count;

    pthread_mutex_t lock; /* of all that follows */
    pthread_cond_t room_made, task_done;
    SpanNumber next_spans[GROUP_COUNT], span_being_read;
    bool is_busy[GROUP_COUNT], is_stopping;
};

static Mix *mixes_new(Arena *arena, size_t count, const Master *master, const Schedule *schedule) {
    bool is_stereo = master->channels == 2;
    const bool is_needed[BUS_COUNT] = {[BUS_LEFT] = true,
                                       [BUS_RIGHT] = is_stereo,
                                       [BUS_ECHO_LEFT] = schedule->has_echo,
                                       [BUS_ECHO_RIGHT] = schedule->has_echo && is_stereo,
                                       [BUS_REVERB] = schedule->has_reverb};
    Mix *mixes = ARENA_ALIGNED(arena, Mix, count);
    for (Bus bus = 0; bus < BUS_COUNT; bus++) {
        float *blocks = is_needed[bus] ? blocks_new(arena, count) : NULL;
        for (size_t i = 0; blocks && i < count; i++) {
            mixes[i].samples[bus] = blocks + i * BLOCK_STRIDE;
        }
    }
    return mixes;
}

Sequencer *sequencer_new(Arena *arena, const Score *score, const Kernels *kernels,
                         const Schedule *schedule, uint32_t threads) {
    Sequencer *sequencer = ARENA_NEW(arena, Sequencer);
    WaveNeeds needs = {0};
    for (size_t i = 0; i < score->sound_count; i++) {
        wave_add_needs(&needs, &score->sounds[i].wave);
    }
    sequencer->studio = (Studio){
        score, kernels, needs.has_edges ? edge_tables_new(arena, score->master.rate_hz) : NULL};
    groups_new(arena, score, schedule, needs.oscillators, sequencer->groups);

    if (threads == 0 || schedule->tone_frames < TONE_FRAMES_WORTH_A_THREAD) {
        threads = 1;
    }
    sequencer->worker_count = threads < GROUP_COUNT + 1 ? threads : GROUP_COUNT + 1;
    sequencer->workers = ARENA_ARRAY(arena, Worker, sequencer->worker_count);
    for (uint32_t i = 0; i < sequencer->worker_count; i++) {
        sequencer->workers[i].sequencer = sequencer;
        sequencer->workers[i].desk = desk_new(arena, &sequencer->studio, &needs);
    }

    sequencer->block = -1;
    sequencer->block_count = (schedule->end_frame - schedule->first_frame) / BLOCK_FRAMES;
    sequencer->ring_blocks = threads > 1 ? SPAN_BLOCKS * RING_SPANS : 1;
    sequencer->mixes =
        mixes_new(arena, GROUP_COUNT * (size_t)sequencer->ring_blocks, &score->master, schedule);
    return sequencer;
}

static Mix *mix_of(const Sequencer *sequencer, size_t group, int64_t block) {
    return &sequencer->mixes[(int64_t)group * sequencer->ring_blocks +
                             (block & (sequencer->ring_blocks - 1))];
}

/* The lock is held around this, and released while it plays. False if there is nothing to do. */
static bool do_a_task(Sequencer *sequencer, const Desk *desk) {
    size_t group = GROUP_COUNT;
    SpanNumber span = sequencer->span_being_read + RING_SPANS;
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        if (!sequencer->is_busy[i] && sequencer->next_spans[i] < span) {
            span = sequencer->next_spans[i];
            group = i;
        }
    }
    if (group == GROUP_COUNT || span * SPAN_BLOCKS >= sequencer->block_count) {
        return false;
    }
    sequencer->is_busy[group] = true;
    pthread_mutex_unlock(&sequencer->lock);
    int64_t end = frame_min((span + 1) * SPAN_BLOCKS, sequencer->block_count);
    for (int64_t block = span * SPAN_BLOCKS; block < end; block++) {
        group_play(sequencer->groups[group], desk, mix_of(sequencer, group, block));
    }
    pthread_mutex_lock(&sequencer->lock);
    sequencer->is_busy[group] = false;
    sequencer->next_spans[group]++;
    pthread_cond_signal(&sequencer->task_done);
    return true;
}

static void *work(void *argument) {
    Worker *worker = argument;
    Sequencer *sequencer = worker->sequencer;
    float_mode_enter();
    pthread_mutex_lock(&sequencer->lock);
    while (!sequencer->is_stopping) {
        if (!do_a_task(sequencer, &worker->desk)) {
            pthread_cond_wait(&sequencer->room_made, &sequencer->lock);
        }
    }
    pthread_mutex_unlock(&sequencer->lock);
    return NULL;
}

void sequencer_start(Sequencer *sequencer) {
    if (sequencer->ring_blocks == 1) {
        return;
    }
    pthread_mutex_init(&sequencer->lock, NULL);
    pthread_cond_init(&sequencer->room_made, NULL);
    pthread_cond_init(&sequencer->task_done, NULL);
    /* Signals stay with the host program's own threads. */
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous);
    for (uint32_t i = 1; i < sequencer->worker_count; i++) {
        Worker *worker = &sequencer->workers[i];
        if (pthread_create(&worker->thread, NULL, work, worker) != 0) {
            sequencer->worker_count = i; /* the others do its share */
        }
    }
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
}

void sequencer_stop(Sequencer *sequencer) {
    if (sequencer->ring_blocks == 1) {
        return;
    }
    pthread_mutex_lock(&sequencer->lock);
    sequencer->is_stopping = true;
    pthread_cond_broadcast(&sequencer->room_made);
    pthread_mutex_unlock(&sequencer->lock);
    for (uint32_t i = 1; i < sequencer->worker_count; i++) {
        pthread_join(sequencer->workers[i].thread, NULL);
    }
    pthread_cond_destroy(&sequencer->task_done);
    pthread_cond_destroy(&sequencer->room_made);
    pthread_mutex_destroy(&sequencer->lock);
}

static SpanNumber spans_finished(const Sequencer *sequencer) {
    SpanNumber finished = INT64_MAX;
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        finished = frame_min(finished, sequencer->next_spans[i]);
    }
    return finished;
}

static void await_span(Sequencer *sequencer, SpanNumber span) {
    pthread_mutex_lock(&sequencer->lock);
    sequencer->span_being_read = span;
    /* Waking a thread is dear, so it waits until there is plenty to do. */
    if (spans_finished(sequencer) <= span + RING_SPANS / 2) {
        pthread_cond_broadcast(&sequencer->room_made);
    }
    while (spans_finished(sequencer) <= span) {
        if (!do_a_task(sequencer, &sequencer->workers[0].desk)) {
            pthread_cond_wait(&sequencer->task_done, &sequencer->lock);
        }
    }
    pthread_mutex_unlock(&sequencer->lock);
}

void sequencer_advance(Sequencer *sequencer) {
    int64_t block = ++sequencer->block;
    if (sequencer->ring_blocks == 1) {
        for (size_t group = 0; group < GROUP_COUNT; group++) {
            group_play(sequencer->groups[group], &sequencer->workers[0].desk,
                       mix_of(sequencer, group, block));
        }
    } else if (block % SPAN_BLOCKS == 0) {
        await_span(sequencer, block / SPAN_BLOCKS);
    }
}

void sequencer_read(const Sequencer *sequencer, Bus bus, float *out) {
    const float *sources[GROUP_COUNT];
    size_t count = 0;
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        const Mix *mix = mix_of(sequencer, group, sequencer->block);
        if (mix->is_used[bus]) {
            sources[count++] = mix->samples[bus];
        }
    }
    sequencer->studio.kernels->master->sum(out, sources, count);
}
