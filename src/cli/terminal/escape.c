#include "cli/terminal/escape.h"

#include <string.h>

#include "base/unicode.h"

static void put_escaped(FILE *stream, const char *text, bool is_json) {
    const char *unwritten = text, *end = text + strlen(text);
    while (*text) {
        CodePoint code;
        size_t length = unicode_decode(text, (size_t)(end - text), &code);
        bool is_quoted = is_json && (code == '"' || code == '\\');
        if (length && !is_quoted && unicode_is_printable(code)) {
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
