/* What the parts of a comparison of two snapshots share. */
#ifndef SNAPSHOT_COMPARISON_H
#define SNAPSHOT_COMPARISON_H

#include "snapshot/snapshot.h"

typedef struct Comparison {
    Arena *arena;
    const Snapshot *old, *actual;
    Timeline timeline; /* the actual snapshot's, which names every position */
    bool is_exact;     /* both come from one engine revision, and nothing lossy is played */
    int64_t end_bar;   /* bars from here on no longer line up, so their sound is not compared */
    scorec_log *log;
    Text line; /* the finding being written */
    size_t finding_count;
    size_t lines_left; /* in this list; further findings are only counted */
} Comparison;

typedef struct BarSpan {
    int64_t first, last;
} BarSpan;

/* In order. */
typedef VECTOR(BarSpan) BarSpans;

/* Logs `line` as a difference, and empties it. `place` may be NULL. */
void comparison_report(Comparison *comparison, const SourcePlace *place);

/* Reports how a voice's notes changed, and adds the bars where they sound to `explained`. */
void compare_notes(Comparison *comparison, const SnapshotPart *old, const SnapshotPart *actual,
                   BarSpans *explained);

/* Reports each run of bars that differ and are not explained. `voice` is NULL for the mix. */
void compare_sound(Comparison *comparison, const BarFingerprints *old,
                   const BarFingerprints *actual, const BarSpans *explained, const char *voice);

/* Names the files that have changed: as differences if the samples differ too, or else in notes. */
void compare_media(Comparison *comparison, bool is_heard);

/* How far fingerprints from different revisions may differ, in words. */
extern const char SOUND_TOLERANCE[];

#endif
