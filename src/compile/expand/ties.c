/* Carries a voice's open tones over a tie, or ends them. */
#include <stdlib.h>

#include "compile/expand/expander.h"

/* Two ways to the same pitch may round differently. */
static const double SAME_PITCH = 1e-9;

Tie tie_from(const Expander *expander, const Chord *chord) {
    const CallStack *calls = expander->reporter->calls;
    const Pitch *last = &chord->pitches[chord->pitch_count - 1];
    return (Tie){chord->tie, chord->span, calls ? calls->played_at : (Span){0}, chord->to.position,
                 (int8_t)(last->kind == PITCH_NOTE ? last->letter : -1)};
}

static Report *refuse_tie(Expander *expander, const Tie *tie, const char *reason) {
    Reporter *reporter = expander->reporter;
    const CallStack *outer = reporter->calls, calls = {tie->played_at, NULL};
    reporter->calls = calls.played_at.start ? &calls : NULL;
    Report *report = reporter_error(reporter, tie->span, "%s", reason);
    reporter->calls = outer;
    return report;
}

void voice_release(Expander *expander, Voice *voice, const char *reason) {
    if (!voice || expander->is_dry_run) {
        return;
    }
    const Tie *tie = voice->chord_tie.kind == TIE_WRITTEN ? &voice->chord_tie : &voice->tie;
    if (tie->kind == TIE_WRITTEN && reason) {
        report_help(refuse_tie(expander, tie, reason),
                    "'~' joins a note to the next one of the same pitch, as in 'c:2~ c:4'");
    }
    for (OpenTone *open = voice->open, *next; open; open = next) {
        next = open->next;
        open_tone_finish(expander, open);
    }
    voice->open = NULL;
    voice->tie.kind = voice->chord_tie.kind = TIE_NONE;
}

/* Releases the voice if the chord does not start where the tie ends. */
static bool reaches(Expander *expander, Voice *voice, const Tie *tie, const Chord *chord) {
    bool is_adjacent = fraction_is_same(tie->end, chord->from.position);
    if (!is_adjacent) {
        voice_release(expander, voice,
                      expander->map->positions_unreliable
                          ? NULL
                          : "this tie has no note right after it in its voice");
    }
    return is_adjacent;
}

void tie_follow_chord(Expander *expander, Voice *voice, const Chord *chord) {
    if (voice->chord_tie.kind) {
        reaches(expander, voice, &voice->chord_tie, chord);
        voice->chord_tie.kind = TIE_NONE;
    }
}

static int compare_open_tones(const void *left, const void *right) {
    const OpenTone *a = *(OpenTone *const *)left, *b = *(OpenTone *const *)right;
    if (a->end_hz != b->end_hz) {
        return a->end_hz < b->end_hz ? -1 : 1;
    }
    return (a->tone > b->tone) - (a->tone < b->tone);
}

/* An open tone of the same pitch that no other member has taken. They are sorted by pitch. */
static OpenTone *take_match(OpenTone *const *tones, size_t count, const ChordMember *member) {
    size_t i;
    PARTITION_POINT(i, count, tones[i]->end_hz < member->hz * (1 - SAME_PITCH));
    const Instrument *drum = member->pitch->kind == PITCH_DRUM ? member->pitch->drum : NULL;
    for (; i < count && tones[i]->end_hz <= member->hz * (1 + SAME_PITCH); i++) {
        if (!tones[i]->is_taken && tones[i]->drum == drum) {
            tones[i]->is_taken = true;
            return tones[i];
        }
    }
    return NULL;
}

/* Returns how many members are tied. */
static size_t match_ties(Expander *expander, Voice *voice) {
    expander->sorted_tones.count = 0;
    for (OpenTone *open = voice->open; open; open = open->next) {
        open->is_taken = false;
        VECTOR_PUSH(expander->arena, &expander->sorted_tones, open);
    }
    OpenTone **tones = expander->sorted_tones.items;
    size_t count = expander->sorted_tones.count, tied = 0;
    if (count > 1) {
        qsort(tones, count, sizeof *tones, compare_open_tones);
    }
    for (size_t i = 0; i < expander->members.count; i++) {
        ChordMember *member = &expander->members.items[i];
        member->open = take_match(tones, count, member);
        tied += member->open != NULL;
    }
    for (size_t i = 0; i < count; i++) {
        if (!tones[i]->is_taken) {
            open_tone_finish(expander, tones[i]);
        }
    }
    voice->open = NULL;
    return tied;
}

static void refuse_unshared(Expander *expander, const Tie *tie, const Chord *chord) {
    Report *report = refuse_tie(expander, tie, "this tie leads to a different pitch");
    if (chord->pitches->kind == PITCH_NOTE && chord->pitches->letter == tie->letter) {
        report_help(report, "if it is the same note, give both the same accidental and octave; "
                            "if not, write a slur, '(c d)', or a glide, 'c->d'");
    } else {
        report_help(report, "to join different pitches, write a slur, '(c d)', or a glide, 'c->d'");
    }
    report_note(report, chord->span, "the next note is here");
}

/* For a chord that is tied over whole, so that nothing new starts with it. A figure's notes have
 * the marks of their chord, whatever their ties. */
static void check_for_lost_change(Expander *expander, Scope *scope, const Chord *chord) {
    const ChordMember *member = expander->members.items;
    Expression marks = scope->window ? 0 : member->pitch->expression;
    const OpenTone *open = member->open;
    bool is_sound = !open->drum && open_tone_sound_differs(expander, open, scope);
    if (marks) {
        report_help(reporter_warning(expander->reporter, chord->span,
                                     "%s does nothing on a note that is tied over",
                                     marks & EXPRESSION_ACCENT  ? "an accent"
                                     : marks & EXPRESSION_GHOST ? "a ghost mark"
                                                                : "a staccato"),
                    "put it on the first note of the tie");
    } else if (is_sound || (!open->drum && open->gate != gate_of(scope, open->is_staccato))) {
        report_help(reporter_note(expander->reporter, chord->span,
                                  "a tied note keeps the %s that it starts with",
                                  is_sound ? "sound" : "gate"),
                    "make the change before the tie's first note, or after its last; only volume "
                    "and pan can change within one");
    }
}

void tie_follow(Expander *expander, Scope *scope, Voice *voice, const Chord *chord) {
    if (!reaches(expander, voice, &voice->tie, chord)) {
        return;
    }
    size_t tied = match_ties(expander, voice);
    if (voice->tie.kind == TIE_WRITTEN && tied == 0) {
        refuse_unshared(expander, &voice->tie, chord);
    } else if (voice->tie.kind == TIE_WRITTEN && tied == expander->members.count) {
        check_for_lost_change(expander, scope, chord);
    }
}
