/* libscorec: compiles text scores and renders them.
 *
 * The library has no global state, never prints, never exits and raises no signal. Its results do
 * not depend on the floating-point environment, which it restores for callbacks and on return. A
 * score is read-only once compiled, so any number of threads may share it; every other object
 * belongs to one thread at a time. Strings are UTF-8. Every `options` and `log` argument may be
 * NULL, and so may the argument of every `_free` function. */
#ifndef SCOREC_H
#define SCOREC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

#define SCOREC_VERSION "1.1.0"

typedef enum scorec_status {
    SCOREC_OK = 0,
    SCOREC_ERROR_SCORE = 1, /* the score, MIDI file or snapshot is at fault */
    SCOREC_ERROR_USAGE = 2, /* an option or argument is */
    SCOREC_ERROR_FILE = 3,  /* a file could not be read or written */
    SCOREC_ERROR_MEMORY = 4,
    SCOREC_CANCELLED = 5, /* by the progress function */
    SCOREC_DIFFERENT = 6  /* a comparison found a difference */
} scorec_status;

/* The version of the library in use, in the form of SCOREC_VERSION. */
const char *scorec_version(void);
/* The kernels in use: "baseline", "avx2" or "avx512". $SCOREC_CPU caps the choice. */
const char *scorec_instruction_set(void);

/* ---- The log: why a call failed, what it warns of, and what a comparison found ---- */

typedef enum scorec_severity {
    SCOREC_SEVERITY_ERROR,
    SCOREC_SEVERITY_WARNING,
    SCOREC_SEVERITY_NOTE,
    SCOREC_SEVERITY_DIFFERENCE
} scorec_severity;

/* Owned by the log. No string holds a control character. Later releases may append fields. */
typedef struct scorec_diagnostic {
    scorec_severity severity;
    const char *message;
    const char *help;      /* what to type instead, or NULL */
    const char *file;      /* or NULL */
    uint32_t line, column; /* from 1, or 0 if it concerns no place in the file */
    const char *excerpt;   /* the source line, or the part of it around the place; or NULL */
    uint32_t caret_offset, caret_width;   /* what to underline in it, in terminal cells from 0 */
    const struct scorec_diagnostic *note; /* a related place, which may have its own; or NULL */
} scorec_diagnostic;

typedef struct scorec_log scorec_log;

/* NULL if memory is short. Calls append to the log they are given. */
scorec_log *scorec_log_new(void);
void scorec_log_free(scorec_log *log);
/* NULL past the last one. */
const scorec_diagnostic *scorec_log_diagnostic(const scorec_log *log, size_t index);
/* The paths of the scores and the files they name, read or looked for; NULL past the last. */
const char *scorec_log_input(const scorec_log *log, size_t index);

/* ---- Options ---- */

/* Values are text, spelt as for the command-line flag of the same name. */
typedef enum scorec_option {
    /* Read when compiling. The first five override the score's master block. */
    SCOREC_OPTION_RATE,     /* "48000" */
    SCOREC_OPTION_CHANNELS, /* "1", "2" */
    SCOREC_OPTION_BITS,     /* "8", "16", "24", "32", "float" */
    SCOREC_OPTION_PEAKS,    /* "limit", "clip", "normalize -1db" */
    SCOREC_OPTION_SEED,     /* "7" */
    SCOREC_OPTION_QUANTIZE, /* "16": the grid that a MIDI file is snapped to */
    /* Read when compiling and when writing. */
    SCOREC_OPTION_STRICT, /* "on", "off": whether warnings are errors */
    SCOREC_OPTION_FORMAT, /* "wav", "mid", "svg"...; "opus" makes 48 kHz the default rate */
    /* Read when rendering, writing or comparing. */
    SCOREC_OPTION_FROM,      /* a bar, "5", or a time, "1.5s" */
    SCOREC_OPTION_TO,        /* the same; a bar is included */
    SCOREC_OPTION_SOLO,      /* "lead,bass" */
    SCOREC_OPTION_MUTE,      /* "drums" */
    SCOREC_OPTION_STEM,      /* "lead": that voice alone, before compressor, loudness and peaks */
    SCOREC_OPTION_THREADS,   /* "4"; by default 1, which starts no thread */
    SCOREC_OPTION_TOLERANCE, /* "-90db": the peak difference that scorec_file_compare allows */
    /* Read when compiling. */
    SCOREC_OPTION_SOUNDFONT, /* "gm.sf2", "default": as `soundfont` on the score's first line */
    /* Read when writing. */
    SCOREC_OPTION_QUALITY, /* "0" to "10": of Ogg, Opus and MP3 */
    /* Read by scorec_renderer_new and scorec_score_stream. */
    SCOREC_OPTION_LOOP, /* "on", "off": repeats the loop, or else the range, or else the whole */
    /* Read when compiling. */
    SCOREC_OPTION_PATTERN, /* "coin": that pattern alone, in place of the score's music */
    SCOREC_OPTION_LOUDNESS /* "-16": in LUFS; it overrides the score's master block */
} scorec_option;

