#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    CHUNK_BYTES = 16384
};

static int read_chunks(int descriptor, size_t max_bytes, Text *contents) {
    text_add(contents, "");
    while (contents->length <= max_bytes) {
        char chunk[CHUNK_BYTES];
        size_t room = max_bytes - contents->length;
        ssize_t count = read(descriptor, chunk, room < sizeof chunk ? room + 1 : sizeof chunk);
        if (count > 0) {
            text_add_bytes(contents, chunk, (size_t)count);
        } else if (count == 0) {
            break;
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

/* Stands in for the caller's recovery point, so that the descriptor is closed on every path. */
static int read_with_recovery(int descriptor, size_t max_bytes, Text *contents) {
    if (setjmp(*arena_recovery(contents->arena))) {
        return ENOMEM;
    }
    return read_chunks(descriptor, max_bytes, contents);
}

int file_read(const char *path, size_t max_bytes, Text *contents) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0) {
        return errno;
    }
    jmp_buf callers_recovery;
    memcpy(callers_recovery, *arena_recovery(contents->arena), sizeof(jmp_buf));
    int error = read_with_recovery(descriptor, max_bytes, contents);
    memcpy(*arena_recovery(contents->arena), callers_recovery, sizeof(jmp_buf));
    close(descriptor);
    if (error == ENOMEM) {
        arena_give_up(contents->arena);
    }
    return error;
}

bool file_is_same(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
