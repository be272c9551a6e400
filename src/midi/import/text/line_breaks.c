/* The score as a page: each voice in rows of bars with their numbers. */
#include <string.h>

#include "base/log.h"
#include "compile/compile.h"
#include "midi/import/text/bar_writer.h"

enum {
    MUSIC_COLUMNS = 90,
    BARS_PER_ROW = 4,
    LONGEST_REPEAT_BARS = 8,
    LEAST_SAVING_BYTES = 120 /* that a repeat must bring */
};

typedef struct Page {
    const Piece *piece;
    Text *text;
    Scribe scribe;
    Pen pen;
    size_t depth;
    size_t markers_written;
    Text row;
    size_t row_bar;      /* the first in the row */
    Text bars, repeated; /* for trying out */
} Page;

static void clear(Text *text) {
    text->length = 0;
    text_add(text, "");
}

static size_t bar_number(const Page *page, size_t bar) {
    return bar + !page->piece->has_pickup;
}

static size_t row_room(const Page *page) {
    return MUSIC_COLUMNS - 2 * page->depth;
}

static bool starts_setting(const char *word) {
    static const char *const HEADS[] = {"volume ", "pan ", "over ", "gate ",
                                        "use ",    "key ", "time ", "tempo "};
    for (size_t i = 0; i < ARRAY_COUNT(HEADS); i++) {
        if (strncmp(word, HEADS[i], strlen(HEADS[i])) == 0) {
            return true;
        }
    }
    return false;
}

/* How much of the words fits in a row. A chord stays whole, and a setting with its note. */
static size_t fitting_length(const char *words, size_t length, size_t room) {
    size_t fitting = 0;
    bool is_in_chord = false, is_value = false;
    for (size_t i = 0, word = 0; i < length && (i <= room || fitting == 0); i++) {
        is_in_chord = words[i] == '[' || (is_in_chord && words[i] != ']');
        if (words[i] == ' ' && !is_in_chord) {
            bool is_head = starts_setting(words + word);
            fitting = is_head || is_value || words[i + 1] == '|' ? fitting : i;
            is_value = is_head;
            word = i + 1;
        }
    }
    return length <= room + 1 || fitting == 0 ? length - 1 : fitting;
}

static void end_row(Page *page, bool is_numbered) {
    for (size_t at = 0, length; at < page->row.length; at += length + 1) {
        length = fitting_length(page->row.bytes + at, page->row.length - at, row_room(page));
        text_printf(page->text, "%*s%.*s", (int)(2 * page->depth), "", (int)length,
                    page->row.bytes + at);
        if (at == 0 && is_numbered) {
            int gap = length < row_room(page) ? (int)(row_room(page) - length) : 0;
            text_printf(page->text, "%*s  // %zu", gap, "", bar_number(page, page->row_bar));
        }
        text_add(page->text, "\n");
    }
    clear(&page->row);
}

/* Whether the bar after this one would still fit in the row. */
static bool has_room_for_next(Page *page, size_t next, size_t end_bar) {
    Pen pen = page->pen;
    clear(&page->repeated);
    if (next < end_bar) {
        scribe_write_bar(&page->scribe, &pen, next, end_bar, &page->repeated);
    }
    return page->repeated.length > row_room(page) / 2 ||
           page->row.length + page->bars.length + page->repeated.length <= row_room(page) + 1;
}

/* Rows follow the phrases: four bars from `phrase_bar` if they fit, or else two and two. */
static size_t write_bar(Page *page, size_t bar, size_t end_bar, size_t phrase_bar) {
    clear(&page->bars);
    size_t next = scribe_write_bar(&page->scribe, &page->pen, bar, end_bar, &page->bars);
    size_t place = (bar + BARS_PER_ROW - phrase_bar) % BARS_PER_ROW;
    bool is_after_pickup = page->piece->has_pickup && bar == 1;
    if (page->row.length + page->bars.length > row_room(page) + 1 ||
        (place == 0 && !is_after_pickup) ||
        (place == BARS_PER_ROW / 2 && !has_room_for_next(page, next, end_bar))) {
        end_row(page, true);
    }
    page->row_bar = page->row.length ? page->row_bar : bar;
    text_add(&page->row, page->bars.bytes);
    return next;
}

/* Every pass of a repeat starts from the same pen, so two stretches are a repeat exactly when that
 * pen writes them alike. False if a tie or a ramp would have to cross the braces. */
static bool try_pass(Page *page, size_t bar, size_t end_bar, Text *text) {
    const Bar *bars = page->piece->bars.items;
    Pulse start = bars[bar].start, end = bars[end_bar - 1].end;
    if (page->pen.volume.ramp_end > start || page->pen.pan.ramp_end > start ||
        scribe_is_tied(&page->scribe, start) || scribe_is_tied(&page->scribe, end)) {
        return false;
    }
    Pen pen = page->pen;
    clear(text);
    while (bar < end_bar) {
        bar = scribe_write_bar(&page->scribe, &pen, bar, end_bar, text);
    }
    return pen.volume.ramp_end <= start && pen.pan.ramp_end <= start;
}

/* A quick test that spares most trials. */
static bool starts_alike(const Page *page, size_t bar, size_t other_bar) {
    const Line *line = page->scribe.line;
    const Bar *bars = page->piece->bars.items;
    size_t a = MARKS_BEFORE(line, bars[bar].start), b = MARKS_BEFORE(line, bars[other_bar].start);
    return b < line->count && line->items[a].notes->key == line->items[b].notes->key;
}

typedef struct Repeat {
    size_t bar_count, pass_count, saving_bytes;
} Repeat;

