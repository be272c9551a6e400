#include "base/loader.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/file.h"
#include "base/random.h"

/* Resolves `.`, `..` and doubled slashes by the text alone, so that a file has one name. */
static const char *canonical_path(Arena *arena, const char *path) {
    char *result = ARENA_ARRAY(arena, char, strlen(path) + 2), *end = result;
    if (*path == '/') {
        *end++ = '/';
    }
    const char *top = end; /* `..` removes nothing before this */
    for (size_t length; *(path += strspn(path, "/")); path += length) {
        length = strcspn(path, "/");
        bool is_parent = length == 2 && memcmp(path, "..", 2) == 0;
        if (is_parent && end > top) {
            for (end--; end > top && end[-1] != '/';) {
                end--;
            }
        } else if (is_parent && *result == '/') {
            continue; /* the root is its own parent */
        } else if (length != 1 || *path != '.') {
            end = (char *)memcpy(end, path, length) + length;
            *end++ = '/';
            top = is_parent ? end : top;
        }
    }
    end[end > result + 1 ? -1 : 0] = '\0';
    return result;
}

static FileId id_of(const struct stat *status) {
    return random_at((uint64_t)status->st_dev, (uint64_t)status->st_ino);
}

static int open_by_function(Arena *arena, Loader loader, const char *path, LoadedFile *file) {
    const void *bytes = NULL;
    size_t size = 0;
    path = canonical_path(arena, path);
    if (!loader.function(loader.context, path, &bytes, &size)) {
        return ENOENT;
    }
    *file = (LoadedFile){XXH3_64bits(path, strlen(path)), size, size ? bytes : "", -1};
    return 0;
}

bool loader_identify(Arena *arena, Loader loader, const char *path, FileId *id) {
    struct stat status;
    LoadedFile file = {0};
    bool exists = loader.function ? open_by_function(arena, loader, path, &file) == 0
                                  : stat(path, &status) == 0;
    *id = exists && !loader.function ? id_of(&status) : file.id;
    return exists;
}

int loader_open(Arena *arena, Loader loader, const char *path, LoadedFile *file) {
    if (loader.function) {
        return open_by_function(arena, loader, path, file);
    }
    struct stat status;
    if (stat(path, &status) != 0) {
        return errno;
    }
    if (!S_ISREG(status.st_mode)) {
        return S_ISDIR(status.st_mode) ? EISDIR : LOADER_NOT_ORDINARY;
    }
    *file = (LoadedFile){id_of(&status), (uint64_t)status.st_size, NULL, file_open(arena, path)};
    return file->descriptor < 0 ? errno : 0;
}

int loader_read(const LoadedFile *file, uint64_t offset, void *bytes, size_t size) {
    if (offset > file->size || size > file->size - offset) {
        return EIO;
    }
    if (file->bytes) {
        memcpy(bytes, file->bytes + offset, size);
        return 0;
    }
    for (size_t done = 0; done < size;) {
        ssize_t count =
            pread(file->descriptor, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return count ? errno : EIO;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return 0;
}

int loader_read_all(Arena *arena, Loader loader, const char *path, size_t max_bytes,
                    const char **bytes, size_t *size) {
    LoadedFile file = {0};
    int error = loader_open(arena, loader, path, &file);
    if (error) {
        return error;
    }
    *size = file.size > max_bytes ? max_bytes + 1 : (size_t)file.size;
    char *copy = ARENA_ARRAY(arena, char, *size + 1);
    *bytes = copy;
    return loader_read(&file, 0, copy, *size);
}

size_t file_cursor_read(FileCursor *cursor, void *bytes, size_t size) {
    uint64_t offset = (uint64_t)cursor->offset, end = cursor->file.size;
    size = offset > end ? 0 : size < end - offset ? size : (size_t)(end - offset);
    size = loader_read(&cursor->file, offset, bytes, size) == 0 ? size : 0;
    cursor->offset += (int64_t)size;
    return size;
}

int64_t file_cursor_seek(FileCursor *cursor, int64_t offset, int whence) {
    int64_t origin = whence == SEEK_CUR   ? cursor->offset
                     : whence == SEEK_END ? (int64_t)cursor->file.size
                                          : 0;
    if (__builtin_add_overflow(origin, offset, &offset) || offset < 0) {
        return -1;
    }
    cursor->offset = offset;
    return offset;
}
