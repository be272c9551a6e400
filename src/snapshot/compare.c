/* Compares two snapshots: settings, timeline, each voice, and then the mix. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "snapshot/comparison.h"
#include "snapshot/words.h"

enum {
    LINES_A_LIST = 10
};

void comparison_report(Comparison *comparison, const SourcePlace *place) {
    if (comparison->lines_left > 0) {
        comparison->lines_left--;
        log_add(comparison->log,
                &(scorec_diagnostic){.severity = SCOREC_SEVERITY_DIFFERENCE,
                                     .message = comparison->line.bytes,
                                     .file = comparison->actual->files[place ? place->file : 0],
                                     .line = place ? place->line : 0,
                                     .column = place ? place->column : 0});
    }
    comparison->finding_count++;
    comparison->line.length = 0;
}

/* Returns what to give to end_list. */
static size_t begin_list(Comparison *comparison) {
    comparison->lines_left = LINES_A_LIST;
    return comparison->finding_count;
}

static void end_list(Comparison *comparison, const char *voice, size_t findings_before) {
    size_t found = comparison->finding_count - findings_before;
    comparison->lines_left = SIZE_MAX;
    if (found > LINES_A_LIST) {
        words_add_subject(&comparison->line, voice);
        text_printf(&comparison->line, ": and %zu more", found - LINES_A_LIST);
        comparison_report(comparison, NULL);
    }
}

static void compare_settings(Comparison *comparison, SnapshotField first, SnapshotField end) {
    for (SnapshotField i = first; i < end; i++) {
        const char *old = comparison->old->fields[i], *actual = comparison->actual->fields[i];
        if (strcmp(old, actual) != 0) {
            text_printf(&comparison->line, "%s was %s, now %s", FIELD_NAMES[i], old, actual);
            comparison_report(comparison, NULL);
        }
    }
}

static bool metres_match(const MetreMark *a, const MetreMark *b) {
    return fraction_is_same(a->position, b->position) && a->bar == b->bar && a->beats == b->beats &&
           a->beat_unit == b->beat_unit;
}

static void add_metre(Text *text, const Timeline *timeline, Fraction position) {
    const MetreMark *mark = timeline_metre_mark(timeline, position);
    text_printf(text, "%" PRIu32 "/%" PRIu32, mark->beats, mark->beat_unit);
    if (timeline->pickup.numerator != 0 && fraction_compare(position, timeline->pickup) <= 0) {
        text_printf(text, " with a pickup of %" PRId64 "/%" PRId64, timeline->pickup.numerator,
                    timeline->pickup.denominator);
    }
}

/* Of two places, either of which may be missing. */
static Fraction earlier(const Fraction *a, const Fraction *b) {
    return a && (!b || fraction_compare(*a, *b) < 0) ? *a : b ? *b : FRACTION_ZERO;
}

static void compare_metres(Comparison *comparison) {
    Timeline old = snapshot_timeline(comparison->old), actual = comparison->timeline;
    size_t i = 0;
    while (i < old.metre_count && i < actual.metre_count &&
           metres_match(&old.metres[i], &actual.metres[i])) {
        i++;
    }
    if (i == old.metre_count && i == actual.metre_count) {
        return;
    }
    Fraction position = earlier(i < old.metre_count ? &old.metres[i].position : NULL,
                                i < actual.metre_count ? &actual.metres[i].position : NULL);
    int64_t bar = timeline_bar_place(&actual, position).bar;
    text_printf(&comparison->line, "bar %" PRId64 ": time was ", bar);
    add_metre(&comparison->line, &old, position);
    text_add(&comparison->line, ", now ");
    add_metre(&comparison->line, &actual, position);
    comparison_report(comparison, NULL);
    comparison->end_bar = fraction_is_same(old.pickup, actual.pickup) ? bar : 0;
}

/* The tempo at a position, given that the mark at `index` is the only one that may stand there. */
static const char *tempo_at(const Snapshot *snapshot, size_t index, Fraction position) {
    const SnapshotTempo *changes = snapshot->tempos.items;
    bool is_there =
        index < snapshot->tempos.count && fraction_is_same(changes[index].position, position);
    return changes[is_there ? index : index - 1].tempo;
}

