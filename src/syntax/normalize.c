#include "syntax/normalize.h"

#include <string.h>

#include "base/ascii.h"
#include "source/decode.h"
#include "syntax/name.h"

enum {
    ZERO_WIDTH_SPACE = 0x200B
};

typedef struct Substitute {
    CodePoint first, last;
    const char *text;
} Substitute;

static const Substitute SUBSTITUTES[] = {
    {0x00D7, 0x00D7, "*"},  {0x2018, 0x2019, "'"},  {0x201C, 0x201F, NORMALIZED_CURLY_QUOTE},
    {0x2192, 0x2192, "->"}, {0x2212, 0x2212, "-"},  {0x2794, 0x2794, "->"},
    {0x279B, 0x27A1, "->"}, {0x21D2, 0x21D2, "->"}, {0x2B62, 0x2B62, "->"},
    {0x2B95, 0x2B95, "->"}, {0x27F6, 0x27F6, "->"}, {0xFE00, 0xFE0F, ""}, /* variation selectors */
};

static const Substitute ACCIDENTALS[] = {
    {0x266D, 0x266D, "b"},    {0x266E, 0x266E, "n"},    {0x266F, 0x266F, "#"},
    {0x1D12A, 0x1D12A, "##"}, {0x1D12B, 0x1D12B, "bb"},
};

static const char *look_up(const Substitute *table, size_t count, CodePoint code) {
    for (size_t i = 0; i < count; i++) {
        if (code >= table[i].first && code <= table[i].last) {
            return table[i].text;
        }
    }
    return NULL;
}

static bool is_word_byte(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9') || byte == '_' ||
           byte == '#' || (unsigned char)byte >= 0x80;
}

/* Whether the text ends with a word that is a note's letter, with or without an accidental. */
static bool ends_with_note(const Text *text) {
    size_t start = text->length;
    while (start > 0 && text->length - start < 4 && is_word_byte(text->bytes[start - 1])) {
        start--;
    }
    const char *word = text_string(text) + start;
    return *word >= 'a' && *word <= 'g' && word[1 + strspn(word + 1, "#bn")] == '\0';
}

static bool continues_note(const Text *before, const char *after) {
    bool is_accidental = *after == 'b' || *after == 'B' || *after == '#';
    bool is_octave = *after >= '0' && *after <= '9' && !(after[1] >= '0' && after[1] <= '9');
    return ends_with_note(before) &&
           (is_octave || (is_accidental && before->bytes[before->length - 1] != '#'));
}

/* The plain form of a character beyond ASCII, or NULL if it stays. */
static const char *substitute(CodePoint code, const Text *before, const char *after) {
    /* It parts words, but `b`, this and `b3` must be the b flat that they seem to be. */
    if (code == ZERO_WIDTH_SPACE) {
        return continues_note(before, after) ? "" : " ";
    }
    const char *text = look_up(SUBSTITUTES, ARRAY_COUNT(SUBSTITUTES), code);
    if (text) {
        return text;
    }
    /* Away from a note's letter, a flat would read as the note b. */

    text = look_up(ACCIDENTALS, ARRAY_COUNT(ACCIDENTALS), code);
    if (text && ends_with_note(before)) {
        return text;
    }
    switch (unicode_class(code)) {
    case UNICODE_SPACE:
        return " ";
    case UNICODE_DASH:
        return "-";
    case UNICODE_FORMAT:
        return "";
    default:
        return name_is_letter(code) ? NULL : NORMALIZED_UNKNOWN;
    }
}

static char plain_ascii(char byte) {
    return (char)(byte < '\t' ? NORMALIZED_UNKNOWN[0]
                              : byte + (byte >= 'A' && byte <= 'Z' ? 'a' - 'A' : 0));
}

/* Returns where the run of ASCII ends. The inner loop has a fixed length, so it is vectorised. */
static size_t add_ascii(Text *normalized, const Text *text, size_t start) {
    size_t count = ascii_run(text->bytes + start, text->length - start), done = 0;
    text_add_bytes(normalized, text->bytes + start, count);
    char *added = normalized->bytes + normalized->length - count;
    for (; done + 16 <= count; done += 16) {
        for (size_t i = 0; i < 16; i++) {
            added[done + i] = plain_ascii(added[done + i]);
        }
    }
    for (; done < count; done++) {
        added[done] = plain_ascii(added[done]);
    }
    return start + count;
}

NormalizedText normalize_text(Arena *arena, const Source *source) {
    const Text *text = &source->text;
    NormalizedText normalized = {.text = {.arena = arena}};
    VECTOR_PUSH(arena, &normalized.mappings, (OffsetMapping){0, source->start});
    for (size_t at = add_ascii(&normalized.text, text, 0); at < text->length;
         at = add_ascii(&normalized.text, text, at)) {
        size_t start = at;
        CodePoint code = decode_next(text, &at);
        const char *syntax = substitute(code, &normalized.text, text->bytes + at);
        if (syntax) {
            if (!*syntax && VECTOR_LAST(&normalized.mappings).at != normalized.text.length) {
                VECTOR_PUSH(arena, &normalized.mappings,
                            (OffsetMapping){(uint32_t)normalized.text.length,
                                            source->start + (Offset)start});
            }
            text_add(&normalized.text, syntax);
            VECTOR_PUSH(
                arena, &normalized.mappings,
                (OffsetMapping){(uint32_t)normalized.text.length, source->start + (Offset)at});
        } else {
            text_add_bytes(&normalized.text, text->bytes + start, at - start);
        }
    }
    text_add_bytes(&normalized.text, "\0", 2);
    return normalized;
}

/* A dropped character leaves a second mapping at the same byte. A start lies after it, and an end
 * before it. */
static Offset offset_of(NormalizedText *normalized, size_t at, bool is_end) {
    const OffsetMapping *mappings = normalized->mappings.items;
    while (normalized->last_mapping + 1 < normalized->mappings.count &&
           mappings[normalized->last_mapping + 1].at <= at &&
           !(is_end && mappings[normalized->last_mapping].at == at)) {
        normalized->last_mapping++;
    }
    return mappings[normalized->last_mapping].offset +
           (Offset)(at - mappings[normalized->last_mapping].at);
}

Span normalized_mapped_span(NormalizedText *normalized, size_t start, size_t end) {
    Offset first = offset_of(normalized, start, false);
    return (Span){first, offset_of(normalized, end, true)};
}
