/* A program written against release 1.0.0. It uses every function, field and enumeration value of
 * that header, and prints only what fails. It runs in a copy of its folder, and writes there. */
#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scorec.h"

#define CHECK(condition) check(condition, #condition, __LINE__)

enum { RATE = 8000, MAX_FRAMES = 4 * RATE };

static const char DUET[] = "master { rate 8000 }  tempo 240  volume 0.5\n"
                           "voice high { a4:1 a4->a5 }\n"
                           "voice low { r:4 a2 }\n";
static float samples[2 * MAX_FRAMES];

static void check(bool holds, const char *condition, int line) {
    if (!holds) {
        fprintf(stderr, "client.c:%d: failed: %s\n", line, condition);
        exit(EXIT_FAILURE);
    }
}

static bool is(const char *text, const char *expected) {
    return text && strcmp(text, expected) == 0;
}

static bool near(double value, double expected) {
    return fabs(value - expected) < 1e-3;
}

static scorec_options *with(scorec_option option, const char *value) {
    scorec_options *options = scorec_options_new();
    CHECK(options && scorec_options_set(options, option, value, NULL) == SCOREC_OK);
    return options;
}

/* Frees the options. */
static scorec_score *compile(const char *text, scorec_options *options) {
    scorec_score *score;
    CHECK(scorec_score_compile("song.sc", text, strlen(text), options, &score, NULL) == SCOREC_OK);
    scorec_options_free(options);
    return score;
}

/* Fills `samples`, frees the options, and returns the number of frames. */
static size_t render(const scorec_score *score, scorec_options *options) {
    scorec_renderer *renderer;
    CHECK(scorec_renderer_new(score, options, &renderer, NULL) == SCOREC_OK);
    size_t frames = scorec_renderer_read(renderer, samples, MAX_FRAMES);
    CHECK(scorec_renderer_read(renderer, samples, 1) == 0);
    scorec_renderer_free(renderer);
    scorec_options_free(options);
    return frames;
}

static double peak(size_t count) {
    double highest = 0;
    for (size_t i = 0; i < count; i++) {
        highest = fmax(highest, fabs(samples[i]));
    }
    return highest;
}

static bool holds_at(const char *path, long offset, const char *bytes) {
    char found[16] = {0};
    FILE *file = fopen(path, "rb");
    CHECK(file && fseek(file, offset, SEEK_SET) == 0);
    CHECK(fread(found, strlen(bytes), 1, file) == 1 && fclose(file) == 0);
    return is(found, bytes);
}

static bool has_severity(const scorec_log *log, scorec_severity severity) {
    const scorec_diagnostic *found;
    for (size_t i = 0; (found = scorec_log_diagnostic(log, i)); i++) {
        if (found->severity == severity) {
            return true;
        }
    }
    return false;
}

static void check_static_data(void) {
    CHECK(atoi(scorec_version()) >= atoi(SCOREC_VERSION));
    CHECK(strlen(scorec_instruction_set()) > 0);
    int known = 0;
    const scorec_instrument *builtin;
    for (size_t i = 0; (builtin = scorec_instrument_builtin(i)); i++) {
        CHECK(strlen(builtin->summary) > 0 && strstr(builtin->source, builtin->name));
        known += is(builtin->name, builtin->is_drum ? "kick" : "piano");
    }
    CHECK(known == 2);
}

static void check_info_and_events(void) {
    scorec_score *score = compile(DUET, NULL);
    const scorec_info *info = scorec_score_info(score);
    CHECK(info->rate_hz == RATE && info->channels == 1 && info->frames == 2 * RATE);
    CHECK(info->event_count == 3 && info->voice_count == 2 && info->loop_end_frame == 0);
    CHECK(is(info->voices[0], "high") && is(info->voices[1], "low"));

    /* The caller owns this struct, so the library must never write past its 1.0.0 size. */
    scorec_event events[2], untouched, *event = events;
    memset(events, 0x55, sizeof events);
    memset(&untouched, 0x55, sizeof untouched);
    CHECK(scorec_score_event(score, 1, event) && event->bar == 1 && event->beat == 2);
    CHECK(scorec_score_event(score, 2, event));
    CHECK(memcmp(&events[1], &untouched, sizeof untouched) == 0);
    CHECK(event->start_seconds == 1 && event->end_seconds == 2);
    CHECK(is(event->voice, "high") && is(event->note, "a4->a5"));
    CHECK(near(event->hz, 440) && near(event->end_hz, 880) && near(event->level, 0.5));
    CHECK(is(event->file, "song.sc") && event->line == 2 && event->column == 19);
    CHECK(!scorec_score_event(score, 3, event));
    scorec_score_free(score);

    score = compile("master { rate 8000 }  r:2 loop r:8 c r:4", NULL);
    info = scorec_score_info(score);
    CHECK(info->loop_start_frame >= RATE && info->loop_end_frame == info->loop_start_frame + RATE);
    scorec_score_free(score);
}