/* False if they differ. */
static bool compare_tempos(Comparison *comparison) {
    const SnapshotTempo *old = comparison->old->tempos.items,
                        *actual = comparison->actual->tempos.items;
    size_t old_count = comparison->old->tempos.count,
           actual_count = comparison->actual->tempos.count;
    size_t i = 0;
    while (i < old_count && i < actual_count &&
           fraction_is_same(old[i].position, actual[i].position) &&
           strcmp(old[i].tempo, actual[i].tempo) == 0) {
        i++;
    }
    if (i == old_count && i == actual_count) {
        return true;
    }
    Fraction position = earlier(i < old_count ? &old[i].position : NULL,
                                i < actual_count ? &actual[i].position : NULL);
    words_add_place(&comparison->line, &comparison->timeline, position);
    text_printf(&comparison->line, ": tempo was %s, now %s", tempo_at(comparison->old, i, position),
                tempo_at(comparison->actual, i, position));
    comparison_report(comparison, NULL);
    return false;
}

static const char *fade_corner(const Snapshot *snapshot, size_t index) {
    return index < snapshot->fades.count ? snapshot->fades.items[index].corner
           : index                       ? "held"
                                         : "off";
}

static void compare_fades(Comparison *comparison) {
    const Snapshot *old = comparison->old, *actual = comparison->actual;
    for (size_t i = 0; i < old->fades.count || i < actual->fades.count; i++) {
        if (strcmp(fade_corner(old, i), fade_corner(actual, i)) != 0) {
            if (i < actual->fades.count) {
                text_printf(&comparison->line, "bar %" PRId64 ": ", actual->fades.items[i].bar);
            }
            text_printf(&comparison->line, "fade was %s, now %s", fade_corner(old, i),
                        fade_corner(actual, i));
            comparison_report(comparison, NULL);
            return;
        }
    }
}

static int compare_name_with_part(const void *name, const void *part) {
    return strcmp(name, ((const SnapshotPart *)part)->voice);
}

static const SnapshotPart *find_part(const Snapshot *snapshot, const char *voice) {
    return snapshot->parts.count ? bsearch(voice, snapshot->parts.items, snapshot->parts.count,
                                           sizeof(SnapshotPart), compare_name_with_part)
                                 : NULL;
}

static void report_lone_voice(Comparison *comparison, const SnapshotPart *part, bool is_new) {
    const SnapshotChord *first = part->chords.items, *last = &VECTOR_LAST(&part->chords);
    text_printf(&comparison->line, "voice %s, ", part->voice);
    words_add_bars(&comparison->line, timeline_bar_place(&comparison->timeline, first->start).bar,
                   timeline_bar_place(&comparison->timeline, last->start).bar);
    text_add(&comparison->line, is_new ? ": the voice is new" : ": the voice is gone");
    comparison_report(comparison, is_new ? &first->notes->place : NULL);
}

static void compare_voice_notes(Comparison *comparison, const SnapshotPart *actual,
                                BarSpans *explained) {
    const SnapshotPart *old = find_part(comparison->old, actual->voice);
    size_t findings_before = begin_list(comparison);
    if (old) {
        compare_notes(comparison, old, actual, explained);
    } else {
        report_lone_voice(comparison, actual, true);
    }
    end_list(comparison, actual->voice, findings_before);
}

static void compare_voice_sound(Comparison *comparison, const SnapshotPart *actual,
                                const BarSpans *explained) {
    const SnapshotPart *old = find_part(comparison->old, actual->voice);
    size_t findings_before = begin_list(comparison);
    if (old) {
        compare_sound(comparison, &old->fingerprints, &actual->fingerprints, explained,
                      actual->voice);
    }
    end_list(comparison, actual->voice, findings_before);
}

