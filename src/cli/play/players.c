#include "cli/play/players.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/system/paths.h"
#include "cli/system/xalloc.h"

static const AudioPlayer KNOWN_PLAYERS[MAX_PLAYERS] = {
    /* It is given a path, since some of its releases take `-` to mean raw samples. */
    {"pw-play", "pw-play /dev/stdin", false},
    {"paplay", "paplay", false},
    {"aplay", "aplay -q -", false},
    {"play", "play -q -t wav -", false},
    /* Without a device it exits with 0, and only its messages tell. */
    {"ffplay",
     "said=$(ffplay -nodisp -autoexit -loglevel error - 2>&1); status=$?; "
     "[ -z \"$said\" ] || printf '%s\\n' \"$said\" >&2; "
     "case $said in *'audio open failed'* | *'Failed to open'* | *'Could not initialize'*) exit "
     "1;; esac; "
     "exit $status",
     false}};

static bool is_installed(const char *name) {
    bool is_found = false;
    for (const char *rest = getenv("PATH"); rest && *rest && !is_found; rest += *rest == ':') {
        size_t length = strcspn(rest, ":");
        char *path = string_format("%.*s%s%s", (int)length, rest, length ? "/" : "", name);
        is_found = access(path, X_OK) == 0 && !path_is_folder(path);
        free(path);
        rest += length;
    }
    return is_found;
}

AudioPlayers players_find(void) {
    const char *chosen = getenv("SCOREC_PLAYER");
    if (chosen && *chosen) {
        return (AudioPlayers){{{chosen, chosen, true}}, 1};
    }
    AudioPlayers found = {.count = 0};
    for (size_t i = 0; i < MAX_PLAYERS; i++) {
        if (is_installed(KNOWN_PLAYERS[i].name)) {
            found.items[found.count++] = KNOWN_PLAYERS[i];
        }
    }
    if (found.count == 0) {
        report_error(
            STATUS_FILE,
            "install one of pw-play (PipeWire), paplay (PulseAudio), aplay (alsa-utils), play "
            "(SoX) or ffplay (FFmpeg), or set SCOREC_PLAYER to a command that plays WAV from "
            "standard input",
            "no audio player is installed");
    }
    return found;
}
