/* Which bars sound different, and in what way. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/portable_math.h"
#include "snapshot/comparison.h"
#include "snapshot/words.h"

/* In tenths of a decibel. A difference under either floor passes whatever its ratio. */
enum {
    TOLERANCE = 5,
    ABSOLUTE_FLOOR = -800,
    FLOOR_UNDER_THE_BAR = 500
};

const char SOUND_TOLERANCE[] = "0.5 dB in level and in each octave";

/* The smallest changes that are described. Rounding in the fingerprints can cause smaller ones. */
static const double NOTABLE_DB = 0.095, NOTABLE_OCTAVES = 0.02, NOTABLE_BALANCE = 0.02;

static double amplitude(int level) {
    return level <= LEVEL_SILENT ? 0 : portable_level_from_db(level / 10.0);
}

static bool levels_agree(DeciDb a, DeciDb b, double floor) {
    return abs(a - b) <= TOLERANCE || fabs(amplitude(a) - amplitude(b)) <= floor;
}

static bool are_close(const Fingerprint *old, const Fingerprint *actual) {
    int masked = (old->left > old->right ? old->left : old->right) - FLOOR_UNDER_THE_BAR;
    double floor = amplitude(masked > ABSOLUTE_FLOOR ? masked : ABSOLUTE_FLOOR);
    bool agree = levels_agree(old->left, actual->left, floor) &&
                 levels_agree(old->right, actual->right, floor);
    for (size_t band = 0; agree && band < FINGERPRINT_MAX_BANDS; band++) {
        agree = levels_agree(old->bands[band], actual->bands[band], floor);
    }
    return agree;
}

static bool are_equal(const Fingerprint *old, const Fingerprint *actual) {
    return old->hash == actual->hash && old->left == actual->left && old->right == actual->right &&
           memcmp(old->bands, actual->bands, sizeof old->bands) == 0;
}

/* Power and spectral centroid, summed over consecutive bars. */
typedef struct SpectrumSummary {
    double left_power, right_power;
    double band_amplitude, octave_moment; /* their ratio is the centroid, in octaves */
} SpectrumSummary;

static void add_bar(SpectrumSummary *summary, const Fingerprint *fingerprint) {
    double left = amplitude(fingerprint->left), right = amplitude(fingerprint->right);
    summary->left_power += left * left;
    summary->right_power += right * right;
    for (int band = 0; band < FINGERPRINT_MAX_BANDS; band++) {
        summary->band_amplitude += amplitude(fingerprint->bands[band]);
        summary->octave_moment += amplitude(fingerprint->bands[band]) * band;
    }
}

static double power(const SpectrumSummary *summary) {
    return summary->left_power + summary->right_power;
}

static double balance(const SpectrumSummary *summary) {
    return (summary->right_power - summary->left_power) / power(summary);
}

static double octaves_brighter(const SpectrumSummary *old, const SpectrumSummary *actual) {
    if (old->band_amplitude == 0 || actual->band_amplitude == 0) {
        return 0;
    }
    return actual->octave_moment / actual->band_amplitude -
           old->octave_moment / old->band_amplitude;
}

static void describe(Text *text, const SpectrumSummary *old, const SpectrumSummary *actual) {
    if (power(old) == 0 || power(actual) == 0) {
        text_add(text, power(old) > 0 ? " (now silent)" : power(actual) > 0 ? " (was silent)" : "");
        return;
    }
    double db = portable_db_from_level(power(actual) / power(old)) / 2;
    double octaves = octaves_brighter(old, actual), shift = balance(actual) - balance(old);
    if (fabs(db) >= NOTABLE_DB) {
        text_printf(text, " (%s dB %s", decimal_fixed(fabs(db), 1).digits,
                    db > 0 ? "louder" : "quieter");
    } else {
        text_add(text, " (as loud");
    }
    if (fabs(octaves) >= NOTABLE_OCTAVES) {
        text_add(text, octaves > 0 ? ", brighter" : ", darker");
    }
    if (fabs(shift) >= NOTABLE_BALANCE) {
        text_add(text, shift > 0 ? ", further right" : ", further left");
    }
    text_add(text, ")");
}

/* Bars that differ, with none between them but silent ones. */
typedef struct ChangedBars {
    bool is_open;
    BarSpan bars;
    SpectrumSummary old, actual;
} ChangedBars;

static void close_run(Comparison *comparison, ChangedBars *run, const char *voice) {
    if (run->is_open) {
        words_add_subject(&comparison->line, voice);
        text_add(&comparison->line, ", ");
        words_add_bars(&comparison->line, run->bars.first, run->bars.last);
        text_add(&comparison->line, voice ? ": same notes, different sound" : ": different sound");
        describe(&comparison->line, &run->old, &run->actual);
        comparison_report(comparison, NULL);
    }
    *run = (ChangedBars){0};
}

static int64_t bar_at(const BarFingerprints *fingerprints, size_t index) {
    return index < fingerprints->count ? fingerprints->bars[index].bar : INT64_MAX;
}

void compare_sound(Comparison *comparison, const BarFingerprints *old,
                   const BarFingerprints *actual, const BarSpans *explained, const char *voice) {
    const Fingerprint silence = fingerprint_of_silence();
    ChangedBars run = {0};
    for (size_t i = 0, j = 0, span = 0;;) {
        int64_t bar = bar_at(old, i) < bar_at(actual, j) ? bar_at(old, i) : bar_at(actual, j);
        if (bar >= comparison->end_bar) {
            break;
        }
        const Fingerprint *was = bar_at(old, i) == bar ? &old->bars[i++].fingerprint : &silence;
        const Fingerprint *now =
            bar_at(actual, j) == bar ? &actual->bars[j++].fingerprint : &silence;
        while (span < explained->count && explained->items[span].last < bar) {
            span++;
        }
        if ((span < explained->count && explained->items[span].first <= bar) ||
            (comparison->is_exact ? are_equal(was, now) : are_close(was, now))) {
            close_run(comparison, &run, voice);
            continue;
        }
        run.bars = (BarSpan){run.is_open ? run.bars.first : bar, bar};
        run.is_open = true;
        add_bar(&run.old, was);
        add_bar(&run.actual, now);
    }
    close_run(comparison, &run, voice);
}
