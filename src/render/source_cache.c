#include "render/source_cache.h"

#include "base/interner.h"
#include "base/search.h"

enum {
    BLOCK_BYTES = TONE_BLOCK_FRAMES * sizeof(float),
    MAX_BLOCKS = CACHE_MAX_BYTES / BLOCK_BYTES,
    MAX_SOURCE_BLOCKS = 1024,
    MAX_SOURCES = UINT16_MAX,
    MAX_KEY_POINTS = 32
};

/* What it costs to touch new memory and fill it, and to read it in place of the core's own cache.
 * In the units of sound_cost. */
static const double FILLING_COST = 0.6, READING_COST = 0.2;

/* Only the points that are used count towards its size. It has no padding. */
typedef struct ToneKey {
    uint32_t source, pitch_count;
    Frame gate;
    CurvePoint points[MAX_KEY_POINTS];
} ToneKey;

typedef struct Candidate {
    const Sound *sound;
    size_t blocks, second_blocks; /* of its longest tone, and of the next */
    uint32_t *readers;            /* for each of the latter: the tones that reach it */
} Candidate;

struct SourceCache {
    uint16_t *numbers;      /* by tone: its source's, from 1; or NULL if nothing is cached */
    CachedSource **sources; /* by number; NULL for one that is not worth keeping */
};

typedef struct CachePlanner {
    const Score *score;
    Interner keys;
    VECTOR(Candidate) candidates;
} CachePlanner;

static size_t blocks_of(const Tone *tone) {
    Frame blocks =
        (tone->end_frame - tone->start_frame + TONE_BLOCK_FRAMES - 1) / TONE_BLOCK_FRAMES;
    return (size_t)frame_min(blocks, MAX_SOURCE_BLOCKS);
}

/* Returns the number of the tone's source, or 0. */
static uint16_t add_tone(CachePlanner *planner, const Tone *tone, const SoundParts *parts) {
    size_t points = (size_t)tone->style->pitch.count + tone->style->cutoff.count;
    if (!parts->common || points > MAX_KEY_POINTS || sound_cost(parts->common) <= READING_COST) {
        return 0;
    }
    ToneKey key;
    key.source = parts->common_id;
    key.pitch_count = tone->style->pitch.count;
    key.gate = parts->follows_gate ? tone->gate_frame - tone->start_frame : 0;
    for (size_t i = 0; i < points; i++) {
        key.points[i] =
            planner->score
                ->points[i < key.pitch_count ? tone->style->pitch.first + i
                                             : tone->style->cutoff.first + i - key.pitch_count];
    }
    size_t size = offsetof(ToneKey, points) + points * sizeof(CurvePoint), blocks = blocks_of(tone);
    uint32_t index = planner->candidates.count < MAX_SOURCES
                         ? interner_add(&planner->keys, &key, size)
                         : interner_find(&planner->keys, &key, size);
    if (index == INTERNER_ABSENT) {
        return 0;
    }
    if (index == planner->candidates.count) {
        VECTOR_PUSH(planner->keys.arena, &planner->candidates, (Candidate){.sound = parts->common});
    }
    Candidate *candidate = &planner->candidates.items[index];
    size_t shorter = blocks < candidate->blocks ? blocks : candidate->blocks;
    candidate->second_blocks =
        shorter > candidate->second_blocks ? shorter : candidate->second_blocks;
    candidate->blocks += blocks - shorter;
    return (uint16_t)(index + 1);
}

static void count_readers(CachePlanner *planner, const uint16_t *numbers) {
    Candidate *candidates = planner->candidates.items;
    for (size_t i = 0; i < planner->candidates.count; i++) {
        candidates[i].readers =
            ARENA_ARRAY(planner->keys.arena, uint32_t, candidates[i].second_blocks);
    }
    for (size_t id = 0; id < planner->score->tone_count; id++) {
        Candidate *candidate = numbers[id] ? &candidates[numbers[id] - 1] : NULL;
        if (candidate && candidate->second_blocks) {
            size_t blocks = blocks_of(&planner->score->tones[id]);
            candidate
                ->readers[(blocks < candidate->second_blocks ? blocks : candidate->second_blocks) -
                          1]++;
        }
    }
    for (size_t i = 0; i < planner->candidates.count; i++) {
        for (size_t block = candidates[i].second_blocks; block > 1; block--) {
            candidates[i].readers[block - 2] += candidates[i].readers[block - 1];
        }
    }
}

