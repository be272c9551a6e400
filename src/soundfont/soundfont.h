/* A SoundFont 2.04 or SF3 file as checked, plain data. Every index here is in range. The samples
 * stay in the file, and their addresses are checked by whoever plays them. */
#ifndef SOUNDFONT_SOUNDFONT_H
#define SOUNDFONT_SOUNDFONT_H

#include "base/loader.h"
#include "base/text.h"

enum {
    FONT_MAX_HEADER_BYTES = 16 * 1024 * 1024,
    FONT_MAX_PRESET_REGIONS = 65536,
    FONT_MAX_ZONE_MODULATORS = 64,
    FONT_DRUM_BANK = 128
};

/* Numbered as in the file. Those that scorec has no use for are left unnamed. */
typedef enum Generator {
    GEN_START_OFFSET = 0,
    GEN_END_OFFSET = 1,
    GEN_LOOP_START_OFFSET = 2,
    GEN_LOOP_END_OFFSET = 3,
    GEN_START_COARSE_OFFSET = 4,
    GEN_LFO_TO_PITCH = 5,
    GEN_VIBRATO_TO_PITCH = 6,
    GEN_ENVELOPE_TO_PITCH = 7,
    GEN_CUTOFF = 8,
    GEN_Q = 9,
    GEN_LFO_TO_CUTOFF = 10,
    GEN_ENVELOPE_TO_CUTOFF = 11,
    GEN_END_COARSE_OFFSET = 12,
    GEN_LFO_TO_VOLUME = 13,
    GEN_PAN = 17,
    GEN_LFO_DELAY = 21, /* each delay has its frequency after it */
    GEN_VIBRATO_DELAY = 23,
    GEN_MODULATION_ENVELOPE = 25, /* eight each, in the order of EnvelopeGenerator */
    GEN_VOLUME_ENVELOPE = 33,
    GEN_INSTRUMENT = 41,
    GEN_KEY_RANGE = 43,
    GEN_VELOCITY_RANGE = 44,
    GEN_LOOP_START_COARSE_OFFSET = 45,
    GEN_KEY = 46,
    GEN_VELOCITY = 47,
    GEN_ATTENUATION = 48,
    GEN_LOOP_END_COARSE_OFFSET = 50,
    GEN_COARSE_TUNE = 51,
    GEN_FINE_TUNE = 52,
    GEN_SAMPLE = 53,
    GEN_SAMPLE_MODES = 54,
    GEN_SCALE_TUNING = 56,
    GEN_EXCLUSIVE_CLASS = 57,
    GEN_ROOT_KEY = 58,
    GEN_COUNT = 59
} Generator;

typedef enum EnvelopeGenerator {
    STAGE_DELAY,
    STAGE_ATTACK,
    STAGE_HOLD,
    STAGE_DECAY,
    STAGE_SUSTAIN,
    STAGE_RELEASE,
    STAGE_KEY_TO_HOLD,
    STAGE_KEY_TO_DECAY
} EnvelopeGenerator;

typedef struct Modulator {
    uint16_t source, destination;
    int16_t amount;
    uint16_t amount_source, transform;
} Modulator;

typedef struct Zone {
    int16_t amounts[GEN_COUNT];
    uint64_t given; /* a bit for each generator */
    const Modulator *modulators;
    size_t modulator_count;
} Zone;

static inline bool zone_has(const Zone *zone, Generator generator) {
    return zone->given >> generator & 1;
}

/* An instrument, or what a preset plays. Each of `zones` names a sample or an instrument. */
typedef struct ZoneList {
    Zone global; /* empty if there is none */
    const Zone *zones;
    size_t count;
} ZoneList;

typedef struct Preset {
    const char *name; /* printable UTF-8 */
    uint16_t bank, number;
    ZoneList zones;
} Preset;

typedef struct SampleHeader {
    const char *name;
    /* In points of the font's data. If compressed, the first two are in bytes, and the loop is in
     * frames from the sample's own start. */
    uint32_t start, end, loop_start, loop_end;
    uint32_t rate_hz;
    uint8_t root_key;
    int8_t correction_cents;
    bool is_compressed, is_in_rom;
} SampleHeader;

typedef struct SoundFont {
    const Preset *presets; /* by bank and number; of two that share them, only the first */
    size_t preset_count;
    const ZoneList *instruments;
    size_t instrument_count;
    const SampleHeader *samples;
    size_t sample_count;
    uint64_t data_offset, data_bytes; /* of the 16-bit points */
    uint64_t low_bytes_offset;        /* of 24-bit points, or 0 */
} SoundFont;

/* False, with the cause in `fault`. */
bool soundfont_read(Arena *arena, const LoadedFile *file, SoundFont *font, Text *fault);

/* NULL if there is none. */
const Preset *soundfont_preset(const SoundFont *font, uint32_t bank, uint32_t number);

#endif
