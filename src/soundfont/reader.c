/* Decodes and checks a font's tables of presets, instruments and samples. Each table ends with a
 * record that only marks where the ranges of the one before it end. */
#include <stdlib.h>
#include <string.h>

#include "base/search.h"
#include "soundfont/chunks.h"

enum {
    NAME_BYTES = 20,
    TYPE_COMPRESSED = 0x10,
    TYPE_ROM = 0x8000
};

static const size_t RECORD_BYTES[CHUNK_COUNT] = {
    [CHUNK_PHDR] = 38, [CHUNK_PBAG] = 4,  [CHUNK_PMOD] = 10, [CHUNK_PGEN] = 4, [CHUNK_INST] = 22,
    [CHUNK_IBAG] = 4,  [CHUNK_IMOD] = 10, [CHUNK_IGEN] = 4,  [CHUNK_SHDR] = 46};

typedef struct FontReader {
    Arena *arena;
    Text *fault;
    const uint8_t *tables[CHUNK_COUNT];
    size_t counts[CHUNK_COUNT];
} FontReader;

/* The tables of presets and of instruments are alike: headers, then bags, modulators and
 * generators, each indexed by the one before. */
typedef struct FontLevel {
    FontChunkId headers, bags, modulators, generators;
    size_t bag_index_at; /* in a header */
    Generator target;
    FontChunkId targets;
} FontLevel;

static const FontLevel PRESETS = {CHUNK_PHDR, CHUNK_PBAG,     CHUNK_PMOD, CHUNK_PGEN,
                                  24,         GEN_INSTRUMENT, CHUNK_INST};
static const FontLevel INSTRUMENTS = {CHUNK_INST, CHUNK_IBAG, CHUNK_IMOD, CHUNK_IGEN,
                                      NAME_BYTES, GEN_SAMPLE, CHUNK_SHDR};

typedef struct RecordRange {
    size_t first, end;
} RecordRange;

static const uint8_t *record(const FontReader *reader, FontChunkId table, size_t index) {
    return reader->tables[table] + index * RECORD_BYTES[table];
}

static const char *name_of(const FontReader *reader, FontChunkId table, size_t index) {
    const char *bytes = (const char *)record(reader, table, index);
    size_t length = strnlen(bytes, NAME_BYTES);
    while (length > 0 && bytes[length - 1] == ' ') {
        length--;
    }
    Text name = {.arena = reader->arena};
    text_add_printable(&name, bytes, length);
    return text_string(&name);
}

static bool refuse(const FontReader *reader, FontChunkId table, size_t index, const char *what) {
    text_printf(reader->fault, "it is damaged: record %zu of its '%s' chunk %s", index,
                font_chunk_name(table), what);
    return false;
}

/* The records of `inner` that belong to one of `table`, which has their first index at `at`. */
static bool read_range(const FontReader *reader, FontChunkId table, size_t index, size_t at,
                       FontChunkId inner, RecordRange *range) {
    *range = (RecordRange){little_16(record(reader, table, index) + at),
                           little_16(record(reader, table, index + 1) + at)};
    /* A bag needs a record after it. */
    size_t limit = reader->counts[inner] - (inner == CHUNK_PBAG || inner == CHUNK_IBAG);
    return (range->first <= range->end && range->end <= limit) ||
           refuse(reader, table, index, "points out of order or past the end");
}

