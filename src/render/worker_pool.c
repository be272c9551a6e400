#include "render/worker_pool.h"

#include "dsp/float_mode.h"
#include "render/group.h"
#include "render/thread.h"

/* A pipeline, whose stages are the groups. A task adds one group to one span of blocks. Spans pass
 * through the groups in order, into a ring ahead of the reader, so rendering overlaps writing. The
 * ring is long enough for the others to work on while one thread is held up for some milliseconds,
 * as by a page fault in a virtual machine. */
enum {
    SPAN_BLOCKS = 8,
    RING_SPANS = 8
};

/* With less work than this, in all and for each frame, starting a thread or passing its samples to
 * another core costs more than it saves. */
static const double WORK_WORTH_A_THREAD = 1e6, WORK_WORTH_A_FRAME = 2;

typedef int64_t SpanNumber;

typedef struct PoolWorker {
    WorkerPool *pool;
    ThreadScratch scratch;
    pthread_t thread;
} PoolWorker;

struct WorkerPool {
    Group *groups[GROUP_COUNT];
    bool is_threaded;
    Mix *mixes; /* a ring of blocks */
    Frame first_frame;
    int64_t ring_blocks, block_count;
    int64_t block;       /* the one being read */
    PoolWorker *workers; /* the first is the reader, which has no thread of its own */
    uint32_t worker_count;

    pthread_mutex_t lock; /* of all that follows */
    pthread_cond_t task_ready, task_done;
    SpanNumber next_spans[GROUP_COUNT], span_being_read;
    bool is_busy[GROUP_COUNT], is_stopping;
};

WorkerPool *worker_pool_new(Arena *arena, const Score *score, const Kernels *kernels,
                            const Schedule *schedule, uint32_t threads) {
    WorkerPool *pool = ARENA_NEW(arena, WorkerPool);
    SourceNeeds needs = source_needs(score);
    const RenderContext *context = render_context_new(arena, score, kernels, &needs);
    const SoundParts *parts = sound_parts_new(arena, score);
    SourceNumbers numbers = source_numbers_find(arena, score, schedule, parts);
    const NoteCache *notes = note_cache_new(arena, score, parts, numbers);
    const SourceCache *sources = source_cache_new(arena, score, parts, numbers);
    groups_new(arena, score, schedule, notes, needs.wave.oscillators, pool->groups);

    pool->is_threaded = threads > 1 && schedule->work >= WORK_WORTH_A_THREAD &&
                        schedule->work >= WORK_WORTH_A_FRAME * (double)score->audio_length.frames;
    pool->worker_count = !pool->is_threaded ? 1 : threads < GROUP_COUNT ? threads : GROUP_COUNT;
    pool->workers = ARENA_ALIGNED(arena, PoolWorker, pool->worker_count);
    for (uint32_t i = 0; i < pool->worker_count; i++) {
        pool->workers[i].pool = pool;
        SourceScratch *source = source_scratch_new(arena, context, &needs);
        pool->workers[i].scratch = (ThreadScratch){
            {context, parts, sources, source, blocks_new(arena, 1), blocks_new(arena, 1)},
            notes,
            mixer_new(arena, kernels)};
    }

    pool->block = -1;
    pool->first_frame = schedule->first_frame;
    pool->block_count = (schedule->end_frame - schedule->first_frame) / BLOCK_FRAMES;
    /* One more for the block before the one being read. */
    pool->ring_blocks = 1 + (pool->is_threaded ? SPAN_BLOCKS * RING_SPANS : 1);
    pool->mixes = mixes_new(arena, (size_t)pool->ring_blocks, &score->master, schedule);
    return pool;
}

static Mix *mix_of(const WorkerPool *pool, int64_t block) {
    return &pool->mixes[block % pool->ring_blocks];
}