static void check_diagnostics(void) {
    const char text[] = "pattern twice { c }\npattern twice { d }\nwave sqare";
    scorec_log *log = scorec_log_new();
    scorec_score *score;
    CHECK(scorec_score_compile("bad.sc", text, strlen(text), NULL, &score, log) ==
          SCOREC_ERROR_SCORE);
    const scorec_diagnostic *twice = scorec_log_diagnostic(log, 0);
    const scorec_diagnostic *misspelt = scorec_log_diagnostic(log, 1);
    CHECK(!score && twice && misspelt && !scorec_log_diagnostic(log, 2));
    CHECK(twice->note && twice->note->severity == SCOREC_SEVERITY_NOTE && twice->note->line == 1);
    CHECK(misspelt->severity == SCOREC_SEVERITY_ERROR && strstr(misspelt->message, "sqare"));
    CHECK(strstr(misspelt->help, "square") && is(misspelt->excerpt, "wave sqare"));
    CHECK(is(misspelt->file, "bad.sc") && misspelt->line == 3 && misspelt->column == 6);
    CHECK(misspelt->caret_offset == 5 && misspelt->caret_width == 5);

    CHECK(scorec_score_load("scores/warning.sc", NULL, &score, log) == SCOREC_OK);
    CHECK(has_severity(log, SCOREC_SEVERITY_WARNING));
    scorec_score_free(score);
    scorec_options *options = with(SCOREC_OPTION_STRICT, "on");
    CHECK(scorec_score_load("scores/warning.sc", options, &score, NULL) == SCOREC_ERROR_SCORE);
    CHECK(scorec_score_load("absent.sc", NULL, &score, NULL) == SCOREC_ERROR_FILE);
    CHECK(scorec_options_set(options, SCOREC_OPTION_RATE, "fast", NULL) == SCOREC_ERROR_USAGE);
    CHECK(SCOREC_ERROR_MEMORY == 4); /* no portable call provokes it */
    scorec_options_free(options);
    scorec_log_free(log);
}

static void check_loading(void) {
    scorec_log *log = scorec_log_new();
    scorec_score *score;
    CHECK(scorec_score_load("scores/include.sc", NULL, &score, log) == SCOREC_OK);
    CHECK(is(scorec_log_input(log, 0), "scores/include.sc"));
    CHECK(is(scorec_log_input(log, 1), "scores/parts/riff.sc"));
    scorec_score_free(score);
    scorec_log_free(log);

    /* One drum hit is a sixteenth late, and a beat lasts 0.2 s. */
    scorec_options *options = with(SCOREC_OPTION_QUANTIZE, "4");
    CHECK(scorec_score_load("scores/import.mid", options, &score, NULL) == SCOREC_OK);
    CHECK(scorec_score_info(score)->event_count == 11);
    scorec_event event;
    for (size_t i = 0; scorec_score_event(score, i, &event); i++) {
        CHECK(near(remainder(event.start_seconds, 0.2), 0));
    }
    scorec_score_free(score);
    scorec_options_free(options);
}

static void check_compiling_options(void) {
    scorec_options *options = with(SCOREC_OPTION_RATE, "16000");
    CHECK(scorec_options_set(options, SCOREC_OPTION_CHANNELS, "2", NULL) == SCOREC_OK);
    CHECK(scorec_options_set(options, SCOREC_OPTION_BITS, "24", NULL) == SCOREC_OK);
    CHECK(scorec_options_set(options, SCOREC_OPTION_PEAKS, "normalize -6db", NULL) == SCOREC_OK);
    scorec_score *score = compile("c", options);
    CHECK(render(score, NULL) == 8000 && near(peak(16000), pow(10, -6 / 20.0)));
    CHECK(scorec_score_write(score, "deep.wav", NULL, NULL, NULL) == SCOREC_OK);
    CHECK(holds_at("deep.wav", 22, "\2") && holds_at("deep.wav", 34, "\30"));
    scorec_score_free(score);

    float noise[2];
    for (int i = 0; i < 2; i++) {
        score = compile("wave white c", with(SCOREC_OPTION_SEED, i ? "7" : "8"));
        render(score, NULL);
        noise[i] = samples[1000];
        scorec_score_free(score);
    }
    CHECK(noise[0] != noise[1]);
}