static bool read_zone(const FontReader *reader, const FontLevel *level, size_t bag, Zone *zone) {
    RecordRange generators, modulators;
    if (!read_range(reader, level->bags, bag, 0, level->generators, &generators) ||
        !read_range(reader, level->bags, bag, 2, level->modulators, &modulators)) {
        return false;
    }
    *zone = (Zone){.modulator_count = modulators.end - modulators.first};
    if (zone->modulator_count > FONT_MAX_ZONE_MODULATORS) {
        text_printf(reader->fault, "a zone passes the limit of %d modulators",
                    FONT_MAX_ZONE_MODULATORS);
        return false;
    }
    /* Whatever follows the sample or the instrument is ignored. */
    for (size_t i = generators.first; i < generators.end && !zone_has(zone, level->target); i++) {
        const uint8_t *bytes = record(reader, level->generators, i);
        if (little_16(bytes) < GEN_COUNT) {
            zone->amounts[little_16(bytes)] = (int16_t)little_16(bytes + 2);
            zone->given |= UINT64_C(1) << little_16(bytes);
        }
    }
    Modulator *list = ARENA_ARRAY(reader->arena, Modulator, zone->modulator_count);
    for (size_t i = 0; i < zone->modulator_count; i++) {
        const uint8_t *bytes = record(reader, level->modulators, modulators.first + i);
        list[i] = (Modulator){little_16(bytes), little_16(bytes + 2), (int16_t)little_16(bytes + 4),
                              little_16(bytes + 6), little_16(bytes + 8)};
    }
    zone->modulators = list;
    return !zone_has(zone, level->target) ||
           (uint16_t)zone->amounts[level->target] < reader->counts[level->targets] - 1 ||
           refuse(reader, level->bags, bag, "names a sample or an instrument that is not there");
}

static bool read_zones(const FontReader *reader, const FontLevel *level, size_t index,
                       ZoneList *list) {
    RecordRange bags;
    if (!read_range(reader, level->headers, index, level->bag_index_at, level->bags, &bags)) {
        return false;
    }
    Zone *zones = ARENA_ARRAY(reader->arena, Zone, bags.end - bags.first);
    list->zones = zones;
    for (size_t bag = bags.first; bag < bags.end; bag++) {
        Zone *zone = &zones[list->count];
        if (!read_zone(reader, level, bag, zone)) {
            return false;
        }
        if (zone_has(zone, level->target)) {
            list->count++;
        } else if (bag == bags.first) {
            list->global = *zone;
        }
    }
    return true;
}

static bool read_instruments(const FontReader *reader, SoundFont *font) {
    font->instrument_count = reader->counts[CHUNK_INST] - 1;
    ZoneList *instruments = ARENA_ARRAY(reader->arena, ZoneList, font->instrument_count);
    font->instruments = instruments;
    for (size_t i = 0; i < font->instrument_count; i++) {
        if (!read_zones(reader, &INSTRUMENTS, i, &instruments[i])) {
            return false;
        }
    }
    return true;
}

static uint32_t preset_id(const Preset *preset) {
    return (uint32_t)preset->bank << 16 | preset->number;
}

static int compare_presets(const void *left, const void *right) {
    const Preset *a = *(const Preset *const *)left, *b = *(const Preset *const *)right;
    return preset_id(a) != preset_id(b) ? (preset_id(a) < preset_id(b) ? -1 : 1)
                                        : (a > b) - (a < b);
}

static bool read_preset(const FontReader *reader, const SoundFont *font, size_t index,
                        Preset *preset) {
    const uint8_t *bytes = record(reader, CHUNK_PHDR, index) + NAME_BYTES;
    *preset = (Preset){name_of(reader, CHUNK_PHDR, index), little_16(bytes + 2),
                       .number = little_16(bytes)};
    if (!read_zones(reader, &PRESETS, index, &preset->zones)) {
        return false;
    }
    size_t regions = 0;
    for (size_t i = 0; i < preset->zones.count; i++) {
        regions +=
            font->instruments[(uint16_t)preset->zones.zones[i].amounts[GEN_INSTRUMENT]].count;
    }
    if (regions > FONT_MAX_PRESET_REGIONS) {
        text_printf(reader->fault, "its preset '%s' passes the limit of %d zones", preset->name,
                    FONT_MAX_PRESET_REGIONS);
    }
    return regions <= FONT_MAX_PRESET_REGIONS;
}

static bool read_presets(const FontReader *reader, SoundFont *font) {
    size_t count = reader->counts[CHUNK_PHDR] - 1;
    Preset *found = ARENA_ARRAY(reader->arena, Preset, count);
    const Preset **sorted = ARENA_ARRAY(reader->arena, const Preset *, count);
    for (size_t i = 0; i < count; i++) {
        if (!read_preset(reader, font, i, &found[i])) {
            return false;
        }
        sorted[i] = &found[i];
    }
    qsort(sorted, count, sizeof *sorted, compare_presets);
    Preset *presets = ARENA_ARRAY(reader->arena, Preset, count);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || preset_id(sorted[i]) != preset_id(sorted[i - 1])) {
            presets[font->preset_count++] = *sorted[i];
        }
    }
    font->presets = presets;
    if (count == 0) {
        text_add(reader->fault, "it has no presets");
    }
    return count > 0;
}

