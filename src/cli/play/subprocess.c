#include "cli/play/subprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "cli/system/xalloc.h"
#include "cli/terminal/progress_bar.h"

extern char **environ;

enum {
    GRACE_MILLISECONDS = 500,
    GRACE_STEP_MILLISECONDS = 5,
    RELAY_BYTES = 32 * 1024,
    /* A player may read this much, header included, before it has opened a device. */
    READ_AHEAD_BYTES = 64 * 1024
};

/* How long a device may take to wake. */
static const double PATIENCE_SECONDS = 3;

/* An end that is closed is -1. */
typedef struct Pipe {
    int read_end, write_end;
} Pipe;

struct Subprocess {
    const AudioPlayer *player;
    const scorec_score *score;
    scorec_options *options;
    pid_t child; /* it leads a process group, which takes in whatever it starts */
    bool has_hung;

    pthread_t feeder;
    atomic_bool should_stop;
    scorec_status status; /* of the feeder, like the log */
    scorec_log *log;

    /* From the feeder and to the player. Both read ends stay open here, to count what is unread. */
    Pipe rendered, played;
    char relayed[RELAY_BYTES];
    size_t relayed_start, relayed_end;
    int64_t sent_bytes, taken_bytes;
    double waiting_since_seconds; /* for the player to take more */
};

void pause_milliseconds(long milliseconds) {
    nanosleep(&(struct timespec){.tv_nsec = milliseconds * 1000000}, NULL);
}

static bool open_pipe(Pipe *ends) {
    int descriptors[2];
    if (pipe(descriptors) != 0) {
        return false;
    }
    fcntl(descriptors[0], F_SETFD, FD_CLOEXEC);
    fcntl(descriptors[1], F_SETFD, FD_CLOEXEC);
    *ends = (Pipe){descriptors[0], descriptors[1]};
    return true;
}

static void close_end(int *end) {
    if (*end >= 0) {
        close(*end);
    }
    *end = -1;
}

/* ---- Starting ---- */

