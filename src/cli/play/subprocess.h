/* A score being played: the system's player as a child process, and a thread that feeds it WAV. */
#ifndef CLI_PLAY_SUBPROCESS_H
#define CLI_PLAY_SUBPROCESS_H

#include "cli/terminal/diagnostics.h"

typedef struct Playback Playback;

/* The shell command that plays WAV from its standard input. NULL, with what to install printed,
 * if there is none. */
const char *player_find(void);

/* The score and the options are in use until playback_finish. NULL, with the reason printed, if it
 * cannot start. */
Playback *playback_start(const char *command, const scorec_score *score, scorec_options *options);
bool playback_is_over(Playback *playback);
/* Stops whatever still runs, prints what went wrong, and frees the playback. */
ExitStatus playback_finish(Playback *playback);

void pause_milliseconds(long milliseconds);

#endif
