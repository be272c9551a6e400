#include <errno.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/commands/dry_run.h"
#include "cli/commands/input.h"
#include "cli/play/subprocess.h"
#include "cli/play/watch.h"
#include "cli/system/signals.h"
#include "cli/system/xalloc.h"
#include "cli/terminal/escape.h"
#include "cli/terminal/progress_bar.h"

static const char HELP[] =
    "Play a score or a MIDI file through the system's audio player.\n"
    "\n"
    "  scorec play song.sc\n"
    "  scorec play song.sc --watch --from 9 --to 12    again at each save\n"
    "  scorec play song.sc --solo bass,drums\n"
    "  scorec play -e 'use piano c e g c5:2'\n"
    "\n"
    "  --watch                start again when the score or an included file is\n"
    "                         saved; errors do not end the watch, Ctrl-C does\n"
    "  --loop                 repeat the loop, the range or the whole, with no gap\n"
    "  --from 5, --to 8       bars, inclusive, or times such as 1.5s\n"
    "  --solo a,b, --mute a   choose voices\n"
    "  --pattern 'sfx_*,jump' these patterns alone, one after another\n"
    "\n"
    "-e, --rate, --channels, --bits, --peaks, --loudness, --seed, --quantize,\n"
    "--soundfont, -j, --strict, --json and -q work as when rendering.\n"
    "\n"
    "The player is the first that works of pw-play, paplay, aplay, play and ffplay,\n"
    "or the shell command in $SCOREC_PLAYER, which gets WAV on its standard input.\n";

enum {
    POLL_MILLISECONDS = 20,
    SETTLE_MILLISECONDS = 50 /* an editor saves in several steps */
};

typedef struct PlaySession {
    const CommandLine *line;
    scorec_options *options;
    AudioPlayers players;
    size_t player_index;
    bool is_watching;
    Watch watch;
} PlaySession;

static void announce(const PlaySession *session, const char *activity, const char *pattern) {
    const char *name = pattern ? pattern : input_path(session->line, 0);
    if (name && report_shows_progress()) {
        fprintf(stderr, "%s ", activity);
        escape_printable(stderr, name);
        fputs("; Ctrl-C stops\n", stderr);
    }
}

/* Plays until the score ends, a watched file is saved, or a signal ends the process. */
static ExitStatus try_player(PlaySession *session, const scorec_score *score, bool *was_saved,
                             bool *tries_next) {
    sigset_t held;
    signals_hold(&held);
    ExitStatus status = STATUS_FILE;
    const AudioPlayer *player = &session->players.items[session->player_index];
    bool is_last = session->player_index + 1 == session->players.count;
    Subprocess *subprocess = subprocess_start(player, score, session->options);
    *tries_next = false;
    if (subprocess) {
        while (!*was_saved && subprocess_continue(subprocess, POLL_MILLISECONDS) &&
               !signals_are_pending(&held)) {
            *was_saved = session->is_watching && watch_poll(&session->watch);
        }
        status = subprocess_finish(subprocess, is_last ? NULL : player + 1, tries_next);
    }
    signals_release(&held);
    return status;
}

/* A watch keeps the player that worked, and starts from the first again after a failure. */
static ExitStatus play_score(PlaySession *session, const scorec_score *score, bool *was_saved) {
    ExitStatus status = STATUS_SUCCESS;
    for (bool tries_next = true; tries_next && !*was_saved; session->player_index += tries_next) {
        status = try_player(session, score, was_saved, &tries_next);
    }
    session->player_index = status == STATUS_FILE ? 0 : session->player_index;
    return status;
}

/* Opens the input and compiles its first pattern, or the whole. It does so again until every file
 * that it reads was already being watched, so that no save is missed. */
static ExitStatus compile_first(PlaySession *session, Input *input, scorec_score **score) {
    for (;;) {
        scorec_log *log = require_memory(scorec_log_new());
        *score = NULL;
        scorec_status status = input_open(input, session->line, 0, session->options, log);
        if (status == SCOREC_OK) {
            status = input_compile(input, input->patterns[0], session->options, score, log);
        }
        if (!session->is_watching || !watch_follow(&session->watch, log)) {
            return report_outcome(status, log);
        }
        input_close(input);
        scorec_score_free(*score);
        scorec_log_free(log);
    }
}

/* The score's warnings have been shown with the first. */
static ExitStatus compile_next(const PlaySession *session, const Input *input, size_t index,
                               scorec_score **score) {
    scorec_log *log = require_memory(scorec_log_new());
    scorec_score_free(*score);
    scorec_status status =
        input_compile(input, input->patterns[index], session->options, score, log);
    if (status != SCOREC_OK) {
        return report_outcome(status, log);
    }
    scorec_log_free(log);
    return STATUS_SUCCESS;
}

/* Several patterns play one after another. */
static ExitStatus compile_and_play(PlaySession *session, bool *was_saved) {
    Input input;
    scorec_score *score;
    ExitStatus status = compile_first(session, &input, &score);
    if (session->line->values[FLAG_LOOP] && !input_has_one_pattern(&input, "--loop")) {
        status = STATUS_USAGE;
    }
    for (size_t i = 0; i < input.pattern_count && status == STATUS_SUCCESS && !*was_saved; i++) {
        status = i > 0 ? compile_next(session, &input, i, &score) : status;
        status = status == STATUS_SUCCESS ? dry_run(score, session->options) : status;
        if (status == STATUS_SUCCESS) {
            announce(session, "playing", input.patterns[i]);
            status = play_score(session, score, was_saved);
        }
    }
    scorec_score_free(score);
    input_close(&input);
    return status;
}

static _Noreturn void play_at_each_save(PlaySession *session) {
    for (;;) {
        bool was_saved = false;
        compile_and_play(session, &was_saved);
        if (!was_saved) {
            announce(session, "watching", NULL);
        }
        while (!was_saved) {
            pause_milliseconds(SETTLE_MILLISECONDS);
            was_saved = watch_poll(&session->watch);
        }
        do {
            pause_milliseconds(SETTLE_MILLISECONDS);
        } while (watch_poll(&session->watch));
    }
}

static ExitStatus run(const CommandLine *line, scorec_options *options) {
    PlaySession session = {
        .line = line, .options = options, .is_watching = line->values[FLAG_WATCH]};
    if (!input_check(line, false)) {
        return STATUS_USAGE;
    }
    const char *path = input_path(line, 0);
    if (session.is_watching && !path) {
        return report_error(STATUS_USAGE, NULL, "--watch needs a score that is a file");
    }
    if (session.is_watching && access(path, R_OK) != 0) {
        return report_file_error(path, "read", errno);
    }
    session.players = players_find();
    if (session.players.count == 0) {
        return STATUS_FILE;
    }
    if (session.is_watching) {
        play_at_each_save(&session);
    }
    bool was_saved = false;
    return compile_and_play(&session, &was_saved);
}

const Command PLAY_COMMAND = {"play", HELP,
                              INPUT_FLAGS | SELECTION_FLAGS | FLAG_BIT(FLAG_WATCH) |
                                  FLAG_BIT(FLAG_LOOP) | FLAG_BIT(FLAG_PATTERN) |
                                  FLAG_BIT(FLAG_JOBS),
                              run};
