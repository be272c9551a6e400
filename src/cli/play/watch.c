#include "cli/play/watch.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/system/xalloc.h"

/* All zero for a file that is not there. */
typedef struct FileState {
    int64_t inode, size, changed_seconds, changed_nanoseconds;
} FileState;

typedef struct WatchedFile {
    char *path;
    FileState state;
} WatchedFile;

/* The time of the last change of any kind, which no program can set back. */
static FileState state_of(const char *path) {
    struct stat file;
    if (stat(path, &file) != 0) {
        return (FileState){0};
    }
#ifdef __APPLE__
    int64_t nanoseconds = file.st_ctimensec;
#else
    int64_t nanoseconds = file.st_ctim.tv_nsec;
#endif
    return (FileState){(int64_t)file.st_ino, file.st_size, file.st_ctime, nanoseconds};
}

static const WatchedFile *find(const Watch *watch, const char *path) {
    for (size_t i = 0; i < watch->count; i++) {
        if (strcmp(watch->files[i].path, path) == 0) {
            return &watch->files[i];
        }
    }
    return NULL;
}

bool watch_follow(Watch *watch, const scorec_log *log) {
    Watch next = {0};
    bool has_new_file = false;
    while (scorec_log_input(log, next.count)) {
        next.count++;
    }
    next.files = require_memory(calloc(next.count + 1, sizeof *next.files));
    for (size_t i = 0; i < next.count; i++) {
        const char *path = scorec_log_input(log, i);
        const WatchedFile *known = find(watch, path);
        has_new_file |= !known;
        next.files[i] =
            (WatchedFile){string_format("%s", path), known ? known->state : state_of(path)};
    }
    for (size_t i = 0; i < watch->count; i++) {
        free(watch->files[i].path);
    }
    free(watch->files);
    *watch = next;
    return has_new_file;
}

bool watch_poll(Watch *watch) {
    bool has_changed = false;
    for (size_t i = 0; i < watch->count; i++) {
        FileState state = state_of(watch->files[i].path);
        has_changed = has_changed || memcmp(&state, &watch->files[i].state, sizeof state) != 0;
        watch->files[i].state = state;
    }
    return has_changed;
}
