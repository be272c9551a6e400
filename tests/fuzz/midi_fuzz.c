/* Any bytes either get an error, or become a score that compiles with no warning and whose export
 * can be imported again. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "compile/compile.h"
#include "midi/midi.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Repairs come before it in the log. */
static const scorec_diagnostic *first_error(const scorec_log *log) {
    const scorec_diagnostic *found;
    for (size_t i = 0; (found = scorec_log_diagnostic(log, i)); i++) {
        if (found->severity == SCOREC_SEVERITY_ERROR) {
            break;
        }
    }
    return found;
}

static void require(bool holds, const char *property, const Text *text, const scorec_log *log) {
    if (!holds) {
        const scorec_diagnostic *first = first_error(log);
        fprintf(stderr, "%.4000s\nnot so: %s\nline %u: %s\n", text_string(text), property,
                first ? first->line : 0, first ? first->message : "");
        abort();
    }
}

static void export_and_import(const Score *score, const Text *source, scorec_log *log) {
    Text bytes = {.arena = source->arena}, text = {.arena = source->arena};
    midi_export(score, &(Selection){.end_frame = score->audio_length.frames}, false, &bytes, NULL);
    MidiImport request = {"exported.mid", bytes.bytes, bytes.length, 0, NULL};
    bool is_read = midi_import(&request, &text, log) == SCOREC_OK;
    require(is_read || strstr(first_error(log)->message, "limit"), "an export can be read", source,
            log);
}

static void check(Arena *arena, const MidiImport *request, scorec_log *log) {
    Text text = {.arena = arena};
    if (midi_import(request, &text, log) != SCOREC_OK) {
        require(first_error(log), "a refusal has a message", &text, log);
        return;
    }
    Score score;
    CompileRequest source = {"imported.sc", text.bytes, text.length, .is_strict = true};
    require(compile_score(arena, &source, &score, log) == SCOREC_OK, "an import compiles", &text,
            log);
    export_and_import(&score, &text, log);
}

/* Most inputs are taken as the events of one track, since chunk sizes rarely survive a mutation.
 * The first byte chooses the grid, and the next two are the division. */
static MidiImport make_request(Arena *arena, const uint8_t *data, size_t size) {
    if (size < 3 || midi_is_file((const char *)data, size)) {
        return (MidiImport){"fuzz.mid", (const char *)data, size, 0, NULL};
    }
    Text file = {.arena = arena};
    size_t length = size - 3;
    text_add_bytes(&file, "MThd\0\0\0\6\0\0\0\1", 12);
    text_add_bytes(&file, data + 1, 2);
    text_add(&file, "MTrk");
    for (int shift = 24; shift >= 0; shift -= 8) {
        text_add_bytes(&file, &(uint8_t){(uint8_t)(length >> shift)}, 1);
    }
    text_add_bytes(&file, data + 3, length);
    return (MidiImport){"fuzz.mid", arena_copy_string(arena, file.bytes, file.length), file.length,
                        data[0] < 0x80 ? 0 : 0x100U - data[0], NULL};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena *arena = arena_new();
    scorec_log *log = scorec_log_new();
    if (!arena || !log || setjmp(*arena_recovery(arena))) {
        abort();
    }
    MidiImport request = make_request(arena, data, size);
    check(arena, &request, log);
    scorec_log_free(log);
    arena_free(arena);
    return 0;
}
