#include "api/overload.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"
#include "base/portable_math.h"
#include "score/audio_length.h"
#include "score/lookup.h"

typedef struct MomentText {
    char text[256];
} MomentText;

static MomentText describe_moment(const scorec_score *compiled, Frame frame) {
    const Score *score = &compiled->score;
    MomentText moment;
    Decimal seconds = decimal_short((double)frame / score->master.rate_hz, 3);
    LoopSpan loop = score_loop_span(score);
    if (loop.frames && frame > loop.start_frame) {
        frame = loop.start_frame + (frame - loop.start_frame) % loop.frames;
    }
    if (frame < timeline_frame(&score->timeline, score->length, score->master.rate_hz)) {
        snprintf(moment.text, sizeof moment.text, "%ss, in bar %lld", seconds.digits,
                 (long long)score_bar_at(score, frame));
    } else {
        snprintf(moment.text, sizeof moment.text, "%ss, after the last bar", seconds.digits);
    }
    if (compiled->pattern) {
        size_t length = strlen(moment.text);
        snprintf(moment.text + length, sizeof moment.text - length, " of the pattern '%s'",
                 compiled->pattern);
    }
    return moment;
}

static Decimal rounded_up(double db) {
    return decimal_fixed(ceil(10 * db) / 10, 1);
}

/* A compressor passes on as little as 1/ratio of a change, until its input is below the ceiling. */
static double reduction_needed_db(const Master *master, RenderOverload overload, double ceiling) {
    double excess = portable_db_from_level(overload.peak / ceiling);
    if (overload.compressor_input_peak == 0) {
        return excess;
    }
    return fmin(excess * master->compressor.ratio,
                portable_db_from_level(overload.compressor_input_peak / ceiling));
}

/* A flag overrides the master block, so after one the remedy is a flag too. */
static const char *remedy(OverloadOutcome outcome, const AudioFormat *format,
                          const scorec_options *options) {
    if (options->stem) {
        return format->coding == CODING_PLAIN ? "--bits float" : "--format wav --bits float";
    }
    if (outcome == OVERLOAD_LIMITED) {
        return options->overrides.has_peaks ? "--peaks normalize"
                                            : "'peaks normalize' in the master block";
    }
    return options->overrides.has_peaks ? "--peaks limit or --peaks normalize"
                                        : "'peaks limit' or 'peaks normalize' in the master block";
}

typedef struct CostText {
    char text[128];
} CostText;

static CostText describe_cost(const Master *master, RenderLoudness loudness) {
    CostText cost = {""};
    if (isfinite(loudness.lufs)) {
        snprintf(cost.text, sizeof cost.text, "; that costs %s LU, leaving %s LUFS",
                 decimal_fixed(fmax(master->loudness.lufs - loudness.lufs, 0), 1).digits,
                 decimal_fixed(loudness.lufs, 1).digits);
    }
    return cost;
}

static void add_help(const Master *master, RenderOverload overload, OverloadOutcome outcome,
                     const AudioFormat *format, const scorec_options *options, scorec_log *log) {
    bool is_limited = outcome == OVERLOAD_LIMITED;
    double ceiling = is_limited ? master->peaks.ceiling : 1;
    const char *lead = is_limited ? "to do without it, " : "";
    if (master->loudness.is_on && !options->stem) {
        /* Any change of volume would only be scaled away. */
        double lufs = master->loudness.lufs - portable_db_from_level(overload.peak / ceiling);
        log_help(log, "%slower the loudness to %slufs%s", lead,
                 decimal_fixed(floor(10 * lufs) / 10, 1).digits,
                 is_limited                     ? ""
                 : options->overrides.has_peaks ? ", or use --peaks limit"
                                                : ", or use 'peaks limit' in the master block");
        return;
    }
    log_help(log, "%slower the volume by %sdb%s or use %s", lead,
             rounded_up(reduction_needed_db(master, overload, ceiling)).digits,
             is_limited ? "" : ",", remedy(outcome, format, options));
}

scorec_status overload_report(const scorec_score *compiled, const Renderer *renderer,
                              OverloadOutcome outcome, const AudioFormat *format,
                              const scorec_options *options, scorec_log *log) {
    const Master *master = &compiled->score.master;
    const char *file = compiled->score.files[0], *stem = options->stem;
    RenderOverload overload = renderer_overload(renderer);
    RenderLoudness loudness = renderer_loudness(renderer);
    if (loudness.is_silent) {
        log_say(log, SCOREC_SEVERITY_NOTE, file,
                "the %s%s has no loudness to measure, so its level is left as it is",
                compiled->pattern ? "pattern " : "audio",
                compiled->pattern ? compiled->pattern : "");
    }
    if (overload.peak == 0 || outcome == OVERLOAD_KEPT) {
        return SCOREC_OK;
    }
    MomentText moment = describe_moment(compiled, overload.first_frame);
    double ceiling = outcome == OVERLOAD_LIMITED ? master->peaks.ceiling : 1;
    Decimal excess = rounded_up(portable_db_from_level(overload.peak / ceiling));
    CostText cost = describe_cost(master, loudness);
    bool is_error = outcome == OVERLOAD_CLIPPED && options->is_strict;
    if (outcome == OVERLOAD_LIMITED) {
        log_say(log, SCOREC_SEVERITY_NOTE, file, "the limiter takes off up to %s dB, first at %s%s",
                excess.digits, moment.text, cost.text);
    } else {
        log_say(log, is_error ? SCOREC_SEVERITY_ERROR : SCOREC_SEVERITY_WARNING, file,
                "the %s%s clips by up to %s dB, first at %s", stem ? "stem " : "audio",
                stem ? stem : "", excess.digits, moment.text);
    }
    add_help(master, overload, outcome, format, options, log);
    return is_error ? SCOREC_ERROR_SCORE : SCOREC_OK;
}
