/* Noticing that a file was saved. Paths are polled, which works on every system and file system,
 * and for editors that save by renaming. */
#ifndef CLI_PLAY_WATCH_H
#define CLI_PLAY_WATCH_H

#include "scorec.h"

/* Starts zeroed. */
typedef struct Watch {
    struct WatchedFile *files;
    size_t count;
} Watch;

/* Watches the log's inputs in place of the earlier files. One that was watched before keeps the
 * state last seen, so that a save made while it was being compiled still counts. Returns
 * whether any is new: it may have been saved since it was read, so it must be read again. */
bool watch_follow(Watch *watch, const scorec_log *log);
/* Whether a file has changed, come or gone since it was last seen. */
bool watch_poll(Watch *watch);

#endif
