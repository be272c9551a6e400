/* Settings for the whole file. */
#ifndef SCORE_MASTER_H
#define SCORE_MASTER_H

#include <stdbool.h>
#include <stdint.h>

enum {
    MASTER_MIN_RATE_HZ = 8000,
    MASTER_MAX_RATE_HZ = 192000,
    MASTER_MAX_CHANNELS = 2
};

typedef enum Depth {
    DEPTH_8,
    DEPTH_16,
    DEPTH_24,
    DEPTH_32,
    DEPTH_FLOAT
} Depth;

static inline uint32_t depth_bytes(Depth depth) {
    return depth == DEPTH_FLOAT ? 4 : (uint32_t)depth + 1;
}

typedef enum PeakMode {
    PEAKS_LIMIT,
    PEAKS_CLIP,
    PEAKS_NORMALIZE
} PeakMode;

typedef struct Peaks {
    PeakMode mode;
    double ceiling; /* linear, above 0 and at most 1 */
} Peaks;

/* The integrated loudness that the mix is scaled to. */
typedef struct Loudness {
    bool is_on;
    double lufs; /* -70 to 0 */
} Loudness;

typedef struct CompressorSettings {
    bool is_on;
    double threshold;                       /* linear, 0.00001 to 1 */
    double ratio;                           /* 1 to 1000 */
    double attack_seconds, release_seconds; /* time constants, 0 to 10 */
} CompressorSettings;

typedef struct ReverbSettings {
    double decay_seconds; /* 0.05 to 120 */
    double damping;       /* 0 to 1 */
} ReverbSettings;

typedef struct EchoSettings {
    double delay_seconds; /* 0.001 to 60 */
    double feedback;      /* 0 to 0.99: each repeat against the one before */
} EchoSettings;

typedef struct Master {
    uint32_t rate_hz;
    uint32_t channels;
    Depth depth;
    Peaks peaks;
    Loudness loudness; /* never on with PEAKS_NORMALIZE */
    CompressorSettings compressor;
    ReverbSettings reverb;
    EchoSettings echo;
    bool dither;
    uint64_t seed;
} Master;

/* What the caller of the compiler puts in place of the score's own settings. */
typedef struct MasterOverrides {
    uint32_t rate_hz;         /* or 0 */
    uint32_t default_rate_hz; /* used only if the score names no rate; or 0 */
    uint32_t channels;        /* or 0 */
    bool has_depth, has_peaks, has_seed;
    Depth depth;
    Peaks peaks;
    Loudness loudness; /* if it is on */
    uint64_t seed;
} MasterOverrides;

#endif
