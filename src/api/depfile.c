/* What outputs depend on, as rules for Make and Ninja. */
#include <string.h>

#include "api/call.h"
#include "base/file.h"
#include "base/interner.h"
#include "base/log.h"
#include "base/output.h"

typedef struct Depfile {
    const char *path;
    Text rules, empty_rules;
    Interner has_empty_rule;
    const char *unwritable_name; /* the first, or NULL */
} Depfile;

/* Make has no escape for these, or reads them as a home folder or an archive's member. */
static bool make_can_read(const char *name) {
    size_t length = strlen(name);
    return length && !strpbrk(name, "\n\r\t;=|\\") && name[0] != '~' &&
           !(name[length - 1] == ')' && strchr(name, '('));
}

/* `%` is special only in a target. */
static void add_name(Depfile *depfile, Text *text, const char *name, bool is_target) {
    if (!depfile->unwritable_name && !make_can_read(name)) {
        depfile->unwritable_name = name;
    }
    for (const char *at = name; *at; at++) {
        bool is_escaped = strchr(" #:*?[", *at) || (is_target && *at == '%');
        text_add(text, is_escaped ? "\\" : *at == '$' ? "$" : "");
        text_add_bytes(text, at, 1);
    }
}

/* Each file that the score names also gets an empty rule, so that Make goes on when it is gone. */
static void add_rules(Depfile *depfile, scorec_target target) {
    const scorec_info *info = &target.score->info;
    add_name(depfile, &depfile->rules, target.path, true);
    text_add(&depfile->rules, ":");
    for (size_t i = 0; i < info->input_count; i++) {
        const char *input = info->inputs[i];
        text_add(&depfile->rules, " ");
        add_name(depfile, &depfile->rules, input, false);
        if (input != target.score->score.files[0] &&
            interner_find(&depfile->has_empty_rule, input, strlen(input)) == INTERNER_ABSENT) {
            interner_add(&depfile->has_empty_rule, input, strlen(input));
            add_name(depfile, &depfile->empty_rules, input, true);
            text_add(&depfile->empty_rules, ":\n");
        }
    }
    text_add(&depfile->rules, "\n");
}

static scorec_status write_rules(Depfile *depfile, const scorec_target *targets, size_t count,
                                 scorec_log *log) {
    for (size_t i = 0; i < count; i++) {
        if (score_guard_inputs(&targets[i].score->score, depfile->path, log) != SCOREC_OK) {
            return SCOREC_ERROR_USAGE;
        }
        if (file_is_same(targets[i].path, depfile->path)) {
            return log_fail(log, SCOREC_ERROR_USAGE, depfile->path,
                            "the depfile would replace the output '%s'", targets[i].path);
        }
        add_rules(depfile, targets[i]);
    }
    if (depfile->unwritable_name) {
        log_fail(log, SCOREC_ERROR_USAGE, depfile->path, "a Make rule cannot name '%s'",
                 depfile->unwritable_name);
        log_help(log, "use a name with no ; = | \\ tab or line break, no ~ first and no ) last");
        return SCOREC_ERROR_USAGE;
    }
    text_add(&depfile->rules, text_string(&depfile->empty_rules));
    return output_save((Destination){.path = depfile->path}, depfile->rules.bytes,
                       depfile->rules.length, log);
}

static scorec_status write_in(Arena *arena, const char *path, const scorec_target *targets,
                              size_t count, scorec_log *log) {
    if (setjmp(*arena_recovery(arena))) {
        return log_out_of_memory(log);
    }
    Depfile depfile = {path, {.arena = arena}, {.arena = arena}, {.arena = arena}, NULL};
    return write_rules(&depfile, targets, count, log);
}

scorec_status scorec_depfile_write(const char *path, const scorec_target *targets, size_t count,
                                   scorec_log *log) {
    ApiCall call;
    api_enter(&call, NULL);
    Arena *arena = arena_new();
    scorec_status status =
        arena ? write_in(arena, path, targets, count, log) : log_out_of_memory(log);
    arena_free(arena);
    return api_leave(&call, status);
}
