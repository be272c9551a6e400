/* Resolves the options' range against a score, and makes the plan for rendering it. */
#include "api/handles.h"
#include "base/log.h"
#include "score/audio_length.h"

/* Held within the audio. `bars_later` is 1 for the end of a bar. */
static Frame bound_frame(const Score *score, Bound bound, int bars_later) {
    const Timeline *timeline = &score->timeline;
    double seconds = bound.seconds,
           end_seconds = (double)score->audio_length.frames / score->master.rate_hz;
    if (bound.kind == BOUND_CLOCK) {
        return seconds < end_seconds ? frames_from_seconds(seconds, score->master.rate_hz)
                                     : score->audio_length.frames;
    }
    Fraction position = timeline_bar_start(timeline, bound.bar + bars_later);
    return fraction_is_valid(position) && timeline_seconds(timeline, position) < end_seconds
               ? timeline_frame(timeline, position, score->master.rate_hz)
               : score->audio_length.frames;
}

static bool is_missing_pickup(const Score *score, Bound bound) {
    return bound.kind == BOUND_BAR && bound.bar < score->timeline.metres[0].bar;
}

int64_t score_last_bar(const Score *score) {
    BarPlace end = timeline_bar_place(&score->timeline, score->length);
    return frame_max(end.bar - (end.beat == 1), 0);
}

static void explain_length(const Score *score, scorec_log *log) {
    double seconds = (double)score->audio_length.frames / score->master.rate_hz;
    log_help(log, "the music ends in bar %lld, and the audio at %ss",
             (long long)score_last_bar(score), decimal_short(seconds, 3).digits);
}

static bool choose_range(const scorec_options *options, const Score *score, Selection *selection,
                         scorec_log *log) {
    const char *file = score->files[0];
    if (is_missing_pickup(score, options->from) || is_missing_pickup(score, options->to)) {
        log_say(log, SCOREC_SEVERITY_ERROR, file, "there is no bar 0, since there is no pickup");
        log_help(log, "bars count from 1; the very start is also 0s");
        return false;
    }
    if (options->from.kind != BOUND_NONE) {
        selection->first_frame = bound_frame(score, options->from, 0);
    }
    if (options->to.kind != BOUND_NONE) {
        selection->end_frame = bound_frame(score, options->to, 1);
    }
    if (selection->first_frame < selection->end_frame || score->audio_length.frames == 0) {
        return true;
    }
    if (selection->first_frame == score->audio_length.frames) {
        log_say(log, SCOREC_SEVERITY_ERROR, file, "--from is past the end");
        explain_length(score, log);
    } else {
        log_say(log, SCOREC_SEVERITY_ERROR, file, "the range is empty: --to must come after %s",
                options->from.kind == BOUND_NONE ? "the start" : "--from");
    }
    return false;
}

scorec_status options_plan(Arena *arena, const scorec_options *options, const Score *score,
                           RenderPlan *plan, scorec_log *log) {
    options = options_or_default(options);
    *plan = (RenderPlan){.selection.end_frame = score->audio_length.frames,
                         .is_stem = options->stem,
                         .threads = options->threads,
                         .progress = options->progress};
    bool is_valid = choose_range(options, score, &plan->selection, log) &&
                    options_choose_voices(arena, options, score, &plan->selection, log);
    return is_valid ? SCOREC_OK : SCOREC_ERROR_USAGE;
}
