/* The writer against libsndfile's own reader, with sources that a renderer would never be. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "audio/tags.h"
#include "audio/writer.h"
#include "base/vector.h"

enum {
    MAX_SAMPLES = 20002
};

static const char *const EXACT_FORMATS[] = {"aiff", "wav", "rf64", "w64", "caf", "au", "flac"};
static const char *const LOSSY_FORMATS[] = {"ogg", "opus", "mp3"};

static bool is_missing_mp3(const char *format) {
    return strcmp(format, "mp3") == 0 && !audio_format_is_available(audio_format_named(format));
}

/* Repeats `values` for `frames_left` frames. */
typedef struct Cycle {
    const float *values;
    size_t value_count, channels, next, frames_left;
} Cycle;

static size_t read_cycle(void *context, float *samples, size_t frames) {
    Cycle *cycle = context;
    frames = frames < cycle->frames_left ? frames : cycle->frames_left;
    for (size_t i = 0; i < frames * cycle->channels; i++) {
        samples[i] = cycle->values[cycle->next++ % cycle->value_count];
    }
    cycle->frames_left -= frames;
    return frames;
}

static scorec_status write_to(int descriptor, const char *format, AudioDescription description,
                              Cycle cycle) {
    AudioJob job = {.format = audio_format_named(format),
                    .description = description,
                    .source = {.read = read_cycle, .context = &cycle}};
    Output output;
    assert_int_equal(output_open(&output, (Destination){.descriptor = descriptor}, NULL),
                     SCOREC_OK);
    return output_close(&output, audio_write(&job, &output, NULL), NULL);
}

/* Writes a file and opens it for reading. */
static SNDFILE *round_trip(const char *format, AudioDescription description, const float *values,
                           size_t value_count) {
    FILE *file = tmpfile();
    assert_non_null(file);
    int descriptor = dup(fileno(file));
    fclose(file);
    Cycle cycle = {values, value_count, description.channels, 0,
                   (size_t)description.audio_length.frames};
    assert_int_equal(write_to(descriptor, format, description, cycle), SCOREC_OK);
    lseek(descriptor, 0, SEEK_SET);
    SF_INFO info = {0};
    SNDFILE *sndfile = sf_open_fd(descriptor, SFM_READ, &info, SF_TRUE);
    if (!sndfile || info.frames != description.audio_length.frames) {
        fail_msg("%s, depth %d: %lld frames for %lld: %s", format, description.depth,
                 (long long)info.frames, (long long)description.audio_length.frames,
                 sf_strerror(sndfile));
    }
    assert_int_equal(info.samplerate, description.rate_hz);
    assert_int_equal(info.channels, description.channels);
    return sndfile;
}

static void expect_exact(const char *format, AudioDescription description) {
    static const float values[] = {1, -1, 1.1F, -1.1F, 0.3F, -0.7F, 0.004F};
    static double samples[MAX_SAMPLES];
    SNDFILE *sndfile = round_trip(format, description, values, ARRAY_COUNT(values));
    sf_count_t count = description.audio_length.frames * description.channels;
    assert_int_equal(sf_read_double(sndfile, samples, MAX_SAMPLES / 2 * 2), count);
    double scale = ldexp(1, 8 * (int)depth_bytes(description.depth) - 1);
    for (size_t i = 0; i < (size_t)count; i++) {
        double value = values[i % ARRAY_COUNT(values)];
        if (description.depth != DEPTH_FLOAT) {
            value = fmax(-scale, fmin(scale - 1, rint(value * scale))) / scale;
        }
        if (samples[i] != value) {
            fail_msg("%s, depth %d, sample %zu: %g for %g", format, description.depth, i,
                     samples[i], value);
        }
    }
    sf_close(sndfile);
}

/* Odd lengths meet the AIFF pad byte, and short ones the remains of a longer header. */
static void samples_are_rounded_and_saturated_at_every_length(void **state) {
    (void)state;
    static const Frame lengths[] = {1, 2, 5, 101, 10001};
    for (size_t f = 0; f < ARRAY_COUNT(EXACT_FORMATS); f++) {
        Depth deepest = strcmp(EXACT_FORMATS[f], "flac") == 0 ? DEPTH_24 : DEPTH_FLOAT;
        for (Depth depth = DEPTH_8; depth <= deepest; depth++) {
            for (size_t i = 0; i < 2 * ARRAY_COUNT(lengths); i++) {
                expect_exact(EXACT_FORMATS[f],
                             (AudioDescription){.rate_hz = 44100,
                                                .channels = 1 + i % 2,
                                                .depth = depth,
                                                .audio_length.frames = lengths[i / 2]});
            }
        }
    }
}

static void lossy_encoders_survive_any_float(void **state) {
    (void)state;
    static const float values[] = {NAN, INFINITY, -INFINITY, 1e30F, 0.5F};
    static float samples[MAX_SAMPLES];
    AudioDescription description = {.rate_hz = 48000, .channels = 1, .audio_length.frames = 9000};
    for (size_t f = 0; f < ARRAY_COUNT(LOSSY_FORMATS); f++) {
        if (is_missing_mp3(LOSSY_FORMATS[f])) {
            continue;
        }
        SNDFILE *sndfile = round_trip(LOSSY_FORMATS[f], description, values, ARRAY_COUNT(values));
        assert_int_equal(sf_read_float(sndfile, samples, MAX_SAMPLES),
                         description.audio_length.frames);
        for (Frame i = 0; i < description.audio_length.frames; i++) {
            assert_true(fabsf(samples[i]) < 4);
        }
        sf_close(sndfile);
    }
}

