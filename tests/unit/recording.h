/* Renders score text for the engine's tests, and measures the result. */
#ifndef TESTS_UNIT_RECORDING_H
#define TESTS_UNIT_RECORDING_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/text.h"
#include "base/vector.h"
#include "scorec.h"

#define TAU (2 * M_PI)
#define RATE 44100
/* Opens a score whose samples are the wave itself. */
#define BARE "master { bits float peaks clip } volume 1 declick 0s "
#define TEST(name) static void name(void **state __attribute__((unused)))

/* Its memory lasts as long as the test program. */
typedef struct Recording {
    const char *score;
    const float *samples; /* interleaved */
    size_t frames;
    scorec_info info; /* without the voices */
} Recording;

/* Strings are option values, or NULL. */
typedef struct Take {
    const char *from, *to, *solo, *stem, *threads, *seed;
    size_t block_frames; /* or 0 for all at once */
} Take;

Recording record(const char *format, ...) PRINTF_LIKE(1, 2);
Recording record_take(const char *score, Take take);
/* A mono recording of one side, or of a formula. */
Recording channel_of(Recording recording, uint32_t channel);
float *scratch_samples(size_t count);

void assert_near(double got, double wanted, double tolerance, const char *what);
/* `part` has the very bits of `whole` from `first_frame` on. */
void assert_part_of(Recording part, Recording whole, size_t first_frame);
void assert_same(Recording a, Recording b);

/* Every frame of a mono recording against `formula`, in which `t` is the time in seconds. */
#define ASSERT_FOLLOWS(recording, tolerance, formula)                                              \
    do {                                                                                           \
        Recording followed = (recording);                                                          \
        assert_true(followed.frames > 0);                                                          \
        for (size_t frame = 0; frame < followed.frames; frame++) {                                 \
            double t = (double)frame / followed.info.rate_hz, wanted = (formula);                  \
            if (!(fabs(followed.samples[frame] - wanted) <= (tolerance))) {                        \
                fail_msg("%s: %.7f at %.6f s, not %.7f", followed.score,                           \
                         (double)followed.samples[frame], t, wanted);                              \
            }                                                                                      \
        }                                                                                          \
    } while (0)

double decibels(double level);
double peak_between(Recording recording, double from_seconds, double to_seconds);
double rms_between(Recording recording, double from_seconds, double to_seconds);

enum {
    SPECTRUM_FRAMES = 16384,
    SPECTRUM_BINS = SPECTRUM_FRAMES / 2,
    SPECTRUM_LOBE_BINS = 8
};

/* Of a mono recording from `from_seconds`, under a window that leaks less than -150 dB. */
typedef struct Spectrum {
    const float *amplitudes;
    double hz_per_bin;
} Spectrum;

Spectrum spectrum_of(Recording recording, double from_seconds);
/* Of a sine near that frequency. */
double spectrum_amplitude(Spectrum spectrum, double hz);
double spectrum_power_db(Spectrum spectrum, double low_hz, double high_hz);
/* The strongest bin below `limit_hz` that is not within `width_hz` of a multiple of `hz`. */
double spectrum_strongest_between_harmonics(Spectrum spectrum, double hz, double width_hz,
                                            double limit_hz);

#endif