/* Returns 0 or an errno value. The player starts with default signal handling. */
static int spawn_player(Subprocess *subprocess) {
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
    int error =
        posix_spawn_file_actions_adddup2(&actions, subprocess->played.read_end, STDIN_FILENO);
    char *words[] = {"sh", "-c", (char *)subprocess->player->command, NULL};
    if (!error) {
        error = posix_spawn(&subprocess->child, "/bin/sh", &actions, &attributes, words, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static bool is_wanted(void *subprocess, double done) {
    (void)done;
    return !atomic_load(&((Subprocess *)subprocess)->should_stop);
}

static void *feed(void *context) {
    Subprocess *subprocess = context;
    subprocess->status = scorec_score_stream(subprocess->score, subprocess->rendered.write_end,
                                             subprocess->options, NULL, subprocess->log);
    close_end(&subprocess->rendered.write_end);
    return NULL;
}

static int start_both(Subprocess *subprocess) {
    if (!open_pipe(&subprocess->rendered) || !open_pipe(&subprocess->played)) {
        return errno;
    }
    fcntl(subprocess->played.write_end, F_SETFL, O_NONBLOCK);
    int error = spawn_player(subprocess);
    return error ? error : pthread_create(&subprocess->feeder, NULL, feed, subprocess);
}

static void free_subprocess(Subprocess *subprocess) {
    close_end(&subprocess->rendered.read_end);
    close_end(&subprocess->rendered.write_end);
    close_end(&subprocess->played.read_end);
    close_end(&subprocess->played.write_end);
    scorec_options_set_progress(subprocess->options, NULL, NULL);
    scorec_log_free(subprocess->log);
    free(subprocess);
}

Subprocess *subprocess_start(const AudioPlayer *player, const scorec_score *score,
                             scorec_options *options) {
    /* Were this ignored by inheritance, the player's status would be lost. */
    signal(SIGCHLD, SIG_DFL);
    Subprocess *subprocess = require_memory(malloc(sizeof *subprocess));
    *subprocess = (Subprocess){.player = player,
                               .score = score,
                               .options = options,
                               .log = require_memory(scorec_log_new()),
                               .rendered = {-1, -1},
                               .played = {-1, -1},
                               .waiting_since_seconds = monotonic_seconds()};
    scorec_options_set_progress(options, is_wanted, subprocess);
    int error = start_both(subprocess);
    if (error) {
        report_file_error(NULL, "start the player", error);
        free_subprocess(subprocess);
        return NULL;
    }
    return subprocess;
}

/* ---- Playing ---- */

/* One read or one write. After the end of the audio it only waits. */
static void relay(Subprocess *subprocess, int milliseconds) {
    size_t held = subprocess->relayed_end - subprocess->relayed_start;
    struct pollfd wanted = {held ? subprocess->played.write_end : subprocess->rendered.read_end,
                            held ? POLLOUT : POLLIN, 0};
    if (poll(&wanted, 1, milliseconds) <= 0) {
        return;
    }
    ssize_t count = held ? write(wanted.fd, subprocess->relayed + subprocess->relayed_start, held)
                         : read(wanted.fd, subprocess->relayed, sizeof subprocess->relayed);
    if (count > 0 && held) {
        subprocess->relayed_start += (size_t)count;
        subprocess->sent_bytes += count;
    } else if (count > 0) {
        subprocess->relayed_start = 0;
        subprocess->relayed_end = (size_t)count;
    } else if (count == 0) {
        close_end(&subprocess->rendered.read_end);
        close_end(&subprocess->played.write_end);
    }
}

static void count_taken_bytes(Subprocess *subprocess) {
    int unread = 0;
    ioctl(subprocess->played.read_end, FIONREAD, &unread);
    if (unread == 0 || subprocess->sent_bytes - unread != subprocess->taken_bytes) {
        subprocess->waiting_since_seconds = monotonic_seconds();
    }
    subprocess->taken_bytes = subprocess->sent_bytes - unread;
}

static bool may_have_sounded(const Subprocess *subprocess) {
    return subprocess->taken_bytes > READ_AHEAD_BYTES;
}

/* A working player asks for more by the time it has played what it took, at a byte a sample. */
static bool is_hanging(const Subprocess *subprocess) {
    const scorec_info *info = scorec_score_info(subprocess->score);
    double taken_seconds = (double)subprocess->taken_bytes / (info->rate_hz * info->channels);
    return !subprocess->player->is_users_own && !may_have_sounded(subprocess) &&
           monotonic_seconds() >
               subprocess->waiting_since_seconds + taken_seconds + PATIENCE_SECONDS;
}

/* The player is left unreaped, so that its id cannot pass to another process yet. */
static bool has_exited(const Subprocess *subprocess) {
    siginfo_t child = {0};
    return waitid(P_PID, (id_t)subprocess->child, &child, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           child.si_pid != 0;
}

bool subprocess_continue(Subprocess *subprocess, int milliseconds) {
    relay(subprocess, milliseconds);
    count_taken_bytes(subprocess);
    subprocess->has_hung = is_hanging(subprocess);
    return !subprocess->has_hung && !has_exited(subprocess);
}

/* ---- Stopping ---- */

/* Returns the player's wait status. */
static int stop_both(Subprocess *subprocess) {
    atomic_store(&subprocess->should_stop, true);
    close_end(&subprocess->rendered.read_end);
    kill(-subprocess->child, SIGTERM);
    for (int waited = 0; waited < GRACE_MILLISECONDS && !has_exited(subprocess);
         waited += GRACE_STEP_MILLISECONDS) {
        pause_milliseconds(GRACE_STEP_MILLISECONDS);
    }
    kill(-subprocess->child, SIGKILL);
    int wait_status = 0;
    waitpid(subprocess->child, &wait_status, 0);
    pthread_join(subprocess->feeder, NULL);
    return wait_status;
}

/* For a player that has ended by itself or hung. NULL if it did well; else the caller frees it. */
static char *describe_failure(const Subprocess *subprocess, int wait_status) {
    const AudioPlayer *player = subprocess->player;
    if (subprocess->has_hung) {
        return string_format("the player '%s' hangs without taking any sound", player->name);
    }
    if (wait_status != 0) {
        return string_format("the player '%s' failed with %s %d", player->name,
                             WIFEXITED(wait_status) ? "status" : "signal",
                             WIFEXITED(wait_status) ? WEXITSTATUS(wait_status)
                                                    : WTERMSIG(wait_status));
    }
    /* It may leave the byte that pads an odd length. */
    bool took_all =
        subprocess->taken_bytes > 0 && subprocess->sent_bytes - subprocess->taken_bytes <= 1;
    return player->is_users_own || took_all || may_have_sounded(subprocess)
               ? NULL
               : string_format("the player '%s' ended without taking any sound", player->name);
}

static void note_next_player(const char *failure, const AudioPlayer *next) {
    char *message = string_format("%s, so '%s' is tried", failure, next->name);
    report_diagnostic(stderr,
                      &(scorec_diagnostic){.severity = SCOREC_SEVERITY_NOTE, .message = message});
    free(message);
}

ExitStatus subprocess_finish(Subprocess *subprocess, const AudioPlayer *next, bool *tries_next) {
    bool was_over = subprocess->has_hung || has_exited(subprocess);
    count_taken_bytes(subprocess);
    int wait_status = stop_both(subprocess);
    char *failure = was_over ? describe_failure(subprocess, wait_status) : NULL;
    ExitStatus status = STATUS_SUCCESS;
    *tries_next = failure && next && !may_have_sounded(subprocess);
    if (*tries_next) {
        note_next_player(failure, next);
    } else if (subprocess->status != SCOREC_ERROR_FILE && subprocess->status != SCOREC_CANCELLED) {
        /* A failed write only means that the playing was stopped. */
        report_log(stderr, subprocess->log);
        status = status_of(subprocess->status);
    }
    if (failure && !*tries_next && status == STATUS_SUCCESS) {
        status = report_error(STATUS_FILE,
                              "set SCOREC_PLAYER to a command that plays WAV from standard input",
                              "%s", failure);
    }
    free(failure);
    free_subprocess(subprocess);
    return status;
}
