#include "sampler/files.h"

#include <math.h>

#include "base/portable_math.h"
#include "soundfont/chunks.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a font's points are read as they are");

enum {
    START_POINTS = 2048 /* in which a struck or plucked sound has its peak */
};

static bool take_memory(SampleMemory *memory, int64_t bytes, Text *fault) {
    memory->bytes += bytes;
    if (memory->bytes > SAMPLER_MAX_BYTES) {
        text_add(fault, "with it, the samples that are played pass the limit of 1 GiB");
    }
    return memory->bytes <= SAMPLER_MAX_BYTES;
}

static bool decode(const SampleMemory *memory, Arena *arena, const LoadedFile *file,
                   DecodedAudio *audio, Text *fault) {
    int64_t max_points = (SAMPLER_MAX_BYTES - memory->bytes) / (int64_t)sizeof(float);
    const char *cause = memory->decode ? memory->decode(arena, file, max_points, audio)
                                       : "only the scorec command can decode it";
    if (cause) {
        text_add(fault, cause);
    }
    return !cause;
}

bool sample_file_read(SampleMemory *memory, const LoadedFile *file, SampleFile *sample,
                      Text *fault) {
    const DecodedAudio *audio = &sample->audio;
    if (!decode(memory, memory->arena, file, &sample->audio, fault)) {
        return false;
    }
    sample->media.is_lossy = audio->is_lossy;
    sample->channels = ARENA_ARRAY(memory->arena, SampleData, audio->channel_count);
    for (uint32_t i = 0; i < audio->channel_count; i++) {
        sample->channels[i] = (SampleData){NULL, audio->channels[i], audio->frames};
    }
    return take_memory(memory, audio->frames * audio->channel_count * (int64_t)sizeof(float),
                       fault);
}

/* A lossy decoder may overshoot full scale, so its points are saturated. */
static bool decompress(SampleMemory *memory, FontFile *font, uint64_t start, FontSample *sample,
                       Text *fault) {
    Arena *arena = arena_new_child(memory->arena);
    size_t size = (size_t)sample->length;
    uint8_t *bytes = ARENA_ARRAY(arena, uint8_t, size);
    DecodedAudio audio = {0};
    bool is_read =
        font_read_bytes(&font->file, font->font.data_offset + start, bytes, size, fault) &&
        decode(memory, arena, &(LoadedFile){0, size, bytes, -1}, &audio, fault) &&
        take_memory(memory, audio.frames * (int64_t)sizeof(int16_t), fault);
    sample->length = is_read ? audio.frames : 0;
    int16_t *shorts = ARENA_ARRAY(memory->arena, int16_t, (size_t)sample->length);
    for (int64_t i = 0; i < sample->length; i++) {
        float point = audio.channels[0][i] * 32768;
        shorts[i] = (int16_t)lrintf(point > 32767 ? 32767 : point < -32768 ? -32768 : point);
    }
    *sample->recording = (SampleData){shorts, NULL, sample->length};
    font->media.is_lossy = true;
    arena_free(arena);
    return is_read;
}

bool font_sample_open(SampleMemory *memory, FontFile *font, size_t index, Text *fault) {
    FontSample *sample = &font->samples[index];
    const SampleHeader *header = &font->font.samples[index];
    if (sample->recording) {
        return true;
    }
    int64_t limit = (int64_t)font->font.data_bytes / (header->is_compressed ? 1 : 2);
    int64_t origin = header->is_compressed ? 0 : header->start;
    *sample = (FontSample){.recording = ARENA_NEW(memory->arena, SampleData),
                           .length = (header->end < limit ? header->end : limit) - header->start,
                           .loop_start = header->loop_start - origin,
                           .loop_end = header->loop_end - origin};
    if (header->is_in_rom || header->rate_hz == 0 || sample->length <= 0) {
        sample->length = 0;
        sample->fault = header->is_in_rom      ? "is in a sound card's ROM, so it is silent"
                        : header->rate_hz == 0 ? "has a rate of 0, so it is silent"
                                               : "has no points, so it is silent";
        return true;
    }
    sample->fault = header->end > limit ? "runs past the end of the data, and is cut there" : NULL;
    if (header->is_compressed && sample->length > SAMPLER_MAX_BYTES) {
        return take_memory(memory, sample->length, fault);
    }
    return !header->is_compressed || decompress(memory, font, header->start, sample, fault);
}

