/* What stands behind the public handles. */
#ifndef API_HANDLES_H
#define API_HANDLES_H

#include "audio/job.h"
#include "base/loader.h"
#include "base/text.h"
#include "render/renderer.h"
#include "scorec.h"

struct scorec_score {
    Arena *arena; /* holds all of this */
    Score score;
    scorec_info info;
    const char *pattern; /* the one that was compiled alone, or NULL */
    Text imported_text;  /* the score that a MIDI file became; its bytes are NULL otherwise */
};

typedef enum BoundKind {
    BOUND_NONE,
    BOUND_BAR,
    BOUND_CLOCK
} BoundKind;

/* FROM or TO. */
typedef struct Bound {
    BoundKind kind;
    int64_t bar;
    double seconds;
} Bound;

typedef enum FileKind {
    FILE_UNKNOWN,
    FILE_AUDIO,
    FILE_MIDI,
    FILE_PICTURE,
    FILE_SCORE
} FileKind;

typedef struct FileFormat {
    FileKind kind;
    const AudioFormat *audio; /* NULL for the other kinds */
} FileFormat;

#define FILE_FORMAT_NAMES "aiff aif aifc wav flac ogg opus mp3 caf w64 rf64 au raw mid svg sc"

/* By its extension, in any letter case. */
FileFormat file_format_named(const char *name);

/* All zero means the defaults. A copy by value serves as options while the original lives. */
struct scorec_options {
    MasterOverrides overrides;
    uint32_t quantize; /* 16 for a grid of sixteenths, or 0 */
    bool is_strict;
    FileFormat format;
    Quality quality;
    bool loops;
    Bound from, to;
    char *solo, *mute, *stem, *soundfont, *pattern; /* or NULL */
    uint32_t threads;
    double tolerance; /* linear; 0 allows no difference */
    Progress progress;
    Loader loader;
};

/* The defaults in place of NULL. */
const scorec_options *options_or_default(const scorec_options *options);

typedef struct ListItem {
    const char *bytes;
    size_t length;
} ListItem;

/* Takes the next name from a list with commas. `*list` becomes NULL after the last. */
ListItem list_next(const char **list);

/* Sets the selection's paths. False, with the reason logged, for a name that is no voice. */
bool options_choose_voices(Arena *arena, const scorec_options *options, const Score *score,
                           Selection *selection, scorec_log *log);
/* The number of the bar in which the music ends. */
int64_t score_last_bar(const Score *score);

/* Resolves the range and the voices against a score, in `arena`, whose recovery point the caller
 * has set. Returns SCOREC_OK or SCOREC_ERROR_USAGE. */
scorec_status options_plan(Arena *arena, const scorec_options *options, const Score *score,
                           RenderPlan *plan, scorec_log *log);

/* SCOREC_ERROR_USAGE if writing `path` would destroy the score or a file that it includes. */
scorec_status score_guard_inputs(const Score *score, const char *path, scorec_log *log);

#endif
