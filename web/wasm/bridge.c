#include "bridge.h"

#include "api/handles.h"
#include "host.h"
#include "score/audio_length.h"
#include "score/lookup.h"
#include "source/decode.h"
#include "source/file_type_guess.h"

static scorec_score *compiled;
static scorec_renderer *renderer;

/* ---- One call of the library ---- */

typedef struct Request {
    scorec_options *options;
    scorec_log *log;
} Request;

static bool load_file(void *context, const char *path, const void **bytes, size_t *size) {
    (void)context;
    *bytes = host_file(path, size);
    return *bytes != NULL;
}

static Request request_begin(void) {
    Request request = {scorec_options_new(), scorec_log_new()};
    if (!request.options || !request.log) {
        host_out_of_memory();
    }
    scorec_options_set_loader(request.options, load_file, NULL);
    return request;
}

static bool request_set(Request request, scorec_option option, const char *value) {
    return scorec_options_set(request.options, option, value, request.log) == SCOREC_OK;
}

/* Hands over the diagnostics, and returns `is_done`. */
static bool request_end(Request request, bool is_done) {
    const scorec_diagnostic *first;
    for (size_t i = 0; (first = scorec_log_diagnostic(request.log, i)); i++) {
        for (const scorec_diagnostic *each = first; each; each = each->note) {
            host_diagnostic(each != first, each->severity, each->message, each->help, each->file,
                            each->line, each->column, each->caret_width);
        }
    }
    scorec_options_free(request.options);
    scorec_log_free(request.log);
    return is_done;
}

/* ---- Text ---- */

void bridge_list_instruments(void) {
    const scorec_instrument *each;
    for (size_t i = 0; (each = scorec_instrument_builtin(i)); i++) {
        host_instrument(each->name, each->summary, each->source, each->is_drum);
    }
}

bool bridge_decode(const char *name, const char *bytes, size_t size) {
    Arena *arena = arena_new();
    if (!arena) {
        host_out_of_memory();
    }
    Text text = decode_text(arena, bytes, size);
    bool is_text = !file_type_by_magic(bytes, size, &text);
    if (is_text) {
        host_write(text.bytes, text.length);
    }
    arena_free(arena);
    /* The compiler says what else it is. */
    return is_text || bridge_compile(name, bytes, size, NULL);
}

/* ---- The score ---- */

static void drop_renderer(void) {
    scorec_renderer_free(renderer);
    renderer = NULL;
}

bool bridge_compile(const char *name, const char *bytes, size_t size, const char *font) {
    drop_renderer();
    scorec_score_free(compiled);
    compiled = NULL;
    Request request = request_begin();
    return request_end(request, request_set(request, SCOREC_OPTION_SOUNDFONT, font) &&
                                    scorec_score_compile(name, bytes, size, request.options,
                                                         &compiled, request.log) == SCOREC_OK);
}

/* The last one given is the line that closes the music. */
static void describe_bars(const Score *score, size_t limit) {
    const Timeline *timeline = &score->timeline;
    double end_seconds = timeline_seconds(timeline, score->length), seconds = -1;
    for (int64_t bar = timeline->metres[0].bar; seconds < end_seconds && limit > 0; limit--) {
        Fraction start = timeline_bar_start(timeline, bar);
        if (!fraction_is_valid(start)) {
            break;
        }
        seconds = timeline_seconds(timeline, start);
        host_bar((double)bar++, seconds);
    }
}

static void describe_notes(const Score *score, size_t limit) {
    for (size_t i = 0; i < score->note_count && i < limit; i++) {
        const Note *note = &score->notes[i];
        const NoteStyle *style = note->style;
        SourcePlace place = score_place(score, note);
        host_note(timeline_seconds(&score->timeline, note->start),
                  timeline_seconds(&score->timeline, note->end), key_of_hz(style->hz),
                  key_of_hz(style->end_hz), style->path, score->sounds[style->sound].is_drum,
                  place.file == 0 ? place.line : 0, place.column);
    }
}

void bridge_describe(size_t limit) {
    const Score *score = &compiled->score;
    const scorec_info *info = scorec_score_info(compiled);
    host_score(info->title, info->rate_hz, info->channels, (double)info->frames,
               (double)info->loop_start_frame, (double)info->loop_end_frame,
               (double)score_loop_span(score).start_frame / info->rate_hz,
               timeline_seconds(&score->timeline, score->length), score->note_count);
    for (size_t i = 0; i < score->voice_count; i++) {
        host_voice(score->voices[i]);
    }
    for (size_t i = 0; i < score->path_count; i++) {
        host_voice_path(score->paths[i].voice, (int32_t)score->paths[i].parent);
    }
    describe_bars(score, limit);
    describe_notes(score, limit);
}

bool bridge_write(const char *format) {
    Request request = request_begin();
    return request_end(request, request_set(request, SCOREC_OPTION_FORMAT, format) &&
                                    scorec_score_stream(compiled, 0, request.options, NULL,
                                                        request.log) == SCOREC_OK);
}

/* ---- Playing ---- */

bool bridge_seek(const char *from, const char *solo, const char *mute) {
    drop_renderer();
    Request request = request_begin();
    return request_end(request, request_set(request, SCOREC_OPTION_FROM, from) &&
                                    request_set(request, SCOREC_OPTION_SOLO, solo) &&
                                    request_set(request, SCOREC_OPTION_MUTE, mute) &&
                                    scorec_renderer_new(compiled, request.options, &renderer,
                                                        request.log) == SCOREC_OK);
}

size_t bridge_read(float *samples, size_t frames) {
    return scorec_renderer_read(renderer, samples, frames);
}
