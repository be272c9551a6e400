/* Where fonts and samples are looked for. */
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "base/vector.h"
#include "sampler/files.h"

static const char SYSTEM_FOLDERS[] =
    "/usr/share/sounds/sf2:/usr/share/sounds/sf3:/usr/share/soundfonts:"
    "/usr/local/share/soundfonts:/opt/homebrew/share/soundfonts";

/* Debian's names, and those of the other systems. A lossless font comes first. */
static const char *const DEFAULT_NAMES[] = {"default-GM.sf2", "default.sf2", "default-GM.sf3",
                                            "default.sf3"};

typedef struct MediaSearch {
    Arena *arena;
    Loader loader;
    const char *const *names;
    size_t name_count;
} MediaSearch;

static const char *find_in(const MediaSearch *search, const char *folder, size_t length) {
    for (size_t i = 0; i < search->name_count; i++) {
        Text path = {.arena = search->arena};
        text_add_bytes(&path, folder, length);
        text_printf(&path, "%s%s", length && folder[length - 1] != '/' ? "/" : "",
                    search->names[i]);
        FileId id;
        if (loader_identify(search->arena, search->loader, path.bytes, &id)) {
            return path.bytes;
        }
    }
    return NULL;
}

static const char *find_in_list(const MediaSearch *search, const char *folders) {
    const char *path = NULL;
    for (size_t length; !path && folders && *(folders += strspn(folders, ":")); folders += length) {
        length = strcspn(folders, ":");
        path = find_in(search, folders, length);
    }
    return path;
}

const char *media_find(Arena *arena, Loader loader, const char *name, const char *beside) {
    /* An editor may have decomposed the accents of a name whose file has them composed. */
    const char *const spellings[] = {name, unicode_compose(arena, name, strlen(name))};
    bool is_default = strcmp(name, "default") == 0;
    MediaSearch search = {arena, loader, is_default ? DEFAULT_NAMES : spellings,
                          is_default ? ARRAY_COUNT(DEFAULT_NAMES) : ARRAY_COUNT(spellings)};
    if (*name == '/') {
        return find_in(&search, "", 0);
    }
    const char *slash = strrchr(beside, '/');
    const char *path = find_in(&search, beside, slash ? (size_t)(slash - beside) + 1 : 0);
    path = path ? path : find_in_list(&search, getenv("SCOREC_PATH"));
    return path ? path : find_in_list(&search, SYSTEM_FOLDERS);
}