static void play_groups(PoolWorker *worker, size_t first, size_t count, int64_t block) {
    WorkerPool *pool = worker->pool;
    Mix *mix = mix_of(pool, block);
    mix->used_buses = first ? mix->used_buses : 0;
    groups_play(pool->groups + first, count, &worker->scratch,
                pool->first_frame + block * BLOCK_FRAMES, mix);
}

static bool is_ready(const WorkerPool *pool, size_t group) {
    SpanNumber span = pool->next_spans[group];
    return !pool->is_busy[group] && span * SPAN_BLOCKS < pool->block_count &&
           span < (group ? pool->next_spans[group - 1] : pool->span_being_read + RING_SPANS);
}

/* The reader takes the oldest span and the others the newest, so a span seldom changes cores.
 * GROUP_COUNT if no group is ready. */
static size_t choose_group(const PoolWorker *worker) {
    const WorkerPool *pool = worker->pool;
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        size_t group = worker == pool->workers ? GROUP_COUNT - 1 - i : i;
        if (is_ready(pool, group)) {
            return group;
        }
    }
    return GROUP_COUNT;
}

/* The lock is held around this, and released while it plays. False if there is nothing to do. */
static bool do_a_task(PoolWorker *worker) {
    WorkerPool *pool = worker->pool;
    size_t group = choose_group(worker);
    if (group == GROUP_COUNT) {
        return false;
    }
    SpanNumber span = pool->next_spans[group];
    pool->is_busy[group] = true;
    if (choose_group(worker) != GROUP_COUNT) {
        pthread_cond_signal(&pool->task_ready);
    }
    pthread_mutex_unlock(&pool->lock);
    int64_t end = frame_min((span + 1) * SPAN_BLOCKS, pool->block_count);
    for (int64_t block = span * SPAN_BLOCKS; block < end; block++) {
        play_groups(worker, group, 1, block);
    }
    pthread_mutex_lock(&pool->lock);
    pool->is_busy[group] = false;
    pool->next_spans[group]++;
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
            pthread_cond_wait(&pool->task_ready, &pool->lock);
        }
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

void worker_pool_start(WorkerPool *pool) {
    if (!pool->is_threaded) {
        return;
    }
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->task_ready, NULL);
    pthread_cond_init(&pool->task_done, NULL);
    for (uint32_t i = 1; i < pool->worker_count; i++) {
        PoolWorker *worker = &pool->workers[i];
        if (!thread_start(&worker->thread, work, worker)) {
            pool->worker_count = i; /* the others do its share */
        }
    }
}

void worker_pool_stop(WorkerPool *pool) {
    if (!pool->is_threaded) {
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->is_stopping = true;
    pthread_cond_broadcast(&pool->task_ready);
    pthread_mutex_unlock(&pool->lock);
    for (uint32_t i = 1; i < pool->worker_count; i++) {
        pthread_join(pool->workers[i].thread, NULL);
    }
    pthread_cond_destroy(&pool->task_done);
    pthread_cond_destroy(&pool->task_ready);
    pthread_mutex_destroy(&pool->lock);
}

static void await_span(WorkerPool *pool, SpanNumber span) {
    const SpanNumber *finished = &pool->next_spans[GROUP_COUNT - 1];
    pthread_mutex_lock(&pool->lock);
    pool->span_being_read = span;
    while (*finished <= span) {
        if (!do_a_task(&pool->workers[0])) {
            pthread_cond_wait(&pool->task_done, &pool->lock);
        }
    }
    /* Waking a thread is costly, so it waits until there is plenty to do. */
    if (*finished <= span + RING_SPANS / 2) {
        pthread_cond_signal(&pool->task_ready);
    }
    pthread_mutex_unlock(&pool->lock);
}

Mix *worker_pool_next(WorkerPool *pool) {
    int64_t block = ++pool->block;
    if (!pool->is_threaded) {
        play_groups(&pool->workers[0], 0, GROUP_COUNT, block);
    } else if (block % SPAN_BLOCKS == 0) {
        await_span(pool, block / SPAN_BLOCKS);
    }
    return mix_of(pool, block);
}
