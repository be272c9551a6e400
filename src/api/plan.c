/* Options meet a score: which frames and which voices. */
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "api/handles.h"
#include "base/log.h"
#include "score/extent.h"

enum {
    MAX_LISTED_VOICES = 24
};

/* ---- Voices ---- */

typedef struct Name {
    const char *bytes;
    size_t length;
} Name;

/* Takes the next name from a list with commas. `*list` becomes NULL after the last. */
static Name next_name(const char **list) {
    const char *start = *list + strspn(*list, " "), *end = start + strcspn(start, ",");
    *list = *end ? end + 1 : NULL;
    while (end > start && end[-1] == ' ') {
        end--;
    }
    return (Name){start, (size_t)(end - start)};
}

/* NULL for invalid UTF-8. The caller frees it. */
static char *fold(Name name) {
    utf8proc_uint8_t *folded = NULL;
    utf8proc_map((const utf8proc_uint8_t *)name.bytes, (utf8proc_ssize_t)name.length, &folded,
                 UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
    return (char *)folded;
}

static bool is_name_of(Name name, const char *voice) {
    char *given = fold(name), *own = fold((Name){voice, strlen(voice)});
    bool is_same = given && own && strcmp(given, own) == 0;
    free(given);
    free(own);
    return is_same;
}

static bool is_in_list(const char *list, const char *voice) {
    while (list) {
        if (is_name_of(next_name(&list), voice)) {
            return true;
        }
    }
    return false;
}

bool scorec_options_has_voice(const scorec_options *options, const char *voice) {
    options = options_or_default(options);
    return (!options->solo || is_in_list(options->solo, voice)) &&
           !is_in_list(options->mute, voice);
}

static bool has_voice(const Score *score, Name name) {
    for (size_t i = 0; i < score->voice_count; i++) {
        if (is_name_of(name, score->voices[i])) {
            return true;
        }
    }
    return false;
}

static bool check_names(Arena *arena, const Score *score, const char *list, scorec_log *log) {
    while (list) {
        Name name = next_name(&list);
        if (has_voice(score, name)) {
            continue;
        }
        Text voices = {.arena = arena};
        for (size_t i = 0; i < score->voice_count && i <= MAX_LISTED_VOICES; i++) {
            text_printf(&voices, " %s", i < MAX_LISTED_VOICES ? score->voices[i] : "...");
        }
        log_say(log, SCOREC_SEVERITY_ERROR, score->files[0], "there is no voice named '%.*s'",
                (int)name.length, name.bytes);
        log_help(log, "its voices are:%s", voices.bytes ? voices.bytes : " none");
        return false;
    }
    return true;
}

static bool choose_voices(Arena *arena, const scorec_options *options, const Score *score,
                          Selection *selection, scorec_log *log) {
    if (!options->solo && !options->mute && !options->stem) {
        return true;
    }
    if (!check_names(arena, score, options->solo, log) ||
        !check_names(arena, score, options->mute, log) ||
        !check_names(arena, score, options->stem, log)) {
        return false;
    }
    bool *is_chosen = ARENA_ARRAY(arena, bool, score->voice_count);
    for (size_t i = 0; i < score->voice_count; i++) {
        is_chosen[i] = scorec_options_has_voice(options, score->voices[i]) &&
                       (!options->stem || is_in_list(options->stem, score->voices[i]));
    }
    selection->voices = is_chosen;
    return true;
}

/* ---- The range ---- */

/* Held within the audio. `bars_later` is 1 for the end of a bar. */
static Frame bound_frame(const Score *score, Bound bound, int bars_later) {
    const Timeline *timeline = &score->timeline;
    double seconds = bound.seconds,
           end_seconds = (double)score->extent.frames / score->master.rate_hz;
    if (bound.kind == BOUND_CLOCK) {
        return seconds < end_seconds ? extent_frames(seconds, score->master.rate_hz)
                                     : score->extent.frames;
    }
    Fraction position = timeline_bar_start(timeline, bound.bar + bars_later);
    return fraction_is_valid(position) && timeline_seconds(timeline, position) < end_seconds
               ? timeline_frame(timeline, position, score->master.rate_hz)
               : score->extent.frames;
}

static bool is_missing_pickup(const Score *score, Bound bound) {
    return bound.kind == BOUND_BAR && bound.bar < score->timeline.metres[0].bar;
}

static void explain_length(const Score *score, scorec_log *log) {
    BarPlace end = timeline_bar_place(&score->timeline, score->length);
    double seconds = (double)score->extent.frames / score->master.rate_hz;
    log_help(log, "the music ends in bar %lld, and the audio at %ss",
             (long long)(end.bar - (end.beat == 1)), decimal_short(seconds, 3).digits);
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
    if (selection->first_frame < selection->end_frame || score->extent.frames == 0) {
        return true;
    }
    if (selection->first_frame == score->extent.frames) {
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
    *plan = (RenderPlan){.selection.end_frame = score->extent.frames,
                         .is_stem = options->stem,
                         .threads = options->threads,
                         .progress = options->progress};
    bool is_valid = choose_range(options, score, &plan->selection, log) &&
                    choose_voices(arena, options, score, &plan->selection, log);
    return is_valid ? SCOREC_OK : SCOREC_ERROR_USAGE;
}
