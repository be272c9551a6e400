#include "render/source_reader.h"

void source_reader_allocate(Arena *arena, SourceReader *reader, size_t oscillators,
                            float *carried) {
    OscillatorState *states = ARENA_ALIGNED(arena, OscillatorState, 2 * oscillators);
    reader->common.oscillators = states;
    reader->noise.oscillators = states + oscillators;
    reader->carried = carried;
}

void source_reader_start(SourceReader *reader, const SoundParts *parts, CachedSource *cached) {
    reader->parts = parts;
    reader->cached = cached;
    reader->made_frames = 0;
    reader->own_frames = parts->noise || parts->filters_after ? INT64_MAX : 0;
}

/* A block that nothing needs only has to move the state on. */
static ScaledBuffer make_common(SourceReader *reader, const ReaderScratch *scratch, ToneBlock block,
                                bool is_needed) {
    block.sound = reader->parts->common;
    if (reader->cached && block.age < reader->cached->frames) {
        cached_source_fill(reader->cached, scratch->source, block);
        return (ScaledBuffer){reader->cached->samples + block.age, 1};
    }
    if (reader->cached) {
        cached_source_hand_over(reader->cached, &reader->common);
        reader->cached = NULL;
    }
    if (block.sound && is_needed) {
        return source_render(scratch->source, &block, &reader->common);
    }
    if (block.sound) {
        source_skip(scratch->source, &block, &reader->common);
    }
    return (ScaledBuffer){0};
}

static ScaledBuffer make_block(SourceReader *reader, const ReaderScratch *scratch, ToneBlock block,
                               bool is_heard) {
    const SoundParts *parts = reader->parts;
    const Kernels *kernels = block.context->kernels;
    ScaledBuffer common = make_common(reader, scratch, block, is_heard || parts->filters_after);
    if (block.age >= reader->own_frames) {
        return common;
    }
    /* What follows must not change the cache, and may use the same scratch space. */
    if (parts->filters_after || (common.gain != 0 && !reader->cached)) {
        scaled_buffer_write(kernels, common, 0, block.frames, scratch->common);
        common = (ScaledBuffer){scratch->common, 1};
    }
    if (parts->filters_after) {
        source_filter(&block, &reader->noise, &common);
        return common;
    }
    block.sound = parts->noise;
    ScaledBuffer noise = source_render(scratch->source, &block, &reader->noise);
    if (noise.gain == 0) {
        reader->own_frames = block.age < parts->noise_frames ? INT64_MAX : block.age;
        return common;
    }
    if (common.gain != 0) {
        kernels->gain->combine(noise.samples, (float)noise.gain, common.samples, 1, block.frames);
        noise.gain = 1;
    }
    return noise;
}

const float *source_reader_read(SourceReader *reader, const ReaderScratch *scratch,
                                const ToneBlock *span, float *out) {
    const Kernels *kernels = span->context->kernels;
    Frame end = tone_block_end(span);
    CachedSource *cached = reader->cached;
    if (cached && span->age >= reader->own_frames && end <= cached->frames) {
        if (end > cached->filled_frames) {
            ToneBlock common = *span;
            common.sound = reader->parts->common;
            cached_source_fill(cached, scratch->source, common);
        }
        reader->made_frames = end - end % TONE_BLOCK_FRAMES;
        return cached->samples + span->age;
    }
    kernels->gain->scale(out, reader->carried,
                         tone_block_overlap(span, 0, reader->made_frames).count, 1);
    ToneBlock block = *span;
    block.frames = TONE_BLOCK_FRAMES;
    for (; reader->made_frames < end; reader->made_frames += TONE_BLOCK_FRAMES) {
        block.age = reader->made_frames;
        Overlap part = tone_block_overlap(span, block.age, tone_block_end(&block));
        ScaledBuffer signal = make_block(reader, scratch, block, part.count > 0);
        if (part.count) {
            size_t used = (size_t)part.elapsed + part.count;
            scaled_buffer_write(kernels, signal, (size_t)part.elapsed, part.count,
                                out + part.first);
            scaled_buffer_write(kernels, signal, used, TONE_BLOCK_FRAMES - used, reader->carried);
        }
    }
    return out;
}
