#include "recording.h"

#include <complex.h>
#include <string.h>

static Arena *lasting_arena(void) {
    static Arena *arena;
    if (!arena) {
        arena = arena_new();
    }
    return arena;
}

float *scratch_samples(size_t count) {
    return ARENA_ARRAY(lasting_arena(), float, count + 1);
}

Recording record_take(const char *score, Take take) {
    scorec_options *options = scorec_options_new();
    scorec_log *log = scorec_log_new();
    const char *values[] = {
        [SCOREC_OPTION_FROM] = take.from,       [SCOREC_OPTION_TO] = take.to,
        [SCOREC_OPTION_SOLO] = take.solo,       [SCOREC_OPTION_STEM] = take.stem,
        [SCOREC_OPTION_THREADS] = take.threads, [SCOREC_OPTION_SEED] = take.seed};
    for (scorec_option option = 0; option < ARRAY_COUNT(values); option++) {
        assert_int_equal(scorec_options_set(options, option, values[option], log), SCOREC_OK);
    }
    scorec_score *compiled = NULL;
    scorec_renderer *renderer = NULL;
    if (scorec_score_compile("test.sc", score, strlen(score), options, &compiled, log) ||
        scorec_renderer_new(compiled, options, &renderer, log)) {
        fail_msg("%s: %s", score, scorec_log_diagnostic(log, 0)->message);
    }
    Recording recording = {.score = score, .info = *scorec_score_info(compiled)};
    size_t room = (size_t)recording.info.frames, channels = recording.info.channels;
    float *samples = scratch_samples(room * channels);
    for (size_t read = 1; read > 0; recording.frames += read) {
        read = scorec_renderer_read(renderer, samples + recording.frames * channels,
                                    take.block_frames ? take.block_frames : room);
    }
    recording.samples = samples;
    scorec_renderer_free(renderer);
    scorec_score_free(compiled);
    scorec_log_free(log);
    scorec_options_free(options);
    return recording;
}

Recording record(const char *format, ...) {
    Text score = {.arena = lasting_arena()};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&score, format, arguments);
    va_end(arguments);
    return record_take(score.bytes, (Take){0});
}

Recording channel_of(Recording recording, uint32_t channel) {
    assert_true(channel < recording.info.channels);
    float *samples = scratch_samples(recording.frames);
    for (size_t i = 0; i < recording.frames; i++) {
        samples[i] = recording.samples[i * recording.info.channels + channel];
    }
    recording.samples = samples;
    recording.info.channels = 1;
    return recording;
}

void assert_near(double got, double wanted, double tolerance, const char *what) {
    if (!(fabs(got - wanted) <= tolerance)) {
        fail_msg("%s: %.9g is not within %g of %.9g", what, got, tolerance, wanted);
    }
}

void assert_part_of(Recording part, Recording whole, size_t first_frame) {
    size_t channels = whole.info.channels;
    assert_int_equal(part.info.channels, channels);
    assert_true(part.frames > 0 && first_frame + part.frames <= whole.frames);
    for (size_t i = 0; i < part.frames * channels; i++) {
        float got = part.samples[i], wanted = whole.samples[first_frame * channels + i];
        if (got != wanted || signbit(got) != signbit(wanted)) {
            fail_msg("%s: frame %zu is %.9g, not %.9g", part.score, first_frame + i / channels,
                     (double)got, (double)wanted);
        }
    }
}

void assert_same(Recording a, Recording b) {
    assert_int_equal(a.frames, b.frames);
    assert_part_of(a, b, 0);
}

double decibels(double level) {
    return 20 * log10(level + 1e-30);
}

static size_t sample_at(Recording recording, double seconds) {
    size_t frame = (size_t)lround(seconds * recording.info.rate_hz);
    assert_true(frame <= recording.frames);
    return frame * recording.info.channels;
}

double peak_between(Recording recording, double from_seconds, double to_seconds) {
    double peak = 0;
    size_t end = sample_at(recording, to_seconds);
    for (size_t i = sample_at(recording, from_seconds); i < end; i++) {
        peak = fmax(peak, fabsf(recording.samples[i]));
    }
    return peak;
}

