/* The fonts and samples of a snapshot: their hashes, and which have changed. */
#include <errno.h>
#include <string.h>
#define XXH_INLINE_ALL /* for a hash state on the stack */
#include <xxhash.h>

#include "base/log.h"
#include "snapshot/comparison.h"

enum {
    HASHED_BLOCK_BYTES = 256 * 1024
};

/* Returns 0 or an errno value. */
static int hash_file(Arena *arena, Loader loader, const char *path, uint64_t *hash) {
    LoadedFile file = {0};
    int error = loader_open(arena, loader, path, &file);
    uint8_t *block = ARENA_ARRAY(arena, uint8_t, HASHED_BLOCK_BYTES);
    XXH3_state_t state;
    XXH3_INITSTATE(&state);
    XXH3_64bits_reset(&state);
    for (uint64_t at = 0; !error && at < file.size; at += HASHED_BLOCK_BYTES) {
        size_t size =
            file.size - at < HASHED_BLOCK_BYTES ? (size_t)(file.size - at) : HASHED_BLOCK_BYTES;
        error = loader_read(&file, at, block, size);
        XXH3_64bits_update(&state, block, size);
    }
    *hash = XXH3_64bits_digest(&state);
    return error == LOADER_NOT_ORDINARY ? EINVAL : error;
}

/* Without the folders of one machine, and with single spaces, as a snapshot is read. */
static const char *portable_name(Arena *arena, const char *name) {
    Text text = {.arena = arena};
    name = *name == '/' ? strrchr(name, '/') + 1 : name;
    for (size_t length; *(name += strspn(name, " \t")); name += length) {
        length = strcspn(name, " \t");
        text_add(&text, text.length ? " " : "");
        text_add_printable(&text, name, length);
    }
    return text_string(&text);
}

scorec_status snapshot_add_media(Arena *arena, const Score *score, Loader loader,
                                 Snapshot *snapshot, scorec_log *log) {
    for (size_t i = 0; i < score->media_count; i++) {
        const MediaFile *file = &score->media[i];
        SnapshotMedia media = {portable_name(arena, file->name), .is_lossy = file->is_lossy};
        Arena *scope = arena_new_child(arena);
        int error = hash_file(scope, loader, file->path, &media.hash);
        arena_free(scope);
        if (error) {
            return log_file_error(log, file->path, "read", error);
        }
        VECTOR_PUSH(arena, &snapshot->media, media);
    }
    return SCOREC_OK;
}

typedef enum MediaMatch {
    MEDIA_ABSENT,
    MEDIA_RENAMED,
    MEDIA_CHANGED,
    MEDIA_SAME
} MediaMatch;

static MediaMatch best_match(const Snapshot *snapshot, const SnapshotMedia *media) {
    MediaMatch best = MEDIA_ABSENT;
    for (size_t i = 0; i < snapshot->media.count; i++) {
        const SnapshotMedia *other = &snapshot->media.items[i];
        bool has_bytes = other->hash == media->hash;
        MediaMatch match = strcmp(other->name, media->name) == 0
                               ? (has_bytes ? MEDIA_SAME : MEDIA_CHANGED)
                               : (has_bytes ? MEDIA_RENAMED : MEDIA_ABSENT);
        best = match > best ? match : best;
    }
    return best;
}

static void report(Comparison *comparison, const char *name, const char *news, bool is_heard) {
    if (is_heard) {
        text_printf(&comparison->line, "the file '%s' %s", name, news);
        comparison_report(comparison, NULL);
    } else {
        log_say(comparison->log, SCOREC_SEVERITY_NOTE, comparison->actual->files[0],
                "the file '%s' %s, but the samples are the same", name, news);
    }
}

void compare_media(Comparison *comparison, bool is_heard) {
    const Snapshot *old = comparison->old, *actual = comparison->actual;
    for (size_t i = 0; i < old->media.count; i++) {
        if (best_match(actual, &old->media.items[i]) == MEDIA_ABSENT) {
            report(comparison, old->media.items[i].name, "is no longer played", is_heard);
        }
    }
    for (size_t i = 0; i < actual->media.count; i++) {
        MediaMatch match = best_match(old, &actual->media.items[i]);
        if (match == MEDIA_ABSENT || match == MEDIA_CHANGED) {
            report(comparison, actual->media.items[i].name,
                   match == MEDIA_CHANGED ? "has changed" : "is new", is_heard);
        }
    }
}
