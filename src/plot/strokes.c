#include "plot/strokes.h"

#include "score/lookup.h"

static Frame frame_at(const Score *score, Fraction position) {
    return timeline_frame(&score->timeline, position, score->master.rate_hz);
}

static bool take_next_note(StrokeReader *reader) {
    const Score *score = reader->score;
    const Selection *selection = &reader->selection;
    while (reader->next_note < score->note_count) {
        const Note *note = &score->notes[reader->next_note++];
        if (note->tone == NO_TONE || !selection_has(selection, note)) {
            continue;
        }
        Frame start = frame_at(score, note->start), end = frame_at(score, note->end);
        if (start >= selection->end_frame) {
            break;
        }
        reader->note = note;
        reader->note_end_frame = end;
        reader->frame = start > selection->first_frame ? start : selection->first_frame;
        reader->end_frame = end < selection->end_frame ? end : selection->end_frame;
        if (reader->frame < reader->end_frame) {
            return true;
        }
    }
    return false;
}

static double key_between(CurvePoint from, CurvePoint to, Frame frame) {
    double key = key_of_hz(from.value);
    if (from.value == to.value) {
        return key;
    }
    return key + (key_of_hz(to.value) - key) * (double)(frame - from.frame) /
                     (double)(to.frame - from.frame);
}

bool strokes_read(StrokeReader *reader, Stroke *stroke) {
    if (reader->frame == reader->end_frame && !take_next_note(reader)) {
        return false;
    }
    /* A note has only its first and last pitch, so a glide is read from its tone's curve. */
    const Tone *tone = &reader->score->tones[reader->note->tone];
    const CurvePoint *points = &reader->score->points[tone->style->pitch.first];
    size_t count = tone->style->pitch.count;
    Frame start = reader->frame - tone->start_frame, end = reader->end_frame - tone->start_frame;
    size_t reached = score_points_reached(reader->score, tone->style->pitch, start);
    CurvePoint from = points[reached ? reached - 1 : 0];
    CurvePoint to = reached < count ? points[reached] : from;
    if (reached < count && to.frame < end) {
        end = to.frame;
    }
    *stroke = (Stroke){.note = reader->note,
                       .start_frame = reader->frame,
                       .end_frame = tone->start_frame + end,
                       .start_key = key_between(from, to, start),
                       .end_key = key_between(from, to, end),
                       .ends_note = tone->start_frame + end == reader->note_end_frame};
    reader->frame = stroke->end_frame;
    return true;
}
