/* Choosing a score's patterns by name. */
#include <string.h>

#include "api/call.h"
#include "base/log.h"
#include "base/suggest.h"
#include "base/unicode.h"

enum {
    MAX_LISTED_PATTERNS = 24
};

static const char *after_character(const char *text) {
    do {
        text++;
    } while ((*text & 0xC0) == 0x80);
    return text;
}

/* Unlike fnmatch, the same in every locale. After a mismatch the last `*` takes one more. */
static bool wildcard_matches(const char *wanted, const char *name) {
    const char *after_star = NULL, *star_end = name;
    while (*name) {
        if (*wanted == '*') {
            after_star = ++wanted;
            star_end = name;
        } else if (*wanted == '?' || *wanted == *name) {
            name = *wanted++ == '?' ? after_character(name) : name + 1;
        } else if (after_star) {
            wanted = after_star;
            name = star_end = after_character(star_end);
        } else {
            return false;
        }
    }
    return !wanted[strspn(wanted, "*")];
}

static scorec_status report_no_match(Arena *arena, const Score *score, const char *wanted,
                                     scorec_log *log) {
    Suggestion suggestion = {.word = wanted};
    Text names = {.arena = arena};
    for (size_t i = 0; i < score->pattern_count; i++) {
        suggestion_offer(&suggestion, score->patterns[i]);
        if (i <= MAX_LISTED_PATTERNS) {
            text_printf(&names, " %s", i < MAX_LISTED_PATTERNS ? score->patterns[i] : "...");
        }
    }
    log_say(log, SCOREC_SEVERITY_ERROR, score->files[0], "there is no pattern named '%s'", wanted);
    if (suggestion.best) {
        log_help(log, "did you mean '%s'?", suggestion.best);
    } else {
        log_help(log, "its patterns are:%s", names.bytes ? names.bytes : " none");
    }
    return SCOREC_ERROR_USAGE;
}

static scorec_status match_list(Arena *arena, const Score *score, const char *list, bool *is_chosen,
                                scorec_log *log) {
    for (size_t i = 0; i < score->pattern_count; i++) {
        is_chosen[i] = false;
    }
    while (list) {
        ListItem item = list_next(&list);
        const char *wanted = unicode_fold(arena, item.bytes, item.length);
        bool is_found = false;
        for (size_t i = 0; i < score->pattern_count; i++) {
            if (wildcard_matches(wanted, score->patterns[i])) {
                is_chosen[i] = is_found = true;
            }
        }
        if (!is_found) {
            return report_no_match(arena, score, wanted, log);
        }
    }
    return SCOREC_OK;
}

static scorec_status match_in(Arena *arena, const Score *score, const char *list, bool *is_chosen,
                              scorec_log *log) {
    if (setjmp(*arena_recovery(arena))) {
        return log_out_of_memory(log);
    }
    return match_list(arena, score, list, is_chosen, log);
}

scorec_status scorec_score_match_patterns(const scorec_score *score, const char *names,
                                          bool *is_chosen, scorec_log *log) {
    ApiCall call;
    api_enter(&call, NULL);
    Arena *arena = arena_new();
    scorec_status status =
        arena ? match_in(arena, &score->score, names, is_chosen, log) : log_out_of_memory(log);
    arena_free(arena);
    return api_leave(&call, status);
}
