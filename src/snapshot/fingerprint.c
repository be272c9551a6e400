#include "snapshot/fingerprint.h"

#include <math.h>
#include <string.h>
#include <xxhash.h>

#include "base/portable_math.h"
#include "base/random.h"

enum {
    LOWEST_BAND_HZ = 125,
    HISTORY = 10, /* the filter's length minus one */
    LANES = 4
};

/* Sums are kept lane by lane at this fixed width, so their order is the same on every machine. */
typedef float Quad __attribute__((vector_size(LANES * sizeof(float))));
typedef uint32_t QuadBits __attribute__((vector_size(sizeof(Quad))));

/* One stage of the octave filter bank. Its input is the decimated low band of the stage before. */
typedef struct OctaveStage {
    float samples[FINGERPRINT_BLOCK_FRAMES + HISTORY + 4 * LANES];
    size_t count;
    double energy; /* of the band that this stage splits off */
} OctaveStage;

struct FingerprintMeter {
    OctaveStage stages[FINGERPRINT_MAX_BANDS]; /* the highest first */
    uint32_t stage_count;
    double left_energy, right_energy;
    uint64_t hash, blocks;
    bool has_sound, is_ringing;
};

uint32_t fingerprint_band_count(uint32_t rate_hz) {
    uint32_t count = 1;
    while (count < FINGERPRINT_MAX_BANDS && rate_hz > (uint32_t)LOWEST_BAND_HZ << count) {
        count++;
    }
    return count;
}

Fingerprint fingerprint_of_silence(void) {
    Fingerprint silence = {.left = LEVEL_SILENT, .right = LEVEL_SILENT};
    for (size_t band = 0; band < FINGERPRINT_MAX_BANDS; band++) {
        silence.bands[band] = LEVEL_SILENT;
    }
    return silence;
}

FingerprintMeter *meter_new(Arena *arena, uint32_t rate_hz) {
    FingerprintMeter *meter = ARENA_NEW(arena, FingerprintMeter);
    meter->stage_count = fingerprint_band_count(rate_hz);
    return meter;
}

void samples_to_little_endian(float *samples, size_t count) {
    for (size_t i = 0; __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ && i < count; i++) {
        uint32_t bits;
        memcpy(&bits, &samples[i], sizeof bits);
        bits = __builtin_bswap32(bits);
        memcpy(&samples[i], &bits, sizeof bits);
    }
}

static Quad load(const float *samples) {
    Quad quad;
    memcpy(&quad, samples, sizeof quad);
    return quad;
}

static Quad every_other(const float *samples) {
    Quad first = load(samples), second = load(samples + LANES);
    return (Quad){first[0], first[2], second[0], second[2]};
}

static double total(Quad quad) {
    return ((double)quad[0] + quad[1]) + ((double)quad[2] + quad[3]);
}

/* Splits the spectrum with a maximally flat half-band filter: measures the upper half, and
 * decimates the lower by two for the next stage. Only full windows count, so that a bar line does
 * not measure as a click. */
static void split(OctaveStage *stage, OctaveStage *below) {
    Quad energy = {0};
    float *low = below->samples + below->count;
    size_t used = 0, count = stage->count;
    for (; used + HISTORY + 2 * (size_t)LANES <= count; used += 2 * (size_t)LANES, low += LANES) {
        const float *x = stage->samples + used;
        Quad centre = every_other(x + 5) * 0.5F;
        Quad sides = (every_other(x + 4) + every_other(x + 6)) * (150.0F / 512) -
                     (every_other(x + 2) + every_other(x + 8)) * (25.0F / 512) +
                     (every_other(x) + every_other(x + 10)) * (3.0F / 512);
        Quad lower = centre + sides, upper = centre - sides;
        memcpy(low, &lower, sizeof lower);
        energy += upper * upper;
    }
    stage->energy += total(energy);
    below->count += used / 2;
    stage->count -= used;
    memmove(stage->samples, stage->samples + used, stage->count * sizeof(float));
}

