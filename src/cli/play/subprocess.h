/* A score being played: a player as a child process, and a thread that renders WAV for it. The
 * caller's thread relays that WAV, and so knows how much of it the player has taken. */
#ifndef CLI_PLAY_SUBPROCESS_H
#define CLI_PLAY_SUBPROCESS_H

#include "cli/play/players.h"
#include "cli/terminal/diagnostics.h"

typedef struct Subprocess Subprocess;

/* The score and the options are in use until subprocess_finish. NULL, with the reason printed, if
 * it cannot start. */
Subprocess *subprocess_start(const AudioPlayer *player, const scorec_score *score,
                             scorec_options *options);
/* Relays audio, waiting at most that long. False once the player has ended or hangs. */
bool subprocess_continue(Subprocess *subprocess, int milliseconds);
/* Stops whatever still runs, prints what went wrong, and frees the subprocess. If the player failed
 * before any sound and there is a `next` one, that is only a note, and `*tries_next` is set. */
ExitStatus subprocess_finish(Subprocess *subprocess, const AudioPlayer *next, bool *tries_next);

void pause_milliseconds(long milliseconds);

#endif
