/* Measures the built-in instruments and drums as a user of the library hears them. */
#include <string.h>

#include "recording.h"

#define MASTER "master { rate 48000  peaks clip } "
#define MATCHED_LUFS (-26.0)

enum {
    RATE_HZ = 48000, /* the rate for which ITU-R BS.1770 gives its filters */
    WINDOW_FRAMES = RATE_HZ * 2 / 5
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

static void expect_within(const char *name, const char *what, double value, double low,
                          double high) {
    if (!(value >= low && value <= high)) {
        fail_msg("%s: %s is %.1f, outside %.1f to %.1f", name, what, value, low, high);
    }
}

static double peak_db(Recording audio) {
    return decibels(peak_between(audio, 0, (double)audio.frames / RATE_HZ));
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
static double loudness_lufs(Recording audio) {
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

static void expect_clean(const char *name, Recording audio) {
    assert_int_equal(audio.info.channels, 1); /* so it has no pan and no reverb */
    double sum = 0;
    for (size_t i = 0; i < audio.frames; i++) {
        sum += audio.samples[i];
    }
    expect_within(name, "the offset", decibels(fabs(sum) / (double)audio.frames), -INFINITY, -60);
    expect_within(name, "the peak", peak_db(audio), -26, -3);

    size_t end = audio.frames;
    while (audio.samples[end - 1] == 0) {
        end--;
    }
    double end_seconds = (double)end / RATE_HZ;
    double ending = peak_between(audio, end_seconds - 0.002, end_seconds);
    expect_within(name, "the last 2 ms", decibels(ending), -INFINITY, -66);
}

static void the_meter_reads_a_reference_tone(void **state) {
    (void)state;
    Recording audio = record(MASTER "volume 1 997hz:1s");
    expect_within("sine", "the loudness", loudness_lufs(audio), -3.06, -2.96);
}

/* The row of the built-in that this one is made from, at any depth, or NULL for a drum. */
static const Instrument *row_of(const scorec_instrument *builtin) {
    const char *name = builtin->name;
    for (size_t i = (size_t)(builtin - scorec_instrument_builtin(0)) + 1; i-- > 0;) {
        const scorec_instrument *earlier = scorec_instrument_builtin(i);
        name = earlier->base && strcmp(earlier->name, name) == 0 ? earlier->base : name;
    }
    for (size_t i = 0; i < ARRAY_COUNT(instruments); i++) {
        if (strcmp(instruments[i].name, name) == 0) {
            return &instruments[i];
        }
    }
    return NULL;
}

static void instruments_match_in_loudness_and_are_clean(void **state) {
    (void)state;
    const scorec_instrument *instrument;
    for (size_t i = 0; (instrument = scorec_instrument_builtin(i)); i++) {
        if (instrument->is_drum) {
            continue;
        }
        const Instrument *row = row_of(instrument);
        assert_non_null(row);
        const char *notes[] = {row->middle, row->low, row->high};
        for (size_t n = 0; n < ARRAY_COUNT(notes); n++) {
            Recording audio = record(MASTER "use %s %s:1s", instrument->name, notes[n]);
            double margin = n == 0 ? 0.5 : 4;
            expect_within(instrument->name, notes[n], loudness_lufs(audio), MATCHED_LUFS - margin,
                          MATCHED_LUFS + margin);
            expect_clean(instrument->name, audio);
        }
    }
}

static void drums_are_balanced_and_clean(void **state) {
    (void)state;
    for (size_t i = 0; i < ARRAY_COUNT(drums); i++) {
        Recording audio = record(MASTER "%s:1s", drums[i].name);
        expect_within(drums[i].name, "the loudness", loudness_lufs(audio), drums[i].lufs - 1,
                      drums[i].lufs + 1);
        expect_clean(drums[i].name, audio);
    }
    const scorec_instrument *drum;
    for (size_t i = 0; (drum = scorec_instrument_builtin(i)); i++) {
        if (drum->is_drum && drum->base) {
            Recording audio = record(MASTER "%s:1s", drum->name);
            expect_within(drum->name, "the loudness", loudness_lufs(audio), -41.5, -27.5);
            expect_clean(drum->name, audio);
        }
    }
}

/* Once the attack is over, nothing belongs below the note: what is there has folded back. */
static double worst_alias_db(const char *setting, const char *value) {
    const int pitch_hz = 4186, margin_hz = 300;
    Spectrum spectrum =
        spectrum_of(record(MASTER "%s %s %dhz:600ms", setting, value, pitch_hz), 0.15);
    double alias = spectrum_strongest_between_harmonics(spectrum, pitch_hz, margin_hz, pitch_hz);
    return decibels(alias) - decibels(spectrum_amplitude(spectrum, pitch_hz));
}

static void the_top_of_the_piano_does_not_alias(void **state) {
    (void)state;
    assert_true(worst_alias_db("wave", "sine(fm 8 * sine)") > -30);
    for (size_t i = 0; i < ARRAY_COUNT(instruments); i++) {
        const char *name = instruments[i].name;
        double floor_db = strcmp(name, "flute") == 0 ? -40 : -70; /* its breath */
        expect_within(name, "the worst alias", worst_alias_db("use", name), -INFINITY, floor_db);
    }
}

static void a_band_at_the_default_volume_needs_no_limiter(void **state) {
    (void)state;
    Recording audio =
        record(MASTER "voice tune   { use lead   e5:4 g a c6 }"
                      "voice chords { use piano  [c4 e g]:2 [c f a] }"
                      "voice low    { use bass   c2:4 c f f }"
                      "voice drums  { repeat 2 { [kick hat]:8 hat [snare hat] hat } }");
    expect_within("band", "the peak", peak_db(audio), -12, -0.3);
}

static void the_printed_source_is_the_sound(void **state) {
    (void)state;
    size_t count = 0;
    for (const scorec_instrument *builtin; (builtin = scorec_instrument_builtin(count)); count++) {
        const char *use = builtin->is_drum ? "" : "use", *note = builtin->is_drum ? "" : "a3:8";
        Recording original = record(MASTER "%s %s %s", use, builtin->name, note);
        Recording copy = record(MASTER "%s %s %s %s", builtin->source, use, builtin->name, note);
        assert_same(copy, original);
    }
    assert_int_equal(count, 128 + 47 + 1); /* `harp` is `pluck` again */
}

static void every_program_and_drum_key_has_a_name(void **state) {
    (void)state;
    bool is_named[2][129] = {{false}};
    const scorec_instrument *builtin;
    for (size_t i = 0; (builtin = scorec_instrument_builtin(i)); i++) {
        assert_in_range(builtin->midi_number, 1, 128);
        is_named[builtin->is_drum][builtin->midi_number] = true;
        assert_int_equal(builtin->base == NULL, i < ARRAY_COUNT(instruments) + ARRAY_COUNT(drums));
    }
    for (size_t number = 1; number <= 128; number++) {
        assert_true(is_named[false][number]);
        assert_int_equal(is_named[true][number], number >= 35 && number <= 81);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_meter_reads_a_reference_tone),
        cmocka_unit_test(instruments_match_in_loudness_and_are_clean),
        cmocka_unit_test(drums_are_balanced_and_clean),
        cmocka_unit_test(the_top_of_the_piano_does_not_alias),
        cmocka_unit_test(a_band_at_the_default_volume_needs_no_limiter),
        cmocka_unit_test(the_printed_source_is_the_sound),
        cmocka_unit_test(every_program_and_drum_key_has_a_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
