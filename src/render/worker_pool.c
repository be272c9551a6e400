#include "render/worker_pool.h"

#include <pthread.h>
#include <signal.h>

#include "dsp/float_mode.h"
#include "render/group.h"

/* The groups are split into about as many partitions as there are threads, and a task is one
 * partition for one span of blocks. Partitions run ahead of the reader, each at its own pace, into
 * a ring of spans, so no thread waits at a barrier and rendering overlaps writing. */
enum {
    SPAN_BLOCKS = 4,
    RING_SPANS = 8,
    AFFINITY_BIAS = 3
};

/* With less work than this, in all and for each frame, starting a thread or passing its samples to
 * another core costs more than it saves. */
static const double WORK_WORTH_A_THREAD = 1e6, WORK_WORTH_A_FRAME = 2;

typedef int64_t SpanNumber;

typedef struct PoolWorker {
    WorkerPool *pool;
    ThreadScratch scratch;
    Mix *spare_mixes;
    size_t last_partition;
    pthread_t thread;
} PoolWorker;

struct WorkerPool {
    const RenderContext *context;
    Group *groups[GROUP_COUNT];
    Mix *mixes; /* for each partition, a ring of blocks */
    size_t partition_count;
    int64_t ring_blocks, block_count;
    int64_t block;       /* the one being read */
    PoolWorker *workers; /* the first is the reader, which has no thread of its own */
    uint32_t worker_count;

    pthread_mutex_t lock; /* of all that follows */
    pthread_cond_t room_made, task_done;
    SpanNumber next_spans[GROUP_COUNT], span_being_read;
    bool is_busy[GROUP_COUNT], is_stopping;
};

WorkerPool *worker_pool_new(Arena *arena, const Score *score, const Kernels *kernels,
                            const Schedule *schedule, uint32_t threads) {
    WorkerPool *pool = ARENA_NEW(arena, WorkerPool);
    SourceNeeds needs = source_needs(score);
    pool->context = render_context_new(arena, score, kernels, &needs);
    const SoundParts *parts = sound_parts_new(arena, score);
    SourceNumbers numbers = source_numbers_find(arena, score, schedule, parts);
    const NoteCache *notes = note_cache_new(arena, score, parts, numbers);
    const SourceCache *sources = source_cache_new(arena, score, parts, numbers);
    groups_new(arena, score, schedule, needs.wave.oscillators, pool->groups);

    if (threads == 0 || schedule->work < WORK_WORTH_A_THREAD ||
        schedule->work < WORK_WORTH_A_FRAME * (double)score->audio_length.frames) {
        threads = 1;
    }
    /* Layers differ widely in cost, so threads need more tasks to stay evenly loaded. */
    uint32_t wanted = threads > 1 && needs.has_layers ? GROUP_COUNT : threads;
    for (pool->partition_count = 1;
         pool->partition_count < wanted && pool->partition_count < GROUP_COUNT;) {
        pool->partition_count *= 2;
    }
    pool->worker_count = threads < GROUP_COUNT + 1 ? threads : GROUP_COUNT + 1;
    pool->workers = ARENA_ALIGNED(arena, PoolWorker, pool->worker_count);
    for (uint32_t i = 0; i < pool->worker_count; i++) {
        pool->workers[i].pool = pool;
        ReaderScratch reader = {source_scratch_new(arena, pool->context, &needs),
                                blocks_new(arena, 1)};
        pool->workers[i].scratch =
            (ThreadScratch){{pool->context, parts, sources, reader, blocks_new(arena, 1)},
                            notes,
                            mixer_new(arena, kernels)};
        pool->workers[i].spare_mixes = mixes_new(arena, GROUP_LEVELS, &score->master, schedule);
    }

    pool->block = -1;
    pool->block_count = (schedule->end_frame - schedule->first_frame) / BLOCK_FRAMES;
    pool->ring_blocks = threads > 1 ? SPAN_BLOCKS * RING_SPANS : 1;
    pool->mixes = mixes_new(arena, pool->partition_count * (size_t)pool->ring_blocks,
                            &score->master, schedule);
    return pool;
}

static Mix *mix_of(const WorkerPool *pool, size_t partition, int64_t block) {
    return &pool->mixes[(int64_t)partition * pool->ring_blocks + (block & (pool->ring_blocks - 1))];
}

static void play_partition(PoolWorker *worker, size_t partition, int64_t block) {
    WorkerPool *pool = worker->pool;
    size_t size = GROUP_COUNT / pool->partition_count;
    groups_play(pool->groups + partition * size, size, &worker->scratch,
                mix_of(pool, partition, block), worker->spare_mixes);
}

/* The free partition that is furthest behind, or GROUP_COUNT. A worker prefers its last one, for
 * cache affinity. */
