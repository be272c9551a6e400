#include "render/source_reader.h"

void source_reader_allocate(Arena *arena, SourceReader *reader, size_t oscillators) {
    OscillatorState *states = ARENA_ALIGNED(arena, OscillatorState, 2 * oscillators);
    reader->common.oscillators = states;
    reader->noise.oscillators = states + oscillators;
}

void source_reader_start(SourceReader *reader, const SoundParts *parts, CachedSource *cached) {
    reader->parts = parts;
    reader->cached = cached;
    reader->made_frames = 0;
    reader->own_frames = parts->noise || parts->filters_after ? INT64_MAX : 0;
}

/* A block that nothing needs only has to move the state on. */
static ScaledBuffer make_common(SourceReader *reader, SourceScratch *scratch, ToneBlock block,
                                bool is_needed) {
    block.sound = reader->parts->common;
    if (reader->cached && block.age < reader->cached->frames) {
        cached_source_fill(reader->cached, scratch, block);
        return (ScaledBuffer){reader->cached->samples + block.age, 1};
    }
    if (reader->cached) {
        cached_source_hand_over(reader->cached, &reader->common);
        reader->cached = NULL;
    }
    if (block.sound && is_needed) {
        return source_render(scratch, &block, &reader->common, reader->latest);
    }
    if (block.sound) {
        source_skip(scratch, &block, &reader->common, reader->latest);
    }
    return (ScaledBuffer){0};
}

static void make_block(SourceReader *reader, SourceScratch *scratch, ToneBlock block,
                       bool is_heard) {
    const SoundParts *parts = reader->parts;
    const Kernels *kernels = block.context->kernels;
    ScaledBuffer common = make_common(reader, scratch, block, is_heard || parts->filters_after);
    scaled_buffer_write(kernels, common, 0, block.frames, reader->latest);
    if (parts->filters_after) {
        source_filter(&block, &reader->noise, &(ScaledBuffer){reader->latest, 1});
    } else if (block.age < reader->own_frames) {
        block.sound = parts->noise;
        ScaledBuffer noise = source_render(scratch, &block, &reader->noise, NULL);
        if (noise.gain != 0) {
            kernels->gain->mix(reader->latest, (float)noise.gain, noise.samples, block.frames);
        } else if (block.age >= parts->noise_frames) {
            reader->own_frames = block.age;
        }
    }
}

const float *source_reader_read(SourceReader *reader, SourceScratch *scratch,
                                const ToneBlock *span) {
    Frame end = tone_block_end(span);
    CachedSource *cached = reader->cached;
    if (cached && span->age >= reader->own_frames && end <= cached->frames) {
        if (end > cached->filled_frames) {
            ToneBlock common = *span;
            common.sound = reader->parts->common;
            cached_source_fill(cached, scratch, common);
        }
        reader->made_frames = end - end % TONE_BLOCK_FRAMES;
        return cached->samples + span->age;
    }
    ToneBlock block = *span;
    block.frames = TONE_BLOCK_FRAMES;
    for (; reader->made_frames < end; reader->made_frames += TONE_BLOCK_FRAMES) {
        block.age = reader->made_frames;
        /* What is still wanted of the last block moves to just before the new one. */
        size_t rest = tone_block_overlap(span, 0, block.age).count;
        memcpy(reader->latest - rest, reader->latest + TONE_BLOCK_FRAMES - rest,
               rest * sizeof(float));
        /* Its end lies in the new block's slack. */
        float edge[BLOCK_SLACK_BEFORE];
        memcpy(edge, reader->latest - BLOCK_SLACK_BEFORE, sizeof edge);
        make_block(reader, scratch, block, tone_block_end(&block) > span->age);
        memcpy(reader->latest - BLOCK_SLACK_BEFORE, edge, sizeof edge);
    }
    return reader->latest + (span->age - (reader->made_frames - TONE_BLOCK_FRAMES));
}
