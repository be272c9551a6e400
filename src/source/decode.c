#include "source/decode.h"

#include <stdbool.h>
#include <string.h>

#include "base/ascii.h"
#include "base/vector.h"

enum {
    SAMPLE_BYTES = 4096,
    COPIED_BYTES = 256
};

typedef struct Encoding {
    const char *mark;
    size_t mark_bytes;
    size_t unit_bytes;
    bool is_big_endian;
} Encoding;

static const Encoding MARKED_ENCODINGS[] = {
    {"\xEF\xBB\xBF", 3, 1, false}, {"\xFF\xFE\0\0", 4, 4, false}, {"\0\0\xFE\xFF", 4, 4, true},
    {"\xFF\xFE", 2, 2, false},     {"\xFE\xFF", 2, 2, true},
};

/* Bytes 0x80 to 0x9F. The rest of Windows-1252 is Latin-1. */
static const uint16_t WINDOWS_1252[] = {
    0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
};

typedef struct TextDecoder {
    const uint8_t *bytes;
    size_t size, at;
    Encoding encoding;
    bool trusts_utf8;
} TextDecoder;

/* Unmarked UTF-16 shows by its ASCII characters: zeros on one side of each pair. */
static Encoding find_encoding(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < ARRAY_COUNT(MARKED_ENCODINGS); i++) {
        const Encoding *encoding = &MARKED_ENCODINGS[i];
        if (size >= encoding->mark_bytes && !memcmp(bytes, encoding->mark, encoding->mark_bytes)) {
            return *encoding;
        }
    }
    size_t sample = size < SAMPLE_BYTES ? size : SAMPLE_BYTES, zeros[2] = {0, 0};
    for (size_t i = 0; i < sample; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    size_t side = zeros[1] > zeros[0];
    bool is_utf16 = size % 2 == 0 && zeros[side] * 16 > sample && zeros[side] > 4 * zeros[!side];
    return (Encoding){"", 0, is_utf16 ? 2 : 1, side == 0};
}

/* The length of the UTF-8 sequence at `at`, or 0 if it is invalid. */
static size_t read_utf8(const uint8_t *bytes, size_t size, size_t at, CodePoint *code) {
    if (bytes[at] < 0x80) {
        *code = bytes[at];
        return 1;
    }
    return unicode_decode((const char *)bytes + at, size - at, code);
}

/* Windows-1252 can form a UTF-8 sequence by chance, and UTF-8 can have a stray byte pasted in. */
static bool is_mostly_utf8(const uint8_t *bytes, size_t size) {
    size_t valid = 0, invalid = 0;
    for (size_t at = 0; (at += ascii_run((const char *)bytes + at, size - at)) < size;) {
        CodePoint code;
        size_t length = read_utf8(bytes, size, at, &code);
        valid += length > 1;
        invalid += length == 0;
        at += length ? length : 1;
    }
    return valid > invalid;
}

static CodePoint next_from_bytes(TextDecoder *decoder) {
    CodePoint code;
    size_t length =
        decoder->trusts_utf8 ? read_utf8(decoder->bytes, decoder->size, decoder->at, &code) : 0;
    if (length) {
        decoder->at += length;
        return code;
    }
    uint8_t byte = decoder->bytes[decoder->at++];
    return byte >= 0x80 && byte < 0xA0 ? WINDOWS_1252[byte - 0x80] : byte;
}

static uint32_t peek_unit(const TextDecoder *decoder) {
    size_t width = decoder->encoding.unit_bytes;
    if (decoder->at + width > decoder->size) {
        return REPLACEMENT_CHARACTER;
    }
    uint32_t unit = 0;
    for (size_t i = 0; i < width; i++) {
        size_t index = decoder->encoding.is_big_endian ? i : width - 1 - i;
        unit = unit << 8 | decoder->bytes[decoder->at + index];
    }
    return unit;
}

static CodePoint next_from_units(TextDecoder *decoder) {
    uint32_t code = peek_unit(decoder);
    decoder->at += decoder->encoding.unit_bytes;
    if (code >> 10 == 0xD800 >> 10 && peek_unit(decoder) >> 10 == 0xDC00 >> 10) {
        code = 0x10000 + ((code & 0x3FF) << 10 | (peek_unit(decoder) & 0x3FF));
        decoder->at += decoder->encoding.unit_bytes;
    }
    return unicode_is_scalar(code) ? (CodePoint)code : REPLACEMENT_CHARACTER;
}

/* Most of a score needs no decoding, and is copied in long runs. */
static size_t copy_ascii(TextDecoder *decoder, Text *text) {
    const char *start = (const char *)decoder->bytes + decoder->at;
    size_t rest = decoder->size - decoder->at, count = rest < COPIED_BYTES ? rest : COPIED_BYTES;
    count = ascii_run(start, count);
    const char *line_end = memchr(start, '\r', count);
    count = line_end ? (size_t)(line_end - start) : count;
    text_add_bytes(text, start, count);
    decoder->at += count;
    return count;
}

static bool ends_line(CodePoint code) {
    return code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029;
}

Text decode_text(Arena *arena, const char *bytes, size_t size) {
    TextDecoder decoder = {.bytes = (const uint8_t *)bytes, .size = size};
    decoder.encoding = find_encoding(decoder.bytes, size);
    decoder.at = decoder.encoding.mark_bytes;
    bool is_wide = decoder.encoding.unit_bytes > 1;
    decoder.trusts_utf8 = decoder.at > 0 || is_mostly_utf8(decoder.bytes, size);
    Text text = {.arena = arena};
    text_add(&text, "");
    for (bool follows_return = false; decoder.at < size;) {
        if (!is_wide && !follows_return && copy_ascii(&decoder, &text)) {
            continue;
        }
        CodePoint code = is_wide ? next_from_units(&decoder) : next_from_bytes(&decoder);
        if (code != '\n' || !follows_return) {
            char utf8[UTF8_MAX_BYTES];
            text_add_bytes(&text, utf8, unicode_encode(ends_line(code) ? '\n' : code, utf8));
        }
        follows_return = code == '\r';
    }
    return text;
}

CodePoint decode_next(const Text *text, size_t *at) {
    CodePoint code;
    size_t length = read_utf8((const uint8_t *)text->bytes, text->length, *at, &code);
    *at += length ? length : 1;
    return length ? code : REPLACEMENT_CHARACTER;
}
