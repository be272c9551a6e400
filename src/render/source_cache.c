#include "render/source_cache.h"

#include "base/search.h"

enum {
    MAX_BLOCKS = SOURCE_CACHE_MAX_BYTES / (TONE_BLOCK_FRAMES * sizeof(float)),
    MAX_SOURCE_BLOCKS = 1024
};

typedef struct Candidate {
    const Sound *sound;
    size_t blocks, second_blocks; /* of its longest tone, and of the next */
    uint32_t *readers;            /* for each of the latter: the tones that reach it */
} Candidate;

struct SourceCache {
    const SourceNumber *numbers;
    CachedSource **sources; /* by number; NULL for one that is not worth keeping */
};

static size_t blocks_of(const Tone *tone) {
    Frame blocks =
        (tone->end_frame - tone->start_frame + TONE_BLOCK_FRAMES - 1) / TONE_BLOCK_FRAMES;
    return (size_t)frame_min(blocks, MAX_SOURCE_BLOCKS);
}

/* One for each number. */
static Candidate *find_candidates(Arena *arena, const Score *score, const SoundParts *parts,
                                  SourceNumbers numbers) {
    Candidate *candidates = ARENA_ARRAY(arena, Candidate, numbers.count);
    for (size_t id = 0; id < score->tone_count; id++) {
        if (numbers.by_tone[id]) {
            Candidate *candidate = &candidates[numbers.by_tone[id]];
            size_t blocks = blocks_of(&score->tones[id]);
            size_t shorter = blocks < candidate->blocks ? blocks : candidate->blocks;
            candidate->sound = parts[score->tones[id].style->sound].common;
            candidate->second_blocks =
                shorter > candidate->second_blocks ? shorter : candidate->second_blocks;
            candidate->blocks += blocks - shorter;
        }
    }
    for (size_t i = 0; i < numbers.count; i++) {
        candidates[i].readers = ARENA_ARRAY(arena, uint32_t, candidates[i].second_blocks);
    }
    for (size_t id = 0; id < score->tone_count; id++) {
        Candidate *candidate = &candidates[numbers.by_tone[id]];
        if (candidate->second_blocks) {
            size_t blocks = blocks_of(&score->tones[id]);
            candidate
                ->readers[(blocks < candidate->second_blocks ? blocks : candidate->second_blocks) -
                          1]++;
        }
    }
    for (size_t i = 0; i < numbers.count; i++) {
        for (size_t block = candidates[i].second_blocks; block > 1; block--) {
            candidates[i].readers[block - 2] += candidates[i].readers[block - 1];
        }
    }
    return candidates;
}

/* The blocks that each save more than that. */
static size_t blocks_worth(const Candidate *candidate, double least_saving) {
    double saving = candidate->sound ? sound_cost(candidate->sound) - CACHE_READING_COST : 0;
    size_t count;
    PARTITION_POINT(count, candidate->second_blocks,
                    (candidate->readers[count] - 1) * saving > least_saving);
    return count;
}

static size_t total_blocks(const Candidate *candidates, size_t count, double least_saving) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += blocks_worth(&candidates[i], least_saving);
    }
    return total;
}

SourceCache *source_cache_new(Arena *arena, const Score *score, const SoundParts *parts,
                              SourceNumbers numbers) {
    Arena *scratch = arena_new_child(arena);
    const Candidate *candidates = find_candidates(scratch, score, parts, numbers);
    /* Blocks that save more than `least_saving` all fit. Those just below it take what is left. */
    double least_saving = CACHE_FILLING_COST, lower_saving = least_saving;
    size_t certain;
    while ((certain = total_blocks(candidates, numbers.count, least_saving)) > MAX_BLOCKS) {
        lower_saving = least_saving;
        least_saving *= 1.1;
    }
    size_t total = lower_saving < least_saving ? MAX_BLOCKS : certain, left = total - certain;
    /* Kernels read a vector past a block, which must not be another thread's. */
    float *samples =
        ARENA_ALIGNED(arena, float, total *TONE_BLOCK_FRAMES + numbers.count * MAX_LANES);
    SourceCache *cache = ARENA_NEW(arena, SourceCache);
    *cache = (SourceCache){numbers.by_tone, ARENA_ARRAY(arena, CachedSource *, numbers.count)};
    for (size_t i = 0; i < numbers.count; i++) {
        size_t blocks = blocks_worth(&candidates[i], least_saving);
        size_t more = blocks_worth(&candidates[i], lower_saving) - blocks;
        more = more < left ? more : left;
        left -= more;
        blocks += more;
        if (blocks) {
            WaveNeeds needs = {0};
            wave_add_needs(&needs, &candidates[i].sound->wave);
            CachedSource *source = cache->sources[i] = ARENA_ALIGNED(arena, CachedSource, 1);
            *source = (CachedSource){
                samples,
                (Frame)blocks * TONE_BLOCK_FRAMES,
                0,
                needs.oscillators,
                {.oscillators = ARENA_ALIGNED(arena, OscillatorState, needs.oscillators)}};
            samples += blocks * TONE_BLOCK_FRAMES + MAX_LANES;
        }
    }
    arena_free(scratch);
    return cache;
}

CachedSource *source_cache_find(const SourceCache *cache, ToneId tone) {
    return cache->sources[cache->numbers[tone]];
}

void cached_source_fill(CachedSource *source, SourceScratch *scratch, ToneBlock span) {
    Frame end = tone_block_end(&span);
    span.frames = TONE_BLOCK_FRAMES;
    for (; source->filled_frames < end; source->filled_frames += TONE_BLOCK_FRAMES) {
        span.age = source->filled_frames;
        float *out = source->samples + span.age;
        scaled_buffer_write(
            span.context->kernels,
            source_render(scratch, &span, &source->state, span.sound->layer ? out : NULL), 0,
            span.frames, out);
    }
}

void cached_source_hand_over(const CachedSource *source, SourceState *state) {
    OscillatorState *oscillators = state->oscillators;
    *state = source->state;
    state->oscillators = memcpy(oscillators, source->state.oscillators,
                                source->oscillator_count * sizeof *oscillators);
}
