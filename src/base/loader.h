/* The one way in for the files that a score names: the file system, or the caller's function. */
#ifndef BASE_LOADER_H
#define BASE_LOADER_H

#include "base/arena.h"
#include "scorec.h"

/* A zeroed loader reads the file system. */
typedef struct Loader {
    scorec_loader_function *function;
    void *context;
} Loader;

/* The same by every path that leads to one file. */
typedef uint64_t FileId;

typedef struct LoadedFile {
    FileId id;
    uint64_t size;
    const uint8_t *bytes; /* from the caller's function, or else NULL */
    int descriptor;
} LoadedFile;

/* An error beside the errno values: a device or a pipe, which might never end. */
enum {
    LOADER_NOT_ORDINARY = -1
};

/* False if there is no such file. It opens nothing. */
bool loader_identify(Arena *arena, Loader loader, const char *path, FileId *id);
/* Returns 0 or an error. The file stays open until the arena is freed. */
int loader_open(Arena *arena, Loader loader, const char *path, LoadedFile *file);
/* Returns 0 or an errno value: EIO if the bytes are not all there, as when the file has shrunk. */
int loader_read(const LoadedFile *file, uint64_t offset, void *bytes, size_t size);
/* Opens a file and reads it into the arena, up to one byte past `max_bytes`. */
int loader_read_all(Arena *arena, Loader loader, const char *path, size_t max_bytes,
                    const char **bytes, size_t *size);

/* A file as a stream, for libraries that read one. */
typedef struct FileCursor {
    LoadedFile file;
    int64_t offset;
} FileCursor;

/* Like read and lseek, except that an error reads as the end. */
size_t file_cursor_read(FileCursor *cursor, void *bytes, size_t size);
int64_t file_cursor_seek(FileCursor *cursor, int64_t offset, int whence);

#endif
