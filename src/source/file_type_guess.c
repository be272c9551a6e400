#include "source/file_type_guess.h"

#include <stdbool.h>
#include <string.h>

#include "base/vector.h"

enum {
    SAMPLE_BYTES = 4096
};

#define EXPORT_MIDI "export it as MIDI, then run 'scorec tune.mid -o tune.sc'"

static const FileType AUDIO = {"an audio file", "scorec makes audio from a text score; to compare "
                                                "audio files, use 'scorec diff'"};
static const FileType MIDI = {"a MIDI file", "convert it first: 'scorec tune.mid -o tune.sc'"};
static const FileType RTF = {"a rich text (RTF) document",
                             "save it as plain text; in TextEdit, Format > Make Plain Text"};
static const FileType ZIP = {"a zip archive, such as a Word or MuseScore document",
                             "save text as plain text; for sheet music, " EXPORT_MIDI};
static const FileType PDF = {"a PDF document", "a score is plain text, such as 'c4 d e:2'"};
static const FileType BINARY = {"a binary file", "a score is plain text, such as 'c4 d e:2'"};
static const FileType XML = {"an XML or HTML document", "if it is MusicXML, " EXPORT_MIDI};
static const FileType SUPERCOLLIDER = {"a SuperCollider program",
                                       "the two languages share only the extension .sc"};
static const FileType LILYPOND = {"LilyPond notation", "write cis'4. as 'c#4:4.', or " EXPORT_MIDI};
static const FileType ABC = {"ABC notation", "write ^C2 as 'c#4:4', M:3/4 as 'time 3/4' and K:G as "
                                             "'key g major', or " EXPORT_MIDI};
static const FileType CSOUND = {"a Csound file", "a score looks like 'wave saw c4 d e:2'"};
static const FileType SNAPSHOT = {"a snapshot", "give the score that it was made from"};

typedef struct MagicBytes {
    const char *bytes;
    const FileType *kind;
} MagicBytes;

static const MagicBytes TEXT_OPENINGS[] = {
    {"{\\rtf", &RTF},    {"%PDF", &PDF},       {"<?xml", &XML},
    {"<!DOCTYPE", &XML}, {"<Csound", &CSOUND}, {"scorec snapshot", &SNAPSHOT},
};

/* Tried only on binary data, since a score may start with "riff" or "form". */
static const MagicBytes BINARY_OPENINGS[] = {
    {"RIFF", &AUDIO}, {"RF64", &AUDIO}, {"riff", &AUDIO},     {"FORM", &AUDIO},
    {"fLaC", &AUDIO}, {"OggS", &AUDIO}, {"caff", &AUDIO},     {".snd", &AUDIO},
    {"ID3", &AUDIO},  {"MThd", &MIDI},  {"\xFF\xFB", &AUDIO}, {"\xFF\xF3", &AUDIO},
    {"PK", &ZIP},     {"", &BINARY},
};

/* None of these can stand in a score, outside its comments and strings. */
static const MagicBytes PHRASES[] = {
    {".ar(", &SUPERCOLLIDER},
    {".kr(", &SUPERCOLLIDER},
    {"SynthDef", &SUPERCOLLIDER},
    {"Pbind", &SUPERCOLLIDER},
    {".play", &SUPERCOLLIDER},
    {"s.boot", &SUPERCOLLIDER},
    {".postln", &SUPERCOLLIDER},
    {"^super", &SUPERCOLLIDER},
    {"classvar ", &SUPERCOLLIDER},
    {"\\version", &LILYPOND},
    {"\\relative", &LILYPOND},
    {"\\score", &LILYPOND},
    {"\nK:", &ABC},
};

static const FileType *match(const MagicBytes *table, size_t count, const char *bytes,
                             size_t size) {
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(table[i].bytes);
        if (length <= size && memcmp(bytes, table[i].bytes, length) == 0) {
            return table[i].kind;
        }
    }
    return NULL;
}

static size_t sample_length(const Text *text) {
    return text->length < SAMPLE_BYTES ? text->length : SAMPLE_BYTES;
}

/* A few stray control characters are better pointed out one by one. */
static bool is_binary(const Text *text) {
    size_t controls = 0, sample = sample_length(text);
    for (size_t i = 0; i < sample; i++) {
        unsigned char byte = (unsigned char)text->bytes[i];
        controls += byte < '\t' || (byte > '\r' && byte < ' ' && byte != '\x1B');
    }
    return controls > 4 && controls * 50 > sample;
}

const FileType *file_type_by_magic(const char *bytes, size_t size, const Text *text) {
    const FileType *kind =
        match(TEXT_OPENINGS, ARRAY_COUNT(TEXT_OPENINGS), text->bytes, text->length);
    if (kind) {
        return kind;
    }
    /* Quiet 16-bit samples pass for UTF-16, but a header's sizes hold a zero byte. */
    kind = match(BINARY_OPENINGS, ARRAY_COUNT(BINARY_OPENINGS), bytes, size);
    bool has_header = kind != &BINARY && memchr(bytes, 0, size < 32 ? size : 32);
    return has_header || is_binary(text) ? kind : NULL;
}

/* Past the comment or string that starts at `at`, or else to the next byte. */
static const char *step_over(const char *at) {
    if (at[0] == '/' && at[1] == '*') {
        const char *end = strstr(at + 2, "*/");
        return end ? end + 2 : at + strlen(at);
    }
    if (at[0] == '/' && at[1] == '/') {
        return at + strcspn(at, "\n");
    }
    if (at[0] == '"') {
        at += 1 + strcspn(at + 1, "\"\n");
        return at + (*at == '"');
    }
    return at + 1;
}

const FileType *file_type_by_language(const Text *text) {
    const char *end = text->bytes + sample_length(text);
    for (const char *at = text->bytes; at < end; at = step_over(at)) {
        const FileType *kind = match(PHRASES, ARRAY_COUNT(PHRASES), at, (size_t)(end - at));
        if (kind && (kind != &ABC || strstr(text->bytes, "X:"))) {
            return kind;
        }
    }
    return NULL;
}
