/* Compiling a score, and reading what it holds. */
#include <errno.h>
#include <string.h>

#include "api/font.h"
#include "audio/decoder.h"
#include "base/file.h"
#include "base/log.h"
#include "base/unicode.h"
#include "compile/compile.h"
#include "midi/midi.h"
#include "score/lookup.h"

static bool has_warning_from(const scorec_log *log, size_t index) {
    for (const scorec_diagnostic *found; (found = scorec_log_diagnostic(log, index)); index++) {
        if (found->severity == SCOREC_SEVERITY_WARNING) {
            return true;
        }
    }
    return false;
}

/* Makes the request one for the score that its MIDI file becomes. */
static scorec_status import_midi(CompileRequest *request, uint32_t quantize, Text *text,
                                 scorec_log *log) {
    if (request->size > COMPILE_MAX_TEXT_BYTES) {
        return log_fail(log, SCOREC_ERROR_SCORE, request->name,
                        "this MIDI file is over the limit of 64 MiB");
    }
    size_t first_diagnostic = 0;
    while (scorec_log_diagnostic(log, first_diagnostic)) {
        first_diagnostic++;
    }
    bool has_font = request->soundfont && strcmp(request->soundfont, "off") != 0;
    MidiImport import = {.name = request->name,
                         .bytes = request->bytes,
                         .size = request->size,
                         .quantize = quantize,
                         .soundfont = has_font ? request->soundfont : NULL};
    text_add(text, "");
    scorec_status status = midi_import(&import, text, log);
    if (status == SCOREC_OK && request->is_strict && has_warning_from(log, first_diagnostic)) {
        return SCOREC_ERROR_SCORE;
    }
    request->bytes = text->bytes;
    request->size = text->length;
    return status;
}

static scorec_info describe(const Score *score) {
    return (scorec_info){.rate_hz = score->master.rate_hz,
                         .channels = score->master.channels,
                         .frames = score->audio_length.frames,
                         .loop_start_frame = score->audio_length.loop_start_frame,
                         .loop_end_frame = score->audio_length.loop_end_frame,
                         .event_count = score->note_count,
                         .voice_count = score->voice_count,
                         .voices = score->voices,
                         .title = score->title,
                         .composer = score->composer,
                         .comment = score->comment,
                         .bars = score_last_bar(score),
                         .pattern_count = score->pattern_count,
                         .patterns = score->patterns,
                         .input_count = score->file_count - 1,
                         .inputs = score->files + 1};
}

static scorec_status compile_in(Arena *arena, CompileRequest *request, uint32_t quantize,
                                scorec_score **result, scorec_log *log) {
    if (setjmp(*arena_recovery(arena))) {
        return log_out_of_memory(log);
    }
    scorec_score *score = ARENA_NEW(arena, scorec_score);
    score->arena = score->imported_text.arena = arena;
    if (request->pattern) {
        score->pattern = request->pattern =
            unicode_fold(arena, request->pattern, strlen(request->pattern));
    }
    scorec_status status = SCOREC_OK;
    if (midi_is_file(request->bytes, request->size)) {
        status = import_midi(request, quantize, &score->imported_text, log);
    } else if (quantize) {
        log_say(log, SCOREC_SEVERITY_NOTE, request->name,
                "--quantize is for MIDI files, and leaves a score as it is");
    }
    if (status == SCOREC_OK) {
        status = compile_score(arena, request, &score->score, log);
    }
    if (status == SCOREC_OK) {
        status = font_number_presets(arena, request->loader, &score->score, log);
    }
    if (status == SCOREC_OK) {
        score->info = describe(&score->score);
        *result = score;
    }
    return status;
}

scorec_status scorec_score_compile(const char *name, const char *bytes, size_t size,
                                   const scorec_options *options, scorec_score **score,
                                   scorec_log *log) {
    *score = NULL;
    ApiCall call;
    options = api_enter(&call, options);
    CompileRequest request = {.name = name,
                              .bytes = size ? bytes : "",
                              .size = size,
                              .overrides = options->overrides,
                              .soundfont = options->soundfont,
                              .pattern = options->pattern,
                              .loader = options->loader,
                              .decode = decoder_read_all,
                              .is_strict = options->is_strict};
    /* STRICT has to see the warnings even if the caller does not. */
    scorec_log *own_log = log ? NULL : scorec_log_new();
    Arena *arena = arena_new();
    scorec_status status =
        arena && (log || own_log)
            ? compile_in(arena, &request, options->quantize, score, log ? log : own_log)
            : log_out_of_memory(log);
    if (status != SCOREC_OK) {
        arena_free(arena);
    }
    scorec_log_free(own_log);
    return api_leave(&call, status);
}