static void split_octaves(FingerprintMeter *meter) {
    OctaveStage *lowest = &meter->stages[meter->stage_count - 1];
    for (OctaveStage *stage = meter->stages; stage < lowest; stage++) {
        split(stage, stage + 1);
    }
    for (size_t i = 0; i < lowest->count; i++) {
        lowest->energy += (double)lowest->samples[i] * lowest->samples[i];
    }
    lowest->count = 0;
}

/* Measures both channels, and gives their mean to the first stage. False if all is zero. */
static bool measure_channels(FingerprintMeter *meter, float *samples, size_t frames) {
    OctaveStage *top = meter->stages;
    Quad energy = {0};
    QuadBits bits = {0};
    float *middle = top->samples + top->count;
    for (size_t frame = 0; frame < frames; frame += LANES) {
        /* Adding zero turns -0 into 0, so that silence has one hash. */
        Quad first = load(samples + 2 * frame) + 0.0F;
        Quad second = load(samples + 2 * frame + LANES) + 0.0F;
        memcpy(samples + 2 * frame, &first, sizeof first);
        memcpy(samples + 2 * frame + LANES, &second, sizeof second);
        bits |= (QuadBits)first | (QuadBits)second;
        energy += first * first + second * second;
        Quad mean = ((Quad){first[0], first[2], second[0], second[2]} +
                     (Quad){first[1], first[3], second[1], second[3]}) *
                    0.5F;
        memcpy(middle + frame, &mean, sizeof mean);
    }
    top->count += frames;
    meter->left_energy += (double)energy[0] + energy[2];
    meter->right_energy += (double)energy[1] + energy[3];
    return (bits[0] | bits[1] | bits[2] | bits[3]) != 0;
}

static void skip_silence(FingerprintMeter *meter) {
    for (OctaveStage *stage = meter->stages; stage < meter->stages + meter->stage_count; stage++) {
        memset(stage->samples, 0, HISTORY * sizeof(float));
        stage->count = HISTORY;
    }
}

void meter_add(FingerprintMeter *meter, float *samples, size_t frames) {
    memset(samples + 2 * frames, 0, 2 * (-frames % LANES) * sizeof(float));
    bool has_sound = measure_channels(meter, samples, frames);
    if (has_sound || meter->is_ringing) {
        split_octaves(meter);
    } else {
        skip_silence(meter);
    }
    if (has_sound) {
        samples_to_little_endian(samples, 2 * frames);
        meter->hash = random_at(meter->hash ^ XXH3_64bits(samples, 2 * frames * sizeof(float)),
                                meter->blocks);
    }
    meter->blocks++;
    meter->is_ringing = has_sound;
    meter->has_sound |= has_sound;
}

static DeciDb level_of(double power) {
    if (!(power < 1e20)) {
        return LEVEL_MAX;
    }
    return (DeciDb)(power > 1e-10 ? round(5 * portable_db_from_level(power)) : LEVEL_SILENT);
}

bool meter_finish_bar(FingerprintMeter *meter, Frame frames, Fingerprint *fingerprint) {
    double share = frames > 0 ? 1 / (double)frames : 0;
    *fingerprint = fingerprint_of_silence();
    fingerprint->hash = (uint32_t)meter->hash;
    fingerprint->left = level_of(meter->left_energy * share);
    fingerprint->right = level_of(meter->right_energy * share);
    for (uint32_t i = 0; i < meter->stage_count; i++) {
        OctaveStage *stage = &meter->stages[i];
        uint32_t band = meter->stage_count - 1 - i;
        share *= band > 0 ? 2 : 1; /* each split halves the number of samples */
        fingerprint->bands[band] = level_of(stage->energy * share);
        stage->count = 0;
        stage->energy = 0;
    }
    bool has_sound = meter->has_sound;
    meter->left_energy = meter->right_energy = 0;
    meter->hash = meter->blocks = 0;
    meter->has_sound = meter->is_ringing = false;
    return has_sound;
}
