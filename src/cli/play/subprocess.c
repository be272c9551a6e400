#include "cli/play/subprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "cli/system/paths.h"
#include "cli/system/xalloc.h"

extern char **environ;

enum {
    GRACE_MILLISECONDS = 500,
    GRACE_STEP_MILLISECONDS = 5
};

/* pw-play is given a path, since some of its releases take `-` to mean raw samples. */
static const char *const PLAYERS[] = {"pw-play /dev/stdin",
                                      "paplay",
                                      "aplay -q -",
                                      "play -q -t wav -",
                                      "ffplay -nodisp -autoexit -loglevel error -",
                                      NULL};

struct Playback {
    const char *command;
    const scorec_score *score;
    scorec_options *options;
    pid_t player; /* it leads a process group, which takes in whatever it starts */
    int pipe;     /* the feeder closes it */
    pthread_t feeder;
    atomic_bool should_stop;
    scorec_status status; /* of the feeder, like the log */
    scorec_log *log;
};

void pause_milliseconds(long milliseconds) {
    nanosleep(&(struct timespec){.tv_nsec = milliseconds * 1000000}, NULL);
}

/* ---- Finding a player ---- */

static bool is_installed(const char *command) {
    bool is_found = false;
    for (const char *rest = getenv("PATH"); rest && *rest && !is_found; rest += *rest == ':') {
        size_t length = strcspn(rest, ":");
        char *path = string_format("%.*s%s%.*s", (int)length, rest, length ? "/" : "",
                                   (int)strcspn(command, " "), command);
        is_found = access(path, X_OK) == 0 && !path_is_folder(path);
        free(path);
        rest += length;
    }
    return is_found;
}

const char *player_find(void) {
    const char *chosen = getenv("SCOREC_PLAYER");
    if (chosen && *chosen) {
        return chosen;
    }
    for (const char *const *command = PLAYERS; *command; command++) {
        if (is_installed(*command)) {
            return *command;
        }
    }
    report_error(STATUS_FILE,
                 "install one of pw-play (PipeWire), paplay (PulseAudio), aplay (alsa-utils), play "
                 "(SoX) or ffplay (FFmpeg), or set SCOREC_PLAYER to a command that plays WAV from "
                 "standard input",
                 "no audio player is installed");
    return NULL;
}

/* ---- Starting ---- */

/* Returns 0 or an errno value. The player starts with default signal handling. */
static int spawn_player(Playback *playback, int input) {
    sigset_t none, restored;
    sigemptyset(&none);
    sigemptyset(&restored);
    sigaddset(&restored, SIGPIPE);
    sigaddset(&restored, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &restored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    char *words[] = {"sh", "-c", (char *)playback->command, NULL};
    if (!error) {
        error = posix_spawn(&playback->player, "/bin/sh", &actions, &attributes, words, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static bool is_wanted(void *playback, double done) {
    (void)done;
    return !atomic_load(&((Playback *)playback)->should_stop);
}

static void *feed(void *context) {
    Playback *playback = context;
    playback->status = scorec_score_stream(playback->score, playback->pipe, playback->options, NULL,
                                           playback->log);
    close(playback->pipe);
    return NULL;
}

static int start_both(Playback *playback) {
    int ends[2];
    if (pipe(ends) != 0) {
        return errno;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    playback->pipe = ends[1];
    int error = spawn_player(playback, ends[0]);
    close(ends[0]);
    if (!error) {
        error = pthread_create(&playback->feeder, NULL, feed, playback);
    }
    if (error) {
        close(playback->pipe);
    }
    return error;
}

static void free_playback(Playback *playback) {
    scorec_options_set_progress(playback->options, NULL, NULL);
    scorec_log_free(playback->log);
    free(playback);
}

Playback *playback_start(const char *command, const scorec_score *score, scorec_options *options) {
    /* A player that leaves early is then a failed write. */
    signal(SIGPIPE, SIG_IGN);
    /* Were this ignored by inheritance, the player's status would be lost. */
    signal(SIGCHLD, SIG_DFL);
    Playback *playback = require_memory(malloc(sizeof *playback));
    *playback = (Playback){.command = command,
                           .score = score,
                           .options = options,
                           .log = require_memory(scorec_log_new())};
    scorec_options_set_progress(options, is_wanted, playback);
    int error = start_both(playback);
    if (error) {
        report_file_error(NULL, "start the player", error);
        free_playback(playback);
        return NULL;
    }
    return playback;
}

/* ---- Stopping ---- */

/* The player is left unreaped, so that its id cannot pass to another process yet. */
bool playback_is_over(Playback *playback) {
    siginfo_t child = {0};
    return waitid(P_PID, (id_t)playback->player, &child, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           child.si_pid != 0;
}

/* Returns the player's wait status. */
static int stop_both(Playback *playback) {
    atomic_store(&playback->should_stop, true);
    kill(-playback->player, SIGTERM);
    for (int waited = 0; waited < GRACE_MILLISECONDS && !playback_is_over(playback);
         waited += GRACE_STEP_MILLISECONDS) {
        pause_milliseconds(GRACE_STEP_MILLISECONDS);
    }
    kill(-playback->player, SIGKILL);
    int wait_status = 0;
    waitpid(playback->player, &wait_status, 0);
    pthread_join(playback->feeder, NULL);
    return wait_status;
}

ExitStatus playback_finish(Playback *playback) {
    bool was_over = playback_is_over(playback);
    int wait_status = stop_both(playback);
    ExitStatus status = STATUS_SUCCESS;
    /* A failed write only means that the player has gone, and its own status says how. */
    if (playback->status != SCOREC_ERROR_FILE && playback->status != SCOREC_CANCELLED) {
        report_log(stderr, playback->log);
        status = status_of(playback->status);
    }
    if (was_over && wait_status != 0 && status == STATUS_SUCCESS) {
        status = report_error(
            STATUS_FILE, "set SCOREC_PLAYER to a command that plays WAV from standard input",
            "the player '%s' failed with %s %d", playback->command,
            WIFEXITED(wait_status) ? "status" : "signal",
            WIFEXITED(wait_status) ? WEXITSTATUS(wait_status) : WTERMSIG(wait_status));
    }
    free_playback(playback);
    return status;
}
