/* What a score plays and how it sounds, in the detail that a snapshot file keeps. docs/testing.md
 * describes the file. Each function allocates in an arena whose recovery point the caller has set.
 */
#ifndef SNAPSHOT_SNAPSHOT_H
#define SNAPSHOT_SNAPSHOT_H

#include "base/loader.h"
#include "base/vector.h"
#include "render/renderer.h"
#include "snapshot/fingerprint.h"

#define SNAPSHOT_FIRST_WORDS "scorec snapshot"
#define SNAPSHOT_LAST_LINE "end of snapshot"

enum {
    SNAPSHOT_VERSION = 2, /* adds the lines for loudness, files and fades */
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
    FIELD_LOUDNESS, /* has no line if it is off */
    FIELD_COUNT
} SnapshotField;

extern const char *const FIELD_NAMES[FIELD_COUNT];

/* What a note has besides its pitch and its time. */
typedef enum NoteAttribute {
    ATTRIBUTE_VOLUME,
    ATTRIBUTE_GATE,
    ATTRIBUTE_TUNING,
    ATTRIBUTE_REVERB,
    ATTRIBUTE_ECHO,
    ATTRIBUTE_COUNT
} NoteAttribute;

enum {
    ATTRIBUTE_PLACES = 4,
    ATTRIBUTE_ONE = 10000
};

typedef struct NoteAttributes {
    int64_t values[ATTRIBUTE_COUNT]; /* in units of 1 / ATTRIBUTE_ONE */
} NoteAttributes;

extern const char *const ATTRIBUTE_NAMES[ATTRIBUTE_COUNT];
extern const NoteAttributes DEFAULT_ATTRIBUTES;

typedef struct SnapshotNote {
    const char *name;
    NoteAttributes attributes;
    /* Not in the file. */
    SourcePlace place;
    bool is_slurred_to;
} SnapshotNote;

/* The notes of a voice that start and end together: one or more. */
typedef struct SnapshotChord {
    Fraction start, length;
    const SnapshotNote *notes;
    size_t note_count;
} SnapshotChord;

typedef struct BarFingerprint {
    int64_t bar;
    Fingerprint fingerprint;
} BarFingerprint;

/* In order, without the silent bars. */
typedef struct BarFingerprints {
    BarFingerprint *bars;
    size_t count;
} BarFingerprints;

typedef struct SnapshotPart {
    const char *voice;
    VECTOR(SnapshotChord) chords; /* by start, then by length; at least one */
    BarFingerprints fingerprints; /* the voice alone, in stereo, before the effects and the loop */
    /* Not in the file. */
    VoiceId id;
    int64_t ring_bars; /* the most bar lines that one of its tones crosses */
} SnapshotPart;

typedef struct SnapshotTempo {
    Fraction position;
    const char *tempo; /* "96", "96 to 72" */
} SnapshotTempo;

/* A corner of the curve that `fade` marks make. */
typedef struct SnapshotFade {
    const char *corner; /* "0.5 at 8s" */
    int64_t bar;        /* not in the file */
} SnapshotFade;

/* A font or a sample that is played. */
typedef struct SnapshotMedia {
    const char *name;
    uint64_t hash; /* of the whole file */
    bool is_lossy; /* not in the file */
} SnapshotMedia;

typedef struct Snapshot {
    int64_t revision;
    const char *fields[FIELD_COUNT];
    VECTOR(SnapshotMedia) media;
    VECTOR(SnapshotFade) fades;
    VECTOR(MetreMark) metres;     /* at least one, from position 0 */
    VECTOR(SnapshotTempo) tempos; /* likewise */
    VECTOR(SnapshotPart) parts;   /* by name */
    uint32_t rate_hz;
    Frame frames;
    uint64_t hash; /* of every sample of the mix */
    /* Without hashes: rounding in a reverb carries any change on to the end of the piece. */
    BarFingerprints mix;
    const char *const *files; /* that places refer to; not in the file */
} Snapshot;

/* A timeline with the metre marks only, for naming bars and beats. */
Timeline snapshot_timeline(const Snapshot *snapshot);

/* Renders the whole score, using the plan's threads and progress function. The snapshot points
 * into the score. */
scorec_status snapshot_capture(Arena *arena, const Score *score, const RenderPlan *plan,
                               Snapshot *snapshot, scorec_log *log);
/* Adds the score's fonts and samples to a captured snapshot, reading each of them whole. */
scorec_status snapshot_add_media(Arena *arena, const Score *score, Loader loader,
                                 Snapshot *snapshot, scorec_log *log);

/* In the lowest version that can hold it. */
void snapshot_print(const Snapshot *snapshot, Text *text);
/* SCOREC_OK or SCOREC_ERROR_SCORE. `path` is for messages. */
scorec_status snapshot_parse(Arena *arena, const char *path, const char *bytes, size_t size,
                             Snapshot *snapshot, scorec_log *log);

/* SCOREC_OK, or SCOREC_DIFFERENT with what changed in the log. `actual` is a captured one. */
scorec_status snapshot_compare(Arena *arena, const Snapshot *old, const Snapshot *actual,
                               scorec_log *log);

#endif
