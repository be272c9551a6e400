/* What stands above the voices of an imported score. */
#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "midi/import/text/words.h"

static void write_tag(Text *text, const char *word, const char *value) {
    if (!value) {
        return;
    }
    text_printf(text, "%s \"", word);
    for (const char *at = value; *at; at++) {
        text_printf(text, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
    }
    text_add(text, "\"\n");
}

/* The most that the lines could add up to, each at its loudest. */
static double highest_level(const Piece *piece) {
    double sum = 0;
    for (const ImportPart *part = piece->parts.items;
         part < piece->parts.items + piece->parts.count; part++) {
        double control = 0;
        for (size_t i = 0; i < part->controls->level.count; i++) {
            control = fmax(control, part->controls->level.items[i].value);
        }
        for (const VoiceLine *line = part->lines.items;
             line < part->lines.items + part->lines.count; line++) {
            double level = 0;
            for (const ImportChord *chord = line->items; chord < line->items + line->count;
                 chord++) {
                double db = gm_db_of_velocity(chord->velocity) +
                            (chord->is_accented ? GM_DB_PER_DYNAMIC : 0);
                level = fmax(level, portable_level_from_db(db) * (double)chord->note_count);
            }
            sum += control * level;
        }
    }
    return sum;
}

/* Whether more than a tenth of the notes start off the grid. */
static bool is_performance(const Piece *piece) {
    size_t count = 0, loose_count = 0;
    for (const ImportPart *part = piece->parts.items;
         part < piece->parts.items + piece->parts.count; part++) {
        count += part->notes.count;
        for (size_t i = 0; i < part->notes.count; i++) {
            loose_count += !quantize_is_exact(part->notes.items[i].start, piece->whole);
        }
    }
    return !piece->request->quantize && 10 * loose_count > count;
}

static void write_remarks(const Piece *piece, Text *text) {
    for (size_t i = 0; i < piece->omissions.count; i++) {
        text_printf(text, "%s%s%s", i ? ", " : "// Not imported: ", piece->omissions.items[i],
                    i + 1 == piece->omissions.count ? ".\n" : "");
    }
    if (piece->encoding) {
        text_printf(text, "// The names were read as %s.\n", piece->encoding);
    }
    if (is_performance(piece)) {
        text_add(text,
                 "// The timing is as played. Import with --quantize 16 for plain lengths.\n");
    }
}

/* Only these names lead to the same font from wherever the score is saved. */
static bool is_found_from_anywhere(const char *font) {
    for (const unsigned char *at = (const unsigned char *)font; *at; at++) {
        if (*at < ' ' || *at > '~') {
            return false;
        }
    }
    return *font == '/' || strcmp(font, "default") == 0;
}

static void write_font(const char *font, Text *text) {
    if (is_found_from_anywhere(font)) {
        write_tag(text, "soundfont", font);
    } else {
        text_add(text, "// This is written for a font. Give it with --soundfont, or here as: "
                       "soundfont \"FILE\"\n");
    }
}

static void write_drum_definitions(const Piece *piece, Text *text) {
    bool *is_written = ARENA_ARRAY(piece->arena, bool, (size_t)(SMF_MAX_VALUE + 1) * SMF_KEYS);
    for (const ImportPart *part = piece->parts.items;
         part < piece->parts.items + piece->parts.count; part++) {
        for (size_t i = 0; part->kind != PART_PITCHED && i < part->notes.count; i++) {
            const PlayedNote *note = &part->notes.items[i];
            if (!is_written[note->program * SMF_KEYS + note->key]) {
                is_written[note->program * SMF_KEYS + note->key] = true;
                notation_drum_definition(text, note->program, note->key);
            }
        }
    }
}

void piece_write_header(const Piece *piece, Text *text) {
    const ImportBar *bar = piece->bars.items;
    write_remarks(piece, text);
    write_tag(text, "title", piece->title);
    write_tag(text, "comment", piece->copyright);
    if (piece->request->soundfont) {
        write_font(piece->request->soundfont, text);
        write_drum_definitions(piece, text);
    }
    notation_tempo(text, piece->tempos.items);
    text_printf(text, "\ntime %u/%u\n", bar->beats, bar->beat_unit);
    if (piece->has_pickup) {
        text_add(text, "pickup ");
        notation_span(text, bar->end, piece->whole);
        text_add(text, "\n");
    }
    notation_key(text, piece->keys.items);
    text_add(text, "\n");
    if (highest_level(piece) > 0.7) {
        text_add(text, "master { peaks normalize -1db }\n");
    }
}