/* Unlike a file that it names, the score itself may be a pipe. */
static int read_from(Loader loader, const char *path, Text *contents) {
    if (!loader.function) {
        return file_read(path, COMPILE_MAX_TEXT_BYTES, contents);
    }
    const char *bytes = "";
    size_t size = 0;
    int error =
        loader_read_all(contents->arena, loader, path, COMPILE_MAX_TEXT_BYTES, &bytes, &size);
    text_add_bytes(contents, bytes, size);
    return error;
}

static scorec_status read_score(Loader loader, const char *path, Text *contents, scorec_log *log) {
    if (setjmp(*arena_recovery(contents->arena))) {
        return log_out_of_memory(log);
    }
    log_add_input(log, path);
    int error = read_from(loader, path, contents);
    if (error == EISDIR) {
        log_say(log, SCOREC_SEVERITY_ERROR, path, "this is a folder, not a score");
        log_help(log, "name the scores in it, as in FOLDER/*.sc");
        return SCOREC_ERROR_FILE;
    }
    return error ? log_file_error(log, path, "read", error) : SCOREC_OK;
}

/* A score that comes through a descriptor has no folder of its own for `include` to look in. */
static const char *name_of(const char *path) {
    if (strcmp(path, "/dev/stdin") == 0) {
        return "<stdin>";
    }
    bool is_descriptor = strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
                         strncmp(path, "/proc/self/fd/", strlen("/proc/self/fd/")) == 0;
    return is_descriptor ? "<pipe>" : path;
}

scorec_status scorec_score_load(const char *path, const scorec_options *options,
                                scorec_score **score, scorec_log *log) {
    *score = NULL;
    Text contents = {.arena = arena_new()};
    scorec_status status =
        contents.arena ? read_score(options_or_default(options)->loader, path, &contents, log)
                       : log_out_of_memory(log);
    if (status == SCOREC_OK) {
        status = scorec_score_compile(name_of(path), contents.bytes, contents.length, options,
                                      score, log);
    }
    if (*score && name_of(path) == path) {
        (*score)->info.inputs = (*score)->score.files;
        (*score)->info.input_count = (*score)->score.file_count;
    }
    arena_free(contents.arena);
    return status;
}

void scorec_score_free(scorec_score *score) {
    if (score) {
        arena_free(score->arena);
    }
}

const scorec_info *scorec_score_info(const scorec_score *score) {
    return &score->info;
}

bool scorec_score_event(const scorec_score *score, size_t index, scorec_event *event) {
    const Score *list = &score->score;
    if (index >= list->note_count) {
        return false;
    }
    ApiCall call;
    api_enter(&call, NULL);
    const Note *note = &list->notes[index];
    BarPlace place = timeline_bar_place(&list->timeline, note->start);
    SourcePlace written = score_place(list, note);
    *event = (scorec_event){.start_seconds = timeline_seconds(&list->timeline, note->start),
                            .end_seconds = timeline_seconds(&list->timeline, note->end),
                            .voice = list->voices[note->style->voice],
                            .note = note->style->name,
                            .hz = note->style->hz,
                            .end_hz = note->style->end_hz,
                            .level = note->style->level,
                            .bar = place.bar,
                            .beat = place.beat,
                            .file = list->files[written.file],
                            .line = written.line,
                            .column = written.column};
    api_leave(&call, SCOREC_OK);
    return true;
}

scorec_status score_guard_inputs(const Score *score, const char *path, scorec_log *log) {
    for (size_t i = 0; i < score->file_count; i++) {
        if (file_is_same(score->files[i], path)) {
            log_say(log, SCOREC_SEVERITY_ERROR, path, "the output would replace the input '%s'",
                    score->files[i]);
            log_help(log, "give the output another name");
            return SCOREC_ERROR_USAGE;
        }
    }
    return SCOREC_OK;
}
