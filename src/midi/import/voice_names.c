#include "midi/import/voice_names.h"

#include <string.h>

#include "base/ascii.h"
#include "midi/import/model.h"
#include "source/decode.h"
#include "syntax/name.h"

enum {
    MAX_NAME_BYTES = 40
};

/* What an unnamed track is called, for the programs from this one up to the next row's. */
static const struct {
    uint8_t first_program;
    const char *name;
} FAMILIES[] = {{0, "piano"},        {4, "epiano"},       {6, "harpsichord"}, {7, "clavinet"},
                {8, "celesta"},      {9, "glockenspiel"}, {10, "music_box"},  {11, "vibraphone"},
                {12, "marimba"},     {13, "xylophone"},   {14, "bells"},      {15, "dulcimer"},
                {16, "organ"},       {21, "accordion"},   {22, "harmonica"},  {23, "bandoneon"},
                {24, "guitar"},      {32, "bass"},        {40, "violin"},     {41, "viola"},
                {42, "cello"},       {43, "contrabass"},  {44, "strings"},    {45, "pizzicato"},
                {46, "harp"},        {47, "timpani"},     {48, "strings"},    {52, "choir"},
                {55, "orchestra"},   {56, "trumpet"},     {57, "trombone"},   {58, "tuba"},
                {59, "trumpet"},     {60, "horn"},        {61, "brass"},      {64, "saxophone"},
                {68, "oboe"},        {69, "cor_anglais"}, {70, "bassoon"},    {71, "clarinet"},
                {72, "piccolo"},     {73, "flute"},       {74, "recorder"},   {75, "pipes"},
                {78, "whistle"},     {79, "ocarina"},     {80, "square"},     {81, "lead"},
                {88, "pad"},         {98, "crystal"},     {99, "pad"},        {104, "sitar"},
                {105, "banjo"},      {106, "shamisen"},   {107, "koto"},      {108, "kalimba"},
                {109, "bagpipe"},    {110, "fiddle"},     {111, "shehnai"},   {112, "bells"},
                {114, "steel_drum"}, {115, "blocks"},     {116, "toms"},      {119, "effects"}};

static const char *const CLASS_NAMES[GM_CLASS_COUNT] = {
    "hats", "whistles", "guiros", "cuicas", "triangles", "surdos", "scratches"};

static const char *family_name(uint8_t program) {
    size_t row = ARRAY_COUNT(FAMILIES) - 1;
    while (FAMILIES[row].first_program > program) {
        row--;
    }
    return FAMILIES[row].name;
}

bool is_placeholder_name(const char *name) {
    static const char *const WORDS[] = {
        "",      "track", "control track", "tempo track", "untitled", "staff",
        "one",   "two",   "three",         "four",        "five",     "six",
        "seven", "eight", "nine",          "ten",         "eleven",   "twelve"};
    size_t length = strlen(name);
    while (length > 0 && strchr("0123456789 :#-_", name[length - 1])) {
        length--;
    }
    for (size_t i = 0; i < ARRAY_COUNT(WORDS); i++) {
        if (ascii_skip_word(name, WORDS[i]) == name + length) {
            return true;
        }
    }
    return false;
}

/* The letters and digits, with one `_` for each run of anything else between them. */
static const char *make_word(Arena *arena, const char *name) {
    Text source = {.arena = arena}, word = {.arena = arena};
    text_add(&source, name);
    bool needs_gap = false;
    for (size_t at = 0; at < source.length && word.length < MAX_NAME_BYTES;) {
        size_t start = at;
        bool is_letter = name_is_letter(decode_next(&source, &at));
        if (is_letter) {
            text_add(&word, needs_gap ? "_" : "");
            text_add_bytes(&word, source.bytes + start, at - start);
        }
        needs_gap = !is_letter && word.length > 0;
    }
    return unicode_fold(arena, text_string(&word), word.length);
}

static const char *join(Arena *arena, const char *first, const char *second) {
    Text text = {.arena = arena};
    text_printf(&text, "%s_%s", first, second);
    return text.bytes;
}

/* LilyPond calls a track "staff:voice", and numbers the voices that have no name. */
static const char *strip_counter(Arena *arena, const char *name) {
    const char *colon = strrchr(name, ':');
    bool has_counter = colon && colon[1 + strspn(colon + 1, "0123456789")] == '\0';
    return has_counter ? arena_copy_string(arena, name, (size_t)(colon - name)) : name;
}

/* The track's name, or else the instrument's. */
static const char *part_name(Arena *arena, const ImportPart *part) {
    if (part->kind >= PART_EXCLUSIVE) {
        return CLASS_NAMES[part->kind - PART_EXCLUSIVE];
    }
    const char *instrument =
        part->kind == PART_PITCHED ? family_name(part->notes.items[0].program) : "drums";
    const char *word =
        part->track_name ? make_word(arena, strip_counter(arena, part->track_name)) : "";
    if (part->kind == PART_CYMBALS || is_placeholder_name(word)) {
        return part->kind == PART_CYMBALS ? "cymbals" : instrument;
    }
    return name_is_reserved(word) ? join(arena, instrument, word) : word;
}

typedef VECTOR(const char *) VoiceNames;

static bool is_used(const VoiceNames *used, const char *name) {
    for (size_t i = 0; i < used->count; i++) {
        if (strcmp(used->items[i], name) == 0) {
            return true;
        }
    }
    return false;
}

/* The stem with the lowest number from `number` on that makes it new; 0 stands for none. */
static const char *claim(Arena *arena, VoiceNames *used, const char *stem, size_t number) {
    Text name = {.arena = arena};
    do {
        name.length = 0;
        text_printf(&name, "%s%.0zu", stem, number);
        number += number ? 1 : 2;
    } while (is_used(used, name.bytes));
    VECTOR_PUSH(arena, used, name.bytes);
    return name.bytes;
}

/* Parts of one name are violin, violin2, and the further lines of a part violin_2, violin_3. */
void piece_name_lines(Piece *piece) {
    Arena *arena = piece->arena;
    VoiceNames used = {0};
    VECTOR_PUSH(arena, &used, PIECE_CONDUCTOR);
    ImportPart *parts = piece->parts.items;
    for (size_t i = 0; i < piece->parts.count; i++) {
        parts[i].line_names = ARENA_ARRAY(arena, const char *, parts[i].lines.count);
        parts[i].line_names[0] = claim(arena, &used, part_name(arena, &parts[i]), 0);
    }
    for (size_t i = 0; i < piece->parts.count; i++) {
        const char *stem = join(arena, parts[i].line_names[0], "");
        for (size_t j = 1; j < parts[i].lines.count; j++) {
            parts[i].line_names[j] = claim(arena, &used, stem, j + 1);
        }
    }
}
