/* The fonts and samples that a score names. Of a font, only the points that are played are read. */
#ifndef SAMPLER_FILES_H
#define SAMPLER_FILES_H

#include "score/score.h"
#include "soundfont/soundfont.h"

/* An audio file as floats. */
typedef struct DecodedAudio {
    float *channels[MASTER_MAX_CHANNELS];
    uint32_t channel_count, rate_hz;
    int64_t frames;
    double root_key;              /* with its fraction, or 0 if the file gives none */
    int64_t loop_start, loop_end; /* as the file has them, or both 0 */
    bool is_loop_forwards, is_lossy;
} DecodedAudio;

/* Returns NULL, or the cause of a failure. The caller supplies this, so that the compiler needs no
 * audio library. */
typedef const char *AudioDecodeFunction(Arena *arena, const LoadedFile *file, int64_t max_points,
                                        DecodedAudio *audio);

#define SAMPLER_MAX_BYTES ((int64_t)1 << 30)

/* What all the files of one score share. */
typedef struct SampleMemory {
    Arena *arena;                /* for the points */
    AudioDecodeFunction *decode; /* or NULL */
    int64_t bytes;
} SampleMemory;

/* One of a font's samples, from when it is first played. */
typedef struct FontSample {
    SampleData *recording;
    int64_t length, needed;       /* in points */
    int64_t loop_start, loop_end; /* from its start, and not yet checked */
    double loop_fall_db;          /* how much quieter the loop is than the start, once read */
    const char *fault;            /* why it is silent or shortened, or NULL */
} FontSample;

struct FontFile {
    MediaFile media;
    LoadedFile file;
    SoundFont font;
    FontSample *samples;
    bool is_played;
};

struct SampleFile {
    MediaFile media;
    DecodedAudio audio;
    SampleData *channels;
    bool is_played;
};

/* The path of a font or a sample, or NULL. `beside` is a file in whose folder to look first. */
const char *media_find(Arena *arena, Loader loader, const char *name, const char *beside);

/* These return false with the cause in `fault`. */
bool sample_file_read(SampleMemory *memory, const LoadedFile *file, SampleFile *sample,
                      Text *fault);
/* Finds the sample's length, and decodes it if it is compressed. */
bool font_sample_open(SampleMemory *memory, FontFile *font, size_t index, Text *fault);
/* Reads what is needed of the others that were opened. */
bool font_samples_read(SampleMemory *memory, FontFile *font, Text *fault);

#endif