static void check_selection(const scorec_score *duet) {
    const scorec_option choices[] = {SCOREC_OPTION_SOLO, SCOREC_OPTION_STEM, SCOREC_OPTION_MUTE};
    for (int i = 0; i < 3; i++) {
        CHECK(render(duet, with(choices[i], i < 2 ? "high" : "low")) == 2 * RATE);
        for (int frame = RATE / 4; frame < RATE / 2; frame++) {
            CHECK(near(samples[frame], 0.5 * sin(2 * acos(-1) * 440 * frame / RATE)));
        }
    }
    CHECK(render(duet, with(SCOREC_OPTION_FROM, "1.5s")) == RATE / 2);
    CHECK(render(duet, with(SCOREC_OPTION_TO, "1")) == RATE);
    CHECK(render(duet, with(SCOREC_OPTION_THREADS, "2")) == 2 * RATE && peak(RATE) > 0.9);

    scorec_options *options = with(SCOREC_OPTION_MUTE, "low");
    CHECK(scorec_options_has_voice(options, "high") && !scorec_options_has_voice(options, "low"));
    CHECK(scorec_options_set(options, SCOREC_OPTION_MUTE, NULL, NULL) == SCOREC_OK);
    CHECK(scorec_options_has_voice(options, "low"));
    scorec_options_free(options);
}

static bool cancel(void *context, double done) {
    *(double *)context = done;
    return false;
}

static void check_writing(const scorec_score *duet) {
    int64_t frames = 0;
    CHECK(scorec_score_write(duet, "duet.wav", NULL, &frames, NULL) == SCOREC_OK);
    CHECK(frames == 2 * RATE && holds_at("duet.wav", 0, "RIFF"));

    scorec_options *options = with(SCOREC_OPTION_FORMAT, "mid");
    int descriptor = open("stream", O_WRONLY | O_CREAT | O_TRUNC, 0644);
    CHECK(scorec_score_stream(duet, descriptor, options, &frames, NULL) == SCOREC_OK);
    CHECK(close(descriptor) == 0 && holds_at("stream", 0, "MThd"));
    scorec_options_free(options);

    double done = -1;
    scorec_progress_function *function = cancel;
    options = scorec_options_new();
    scorec_options_set_progress(options, function, &done);
    scorec_score *score = compile("c:1*8", NULL);
    scorec_status status = scorec_score_write(score, "cancelled.wav", options, NULL, NULL);
    CHECK(status == SCOREC_CANCELLED && access("cancelled.wav", F_OK) != 0);
    CHECK(done >= 0 && done <= 1);
    scorec_score_free(score);
    scorec_options_free(options);
}

static void check_comparing(const scorec_score *duet) {
    scorec_score *other = compile("master { rate 8000 }  tempo 240  volume 0.5  a:1 a->a5", NULL);
    scorec_log *log = scorec_log_new();
    CHECK(scorec_snapshot_write(duet, "duet.snap", NULL, log) == SCOREC_OK);
    CHECK(scorec_snapshot_check(duet, "duet.snap", NULL, log) == SCOREC_OK);
    CHECK(scorec_snapshot_check(other, "duet.snap", NULL, log) == SCOREC_DIFFERENT);
    CHECK(has_severity(log, SCOREC_SEVERITY_DIFFERENCE));

    CHECK(scorec_score_write(other, "other.wav", NULL, NULL, NULL) == SCOREC_OK);
    CHECK(scorec_file_compare("duet.wav", "other.wav", "rest.wav", NULL, log) == SCOREC_DIFFERENT);
    CHECK(holds_at("rest.wav", 0, "RIFF"));
    scorec_options *options = with(SCOREC_OPTION_TOLERANCE, "-3db");
    CHECK(scorec_file_compare("duet.wav", "other.wav", NULL, options, log) == SCOREC_OK);
    scorec_options_free(options);
    scorec_log_free(log);
    scorec_score_free(other);
}

int main(void) {
    check_static_data();
    check_info_and_events();
    check_diagnostics();
    check_loading();
    check_compiling_options();
    scorec_score *duet = compile(DUET, NULL);
    check_selection(duet);
    check_writing(duet);
    check_comparing(duet);
    scorec_score_free(duet);
    return EXIT_SUCCESS;
}