static Repeat find_repeat(Page *page, size_t bar, size_t end_bar) {
    Repeat best = {.saving_bytes = LEAST_SAVING_BYTES};
    for (size_t count = 1; count <= LONGEST_REPEAT_BARS && bar + 2 * count <= end_bar; count *= 2) {
        size_t passes = 1;
        bool can_repeat =
            starts_alike(page, bar, bar + count) && try_pass(page, bar, bar + count, &page->bars);
        while (can_repeat && bar + (passes + 1) * count <= end_bar &&
               try_pass(page, bar + passes * count, bar + (passes + 1) * count, &page->repeated) &&
               strcmp(page->bars.bytes, page->repeated.bytes) == 0) {
            passes++;
        }
        size_t saving_bytes = (passes - 1) * page->bars.length;
        if (saving_bytes > best.saving_bytes && passes * count > best.pass_count * best.bar_count) {
            best = (Repeat){count, passes, saving_bytes};
        }
    }
    return best;
}

static size_t write_repeat(Page *page, size_t bar, Repeat repeat) {
    size_t end_bar = bar + repeat.bar_count;
    end_row(page, true);
    try_pass(page, bar, end_bar, &page->bars);
    page->row_bar = bar;
    text_printf(&page->row, "repeat %zu { %s} ", repeat.pass_count, page->bars.bytes);
    if (page->row.length > row_room(page) + 1) {
        Pen outer = page->pen;
        clear(&page->row);
        text_printf(page->text, "  repeat %zu {\n", repeat.pass_count);
        page->depth++;
        for (size_t at = bar; at < end_bar;) {
            at = write_bar(page, at, end_bar, bar % BARS_PER_ROW);
        }
        end_row(page, true);
        page->depth--;
        page->pen = outer;
        text_add(page->text, "  }\n");
    }
    end_row(page, true);
    return bar + repeat.pass_count * repeat.bar_count;
}

/* Writes the markers that fall in or before this bar, and returns the bar of the next. */
static size_t write_markers(Page *page, size_t bar) {
    const Piece *piece = page->piece;
    for (; page->markers_written < piece->markers.count; page->markers_written++) {
        const Marker *marker = &piece->markers.items[page->markers_written];
        if (marker->at >= piece->bars.items[bar].end) {
            return MARKS_BEFORE(&piece->bars, marker->at + 1) - (marker->at < piece->end);
        }
        end_row(page, true);
        text_printf(page->text, "  // %s\n", marker->text);
    }
    return piece->bars.count;
}

static bool is_too_long(const Page *page) {
    return page->text->length > COMPILE_MAX_TEXT_BYTES;
}

static void write_bars(Page *page, size_t end_bar) {
    const Piece *piece = page->piece;
    const Line *line = page->scribe.line;
    for (size_t bar = 0; bar < end_bar && !is_too_long(page);) {
        size_t limit = write_markers(page, bar);
        limit = limit < end_bar ? limit : end_bar;
        const Bar *span = &piece->bars.items[bar];
        bool has_notes = MARKS_BEFORE(line, span->end) > MARKS_BEFORE(line, span->start);
        Repeat repeat = has_notes ? find_repeat(page, bar, limit) : (Repeat){0};
        bar = repeat.pass_count ? write_repeat(page, bar, repeat)
                                : write_bar(page, bar, limit, piece->has_pickup);
    }
    end_row(page, true);
}

/* The line that has the timeline runs to the end of the piece; the others, to their last bar. */
static void write_voice(Page *page, const char *name, Scribe scribe) {
    const Piece *piece = page->piece;
    page->scribe = scribe;
    page->pen = scribe_first_pen(piece);
    text_printf(page->text, "\nvoice %s {\n", name);
    scribe_write_opening(&page->scribe, &page->pen, &page->row);
    end_row(page, false);
    Pulse end = scribe.has_timeline ? piece->end : VECTOR_LAST(scribe.line).end;
    write_bars(page, MARKS_BEFORE(&piece->bars, end));
    text_add(page->text, "}\n");
}

/* A tempo change within a bar would chop up the tune, so it needs a voice of its own. */
static bool needs_conductor(const Piece *piece) {
    for (size_t i = 0; i < MARKS_BEFORE(&piece->tempos, piece->end); i++) {
        Pulse at = piece->tempos.items[i].at;
        if (MARK_AT(&piece->bars, at)->start != at) {
            return true;
        }
    }
    return piece->parts.count == 0 && piece->end > 0;
}

bool piece_write_voices(const Piece *piece, Text *text) {
    Text blank = {.arena = piece->arena};
    Page page = {piece, text, .depth = 1, .row = blank, .bars = blank, .repeated = blank};
    bool has_conductor = needs_conductor(piece);
    if (has_conductor) {
        static const Line NO_NOTES = {0};
        write_voice(&page, PIECE_CONDUCTOR, scribe_start(piece, NULL, &NO_NOTES, true));
    }
    for (size_t i = 0; i < piece->parts.count; i++) {
        const Part *part = &piece->parts.items[i];
        for (size_t j = 0; j < part->lines.count && !is_too_long(&page); j++) {
            bool has_timeline = !has_conductor && i == 0 && j == 0;
            write_voice(&page, part->line_names[j],
                        scribe_start(piece, part, &part->lines.items[j], has_timeline));
        }
    }
    if (is_too_long(&page)) {
        log_fail(piece->log, SCOREC_ERROR_SCORE, piece->request->name,
                 "as a score, the MIDI file would pass the limit of 64 MiB of text");
    }
    return !is_too_long(&page);
}