static size_t choose_partition(const PoolWorker *worker) {
    const WorkerPool *pool = worker->pool;
    size_t partition = GROUP_COUNT;
    SpanNumber lowest = INT64_MAX;
    for (size_t i = 0; i < pool->partition_count; i++) {
        SpanNumber span = pool->next_spans[i],
                   rank = span - (i == worker->last_partition ? AFFINITY_BIAS : 0);
        if (!pool->is_busy[i] && span < pool->span_being_read + RING_SPANS &&
            span * SPAN_BLOCKS < pool->block_count && rank < lowest) {
            lowest = rank;
            partition = i;
        }
    }
    return partition;
}

/* The lock is held around this, and released while it plays. False if there is nothing to do. */
static bool do_a_task(PoolWorker *worker) {
    WorkerPool *pool = worker->pool;
    size_t partition = choose_partition(worker);
    if (partition == GROUP_COUNT) {
        return false;
    }
    SpanNumber span = pool->next_spans[partition];
    worker->last_partition = partition;
    pool->is_busy[partition] = true;
    pthread_mutex_unlock(&pool->lock);
    int64_t end = frame_min((span + 1) * SPAN_BLOCKS, pool->block_count);
    for (int64_t block = span * SPAN_BLOCKS; block < end; block++) {
        play_partition(worker, partition, block);
    }
    pthread_mutex_lock(&pool->lock);
    pool->is_busy[partition] = false;
    pool->next_spans[partition]++;
    pthread_cond_signal(&pool->task_done);
    return true;
}

static void *work(void *argument) {
    PoolWorker *worker = argument;
    WorkerPool *pool = worker->pool;
    float_mode_enter();
    pthread_mutex_lock(&pool->lock);
    while (!pool->is_stopping) {
        if (!do_a_task(worker)) {
            pthread_cond_wait(&pool->room_made, &pool->lock);
        }
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

void worker_pool_start(WorkerPool *pool) {
    if (pool->partition_count == 1) {
        return;
    }
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->room_made, NULL);
    pthread_cond_init(&pool->task_done, NULL);
    /* Signals stay with the host program's own threads. */
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous);
    for (uint32_t i = 1; i < pool->worker_count; i++) {
        PoolWorker *worker = &pool->workers[i];
        if (pthread_create(&worker->thread, NULL, work, worker) != 0) {
            pool->worker_count = i; /* the others do its share */
        }
    }
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
}

void worker_pool_stop(WorkerPool *pool) {
    if (pool->partition_count == 1) {
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->is_stopping = true;
    pthread_cond_broadcast(&pool->room_made);
    pthread_mutex_unlock(&pool->lock);
    for (uint32_t i = 1; i < pool->worker_count; i++) {
        pthread_join(pool->workers[i].thread, NULL);
    }
    pthread_cond_destroy(&pool->task_done);
    pthread_cond_destroy(&pool->room_made);
    pthread_mutex_destroy(&pool->lock);
}

static SpanNumber spans_finished(const WorkerPool *pool) {
    SpanNumber finished = INT64_MAX;
    for (size_t i = 0; i < pool->partition_count; i++) {
        finished = frame_min(finished, pool->next_spans[i]);
    }
    return finished;
}

static void await_span(WorkerPool *pool, SpanNumber span) {
    pthread_mutex_lock(&pool->lock);
    pool->span_being_read = span;
    /* Waking a thread is costly, so it waits until there is plenty to do. */
    if (spans_finished(pool) <= span + RING_SPANS / 2) {
        pthread_cond_broadcast(&pool->room_made);
    }
    while (spans_finished(pool) <= span) {
        if (!do_a_task(&pool->workers[0])) {
            pthread_cond_wait(&pool->task_done, &pool->lock);
        }
    }
    pthread_mutex_unlock(&pool->lock);
}

/* Finishes the tree of sums that the partitions began. */
static Mix *sum_partitions(const WorkerPool *pool, size_t first, size_t count) {
    if (count == 1) {
        return mix_of(pool, first, pool->block);
    }
    Mix *total = sum_partitions(pool, first, count / 2);
    Mix *rest = sum_partitions(pool, first + count / 2, count / 2);
    if (!total->used_buses) {
        return rest;
    }
    mix_add(total, rest, pool->context->kernels);
    return total;
}

const Mix *worker_pool_next(WorkerPool *pool) {
    int64_t block = ++pool->block;
    if (pool->partition_count == 1) {
        play_partition(&pool->workers[0], 0, block);
    } else if (block % SPAN_BLOCKS == 0) {
        await_span(pool, block / SPAN_BLOCKS);
    }
    return sum_partitions(pool, 0, pool->partition_count);
}
