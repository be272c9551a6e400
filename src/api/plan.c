/* Resolves the options' range and voice names against a score. */
#include <string.h>

#include "api/handles.h"
#include "base/interner.h"
#include "base/log.h"
#include "base/unicode.h"
#include "score/audio_length.h"

enum {
    MAX_LISTED_VOICES = 24
};

/* ---- Voices ---- */

ListItem list_next(const char **list) {
    const char *start = *list + strspn(*list, " "), *end = start + strcspn(start, ",");
    *list = *end ? end + 1 : NULL;
    while (end > start && end[-1] == ' ') {
        end--;
    }
    return (ListItem){start, (size_t)(end - start)};
}

static uint32_t add_name(Interner *set, ListItem name) {
    const char *folded = unicode_fold(set->arena, name.bytes, name.length);
    return interner_add(set, folded, strlen(folded));
}

static Interner name_set(Arena *arena, const char *list) {
    Interner set = {.arena = arena};
    while (list) {
        add_name(&set, list_next(&list));
    }
    return set;
}

static bool is_in_set(const Interner *set, const char *folded) {
    return interner_find(set, folded, strlen(folded)) != INTERNER_ABSENT;
}

static bool passes_solo_and_mute(Arena *arena, const scorec_options *options, const char *voice) {
    if (setjmp(*arena_recovery(arena))) {
        return false;
    }
    Interner solo = name_set(arena, options->solo), mute = name_set(arena, options->mute);
    const char *folded = unicode_fold(arena, voice, strlen(voice));
    return (!options->solo || is_in_set(&solo, folded)) && !is_in_set(&mute, folded);
}

bool scorec_options_has_voice(const scorec_options *options, const char *voice) {
    Arena *arena = arena_new();
    bool has_voice = arena && passes_solo_and_mute(arena, options_or_default(options), voice);
    arena_free(arena);
    return has_voice;
}

static bool check_names(Arena *arena, const Score *score, const char *list, scorec_log *log) {
    Interner known = {.arena = arena};
    for (size_t i = 0; list && i < score->voice_count; i++) {
        interner_add(&known, score->voices[i], strlen(score->voices[i]));
    }
    while (list) {
        ListItem name = list_next(&list);
        if (add_name(&known, name) < score->voice_count) {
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

/* A flag for each path: whether the list names its voice or one around it. */
static bool *paths_within(Arena *arena, const Score *score, const char *list) {
    Interner names = name_set(arena, list);
    bool *is_within = ARENA_ARRAY(arena, bool, score->path_count + 1);
    for (size_t i = 0; i < score->path_count; i++) {
        VoicePath path = score->paths[i];
        is_within[i] = is_in_set(&names, score->voices[path.voice]) ||
                       (path.parent != NO_VOICE_PATH && is_within[path.parent]);
    }
    return is_within;
}

static bool *paths_chosen(Arena *arena, const Score *score, const scorec_options *options) {
    bool *is_chosen = paths_within(arena, score, options->solo);
    const bool *is_muted = paths_within(arena, score, options->mute);
    for (size_t i = 0; i < score->path_count; i++) {
        is_chosen[i] = (is_chosen[i] || !options->solo) && !is_muted[i];
    }
    return is_chosen;
}

/* A flag for each voice: whether it only holds other voices, and has no note of its own. */
static bool *find_groups(Arena *arena, const Score *score) {
    bool *is_group = ARENA_ARRAY(arena, bool, score->voice_count + 1);
    for (size_t i = 0; i < score->path_count; i++) {
        if (score->paths[i].parent != NO_VOICE_PATH) {
            is_group[score->paths[score->paths[i].parent].voice] = true;
        }
    }
    for (size_t i = 0; i < score->note_count; i++) {
        is_group[score->notes[i].style->voice] = false;
    }
    return is_group;
}

/* A stem holds a voice's own notes, so that the stems sum to the mix. That of a group holds its
 * members'. */
static void keep_stem(Arena *arena, const Score *score, const char *stem, bool *is_chosen) {
    Interner names = name_set(arena, stem);
    const bool *is_group = find_groups(arena, score);
    bool *is_in_group = ARENA_ARRAY(arena, bool, score->path_count + 1);
    for (size_t i = 0; i < score->path_count; i++) {
        VoicePath path = score->paths[i];
        bool is_named = is_in_set(&names, score->voices[path.voice]);
        is_in_group[i] = (is_named && is_group[path.voice]) ||
                         (path.parent != NO_VOICE_PATH && is_in_group[path.parent]);
        is_chosen[i] &= is_named || is_in_group[i];
    }
}

static bool has_stem(Arena *arena, const Score *score, const scorec_options *options,
                     size_t voice) {
    if (setjmp(*arena_recovery(arena))) {
        return true; /* writing it will report the lack of memory */
    }
    const bool *is_chosen = paths_chosen(arena, score, options);
    for (size_t i = 0; i < score->path_count; i++) {
        if (is_chosen[i] && score->paths[i].voice == voice) {
            return !find_groups(arena, score)[voice];
        }
    }
    return false;
}

bool scorec_score_has_stem(const scorec_score *score, size_t voice, const scorec_options *options) {
    Arena *arena = arena_new();
    bool is_wanted = !arena || has_stem(arena, &score->score, options_or_default(options), voice);
    arena_free(arena);
    return is_wanted;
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
    bool *is_chosen = paths_chosen(arena, score, options);
    if (options->stem) {
        keep_stem(arena, score, options->stem, is_chosen);
    }
    selection->paths = is_chosen;
    return true;
}

/* ---- The range ---- */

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
                    choose_voices(arena, options, score, &plan->selection, log);
    return is_valid ? SCOREC_OK : SCOREC_ERROR_USAGE;
}
