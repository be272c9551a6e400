/* For O_TMPFILE and fallocate. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"
#include "base/write_signals.h"

enum {
    MAX_LINKS = 40,
    MAX_TEMP_NAMES = 10000,
    NEW_FILE_MODE = 0666
};

/* ---- Paths ---- */

/* Puts `name` in place of the last part of `path`. Returns 0 or an errno value. */
static int replace_name(char path[OUTPUT_PATH_BYTES], const char *name) {
    const char *slash = strrchr(path, '/');
    size_t kept = slash && name[0] != '/' ? (size_t)(slash + 1 - path) : 0;
    if (kept + strlen(name) >= OUTPUT_PATH_BYTES) {
        return ENAMETOOLONG;
    }
    memcpy(path + kept, name, strlen(name) + 1);
    return 0;
}

/* Whoever holds such a descriptor would not see a file that was put in its place. */
static bool names_descriptor(const char *path) {
    return strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
           strncmp(path, "/proc/", strlen("/proc/")) == 0;
}

/* Unlike realpath, this also follows a link to a file that is not there yet. */
static int follow_links(const char *start, char path[OUTPUT_PATH_BYTES]) {
    int error = replace_name(path, start);
    for (int count = 0; !error && !names_descriptor(path); count++) {
        char target[OUTPUT_PATH_BYTES];
        ssize_t length = readlink(path, target, sizeof target - 1);
        if (length < 0) {
            break;
        }
        target[length] = '\0';
        error = count < MAX_LINKS ? replace_name(path, target) : ELOOP;
    }
    return error;
}

/* ---- The temporary file ---- */

typedef struct ProcPath {
    char text[32];
} ProcPath;

static ProcPath proc_path(int descriptor) {
    ProcPath path;
    snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", descriptor);
    return path;
}

/* A file with no name leaves nothing behind even if the process is killed. -1 where the system
 * has no such files, or no way to name one later. */
static int open_nameless(const char *final_path) {
    int descriptor = -1;
    char folder[OUTPUT_PATH_BYTES];
    memcpy(folder, final_path, strlen(final_path) + 1);
#ifdef O_TMPFILE
    if (replace_name(folder, ".") == 0) {
        descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    }
#endif
    if (descriptor >= 0 && access(proc_path(descriptor).text, F_OK) != 0) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

static bool claim_name(Output *output, const char *path) {
    if (output->descriptor >= 0) {
        ProcPath nameless = proc_path(output->descriptor);
        return linkat(AT_FDCWD, nameless.text, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
    }
    output->descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
    return output->descriptor >= 0;
}

/* Gives the temporary file a free name beside the final one, creating it if need be. */
static int name_temp_file(Output *output) {
    int error = EEXIST;
    memcpy(output->temp_path, output->final_path, sizeof output->temp_path);
    for (int attempt = 0; error == EEXIST && attempt < MAX_TEMP_NAMES; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".scorec-%ld-%d.tmp", (long)getpid(), attempt);
        error = replace_name(output->temp_path, name);
        if (!error && !claim_name(output, output->temp_path)) {
            error = errno;
        }
    }
    if (error) {
        output->temp_path[0] = '\0';
    }
    return error;
}

/* As far as the file system and the user's rights allow. */
static void inherit_access(int descriptor, const struct stat *old) {
    bool keeps_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                       fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    fchmod(descriptor, old->st_mode & (mode_t)(S_IRWXU | S_IRWXO | (keeps_group ? S_IRWXG : 0)));
}

static int open_path(Output *output) {
    struct stat old;
    bool exists = stat(output->path, &old) == 0;
    if (!exists && (errno != ENOENT || !output->path[0])) {
        return errno;
    }
    int error = follow_links(output->path, output->final_path);
    if (error) {
        return error;
    }
    if (exists && (!S_ISREG(old.st_mode) || names_descriptor(output->final_path))) {
        output->descriptor = open(output->path, O_WRONLY | O_TRUNC | O_CLOEXEC | O_NOCTTY);
        return output->descriptor < 0 ? errno : 0;
    }
    /* Renaming would replace even a file that is protected from writing. */
    if (exists && access(output->path, W_OK) != 0) {
        return errno;
    }
    output->is_temp_file = true;
    output->descriptor = open_nameless(output->final_path);
    error = output->descriptor < 0 ? name_temp_file(output) : 0;
    if (!error && exists) {
        inherit_access(output->descriptor, &old);
    }
    return error;
}

static int close_path(Output *output, bool is_kept) {
    int error =
        is_kept && output->is_temp_file && !output->temp_path[0] ? name_temp_file(output) : 0;
    if (close(output->descriptor) != 0 && !error) {
        error = errno;
    }
    if (output->temp_path[0]) {
        if (is_kept && !error && rename(output->temp_path, output->final_path) != 0) {
            error = errno;
        }
        if (!is_kept || error) {
            unlink(output->temp_path);
        }
    }
    return is_kept ? error : 0;
}

/* ---- Writing ---- */

static scorec_status report_failure(const Output *output, int error, scorec_log *log) {
    return log_file_error(log, output->path, output->path ? "write" : "write the output", error);
}

scorec_status output_open(Output *output, Destination destination, scorec_log *log) {
    *output = (Output){.path = destination.path,
                       .descriptor = destination.path ? -1 : destination.descriptor};
    int error = destination.path ? open_path(output) : 0;
    return error ? report_failure(output, error, log) : SCOREC_OK;
}

void output_reserve(Output *output, int64_t size) {
#ifdef __linux__
    WriteSignals signals;
    write_signals_block(&signals);
    /* Where the file system has no such call, posix_fallocate would write every block. */
    if (output->is_temp_file && fallocate(output->descriptor, 0, 0, size) != 0 &&
        (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) {
        output->error = errno;
    }
    write_signals_restore(&signals, output->error);
#else
    (void)output;
    (void)size;
#endif
}

bool output_write(Output *output, const void *bytes, size_t size) {
    WriteSignals signals;
    write_signals_block(&signals);
    for (size_t done = 0; done < size && !output->error;) {
        ssize_t count = write(output->descriptor, (const char *)bytes + done, size - done);
        if (count > 0) {
            done += (size_t)count;
        } else if (count == 0) {
            output->error = ENOSPC;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = output->descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            output->error = errno;
        }
    }
    write_signals_restore(&signals, output->error);
    return !output->error;
}

scorec_status output_close(Output *output, scorec_status status, scorec_log *log) {
    int error = output->path ? close_path(output, status == SCOREC_OK && !output->error) : 0;
    if (output->error || error) {
        return report_failure(output, output->error ? output->error : error, log);
    }
    return status;
}

scorec_status output_save(Destination destination, const void *bytes, size_t size,
                          scorec_log *log) {
    Output output;
    scorec_status status = output_open(&output, destination, log);
    if (status != SCOREC_OK) {
        return status;
    }
    output_write(&output, bytes, size);
    return output_close(&output, SCOREC_OK, log);
}
