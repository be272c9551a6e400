/* A snapshot as text. Only headings start at the margin, so that a diff names them above each hunk,
 * and all the notes come before all the sound, so that the readable part of a diff comes first. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "snapshot/words.h"

static void print_position(Text *text, Fraction position) {
    text_printf(text, "at %" PRId64, position.numerator);
    if (position.denominator != 1) {
        text_printf(text, "/%" PRId64, position.denominator);
    }
}

static void print_timeline(Text *text, const Snapshot *snapshot) {
    for (size_t i = 0; i < snapshot->metres.count; i++) {
        const MetreMark *mark = &snapshot->metres.items[i];
        print_position(text, mark->position);
        text_printf(text, " bar %" PRId64 " time %" PRIu32 "/%" PRIu32 "\n", mark->bar, mark->beats,
                    mark->beat_unit);
    }
    for (size_t i = 0; i < snapshot->tempos.count; i++) {
        print_position(text, snapshot->tempos.items[i].position);
        text_printf(text, " tempo %s\n", snapshot->tempos.items[i].tempo);
    }
}

/* An accent is 4 dB louder, allowing for the rounding of both volumes. */
static bool is_accent(int64_t volume, int64_t plain_volume) {
    return volume > plain_volume && llabs(volume - plain_volume * 158489 / 100000) <= 2;
}

static void print_attribute(Text *text, const char *name, int64_t value, int64_t *current) {
    if (value != *current) {
        text_printf(text, "%s=%s ", name, words_attribute(value).digits);
        *current = value;
    }
}

static void print_chord(Text *text, const SnapshotChord *chord, NoteAttributes *attributes,
                        int64_t *accent) {
    for (size_t i = 0; i < chord->note_count; i++) {
        const int64_t *values = chord->notes[i].attributes.values;
        bool has_accent = is_accent(values[ATTRIBUTE_VOLUME], attributes->values[ATTRIBUTE_VOLUME]);
        text_add(text, " ");
        for (size_t attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++) {
            if (attribute == ATTRIBUTE_VOLUME && has_accent) {
                print_attribute(text, "accent", values[attribute], accent);
            } else {
                print_attribute(text, ATTRIBUTE_NAMES[attribute], values[attribute],
                                &attributes->values[attribute]);
            }
        }
        text_printf(text, "%s%s%s", i == 0 && chord->note_count > 1 ? "[" : "",
                    chord->notes[i].name, has_accent ? "!" : "");
    }
    text_add(text, chord->note_count > 1 ? "]" : "");
}

static void print_notes(Text *text, const Timeline *timeline, const SnapshotPart *part) {
    text_printf(text, "\nnotes of %s", part->voice);
    NoteAttributes attributes = DEFAULT_ATTRIBUTES;
    Fraction cursor = FRACTION_ZERO, length = {0, 0};
    int64_t bar = -1, accent = 0;
    for (size_t i = 0; i < part->chords.count; i++) {
        const SnapshotChord *chord = &part->chords.items[i];
        int64_t chord_bar = timeline_bar_place(timeline, chord->start).bar;
        if (chord_bar != bar) {
            bar = chord_bar;
            cursor = timeline_bar_start(timeline, bar);
            length = (Fraction){0, 0};
            text_printf(text, "\n %3" PRId64 " |", bar);
        }
        Fraction gap = fraction_subtract(chord->start, cursor);
        if (gap.numerator != 0) {
            text_add(text, gap.numerator > 0 ? " r" : " <");
            words_add_length(text, (Fraction){llabs(gap.numerator), gap.denominator}, &length);
        }
        print_chord(text, chord, &attributes, &accent);
        words_add_length(text, chord->length, &length);
        cursor = chord_end(chord);
    }
    text_add(text, "\n");
}

static void print_level(Text *text, DeciDb level) {
    Decimal digits = decimal_fixed(level / 10.0, 1);
    text_printf(text, " %5s", level == LEVEL_SILENT ? "." : digits.digits);
}

static void print_track(Text *text, const BarFingerprints *fingerprints, uint32_t band_count,
                        bool has_hashes) {
    for (size_t i = 0; i < fingerprints->count; i++) {
        const Fingerprint *fingerprint = &fingerprints->bars[i].fingerprint;
        text_printf(text, " %3" PRId64 " |", fingerprints->bars[i].bar);
        if (has_hashes) {
            text_printf(text, " %08" PRIx32, fingerprint->hash);
        }
        print_level(text, fingerprint->left);
        print_level(text, fingerprint->right);
        text_add(text, " |");
        for (uint32_t band = 0; band < band_count; band++) {
            print_level(text, fingerprint->bands[band]);
        }
        text_add(text, "\n");
    }
}

static void print_settings(Text *text, const Snapshot *snapshot) {
    bool has_loudness = strcmp(snapshot->fields[FIELD_LOUDNESS], "off") != 0;
    int version = has_loudness || snapshot->media.count || snapshot->fades.count ? 2 : 1;
    text_printf(text, SNAPSHOT_FIRST_WORDS " %d\nengine revision %" PRId64 "\n\n", version,
                snapshot->revision);
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        if (i != FIELD_LOUDNESS || has_loudness) {
            text_printf(text, "%s %s\n", FIELD_NAMES[i], snapshot->fields[i]);
        }
    }
    for (size_t i = 0; i < snapshot->media.count; i++) {
        const SnapshotMedia *media = &snapshot->media.items[i];
        text_printf(text, "file %016" PRIx64 " %s\n", media->hash, media->name);
    }
    for (size_t i = 0; i < snapshot->fades.count; i++) {
        text_printf(text, "fade %s\n", snapshot->fades.items[i].corner);
    }
}

void snapshot_print(const Snapshot *snapshot, Text *text) {
    print_settings(text, snapshot);
    print_timeline(text, snapshot);
    Timeline timeline = snapshot_timeline(snapshot);
    uint32_t band_count = fingerprint_band_count(snapshot->rate_hz);
    for (size_t i = 0; i < snapshot->parts.count; i++) {
        print_notes(text, &timeline, &snapshot->parts.items[i]);
    }
    for (size_t i = 0; i < snapshot->parts.count; i++) {
        text_printf(text, "\nsound of %s\n", snapshot->parts.items[i].voice);
        print_track(text, &snapshot->parts.items[i].fingerprints, band_count, true);
    }
    text_printf(text, "\nmix\n frames %" PRId64 " hash %016" PRIx64 "\n", snapshot->frames,
                snapshot->hash);
    print_track(text, &snapshot->mix, band_count, false);
    text_add(text, "\n" SNAPSHOT_LAST_LINE "\n");
}
