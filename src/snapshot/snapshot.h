/* What a score plays and how it sounds, in the detail that a snapshot file keeps. docs/testing.md
 * describes the file. Each function allocates in an arena whose recovery point the caller has set.
 */
#ifndef SNAPSHOT_SNAPSHOT_H
#define SNAPSHOT_SNAPSHOT_H

#include "base/vector.h"
#include "render/renderer.h"
#include "snapshot/fingerprint.h"

#define SNAPSHOT_FIRST_WORDS "scorec snapshot"
#define SNAPSHOT_LAST_LINE "end of snapshot"

enum {
    SNAPSHOT_VERSION = 1,
    SNAPSHOT_MAX_BAR = 1000000,
    SNAPSHOT_MAX_BYTES = 1024 * 1024 * 1024
};

/* Facts about the whole file, kept as text. */
typedef enum SnapshotField {
    FIELD_RATE,
    FIELD_CHANNELS,
    FIELD_BITS,
    FIELD_DITHER,
    FIELD_END,
    FIELD_LOOP,
    /* The rest act on the samples alone, so they matter only if the samples differ. */
    FIELD_PEAKS,
    FIELD_COMPRESSOR,
    FIELD_REVERB,
    FIELD_ECHO,
    FIELD_SEED,
    FIELD_COUNT
} SnapshotField;

extern const char *const FIELD_NAMES[FIELD_COUNT];

/* What a note has besides its pitch and its time. */
typedef enum Trait {
    TRAIT_VOLUME,
    TRAIT_GATE,
    TRAIT_TUNING,
    TRAIT_REVERB,
    TRAIT_ECHO,
    TRAIT_COUNT
} Trait;

enum {
    TRAIT_PLACES = 4,
    TRAIT_ONE = 10000
};

typedef struct Traits {
    int64_t values[TRAIT_COUNT]; /* in units of 1 / TRAIT_ONE */
} Traits;

extern const char *const TRAIT_NAMES[TRAIT_COUNT];
extern const Traits DEFAULT_TRAITS;

typedef struct ChordNote {
    const char *name;
    Traits traits;
    /* Not in the file. */
    SourcePlace place;
    bool is_slurred_to;
} ChordNote;

/* The notes of a voice that start and end together: one or more. */
typedef struct Chord {
    Fraction start, length;
    const ChordNote *notes;
    size_t note_count;
} Chord;

typedef struct BarSound {
    int64_t bar;
    Fingerprint fingerprint;
} BarSound;

/* In order, without the silent bars. */
typedef struct Track {
    BarSound *bars;
    size_t count;
} Track;

typedef struct Part {
    const char *voice;
    VECTOR(Chord) chords; /* by start, then by length; at least one */
    Track track;          /* the voice alone, in stereo, before the effects and the loop */
    /* Not in the file. */
    VoiceId id;
    int64_t ring_bars; /* the most bar lines that one of its tones crosses */
} Part;

typedef struct TempoChange {
    Fraction position;
    const char *tempo; /* "96", "96 to 72" */
} TempoChange;

typedef struct Snapshot {
    int64_t revision;
    const char *fields[FIELD_COUNT];
    VECTOR(MetreMark) metres;   /* at least one, from position 0 */
    VECTOR(TempoChange) tempos; /* likewise */
    VECTOR(Part) parts;         /* by name */
    uint32_t rate_hz;
    Frame frames;
    uint64_t hash; /* of every sample of the mix */
    /* Without hashes: rounding in a reverb carries any change on to the end of the piece. */
    Track mix;
    const char *const *files; /* that places refer to; not in the file */
} Snapshot;

/* The bar lines alone. */
Timeline snapshot_timeline(const Snapshot *snapshot);

/* Renders the whole score, using the plan's threads and progress function. The snapshot points
 * into the score. */
scorec_status snapshot_capture(Arena *arena, const Score *score, const RenderPlan *plan,
                               Snapshot *snapshot, scorec_log *log);

void snapshot_print(const Snapshot *snapshot, Text *text);
/* SCOREC_OK or SCOREC_ERROR_SCORE. `path` is for messages. */
scorec_status snapshot_parse(Arena *arena, const char *path, const char *bytes, size_t size,
                             Snapshot *snapshot, scorec_log *log);

/* SCOREC_OK, or SCOREC_DIFFERENT with what changed in the log. `actual` is a captured one. */
scorec_status snapshot_compare(Arena *arena, const Snapshot *old, const Snapshot *actual,
                               scorec_log *log);

#endif
