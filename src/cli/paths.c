#include "cli/paths.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/memory.h"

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

ExitStatus path_make_folder(const char *path) {
    ExitStatus status = STATUS_SUCCESS;
    for (const char *end = path; *end && status == STATUS_SUCCESS;) {
        end += strspn(end, "/");
        end += strcspn(end, "/");
        char *folder = string_format("%.*s", (int)(end - path), path);
        int error = mkdir(folder, S_IRWXU | S_IRWXG | S_IRWXO) == 0 ? 0 : errno;
        if (error && !path_is_folder(folder)) {
            status =
                report_file_error(folder, "make the folder", error == EEXIST ? ENOTDIR : error);
        }
        free(folder);
    }
    return status;
}
