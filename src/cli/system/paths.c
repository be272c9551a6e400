#include "cli/system/paths.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/system/xalloc.h"

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path) {
    const char *name = path_name(path), *dot = strrchr(name, '.');
    return dot ? dot : name + strlen(name);
}

char *path_join(const char *folder, const char *name) {
    return string_format("%s%s%s", folder, *path_name(folder) ? "/" : "", name);
}

bool path_is_folder(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}

static bool stat_folder_of(const char *path, struct stat *facts) {
    char *folder = string_format("%.*s.", (int)(path_name(path) - path), path);
    bool exists = stat(folder, facts) == 0;
    free(folder);
    return exists;
}

bool path_is_same_entry(const char *a, const char *b) {
    struct stat first, second;
    return strcmp(path_name(a), path_name(b)) == 0 && stat_folder_of(a, &first) &&
           stat_folder_of(b, &second) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

ExitStatus path_make_folder(const char *path, size_t *made_count) {
    size_t count = 0;
    ExitStatus status = STATUS_SUCCESS;
    for (const char *end = path; end[strspn(end, "/")] && status == STATUS_SUCCESS;) {
        end += strspn(end, "/");
        end += strcspn(end, "/");
        char *folder = string_format("%.*s", (int)(end - path), path);
        int error = mkdir(folder, S_IRWXU | S_IRWXG | S_IRWXO) == 0 ? 0 : errno;
        if (error && !path_is_folder(folder)) {
            status =
                report_file_error(folder, "make the folder", error == EEXIST ? ENOTDIR : error);
        }
        count = error ? 0 : count + 1;
        free(folder);
    }
    if (made_count) {
        *made_count = count;
    }
    return status;
}

void path_unmake_folder(const char *path, size_t made_count) {
    char *folder = string_format("%s", path);
    while (made_count-- > 0 && rmdir(folder) == 0) {
        char *parent = string_format("%s", dirname(folder));
        free(folder);
        folder = parent;
    }
    free(folder);
}
