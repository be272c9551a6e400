/* The programs that can play WAV from their standard input. */
#ifndef CLI_PLAY_PLAYERS_H
#define CLI_PLAY_PLAYERS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MAX_PLAYERS = 5
};

typedef struct AudioPlayer {
    const char *name;
    const char *command; /* for the shell */
    bool is_users_own;   /* from $SCOREC_PLAYER, and so judged by its exit status alone */
} AudioPlayer;

typedef struct AudioPlayers {
    AudioPlayer items[MAX_PLAYERS];
    size_t count;
} AudioPlayers;

/* $SCOREC_PLAYER, or else those on the PATH, the best first. If there is none, it prints what to
 * install. */
AudioPlayers players_find(void);

#endif