static void compare_voices(Comparison *comparison) {
    for (size_t i = 0; i < comparison->old->parts.count; i++) {
        const SnapshotPart *old = &comparison->old->parts.items[i];
        if (!find_part(comparison->actual, old->voice)) {
            report_lone_voice(comparison, old, false);
        }
    }
    const SnapshotPart *parts = comparison->actual->parts.items;
    size_t count = comparison->actual->parts.count;
    BarSpans *explained = ARENA_ARRAY(comparison->arena, BarSpans, count);
    for (size_t i = 0; i < count; i++) {
        compare_voice_notes(comparison, &parts[i], &explained[i]);
    }
    for (size_t i = 0; i < count; i++) {
        compare_voice_sound(comparison, &parts[i], &explained[i]);
    }
}

static bool samples_differ(const Comparison *comparison) {
    return comparison->old->hash != comparison->actual->hash ||
           comparison->old->frames != comparison->actual->frames;
}

static void compare_mix(Comparison *comparison) {
    size_t findings_before = begin_list(comparison);
    compare_sound(comparison, &comparison->old->mix, &comparison->actual->mix, &(BarSpans){0},
                  NULL);
    end_list(comparison, NULL, findings_before);
    if (comparison->finding_count == 0 && comparison->is_exact && samples_differ(comparison)) {
        text_add(&comparison->line, "the mix: different samples, with the same level and spectrum");
        comparison_report(comparison, NULL);
    }
}

/* NULL if there is none. */
static const char *first_lossy_file(const Snapshot *snapshot) {
    for (size_t i = 0; i < snapshot->media.count; i++) {
        if (snapshot->media.items[i].is_lossy) {
            return snapshot->media.items[i].name;
        }
    }
    return NULL;
}

static void explain_tolerance(Comparison *comparison) {
    const Snapshot *old = comparison->old, *actual = comparison->actual;
    Text reason = {.arena = comparison->arena};
    if (old->revision != actual->revision) {
        text_printf(&reason,
                    "the snapshot is from %s engine revision (%" PRId64 ", now %" PRId64 ")",
                    old->revision < actual->revision ? "an older" : "a newer", old->revision,
                    actual->revision);
    } else {
        text_printf(&reason,
                    "'%s' is lossy, and only its fingerprints are the same on every processor",
                    first_lossy_file(actual));
    }
    log_say(comparison->log, SCOREC_SEVERITY_NOTE, actual->files[0],
            "%s, so the notes were compared exactly and the sound within a tolerance of %s",
            reason.bytes, SOUND_TOLERANCE);
}

scorec_status snapshot_compare(Arena *arena, const Snapshot *old, const Snapshot *actual,
                               scorec_log *log) {
    Comparison comparison = {.arena = arena,
                             .old = old,
                             .actual = actual,
                             .timeline = snapshot_timeline(actual),
                             .is_exact =
                                 old->revision == actual->revision && !first_lossy_file(actual),
                             .end_bar = INT64_MAX,
                             .log = log,
                             .line = {.arena = arena},
                             .lines_left = SIZE_MAX};
    compare_media(&comparison, samples_differ(&comparison));
    compare_metres(&comparison);
    bool has_same_times = compare_tempos(&comparison) && old->rate_hz == actual->rate_hz;
    if (old->rate_hz != actual->rate_hz) {
        comparison.end_bar = 0;
    }
    compare_voices(&comparison);
    /* Any difference above also changes the mix, so the mix is compared only if there is none. */
    bool is_explained = comparison.finding_count > 0 || comparison.end_bar == 0;
    compare_settings(&comparison, FIELD_RATE, FIELD_PEAKS);
    if (samples_differ(&comparison)) {
        compare_settings(&comparison, FIELD_PEAKS, FIELD_COUNT);
        if (has_same_times) {
            compare_fades(&comparison);
        }
    }
    if (!is_explained) {
        compare_mix(&comparison);
    }
    if (!comparison.is_exact) {
        explain_tolerance(&comparison);
    }
    return comparison.finding_count > 0 ? SCOREC_DIFFERENT : SCOREC_OK;
}