/* Called on the caller's thread during long work, with `done` from 0 to 1; it may fall back when
 * a further pass begins. False cancels. */
typedef bool scorec_progress_function(void *context, double done);

/* Stands in for the file system while a score compiles, as a game's asset pack might. It gets a
 * path with no `.` in it and `..` only at its start, and may be asked for the same one again. It
 * returns false if there is no such file. The bytes must stay valid until the library call that
 * asked for them returns. */
typedef bool scorec_loader_function(void *context, const char *path, const void **bytes,
                                    size_t *size);

typedef struct scorec_options scorec_options;

/* NULL if memory is short. */
scorec_options *scorec_options_new(void);
void scorec_options_free(scorec_options *options);
/* Copies `value`. NULL restores the default. */
scorec_status scorec_options_set(scorec_options *options, scorec_option option, const char *value,
                                 scorec_log *log);
void scorec_options_set_progress(scorec_options *options, scorec_progress_function *function,
                                 void *context);
/* For scorec_score_load's file and every file that a score names, also when a snapshot hashes its
 * fonts and samples. NULL restores the file system. */
void scorec_options_set_loader(scorec_options *options, scorec_loader_function *function,
                               void *context);
/* Whether SOLO and MUTE leave the voice in by its own name, whatever voices are around it. */
bool scorec_options_has_voice(const scorec_options *options, const char *voice);

/* ---- Scores ---- */

typedef struct scorec_score scorec_score;

/* Owned by the score. Later releases may append fields. */
typedef struct scorec_info {
    uint32_t rate_hz;
    uint32_t channels;
    int64_t frames;                           /* of the whole audio; 0 if there is no music */
    int64_t loop_start_frame, loop_end_frame; /* the end is exclusive, and 0 without a loop */
    size_t event_count;
    size_t voice_count;
    const char *const *voices;              /* in order of first appearance */
    const char *title, *composer, *comment; /* or NULL */
    int64_t bars;                           /* the last bar's number; a pickup is bar 0 */
    size_t pattern_count;
    const char *const *patterns; /* the score's own, in lower case, in order of definition */
    size_t input_count;
    const char *const *inputs; /* the files that were read, with scorec_score_load's first */
} scorec_info;

/* One note. Its strings belong to the score. */
typedef struct scorec_event {
    double start_seconds, end_seconds; /* as written: after swing, before gate and release */
    const char *voice;
    const char *note; /* "c#4", "440hz", "c4->g4", "kick" */
    double hz, end_hz;
    double level; /* linear, at the start */
    int64_t bar;  /* from 1; a pickup is bar 0 */
    double beat;  /* from 1 */
    const char *file;
    uint32_t line, column;
} scorec_event;

/* Compiles `size` bytes: a score in any common encoding, or a Standard MIDI File. `name` stands
 * in diagnostics, and `include` looks in its folder. On failure `*score` is NULL. */
scorec_status scorec_score_compile(const char *name, const char *bytes, size_t size,
                                   const scorec_options *options, scorec_score **score,
                                   scorec_log *log);
/* The same for a file. For /dev/stdin and /dev/fd/N, `include` looks in the current folder. */
scorec_status scorec_score_load(const char *path, const scorec_options *options,
                                scorec_score **score, scorec_log *log);
void scorec_score_free(scorec_score *score);
const scorec_info *scorec_score_info(const scorec_score *score);
/* Events are sorted by start, voice and pitch. False past the last one. */
bool scorec_score_event(const scorec_score *score, size_t index, scorec_event *event);
/* Whether the voice of that index is one of the stems that sum to the mix under SOLO and MUTE. A
 * voice that only holds other voices is not. */
