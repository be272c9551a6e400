/* Measures the built-in instruments and drums as a user of the library hears them. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "scorec.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define MATCHED_LUFS (-26.0)

enum {
    RATE_HZ = 48000, /* the rate for which ITU-R BS.1770 gives its filters */
    WINDOW_FRAMES = RATE_HZ * 2 / 5,
    MAX_SCORE_BYTES = 4096
};

typedef struct Instrument {
    const char *name, *low, *middle, *high;
} Instrument;

static const Instrument instruments[] = {
    {"piano", "c2", "c4", "c7"},  {"epiano", "c2", "c4", "c7"},  {"organ", "c2", "c4", "c7"},
    {"bell", "c4", "c5", "c7"},   {"marimba", "c3", "c4", "c7"}, {"pluck", "c3", "c4", "c6"},
    {"guitar", "e2", "c4", "c6"}, {"bass", "e1", "c2", "c4"},    {"synthbass", "e1", "c2", "c4"},
    {"lead", "c3", "c5", "c7"},   {"pad", "c2", "c4", "c6"},     {"strings", "c2", "c4", "c7"},
    {"brass", "c2", "c4", "c6"},  {"flute", "c4", "c5", "c7"},   {"chip", "c2", "c4", "c7"},
};

typedef struct Drum {
    const char *name;
    double lufs; /* of one hit: a kit is balanced, not level */
} Drum;

static const Drum drums[] = {
    {"kick", -28},    {"snare", -32},   {"clap", -34},   {"rim", -37},
    {"hat", -39},     {"openhat", -34}, {"lowtom", -29}, {"tom", -29},
    {"hightom", -29}, {"crash", -28},   {"ride", -35},   {"cowbell", -33},
};

typedef struct Audio {
    float *samples;
    size_t frames;
} Audio;

/* Renders a score that must give no diagnostic and need only one channel. Nothing is limited. */
__attribute__((format(printf, 1, 2))) static Audio render(const char *format, ...) {
    char text[MAX_SCORE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    assert_in_range(size, 1, sizeof text - 1);

    scorec_log *log = scorec_log_new();
    scorec_options *options = scorec_options_new();
    assert_int_equal(scorec_options_set(options, SCOREC_OPTION_RATE, "48000", log), SCOREC_OK);
    assert_int_equal(scorec_options_set(options, SCOREC_OPTION_PEAKS, "clip", log), SCOREC_OK);
    scorec_score *score = NULL;
    scorec_status status = scorec_score_compile("t.sc", text, (size_t)size, options, &score, log);
    if (status != SCOREC_OK || scorec_log_diagnostic(log, 0)) {
        fail_msg("%s: %s", text, scorec_log_diagnostic(log, 0)->message);
    }
    assert_int_equal(scorec_score_info(score)->channels, 1);

    Audio audio = {.frames = (size_t)scorec_score_info(score)->frames};
    audio.samples = calloc(audio.frames, sizeof *audio.samples);
    scorec_renderer *renderer = NULL;
    assert_int_equal(scorec_renderer_new(score, options, &renderer, log), SCOREC_OK);
    assert_int_equal(scorec_renderer_read(renderer, audio.samples, audio.frames), audio.frames);
    scorec_renderer_free(renderer);
    scorec_score_free(score);
    scorec_options_free(options);
    scorec_log_free(log);
    return audio;
}

static void expect_within(const char *name, const char *what, double value, double low,
                          double high) {
    if (!(value >= low && value <= high)) {
        fail_msg("%s: %s is %.1f, outside %.1f to %.1f", name, what, value, low, high);
    }
}

static double decibels(double amplitude) {
    return 20 * log10(fabs(amplitude) + 1e-15);
}

static double peak_db(const float *samples, size_t frames) {
    float peak = 0;
    for (size_t i = 0; i < frames; i++) {
        peak = fmaxf(peak, fabsf(samples[i]));
    }
    return decibels(peak);
}

typedef struct Biquad {
    double b0, b1, b2, a1, a2, state1, state2;
} Biquad;

static double biquad_step(Biquad *filter, double input) {
    double output = filter->b0 * input + filter->state1;
    filter->state1 = filter->b1 * input - filter->a1 * output + filter->state2;
    filter->state2 = filter->b2 * input - filter->a2 * output;
    return output;
}

/* The greatest momentary loudness: K-weighted power over 400 ms. */
static double loudness_lufs(Audio audio) {
    Biquad shelf = {1.53512486, -2.69169619, 1.19839281, -1.69065929, 0.73248077, 0, 0};
    Biquad highpass = {1, -2, 1, -1.99004745, 0.99007225, 0, 0};
    double window[WINDOW_FRAMES] = {0};
    double sum = 0, greatest = 0;
    for (size_t i = 0; i < audio.frames; i++) {
        double weighted = biquad_step(&highpass, biquad_step(&shelf, audio.samples[i]));
        sum += weighted * weighted - window[i % WINDOW_FRAMES];
        window[i % WINDOW_FRAMES] = weighted * weighted;
        greatest = fmax(greatest, sum);
    }
    return 10 * log10(greatest / WINDOW_FRAMES) - 0.691;
}

/* The amplitude near `hz` under a Hann window, by Goertzel's recurrence. */
static double level_db(const float *samples, size_t frames, double hz) {
    double turn = 2 * cos(2 * M_PI * hz / RATE_HZ), last = 0, before = 0;
    for (size_t i = 0; i < frames; i++) {
        double window = 0.5 - 0.5 * cos(2 * M_PI * (double)i / (double)frames);
        double next = samples[i] * window + turn * last - before;
        before = last;
        last = next;
    }
    double power = last * last + before * before - turn * last * before;
    return decibels(4 * sqrt(fabs(power)) / (double)frames);
}

static void expect_clean(const char *name, Audio audio) {
    double sum = 0;
    for (size_t i = 0; i < audio.frames; i++) {
        sum += audio.samples[i];
    }
    expect_within(name, "the offset", decibels(sum / (double)audio.frames), -300, -60);
    expect_within(name, "the peak", peak_db(audio.samples, audio.frames), -26, -3);

    size_t end = audio.frames, ending = RATE_HZ / 500;
    while (end > ending && audio.samples[end - 1] == 0) {
        end--;
    }
    expect_within(name, "the last 2 ms", peak_db(audio.samples + end - ending, ending), -300, -66);
}

static void the_meter_reads_a_reference_tone(void **state) {
    (void)state;
    Audio audio = render("volume 1 997hz:1s");
    expect_within("sine", "the loudness", loudness_lufs(audio), -3.06, -2.96);
    expect_within("sine", "the level", level_db(audio.samples, audio.frames, 997), -0.1, 0.1);
    free(audio.samples);
}

static void instruments_match_in_loudness_and_are_clean(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(instruments); i++) {
        const Instrument *instrument = &instruments[i];
        const char *notes[] = {instrument->middle, instrument->low, instrument->high};
        for (size_t n = 0; n < COUNT(notes); n++) {
            Audio audio = render("use %s %s:1s", instrument->name, notes[n]);
            double margin = n == 0 ? 0.5 : 4;
            expect_within(instrument->name, notes[n], loudness_lufs(audio), MATCHED_LUFS - margin,
                          MATCHED_LUFS + margin);
            expect_clean(instrument->name, audio);
            free(audio.samples);
        }
    }
}

