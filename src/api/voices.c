/* Choosing a score's voices by name, for solo, mute and stems. */
#include <string.h>

#include "api/handles.h"
#include "base/interner.h"
#include "base/log.h"
#include "base/unicode.h"

enum {
    MAX_LISTED_VOICES = 24
};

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

bool options_choose_voices(Arena *arena, const scorec_options *options, const Score *score,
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
