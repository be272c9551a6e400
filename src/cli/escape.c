#include "cli/escape.h"

#include <stdbool.h>
#include <stdint.h>

#define REPLACEMENT_UTF8 "\xEF\xBF\xBD"

/* The length of the UTF-8 character at `text`, or 0 if it is invalid. */
static size_t decode(const char *text, uint32_t *code) {
    static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t first = (uint8_t)*text;
    size_t length = first < 0x80 ? 1 : first < 0xC0 ? 0 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    *code = length > 1 ? first & (0xFFU >> length) : first;
    for (size_t i = 1; i < length; i++) {
        if (((uint8_t)text[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | ((uint8_t)text[i] & 0x3FU);
    }
    bool is_surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code >= lowest[length] && *code <= 0x10FFFF && !is_surrogate ? length : 0;
}

/* Controls, line separators, and the marks that reorder a line. */
static bool is_unprintable(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

static void put_escaped(FILE *stream, const char *text, bool is_json) {
    const char *unwritten = text;
    while (*text) {
        uint32_t code;
        size_t length = decode(text, &code);
        bool is_quoted = is_json && (code == '"' || code == '\\');
        if (length && !is_quoted && !is_unprintable(code)) {
            text += length;
            continue;
        }
        fwrite(unwritten, 1, (size_t)(text - unwritten), stream);
        if (length && is_json) {
            fprintf(stream, is_quoted ? "\\%c" : "\\u%04x", (unsigned)code);
        } else {
            fputs(REPLACEMENT_UTF8, stream);
        }
        text += length ? length : 1;
        unwritten = text;
    }
    fputs(unwritten, stream);
}

void escape_printable(FILE *stream, const char *text) {
    put_escaped(stream, text, false);
}

void escape_json(FILE *stream, const char *text) {
    if (!text) {
        fputs("null", stream);
        return;
    }
    fputc('"', stream);
    put_escaped(stream, text, true);
    fputc('"', stream);
}