static void drums_are_balanced_and_clean(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(drums); i++) {
        Audio audio = render("%s:1s", drums[i].name);
        expect_within(drums[i].name, "the loudness", loudness_lufs(audio), drums[i].lufs - 1,
                      drums[i].lufs + 1);
        expect_clean(drums[i].name, audio);
        free(audio.samples);
    }
}

/* Once the attack is over, nothing belongs below the note: what is there has folded back. */
static double worst_alias_db(const char *sound) {
    const int pitch_hz = 4186, step_hz = 25;
    const size_t frames = RATE_HZ / step_hz;
    Audio audio = render("%s %dhz:250ms", sound, pitch_hz);
    const float *start = audio.samples + RATE_HZ / 8;
    double worst = -300;
    for (int hz = 300; hz < pitch_hz - 600; hz += step_hz) {
        worst = fmax(worst, level_db(start, frames, hz));
    }
    worst -= level_db(start, frames, pitch_hz);
    free(audio.samples);
    return worst;
}

static void the_top_of_the_piano_does_not_alias(void **state) {
    (void)state;
    assert_true(worst_alias_db("wave sine(fm 8 * sine)") > -30);
    for (size_t i = 0; i < COUNT(instruments); i++) {
        char sound[32];
        (void)snprintf(sound, sizeof sound, "use %s", instruments[i].name);
        double floor_db = strcmp(instruments[i].name, "flute") == 0 ? -40 : -70; /* its breath */
        expect_within(sound, "the worst alias", worst_alias_db(sound), -300, floor_db);
    }
}

static void a_band_at_the_default_volume_needs_no_limiter(void **state) {
    (void)state;
    Audio audio = render("voice tune   { use lead   e5:4 g a c6 }"
                         "voice chords { use piano  [c4 e g]:2 [c f a] }"
                         "voice low    { use bass   c2:4 c f f }"
                         "voice drums  { repeat 2 { [kick hat]:8 hat [snare hat] hat } }");
    expect_within("band", "the peak", peak_db(audio.samples, audio.frames), -12, -0.3);
    free(audio.samples);
}

static void the_printed_source_is_the_sound(void **state) {
    (void)state;
    size_t count = 0;
    for (const scorec_instrument *builtin; (builtin = scorec_instrument_builtin(count)); count++) {
        const char *use = builtin->is_drum ? "" : "use", *note = builtin->is_drum ? "" : "a3:8";
        Audio original = render("%s %s %s", use, builtin->name, note);
        Audio copy = render("%s %s %s %s", builtin->source, use, builtin->name, note);
        assert_int_equal(copy.frames, original.frames);
        assert_memory_equal(copy.samples, original.samples, copy.frames * sizeof *copy.samples);
        free(original.samples);
        free(copy.samples);
    }
    assert_int_equal(count, COUNT(instruments) + COUNT(drums));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_meter_reads_a_reference_tone),
        cmocka_unit_test(instruments_match_in_loudness_and_are_clean),
        cmocka_unit_test(drums_are_balanced_and_clean),
        cmocka_unit_test(the_top_of_the_piano_does_not_alias),
        cmocka_unit_test(a_band_at_the_default_volume_needs_no_limiter),
        cmocka_unit_test(the_printed_source_is_the_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
