#include "source/source.h"

#include "base/search.h"
#include "source/decode.h"
#include <string.h>

enum {
    EXCERPT_REACH_BYTES = 100, /* on each side of the place */
    TAB_CELLS = 4
};

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

const Source *sources_add(Sources *sources, const char *name, Text text, uint32_t file,
                          Span included_at) {
    const Source *last = sources->all.count ? VECTOR_LAST(&sources->all) : NULL;
    Offset start = last ? last->start + (Offset)last->text.length + 1 : 1;
    Source *source = ARENA_NEW(sources->arena, Source);
    *source = (Source){name, text, start, included_at, place_index_make(&text, start, file)};
    VECTOR_PUSH(sources->arena, &sources->all, source);
    return source;
}

const Source *sources_find(const Sources *sources, Offset offset) {
    size_t i;
    LAST_WHERE(i, sources->all.count, sources->all.items[i]->start <= offset);
    return sources->all.items[i];
}

Offset source_line_end(const Source *source, Offset offset) {
    size_t rest = source->text.length - (offset - source->start);
    const char *here = source_at(source, offset), *end = memchr(here, '\n', rest);
    return offset + (Offset)(end ? (size_t)(end - here) : rest);
}

Quote sources_quote(const Sources *sources, Span span) {
    Quote quote = {{0}};
    const char *text = sources_at(sources, span.start);
    size_t length = span.end - span.start, kept = length;
    if (length > sizeof quote.text - sizeof "...") {
        for (kept = sizeof quote.text / 2; continues_character(text[kept]);) {
            kept--;
        }
        memcpy(quote.text + kept, "...", sizeof "...");
    }
    memcpy(quote.text, text, kept);
    for (size_t i = 0; i < kept; i++) {
        if (text[i] == '\n' || text[i] == '\t') {
            quote.text[i] = ' ';
        }
    }
    return quote;
}

/* Adds the characters from `from` up to `to`, and returns the cell that it has reached. */
static uint32_t show(Text *shown, uint32_t cell, const Text *text, size_t from, size_t to) {
    while (from < to) {
        size_t start = from, shown_start = shown->length;
        if (decode_next(text, &from) == '\t') {
            text_add_bytes(shown, "        ", TAB_CELLS - cell % TAB_CELLS);
        } else {
            text_add_printable(shown, text->bytes + start, from - start);
        }
        while (shown_start < shown->length) {
            cell += unicode_width(decode_next(shown, &shown_start));
        }
    }
    return cell;
}

Excerpt source_excerpt(const Source *source, Span span, Arena *arena) {
    const Text *text = &source->text;
    size_t start = span.start - source->start, first = start, last = start;
    while (first > 0 && text->bytes[first - 1] != '\n' &&
           (start - first < EXCERPT_REACH_BYTES || continues_character(text->bytes[first]))) {
        first--;
    }
    while (last < text->length && text->bytes[last] != '\n' &&
           (last - start < EXCERPT_REACH_BYTES || continues_character(text->bytes[last]))) {
        last++;
    }
    size_t end = span.end - source->start < last ? span.end - source->start : last;
    Text shown = {.arena = arena};
    text_add(&shown, first > 0 && text->bytes[first - 1] != '\n' ? "..." : "");
    uint32_t caret_start = show(&shown, (uint32_t)shown.length, text, first, start);
    uint32_t caret_end = show(&shown, caret_start, text, start, end);
    show(&shown, caret_end, text, end, last);
    text_add(&shown, last < text->length && text->bytes[last] != '\n' ? "..." : "");
    return (Excerpt){shown.bytes, caret_start,
                     caret_end > caret_start ? caret_end - caret_start : 1};
}