static void tags_are_mended_and_truncated_between_characters(void **state) {
    (void)state;
    static const char *const formats[] = {"wav", "rf64", "caf", "flac", "ogg", "opus", "mp3"};
    char comment[3 * TAG_MAX_BYTES + 1] = "";
    for (size_t i = 0; i < 3 * TAG_MAX_BYTES; i++) {
        comment[i] = "\xE2\x99\xAD"[i % 3];
    }
    AudioDescription description = {.rate_hz = 48000,
                                    .channels = 1,
                                    .depth = DEPTH_16,
                                    .audio_length.frames = 3000,
                                    .title = "\xC3\x89tude \xFF \xEF\xBF\xBF",
                                    .composer = "",
                                    .comment = comment};
    for (size_t f = 0; f < ARRAY_COUNT(formats); f++) {
        if (is_missing_mp3(formats[f])) {
            continue;
        }
        SNDFILE *sndfile = round_trip(formats[f], description, &(float){0.5F}, 1);
        assert_non_null(sf_get_string(sndfile, SF_STR_TITLE));
        assert_string_equal(sf_get_string(sndfile, SF_STR_TITLE),
                            "\xC3\x89tude \xEF\xBF\xBD \xEF\xBF\xBD");
        assert_null(sf_get_string(sndfile, SF_STR_ARTIST));
        const char *stored = sf_get_string(sndfile, SF_STR_COMMENT);
        assert_non_null(stored);
        assert_int_equal(strlen(stored), TAG_MAX_BYTES / 3 * 3);
        assert_memory_equal(stored, comment, strlen(stored));
        sf_close(sndfile);
    }
}

static void three_full_tags_and_a_loop_fit_every_header(void **state) {
    (void)state;
    char text[TAG_MAX_BYTES + 1] = "";
    memset(text, 'x', TAG_MAX_BYTES);
    for (size_t f = 0; f < ARRAY_COUNT(EXACT_FORMATS); f++) {
        expect_exact(EXACT_FORMATS[f],
                     (AudioDescription){44100, 1, DEPTH_24, {101, 3, 101}, text, text, text});
    }
}

static void wav_and_aiff_carry_the_loop(void **state) {
    (void)state;
    static const char *const formats[] = {"wav", "aiff"};
    for (size_t f = 0; f < ARRAY_COUNT(formats); f++) {
        AudioDescription description = {44100, 2, DEPTH_16, {1000, 300, 1000}, "odd", NULL, NULL};
        SNDFILE *sndfile = round_trip(formats[f], description, &(float){0.5F}, 1);
        SF_INSTRUMENT instrument;
        assert_true(sf_command(sndfile, SFC_GET_INSTRUMENT, &instrument, sizeof instrument));
        assert_int_equal(instrument.loops[0].mode, SF_LOOP_FORWARD);
        assert_int_equal(instrument.loops[0].start, 300);
        assert_int_equal(instrument.loops[0].end, 1000);
        sf_close(sndfile);
    }
}

static void a_source_that_ends_early_is_an_error(void **state) {
    (void)state;
    static const char *const formats[] = {"wav", "flac", "ogg"};
    FILE *file = tmpfile();
    assert_non_null(file);
    AudioDescription description = {.rate_hz = 44100, .channels = 1, .audio_length.frames = 100};
    for (size_t f = 0; f < ARRAY_COUNT(formats); f++) {
        Cycle cycle = {&(float){0}, 1, 1, 0, 99};
        assert_int_equal(write_to(fileno(file), formats[f], description, cycle), SCOREC_ERROR_FILE);
    }
    fclose(file);
}

static void a_codec_that_libsndfile_lacks_is_named(void **state) {
    (void)state;
    AudioFormat unknown = *audio_format_named("mp3");
    unknown.sndfile_format += 0x7000000;
    AudioDescription description = {.rate_hz = 44100, .channels = 1, .audio_length.frames = 1};
    scorec_log *log = scorec_log_new();
    assert_int_equal(audio_format_check(&unknown, &description, "x.mp3", log), SCOREC_ERROR_FILE);
    const scorec_diagnostic *error = scorec_log_diagnostic(log, 0);
    assert_non_null(strstr(error->message, sf_version_string()));
    assert_non_null(strstr(error->message, "no mp3 encoder"));
    assert_non_null(strstr(error->help, "1.1.0"));
    scorec_log_free(log);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(samples_are_rounded_and_saturated_at_every_length),
        cmocka_unit_test(lossy_encoders_survive_any_float),
        cmocka_unit_test(tags_are_mended_and_truncated_between_characters),
        cmocka_unit_test(three_full_tags_and_a_loop_fit_every_header),
        cmocka_unit_test(wav_and_aiff_carry_the_loop),
        cmocka_unit_test(a_source_that_ends_early_is_an_error),
        cmocka_unit_test(a_codec_that_libsndfile_lacks_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
