#include "cli/check/cases.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "cli/system/paths.h"
#include "cli/system/xalloc.h"

/* The folders on the way down, so that a symbolic link to one of them is not followed. */
typedef struct Ancestor {
    struct stat facts;
    const struct Ancestor *parent;
} Ancestor;

CheckCase *check_cases_add(CheckCases *cases, const char *path) {
    if (cases->count == cases->capacity) {
        cases->capacity = 2 * cases->capacity + 16;
        cases->items = require_memory(realloc(cases->items, cases->capacity * sizeof(CheckCase)));
    }
    cases->items[cases->count] = (CheckCase){.path = string_format("%s", path)};
    return &cases->items[cases->count++];
}

void check_case_fail(CheckCase *item, ExitStatus status, const char *problem, const char *help) {
    item->status = status;
    item->problem = string_format("%s", problem);
    item->help = help;
}

static bool ends_with(const char *text, const char *ending) {
    size_t length = strlen(text), wanted = strlen(ending);
    return length >= wanted && strcasecmp(text + length - wanted, ending) == 0;
}

bool check_takes_name(const char *path) {
    return ends_with(path, ".sc") || ends_with(path, ".sc" SNAPSHOT_EXTENSION);
}

/* A snapshot stands for its score. */
static void add_file(CheckCases *cases, const char *path) {
    if (!ends_with(path, SNAPSHOT_EXTENSION)) {
        check_cases_add(cases, path);
        return;
    }
    char *score = string_format("%.*s", (int)(strlen(path) - strlen(SNAPSHOT_EXTENSION)), path);
    struct stat facts;
    if (lstat(score, &facts) == 0 || lstat(path, &facts) != 0) {
        check_cases_add(cases, score);
    } else {
        check_case_fail(check_cases_add(cases, path), STATUS_FAULT, "this snapshot's score is gone",
                        "restore the score, or delete the snapshot");
    }
    free(score);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

/* Unlike alphasort, the same in every locale. */
static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static void search(CheckCases *cases, const char *folder, const Ancestor *parent) {
    Ancestor self = {.parent = parent};
    bool is_there = stat(folder, &self.facts) == 0;
    for (const Ancestor *above = parent; above; above = above->parent) {
        if (above->facts.st_dev == self.facts.st_dev && above->facts.st_ino == self.facts.st_ino) {
            return;
        }
    }
    struct dirent **entries = NULL;
    int count = is_there ? scandir(folder, &entries, is_visible, by_name) : -1;
    if (count < 0) {
        char *problem = string_format("cannot search the folder: %s", strerror(errno));
        check_case_fail(check_cases_add(cases, folder), STATUS_FILE, problem, NULL);
        free(problem);
    }
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        char *path = strcmp(folder, ".") == 0 ? string_format("%s", name) : path_join(folder, name);
        if (path_is_folder(path)) {
            search(cases, path, &self);
        } else if (check_takes_name(path)) {
            add_file(cases, path);
        }
        free(path);
        free(entries[i]);
    }
    free(entries);
}

static void free_case(CheckCase *item) {
    free(item->path);
    free(item->problem);
    scorec_log_free(item->log);
}

static int by_path_then_order(const void *left, const void *right) {
    const CheckCase *a = *(CheckCase *const *)left, *b = *(CheckCase *const *)right;
    int order = strcmp(a->path, b->path);
    return order ? order : (a > b) - (a < b);
}

static void drop_repeats(CheckCases *cases) {
    CheckCase **sorted = require_memory(calloc(cases->count + 1, sizeof *sorted));
    for (size_t i = 0; i < cases->count; i++) {
        sorted[i] = &cases->items[i];
    }
    qsort(sorted, cases->count, sizeof *sorted, by_path_then_order);
    for (size_t i = cases->count; i > 1; i--) {
        if (strcmp(sorted[i - 1]->path, sorted[i - 2]->path) == 0) {
            free_case(sorted[i - 1]);
            sorted[i - 1]->path = NULL;
        }
    }
    free(sorted);
    size_t kept = 0;
    for (size_t i = 0; i < cases->count; i++) {
        if (cases->items[i].path) {
            cases->items[kept++] = cases->items[i];
        }
    }
    cases->count = kept;
}

CheckCases check_cases_find(char *const *paths, size_t path_count) {
    CheckCases cases = {0};
    for (size_t i = 0; i < path_count; i++) {
        if (path_is_folder(paths[i])) {
            search(&cases, paths[i], NULL);
        } else {
            add_file(&cases, paths[i]);
        }
    }
    drop_repeats(&cases);
    return cases;
}

CheckTotals check_cases_total(const CheckCases *cases) {
    CheckTotals totals = {0};
    for (size_t i = 0; i < cases->count; i++) {
        totals.failed += cases->items[i].status != STATUS_SUCCESS;
        totals.unchanged += cases->items[i].is_unchanged;
        totals.skipped += cases->items[i].is_skipped;
    }
    totals.passed = cases->count - totals.failed - totals.skipped;
    return totals;
}

void check_cases_free(CheckCases *cases) {
    for (size_t i = 0; i < cases->count; i++) {
        free_case(&cases->items[i]);
    }
    free(cases->items);
}

void check_case_print(FILE *stream, const CheckCase *item) {
    report_log(stream, item->log);
    if (item->problem) {
        report_diagnostic(stream, &(scorec_diagnostic){.severity = SCOREC_SEVERITY_ERROR,
                                                       .file = item->path,
                                                       .message = item->problem,
                                                       .help = item->help});
    }
}