static void read_samples(const FontReader *reader, SoundFont *font) {
    font->sample_count = reader->counts[CHUNK_SHDR] - 1;
    SampleHeader *samples = ARENA_ARRAY(reader->arena, SampleHeader, font->sample_count);
    for (size_t i = 0; i < font->sample_count; i++) {
        const uint8_t *bytes = record(reader, CHUNK_SHDR, i) + NAME_BYTES;
        uint16_t type = little_16(bytes + 24);
        samples[i] = (SampleHeader){.name = name_of(reader, CHUNK_SHDR, i),
                                    .start = little_32(bytes),
                                    .end = little_32(bytes + 4),
                                    .loop_start = little_32(bytes + 8),
                                    .loop_end = little_32(bytes + 12),
                                    .rate_hz = little_32(bytes + 16),
                                    .root_key = bytes[20],
                                    .correction_cents = (int8_t)bytes[21],
                                    .is_compressed = type & TYPE_COMPRESSED,
                                    .is_in_rom = type & TYPE_ROM};
    }
    font->samples = samples;
}

static bool read_tables(FontReader *reader, const LoadedFile *file, const FontChunk *chunks) {
    uint64_t total = 0;
    for (FontChunkId id = CHUNK_PHDR; id < CHUNK_COUNT; id++) {
        /* Some writers leave out the closing record of a table that nothing indexes past. */
        bool may_be_empty = id == CHUNK_PMOD || id == CHUNK_IMOD;
        if ((total += chunks[id].size) > FONT_MAX_HEADER_BYTES) {
            text_add(reader->fault, "its tables pass the limit of 16 MiB");
            return false;
        }
        size_t size = (size_t)chunks[id].size;
        if (size % RECORD_BYTES[id] || (size == 0 && !may_be_empty)) {
            text_printf(reader->fault, "it is damaged: its '%s' chunk does not hold whole records",
                        font_chunk_name(id));
            return false;
        }
        uint8_t *bytes = ARENA_ARRAY(reader->arena, uint8_t, size);
        reader->tables[id] = bytes;
        reader->counts[id] = size / RECORD_BYTES[id];
        if (!font_read_bytes(file, chunks[id].offset, bytes, size, reader->fault)) {
            return false;
        }
    }
    return true;
}

bool soundfont_read(Arena *arena, const LoadedFile *file, SoundFont *font, Text *fault) {
    FontChunk chunks[CHUNK_COUNT];
    uint8_t version[4];
    if (!font_chunks_find(file, chunks, fault) ||
        !font_read_bytes(file, chunks[CHUNK_IFIL].offset, version, sizeof version, fault)) {
        return false;
    }
    uint16_t major = little_16(version), minor = little_16(version + 2);
    if (major != 2 && major != 3) {
        text_printf(fault, "it is of version %u, and only SF2 and SF3 are read", major);
        return false;
    }
    *font = (SoundFont){.data_offset = chunks[CHUNK_SMPL].offset,
                        .data_bytes = chunks[CHUNK_SMPL].size};
    uint64_t points = font->data_bytes / 2;
    if (major == 2 && minor >= 4 && chunks[CHUNK_SM24].size == points + points % 2) {
        font->low_bytes_offset = chunks[CHUNK_SM24].offset;
    }
    FontReader reader = {.arena = arena, .fault = fault};
    if (!read_tables(&reader, file, chunks)) {
        return false;
    }
    read_samples(&reader, font);
    return read_instruments(&reader, font) && read_presets(&reader, font);
}

const Preset *soundfont_preset(const SoundFont *font, uint32_t bank, uint32_t number) {
    uint32_t id = bank << 16 | number;
    size_t i;
    PARTITION_POINT(i, font->preset_count, preset_id(&font->presets[i]) < id);
    return i < font->preset_count && preset_id(&font->presets[i]) == id ? &font->presets[i] : NULL;
}
