/* The fingerprint of one bar of stereo: a hash for exact comparison, and RMS levels by channel and
 * octave for approximate comparison. Every step is part of the snapshot format, so the same samples
 * must always give the same numbers. */
#ifndef SNAPSHOT_FINGERPRINT_H
#define SNAPSHOT_FINGERPRINT_H

#include <stdbool.h>

#include "base/text.h"
#include "score/timeline.h"

enum {
    FINGERPRINT_MAX_BANDS = 11,
    FINGERPRINT_BLOCK_FRAMES = 4096
};

/* An RMS level in tenths of a decibel against full scale. */
typedef int16_t DeciDb;
enum {
    LEVEL_SILENT = -1000,
    LEVEL_MAX = 2000
};

typedef struct Fingerprint {
    uint32_t hash;
    DeciDb left, right;
    /* Octaves, lowest first. The last in use ends at half the rate, and those
     * after it are silent. */
    DeciDb bands[FINGERPRINT_MAX_BANDS];
} Fingerprint;

/* The number of octave bands needed for the lowest to end at or below 125 Hz. */
uint32_t fingerprint_band_count(uint32_t rate_hz);
Fingerprint fingerprint_of_silence(void);

typedef struct FingerprintMeter FingerprintMeter;

FingerprintMeter *meter_new(Arena *arena, uint32_t rate_hz);
/* Takes the bar's next block of interleaved stereo; only its last may be short of a whole block.
 * `samples` has room for a whole block, and is overwritten. After one silent block, more
 * silence at the end of the bar may be left out. */
void meter_add(FingerprintMeter *meter, float *samples, size_t frames);
/* Ends a bar of that length and starts the next. False if every sample was zero. */
bool meter_finish_bar(FingerprintMeter *meter, Frame frames, Fingerprint *fingerprint);

/* Rearranges each sample's bytes as little-endian, for hashing. */
void samples_to_little_endian(float *samples, size_t count);

#endif
