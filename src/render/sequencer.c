#include "render/sequencer.h"

#include <pthread.h>
#include <signal.h>

#include "dsp/float_mode.h"
#include "render/group.h"

/* The groups are shared out into as many teams as there are threads, and a task is one team for one
 * span of blocks. Teams run ahead of the reader, each at its own pace, into a ring of spans, so no
 * thread waits at a barrier and rendering overlaps writing. */
enum {
    SPAN_BLOCKS = 4,
    RING_SPANS = 8,
    LOYALTY_SPANS = 3
};

/* With less work than this, in all and for each frame, starting a thread or passing its samples to
 * another core costs more than it saves. */
static const double WORK_WORTH_A_THREAD = 1e6, WORK_WORTH_A_FRAME = 4;

typedef int64_t SpanNumber;

typedef struct Worker {
    Sequencer *sequencer;
    Desk desk;
    Mix *spare_mixes;
    size_t last_team;
    pthread_t thread;
} Worker;

struct Sequencer {
    const Studio *studio;
    Group *groups[GROUP_COUNT];
    Mix *mixes; /* for each team, a ring of blocks */
    size_t team_count;
    int64_t ring_blocks, block_count;
    int64_t block;   /* the one being read */
    Worker *workers; /* the first is the reader, which has no thread of its own */
    uint32_t worker_count;

    pthread_mutex_t lock; /* of all that follows */
    pthread_cond_t room_made, task_done;
    SpanNumber next_spans[GROUP_COUNT], span_being_read;
    bool is_busy[GROUP_COUNT], is_stopping;
};

Sequencer *sequencer_new(Arena *arena, const Score *score, const Kernels *kernels,
                         const Schedule *schedule, uint32_t threads) {
    Sequencer *sequencer = ARENA_NEW(arena, Sequencer);
    WaveNeeds needs = {0};
    for (size_t i = 0; i < score->sound_count; i++) {
        wave_add_needs(&needs, &score->sounds[i].wave);
    }
    Studio *studio = ARENA_ALIGNED(arena, Studio, 1);
    sequencer->studio = studio;
    *studio = (Studio){score, kernels,
                       needs.has_edges ? edge_tables_new(arena, score->master.rate_hz) : NULL};
    groups_new(arena, score, schedule, needs.oscillators, sequencer->groups);

    if (threads == 0 || schedule->work < WORK_WORTH_A_THREAD ||
        schedule->work < WORK_WORTH_A_FRAME * (double)score->extent.frames) {
        threads = 1;
    }
    for (sequencer->team_count = 1;
         sequencer->team_count < threads && sequencer->team_count < GROUP_COUNT;) {
        sequencer->team_count *= 2;
    }
    sequencer->worker_count = threads < GROUP_COUNT + 1 ? threads : GROUP_COUNT + 1;
    sequencer->workers = ARENA_ALIGNED(arena, Worker, sequencer->worker_count);
    for (uint32_t i = 0; i < sequencer->worker_count; i++) {
        sequencer->workers[i].sequencer = sequencer;
        sequencer->workers[i].desk = desk_new(arena, studio, &needs);
        sequencer->workers[i].spare_mixes =
            mixes_new(arena, GROUP_LEVELS, &score->master, schedule);
    }

    sequencer->block = -1;
    sequencer->block_count = (schedule->end_frame - schedule->first_frame) / BLOCK_FRAMES;
    sequencer->ring_blocks = threads > 1 ? SPAN_BLOCKS * RING_SPANS : 1;
    sequencer->mixes = mixes_new(arena, sequencer->team_count * (size_t)sequencer->ring_blocks,
                                 &score->master, schedule);
    return sequencer;
}

static Mix *mix_of(const Sequencer *sequencer, size_t team, int64_t block) {
    return &sequencer->mixes[(int64_t)team * sequencer->ring_blocks +
                             (block & (sequencer->ring_blocks - 1))];
}

static void play_team(Worker *worker, size_t team, int64_t block) {
    Sequencer *sequencer = worker->sequencer;
    size_t size = GROUP_COUNT / sequencer->team_count;
    groups_play(sequencer->groups + team * size, size, &worker->desk,
                mix_of(sequencer, team, block), worker->spare_mixes);
}

/* The free team that is furthest behind, or GROUP_COUNT. A worker leans to the one whose players
 * are in its own cache. */
static size_t choose_team(const Worker *worker) {
    const Sequencer *sequencer = worker->sequencer;
    size_t team = GROUP_COUNT;
    SpanNumber lowest = INT64_MAX;
    for (size_t i = 0; i < sequencer->team_count; i++) {
        SpanNumber span = sequencer->next_spans[i],
                   rank = span - (i == worker->last_team ? LOYALTY_SPANS : 0);
        if (!sequencer->is_busy[i] && span < sequencer->span_being_read + RING_SPANS &&
            span * SPAN_BLOCKS < sequencer->block_count && rank < lowest) {
            lowest = rank;
            team = i;
        }
    }
    return team;
}

/* The lock is held around this, and released while it plays. False if there is nothing to do. */
static bool do_a_task(Worker *worker) {
    Sequencer *sequencer = worker->sequencer;
    size_t team = choose_team(worker);
    if (team == GROUP_COUNT) {
        return false;
    }
    SpanNumber span = sequencer->next_spans[team];
    worker->last_team = team;
    sequencer->is_busy[team] = true;
    pthread_mutex_unlock(&sequencer->lock);
    int64_t end = frame_min((span + 1) * SPAN_BLOCKS, sequencer->block_count);
    for (int64_t block = span * SPAN_BLOCKS; block < end; block++) {
        play_team(worker, team, block);
    }
    pthread_mutex_lock(&sequencer->lock);
    sequencer->is_busy[team] = false;
    sequencer->next_spans[team]++;
    pthread_cond_signal(&sequencer->task_done);
    return true;
}

static void *work(void *argument) {
    Worker *worker = argument;
    Sequencer *sequencer = worker->sequencer;
    float_mode_enter();
    pthread_mutex_lock(&sequencer->lock);
    while (!sequencer->is_stopping) {
        if (!do_a_task(worker)) {
            pthread_cond_wait(&sequencer->room_made, &sequencer->lock);
        }
    }
    pthread_mutex_unlock(&sequencer->lock);
    return NULL;
}

void sequencer_start(Sequencer *sequencer) {
    if (sequencer->team_count == 1) {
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
    if (sequencer->team_count == 1) {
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
    for (size_t i = 0; i < sequencer->team_count; i++) {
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
        if (!do_a_task(&sequencer->workers[0])) {
            pthread_cond_wait(&sequencer->task_done, &sequencer->lock);
        }
    }
    pthread_mutex_unlock(&sequencer->lock);
}

/* Finishes the tree of sums that the teams began. */
static Mix *sum_teams(const Sequencer *sequencer, size_t first, size_t count) {
    if (count == 1) {
        return mix_of(sequencer, first, sequencer->block);
    }
    Mix *total = sum_teams(sequencer, first, count / 2);
    Mix *rest = sum_teams(sequencer, first + count / 2, count / 2);
    if (!total->used_buses) {
        return rest;
    }
    mix_add(total, rest, sequencer->studio->kernels);
    return total;
}

const Mix *sequencer_next(Sequencer *sequencer) {
    int64_t block = ++sequencer->block;
    if (sequencer->team_count == 1) {
        play_team(&sequencer->workers[0], 0, block);
    } else if (block % SPAN_BLOCKS == 0) {
        await_span(sequencer, block / SPAN_BLOCKS);
    }
    return sum_teams(sequencer, 0, sequencer->team_count);
}
