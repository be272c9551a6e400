#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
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

static void close_descriptor(void *descriptor) {
    if (*(int *)descriptor >= 0) {
        close(*(int *)descriptor);
    }
}

int file_open(Arena *arena, const char *path) {
    int *descriptor = ARENA_NEW(arena, int);
    *descriptor = -1;
    arena_on_free(arena, close_descriptor, descriptor);
    return *descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
}

int file_read(const char *path, size_t max_bytes, Text *contents) {
    Arena *arena = arena_new_child(contents->arena);
    int descriptor = file_open(arena, path);
    int error = descriptor < 0 ? errno : read_chunks(descriptor, max_bytes, contents);
    arena_free(arena);
    return error;
}

bool file_is_same(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
