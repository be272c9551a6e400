/* Breaks each voice into rows of bars, with their numbers. */
#include <string.h>

#include "base/log.h"
#include "compile/compile.h"
#include "midi/import/text/find_repeats.h"

enum {
    MUSIC_COLUMNS = 90,
    BARS_PER_ROW = 4
};

typedef struct LineBreaker {
    const Piece *piece;
    Text *text;
    BarWriter writer;
    WriterState state;
    size_t depth;
    size_t markers_written;
    Text row;
    size_t row_bar;      /* the first in the row */
    Text bars, repeated; /* scratch */
} LineBreaker;

static size_t bar_number(const LineBreaker *breaker, size_t bar) {
    return bar + !breaker->piece->has_pickup;
}

static size_t row_room(const LineBreaker *breaker) {
    return MUSIC_COLUMNS - 2 * breaker->depth;
}

/* How many words follow this one, if it starts a setting. */
static int count_values(const char *word) {
    static const char *const HEADS[] = {"volume ", "pan ",   "over ",     "gate ", "use ",  "key ",
                                        "time ",   "tempo ", "velocity ", "bank ", "after "};
    for (size_t i = 0; i < ARRAY_COUNT(HEADS); i++) {
        if (strncmp(word, HEADS[i], strlen(HEADS[i])) == 0) {
            return 1;
        }
    }
    return strncmp(word, "vibrato ", strlen("vibrato ")) == 0 ? 2 : 0;
}

/* How much of the words fits in a row. A chord stays whole, and a setting with its note. */
static size_t fitting_length(const char *words, size_t length, size_t room) {
    size_t fitting = 0;
    bool is_in_chord = false;
    int values_left = 0;
    for (size_t i = 0, word = 0; i < length && (i <= room || fitting == 0); i++) {
        is_in_chord = words[i] == '[' || (is_in_chord && words[i] != ']');
        if (words[i] == ' ' && !is_in_chord) {
            int value_count = count_values(words + word);
            fitting = value_count || values_left || words[i + 1] == '|' ? fitting : i;
            values_left = value_count ? value_count : values_left - (values_left > 0);
            word = i + 1;
        }
    }
    return length <= room + 1 || fitting == 0 ? length - 1 : fitting;
}

static void end_row(LineBreaker *breaker, bool is_numbered) {
    for (size_t at = 0, length; at < breaker->row.length; at += length + 1) {
        length =
            fitting_length(breaker->row.bytes + at, breaker->row.length - at, row_room(breaker));
        text_printf(breaker->text, "%*s%.*s", (int)(2 * breaker->depth), "", (int)length,
                    breaker->row.bytes + at);
        if (at == 0 && is_numbered) {
            int gap = length < row_room(breaker) ? (int)(row_room(breaker) - length) : 0;
            text_printf(breaker->text, "%*s  // %zu", gap, "",
                        bar_number(breaker, breaker->row_bar));
        }
        text_add(breaker->text, "\n");
    }
    clear_text(&breaker->row);
}

/* Whether the bar after this one would still fit in the row. */
static bool has_room_for_next(LineBreaker *breaker, size_t next, size_t end_bar) {
    WriterState state = breaker->state;
    clear_text(&breaker->repeated);
    if (next < end_bar) {
        bar_writer_write_bar(&breaker->writer, &state, next, end_bar, &breaker->repeated);
    }
    return breaker->repeated.length > row_room(breaker) / 2 ||
           breaker->row.length + breaker->bars.length + breaker->repeated.length <=
               row_room(breaker) + 1;
}

/* Rows follow the phrases: four bars from `phrase_bar` if they fit, or else two and two. */
static size_t write_bar(LineBreaker *breaker, size_t bar, size_t end_bar, size_t phrase_bar) {
    clear_text(&breaker->bars);
    size_t next =
        bar_writer_write_bar(&breaker->writer, &breaker->state, bar, end_bar, &breaker->bars);
    size_t place = (bar + BARS_PER_ROW - phrase_bar) % BARS_PER_ROW;
    bool is_after_pickup = breaker->piece->has_pickup && bar == 1;
    if (breaker->row.length + breaker->bars.length > row_room(breaker) + 1 ||
        (place == 0 && !is_after_pickup) ||
        (place == BARS_PER_ROW / 2 && !has_room_for_next(breaker, next, end_bar))) {
        end_row(breaker, true);
    }
    breaker->row_bar = breaker->row.length ? breaker->row_bar : bar;
    text_add(&breaker->row, breaker->bars.bytes);
    return next;
}

static size_t write_repeat(LineBreaker *breaker, size_t bar, Repeat repeat) {
    size_t end_bar = bar + repeat.bar_count;
    end_row(breaker, true);
    WriterState state = breaker->state;
    clear_text(&breaker->bars);
    for (size_t at = bar; at < end_bar;) {
        at = bar_writer_write_bar(&breaker->writer, &state, at, end_bar, &breaker->bars);
    }
    breaker->row_bar = bar;
    text_printf(&breaker->row, "repeat %zu { %s} ", repeat.pass_count, breaker->bars.bytes);
    if (breaker->row.length > row_room(breaker) + 1) {
        WriterState outer = breaker->state;
        clear_text(&breaker->row);
        text_printf(breaker->text, "  repeat %zu {\n", repeat.pass_count);
        breaker->depth++;
        for (size_t at = bar; at < end_bar;) {
            at = write_bar(breaker, at, end_bar, bar % BARS_PER_ROW);
        }
        end_row(breaker, true);
        breaker->depth--;
        breaker->state = outer;
        text_add(breaker->text, "  }\n");
    }
    end_row(breaker, true);
    return bar + repeat.pass_count * repeat.bar_count;
}