static bool read_24_bits(SampleMemory *memory, const FontFile *font, uint64_t start,
                         SampleData *recording, Text *fault) {
    size_t count = (size_t)recording->count;
    Arena *arena = arena_new_child(memory->arena);
    int16_t *high = ARENA_ARRAY(arena, int16_t, count);
    uint8_t *low = ARENA_ARRAY(arena, uint8_t, count);
    float *floats = ARENA_ARRAY(memory->arena, float, count);
    bool is_read =
        font_read_bytes(&font->file, font->font.data_offset + 2 * start, high, 2 * count, fault) &&
        font_read_bytes(&font->file, font->font.low_bytes_offset + start, low, count, fault);
    for (size_t i = 0; i < count; i++) {
        floats[i] = (float)(high[i] * 256 + low[i]) * 0x1p-23F;
    }
    recording->floats = floats;
    arena_free(arena);
    return is_read;
}

static int64_t points_to_read(const FontFile *font, size_t index) {
    const FontSample *sample = &font->samples[index];
    return font->font.samples[index].is_compressed ? 0 : frame_min(sample->needed, sample->length);
}

/* 16-bit points go at `shorts`. */
static bool read_points(SampleMemory *memory, const FontFile *font, size_t index, int16_t *shorts,
                        Text *fault) {
    SampleData *recording = font->samples[index].recording;
    uint64_t start = font->font.samples[index].start;
    recording->count = points_to_read(font, index);
    if (font->font.low_bytes_offset) {
        return read_24_bits(memory, font, start, recording, fault);
    }
    recording->shorts = shorts;
    size_t bytes = 2 * (size_t)recording->count;
    return font_read_bytes(&font->file, font->font.data_offset + 2 * start, shorts, bytes, fault);
}

/* It stops once it has found `enough`. */
static float peak_of(const SampleData *recording, int64_t first, int64_t end, float enough) {
    float peak = 0;
    for (int64_t i = first; i < end && peak < enough; i++) {
        float level = fabsf(recording->floats ? recording->floats[i]
                                              : (float)recording->shorts[i] * 0x1p-15F);
        peak = level > peak ? level : peak;
    }
    return peak;
}

/* 0 unless the loop has at most half the level of the start. */
static double loop_fall_db(const FontSample *sample) {
    const SampleData *recording = sample->recording;
    if (sample->loop_start < 0 || sample->loop_start >= sample->loop_end ||
        sample->loop_end > recording->count) {
        return 0;
    }
    float loop = peak_of(recording, sample->loop_start, sample->loop_end, 0.5F);
    float start =
        loop < 0.5F ? peak_of(recording, 0, frame_min(sample->loop_start, START_POINTS), 1) : 0;
    return start > 2 * loop ? portable_db_from_level(start / fmaxf(loop, 0x1p-24F)) : 0;
}

bool font_samples_read(SampleMemory *memory, FontFile *font, Text *fault) {
    int64_t total = 0;
    for (size_t i = 0; i < font->font.sample_count; i++) {
        total += points_to_read(font, i);
    }
    bool has_24_bits = font->font.low_bytes_offset != 0;
    if (!take_memory(memory, total * (has_24_bits ? 4 : 2), fault)) {
        return false;
    }
    /* In one piece, which takes far fewer page faults. */
    int16_t *shorts = ARENA_ALIGNED(memory->arena, int16_t, has_24_bits ? 0 : (size_t)total);
    for (size_t i = 0; i < font->font.sample_count; i++) {
        FontSample *sample = &font->samples[i];
        if (points_to_read(font, i) && !read_points(memory, font, i, shorts, fault)) {
            return false;
        }
        shorts += has_24_bits ? 0 : points_to_read(font, i);
        sample->loop_fall_db = sample->needed ? loop_fall_db(sample) : 0;
    }
    return true;
}
