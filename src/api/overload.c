#include "api/overload.h"

#include <math.h>
#include <stdio.h>

#include "base/log.h"
#include "base/portable_math.h"
#include "score/audio_length.h"
#include "score/lookup.h"

typedef struct MomentText {
    char text[96];
} MomentText;

static MomentText describe_moment(const Score *score, Frame frame) {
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
    return moment;
}

/* Rounded up, so that lowering the level by this much is enough. */
static Decimal excess_db(double peak, double ceiling) {
    return decimal_fixed(ceil(10 * portable_db_from_level(peak / ceiling)) / 10, 1);
}

scorec_status overload_report(const Score *score, RenderOverload overload, OverloadOutcome outcome,
                              const char *stem, bool is_strict, scorec_log *log) {
    if (overload.peak == 0 || outcome == OVERLOAD_KEPT) {
        return SCOREC_OK;
    }
    const char *file = score->files[0];
    MomentText moment = describe_moment(score, overload.first_frame);
    if (outcome == OVERLOAD_LIMITED) {
        Decimal excess = excess_db(overload.peak, score->master.peaks.ceiling);
        log_say(log, SCOREC_SEVERITY_NOTE, file, "the limiter takes off up to %s dB, first at %s",
                excess.digits, moment.text);
        log_help(log, "to do without it, lower the volume by %sdb or use 'peaks normalize'",
                 excess.digits);
        return SCOREC_OK;
    }
    Decimal excess = excess_db(overload.peak, 1);
    log_say(log, is_strict ? SCOREC_SEVERITY_ERROR : SCOREC_SEVERITY_WARNING, file,
            "the %s%s clips by up to %s dB, first at %s", stem ? "stem " : "audio",
            stem ? stem : "", excess.digits, moment.text);
    log_help(log, "lower the volume by %sdb, or use %s", excess.digits,
             stem ? "--bits float" : "'peaks limit' or 'peaks normalize'");
    return is_strict ? SCOREC_ERROR_SCORE : SCOREC_OK;
}