bool scorec_score_has_stem(const scorec_score *score, size_t voice, const scorec_options *options);
/* Sets `is_chosen[i]` to whether `names` chooses the score's pattern i. It is a list such as
 * "sfx_*,jump", in which `*` stands for any text and `?` for one character. An item that matches
 * nothing is SCOREC_ERROR_USAGE. */
scorec_status scorec_score_match_patterns(const scorec_score *score, const char *names,
                                          bool *is_chosen, scorec_log *log);

/* ---- Rendering into the caller's buffer ---- */

typedef struct scorec_renderer scorec_renderer;

/* The score must outlive the renderer. All memory is allocated here, and so is all work that must
 * precede the first frame: the measuring pass of `peaks normalize` or `loudness`, and the way to
 * FROM. */
scorec_status scorec_renderer_new(const scorec_score *score, const scorec_options *options,
                                  scorec_renderer **renderer, scorec_log *log);
/* Fills `samples` with up to `frames` interleaved frames, full scale being 1, and returns how
 * many: fewer only at the end, which under LOOP never comes. The samples do not depend on the
 * sizes asked for. It never allocates, and with one thread it never locks or makes a system call.
 */
size_t scorec_renderer_read(scorec_renderer *renderer, float *samples, size_t frames);
void scorec_renderer_free(scorec_renderer *renderer);

/* ---- Writing audio, MIDI, a picture or the score's text ---- */

/* The format is FORMAT, or else the extension of `path`. The file appears whole or not at all.
 * `frames`, unless NULL, receives the length of the audio that the file covers. */
scorec_status scorec_score_write(const scorec_score *score, const char *path,
                                 const scorec_options *options, int64_t *frames, scorec_log *log);
/* The same to a descriptor, which may be a pipe and stays open. The format is FORMAT, or WAV. Under
 * LOOP it must be WAV, and repeats until it is cancelled or holds the 4 GiB that WAV can. */
scorec_status scorec_score_stream(const scorec_score *score, int descriptor,
                                  const scorec_options *options, int64_t *frames, scorec_log *log);

/* A file that has been written, and the score that it came from. */
typedef struct scorec_target {
    const char *path;
    const scorec_score *score;
} scorec_target;

/* Writes Make rules, as `cc -MD -MP` does: each target depends on its score's inputs. */
scorec_status scorec_depfile_write(const char *path, const scorec_target *targets, size_t count,
                                   scorec_log *log);

/* ---- Regression tests. A difference gives SCOREC_DIFFERENT, and is described in the log. ---- */

/* A file that already holds this snapshot is left untouched. */
scorec_status scorec_snapshot_write(const scorec_score *score, const char *path,
                                    const scorec_options *options, scorec_log *log);
scorec_status scorec_snapshot_check(const scorec_score *score, const char *path,
                                    const scorec_options *options, scorec_log *log);
/* Compares two files, each a score or audio. `difference_path`, unless NULL, receives the second
 * minus the first as audio. */
scorec_status scorec_file_compare(const char *old_path, const char *new_path,
                                  const char *difference_path, const scorec_options *options,
                                  scorec_log *log);

/* ---- The built-in instruments and drums ---- */

/* Static data. Later releases may append fields. */
typedef struct scorec_instrument {
    const char *name;
    const char *summary; /* one line */
    const char *source;  /* its definition in the score language */
    bool is_drum;
    uint32_t midi_number; /* its General MIDI program, from 1, or a drum's key */
    const char *base;     /* the built-in that its definition uses, or NULL */
} scorec_instrument;

/* NULL past the last one. */
const scorec_instrument *scorec_instrument_builtin(size_t index);

/* ---- The presets of a font ---- */

typedef struct scorec_font scorec_font;

/* Owned by the font. Later releases may append fields. */
typedef struct scorec_preset {
    const char *name;       /* printable */
    uint32_t bank, program; /* as a score writes them: programs from 1, and kits in bank 128 */
} scorec_preset;

/* Reads the list of presets from an SF2 or SF3 file, through the options' loader. `name` may be
 * "default", and is looked for as a score in the current folder would. On failure, sets `*font` to
 * NULL. */
scorec_status scorec_font_load(const char *name, const scorec_options *options, scorec_font **font,
                               scorec_log *log);
/* In order of bank and program. NULL past the last one. */
const scorec_preset *scorec_font_preset(const scorec_font *font, size_t index);
void scorec_font_free(scorec_font *font);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