double rms_between(Recording recording, double from_seconds, double to_seconds) {
    size_t first = sample_at(recording, from_seconds), end = sample_at(recording, to_seconds);
    double energy = 0;
    for (size_t i = first; i < end; i++) {
        energy += (double)recording.samples[i] * recording.samples[i];
    }
    return sqrt(energy / (double)(end - first));
}

static double kaiser_window(size_t i) {
    double x = 2.0 * (double)i / SPECTRUM_FRAMES - 1, term = 1, sum = 1;
    for (int k = 1; k < 40; k++) {
        term *= 100 * (1 - x * x) / (k * k); /* beta is 20 */
        sum += term;
    }
    return sum;
}

static void transform(double complex *out, const double *in, size_t count, size_t stride,
                      const double complex *turns) {
    if (count == 1) {
        *out = *in;
        return;
    }
    transform(out, in, count / 2, 2 * stride, turns);
    transform(out + count / 2, in + stride, count / 2, 2 * stride, turns);
    for (size_t i = 0; i < count / 2; i++) {
        double complex even = out[i], odd = out[i + count / 2] * turns[i * stride];
        out[i] = even + odd;
        out[i + count / 2] = even - odd;
    }
}

Spectrum spectrum_of(Recording recording, double from_seconds) {
    static double window[SPECTRUM_FRAMES], windowed[SPECTRUM_FRAMES], window_power;
    static double complex turns[SPECTRUM_FRAMES], bins[SPECTRUM_FRAMES];
    for (size_t i = window_power > 0 ? SPECTRUM_FRAMES : 0; i < SPECTRUM_FRAMES; i++) {
        window[i] = kaiser_window(i);
        window_power += window[i] * window[i];
        turns[i] = cexp(-TAU * I * (double)i / SPECTRUM_FRAMES);
    }
    size_t first = sample_at(recording, from_seconds);
    assert_true(recording.info.channels == 1 && first + SPECTRUM_FRAMES <= recording.frames);
    for (size_t i = 0; i < SPECTRUM_FRAMES; i++) {
        windowed[i] = recording.samples[first + i] * window[i];
    }
    transform(bins, windowed, SPECTRUM_FRAMES, 1, turns);
    /* Scaled so that the squares of a sine's bins add up to the square of its amplitude. */
    float *amplitudes = scratch_samples(SPECTRUM_BINS);
    for (size_t i = 0; i < SPECTRUM_BINS; i++) {
        amplitudes[i] = (float)(2 * cabs(bins[i]) / sqrt(window_power * SPECTRUM_FRAMES));
    }
    return (Spectrum){amplitudes, (double)recording.info.rate_hz / SPECTRUM_FRAMES};
}

static double amplitude_of_bins(Spectrum spectrum, long first, long end) {
    double power = 0;
    for (long i = first > 0 ? first : 0; i < end && i < SPECTRUM_BINS; i++) {
        power += (double)spectrum.amplitudes[i] * spectrum.amplitudes[i];
    }
    return sqrt(power);
}

double spectrum_amplitude(Spectrum spectrum, double hz) {
    long bin = lround(hz / spectrum.hz_per_bin);
    return amplitude_of_bins(spectrum, bin - SPECTRUM_LOBE_BINS, bin + SPECTRUM_LOBE_BINS + 1);
}

double spectrum_power_db(Spectrum spectrum, double low_hz, double high_hz) {
    return decibels(amplitude_of_bins(spectrum, lround(low_hz / spectrum.hz_per_bin),
                                      lround(high_hz / spectrum.hz_per_bin)));
}

double spectrum_strongest_between_harmonics(Spectrum spectrum, double hz, double width_hz,
                                            double limit_hz) {
    double strongest = 0;
    size_t looked_at = 0;
    for (size_t i = 0; (double)i * spectrum.hz_per_bin < limit_hz && i < SPECTRUM_BINS; i++) {
        double bin_hz = (double)i * spectrum.hz_per_bin;
        if (fabs(bin_hz - hz * round(bin_hz / hz)) >
            width_hz + SPECTRUM_LOBE_BINS * spectrum.hz_per_bin) {
            strongest = fmax(strongest, spectrum.amplitudes[i]);
            looked_at++;
        }
    }
    assert_true(looked_at > 0);
    /* A sine's highest bin holds 0.62 of its amplitude under this window. */
    return strongest / 0.62;
}