/* The blocks that each save more than that. */
static size_t blocks_worth(const Candidate *candidate, double least_saving) {
    double saving = sound_cost(candidate->sound) - READING_COST;
    size_t count;
    PARTITION_POINT(count, candidate->second_blocks,
                    (candidate->readers[count] - 1) * saving > least_saving);
    return count;
}

static size_t total_blocks(const CachePlanner *planner, double least_saving) {
    size_t total = 0;
    for (size_t i = 0; i < planner->candidates.count; i++) {
        total += blocks_worth(&planner->candidates.items[i], least_saving);
    }
    return total;
}

static void allocate_sources(Arena *arena, const CachePlanner *planner, SourceCache *cache) {
    double least_saving = FILLING_COST;
    size_t total;
    while ((total = total_blocks(planner, least_saving)) > MAX_BLOCKS) {
        least_saving *= 1.2;
    }
    /* Kernels read a vector past a block, which must not be another thread's. */
    size_t count = planner->candidates.count;
    float *samples = ARENA_ALIGNED(arena, float, total *TONE_BLOCK_FRAMES + count * MAX_LANES);
    cache->sources = ARENA_ARRAY(arena, CachedSource *, count + 1);
    for (size_t i = 0; i < count; i++) {
        size_t blocks = blocks_worth(&planner->candidates.items[i], least_saving);
        if (blocks) {
            WaveNeeds needs = {0};
            wave_add_needs(&needs, &planner->candidates.items[i].sound->wave);
            CachedSource *source = cache->sources[i + 1] = ARENA_ALIGNED(arena, CachedSource, 1);
            *source = (CachedSource){
                samples,
                (Frame)blocks * TONE_BLOCK_FRAMES,
                0,
                needs.oscillators,
                {.oscillators = ARENA_ALIGNED(arena, OscillatorState, needs.oscillators)}};
            samples += blocks * TONE_BLOCK_FRAMES + MAX_LANES;
        }
    }
}

SourceCache *source_cache_new(Arena *arena, const Score *score, const Schedule *schedule,
                              const SoundParts *parts) {
    SourceCache *cache = ARENA_NEW(arena, SourceCache);
    if (!schedule->shares_sources) {
        return cache;
    }
    CachePlanner planner = {score, .keys.arena = arena_new_child(arena)};
    cache->numbers = ARENA_ARRAY(arena, uint16_t, score->tone_count);
    for (size_t id = 0; id < score->tone_count; id++) {
        const Tone *tone = &score->tones[id];
        if (schedule_selects(schedule, tone) &&
            (schedule->loop.frames ||
             (schedule_needs(schedule, tone, 0) && tone->start_frame < schedule->end_frame))) {
            cache->numbers[id] = add_tone(&planner, tone, &parts[tone->style->sound]);
        }
    }
    count_readers(&planner, cache->numbers);
    allocate_sources(arena, &planner, cache);
    arena_free(planner.keys.arena);
    return cache;
}

CachedSource *source_cache_find(const SourceCache *cache, ToneId tone) {
    return cache->numbers ? cache->sources[cache->numbers[tone]] : NULL;
}

void cached_source_fill(CachedSource *source, SourceScratch *scratch, ToneBlock span) {
    Frame end = tone_block_end(&span);
    span.frames = TONE_BLOCK_FRAMES;
    for (; source->filled_frames < end; source->filled_frames += TONE_BLOCK_FRAMES) {
        span.age = source->filled_frames;
        scaled_buffer_write(span.context->kernels, source_render(scratch, &span, &source->state), 0,
                            span.frames, source->samples + span.age);
    }
}

void cached_source_hand_over(const CachedSource *source, SourceState *state) {
    OscillatorState *oscillators = state->oscillators;
    *state = source->state;
    state->oscillators = memcpy(oscillators, source->state.oscillators,
                                source->oscillator_count * sizeof *oscillators);
}