/* Writes the markers that fall in or before this bar, and returns the bar of the next. */
static size_t write_markers(LineBreaker *breaker, size_t bar) {
    const Piece *piece = breaker->piece;
    for (; breaker->markers_written < piece->markers.count; breaker->markers_written++) {
        const ImportMarker *marker = &piece->markers.items[breaker->markers_written];
        if (marker->at >= piece->bars.items[bar].end) {
            return MARKS_BEFORE(&piece->bars, marker->at + 1) - (marker->at < piece->end);
        }
        end_row(breaker, true);
        text_printf(breaker->text, "  // %s\n", marker->text);
    }
    return piece->bars.count;
}

static bool is_too_long(const LineBreaker *breaker) {
    return breaker->text->length > COMPILE_MAX_TEXT_BYTES;
}

static void write_bars(LineBreaker *breaker, size_t end_bar) {
    const Piece *piece = breaker->piece;
    const VoiceLine *line = breaker->writer.line;
    size_t bar = MARKS_BEFORE(&piece->bars, breaker->writer.section.start + 1) - 1;
    while (bar < end_bar && !is_too_long(breaker)) {
        size_t limit = write_markers(breaker, bar);
        limit = limit < end_bar ? limit : end_bar;
        const ImportBar *span = &piece->bars.items[bar];
        bool has_notes = MARKS_BEFORE(line, span->end) > MARKS_BEFORE(line, span->start);
        Repeat repeat = has_notes ? find_repeat(&breaker->writer, &breaker->state, bar, limit,
                                                &breaker->bars, &breaker->repeated)
                                  : (Repeat){0};
        bar = repeat.pass_count ? write_repeat(breaker, bar, repeat)
                                : write_bar(breaker, bar, limit, piece->has_pickup);
    }
    end_row(breaker, true);
}

/* The line that has the timeline runs to the end of the section; the others, to their last bar. */
static void write_voice(LineBreaker *breaker, const char *name, BarWriter writer) {
    const Piece *piece = breaker->piece;
    size_t passed = MARKS_BEFORE(writer.line, writer.section.end);
    SubTick end = writer.has_timeline ? writer.section.end
                  : passed            ? writer.line->items[passed - 1].end
                                      : 0;
    if (end <= writer.section.start) {
        return;
    }
    breaker->writer = writer;
    breaker->state = bar_writer_first_state(piece);
    text_printf(breaker->text, "\nvoice %s {\n", name);
    bar_writer_write_opening(&breaker->writer, &breaker->state, &breaker->row);
    end_row(breaker, false);

    write_bars(breaker, MARKS_BEFORE(&piece->bars, end));
    text_add(breaker->text, "}\n");
}

/* A tempo change within a bar would chop up the tune, so it needs a voice of its own. */
static bool needs_conductor(const Piece *piece) {
    for (size_t i = 0; i < MARKS_BEFORE(&piece->tempos, piece->end); i++) {
        SubTick at = piece->tempos.items[i].at;
        if (MARK_AT(&piece->bars, at)->start != at) {
            return true;
        }
    }
    return piece->parts.count == 0 && piece->end > 0;
}

static void write_section(LineBreaker *breaker, ImportSection section) {
    const Piece *piece = breaker->piece;
    bool has_conductor = needs_conductor(piece);
    if (has_conductor) {
        static const VoiceLine NO_NOTES = {0};
        write_voice(breaker, PIECE_CONDUCTOR,
                    bar_writer_start(piece, NULL, &NO_NOTES, section, true));
    }
    for (size_t i = 0; i < piece->parts.count; i++) {
        const ImportPart *part = &piece->parts.items[i];
        for (size_t j = 0; j < part->lines.count && !is_too_long(breaker); j++) {
            bool has_timeline = !has_conductor && i == 0 && j == 0;
            write_voice(
                breaker, part->line_names[j],
                bar_writer_start(piece, part, &part->lines.items[j], section, has_timeline));
        }
    }
}

bool piece_write_voices(const Piece *piece, Text *text) {
    Text blank = {.arena = piece->arena};
    LineBreaker breaker = {piece, text, .depth = 1, .row = blank, .bars = blank, .repeated = blank};
    if (piece->has_loop) {
        write_section(&breaker, (ImportSection){0, piece->loop_start});
        text_add(text, "\nloop\n");
    }
    write_section(&breaker, (ImportSection){piece->loop_start, piece->end});
    if (is_too_long(&breaker)) {
        log_fail(piece->log, SCOREC_ERROR_SCORE, piece->request->name,
                 "as a score, the MIDI file would pass the limit of 64 MiB of text");
    }
    return !is_too_long(&breaker);
}
