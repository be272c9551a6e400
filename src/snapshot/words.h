/* The small pieces of text that snapshots and reports share. */
#ifndef SNAPSHOT_WORDS_H
#define SNAPSHOT_WORDS_H

#include "snapshot/snapshot.h"

/* Each reads from `*cursor` and, if it succeeds, moves past what it read. */
bool words_take(const char **cursor, const char *literal);
/* A number with at most `places` decimals, as a count of its last place: "-1.5" with 2 is -150. */
bool words_take_number(const char **cursor, int places, int64_t *value);

/* The MIDI key, cents included, at which a note such as "c#4+25ct" or "c4->g4" starts. False for
 * a frequency or a drum. */
bool words_key_of_note(const char *name, double *key);

/* ":4" or ":3/8" as in a score, unless it equals `*last`, which it then becomes. */
void words_add_length(Text *text, Fraction length, Fraction *last);
/* "voice lead", or "the mix" for NULL */
void words_add_subject(Text *text, const char *voice);
/* "bar 3 beat 2.5" */
void words_add_place(Text *text, const Timeline *timeline, Fraction position);
/* "bar 3" or "bars 3-8" */
void words_add_bars(Text *text, int64_t first, int64_t last);
Decimal words_attribute(int64_t value);

static inline Fraction chord_end(const SnapshotChord *chord) {
    return fraction_add(chord->start, chord->length);
}

#endif
