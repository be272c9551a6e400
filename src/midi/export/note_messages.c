#include "midi/export/note_messages.h"

#include <math.h>

#include "base/portable_math.h"
#include "base/random.h"
#include "midi/general_midi.h"
#include "score/lookup.h"

enum {
    STEPS_PER_SECOND = 200,
    MAX_STEPS = 4096,
    WIDE_BEND_SEMITONES = 24
};

/* A level that moves by less than this within a note is left to its velocity. */
static const double STEADY_LEVEL_RATIO = 1.12;
static const double LEAST_BEND_SEMITONES = 0.001;

static double as_it_is(double value) {
    return value;
}

/* The curve's points are joined by lines after `scale` has been applied to them. */
static double curve_value(const Score *score, Curve curve, Frame frame, double scale(double)) {
    const CurvePoint *points = score->points + curve.first;
    uint32_t reached = score_points_reached(score, curve, frame);
    if (reached == 0 || reached == curve.count) {
        return scale(points[reached ? reached - 1 : 0].value);
    }
    const CurvePoint *a = &points[reached - 1], *b = &points[reached];
    double share = (double)(frame - a->frame) / (double)(b->frame - a->frame);
    return scale(a->value) + (scale(b->value) - scale(a->value)) * share;
}

static Sample sample_at(const Export *export, const Note *note, Tick tick, Frame frame) {
    const Score *score = export->score;
    if (note->tone == NO_TONE) {
        return (Sample){tick, key_of_hz(note->hz), note->level, 0};
    }
    const Tone *tone = &score->tones[note->tone];
    frame -= tone->start_frame;
    return (Sample){tick, curve_value(score, tone->pitch, frame, key_of_hz),
                    curve_value(score, tone->level, frame, as_it_is),
                    curve_value(score, tone->pan, frame, as_it_is)};
}

static size_t count_samples(const Export *export, const Gesture *gesture) {
    if (gesture->note->tone == NO_TONE || gesture->is_drum) {
        return 1;
    }
    const Tone *tone = &export->score->tones[gesture->note->tone];
    if (tone->pitch.count == 1 && tone->level.count == 1 && tone->pan.count == 1) {
        return 1;
    }
    double seconds = export_seconds(export, gesture->end) - export_seconds(export, gesture->start);
    double most = fmin(MAX_STEPS, (double)(gesture->end - gesture->start));
    return (size_t)fmin(2 + seconds * STEPS_PER_SECOND, most);
}

/* The samples run from the note's first frame to its last, since its neighbours in a slur differ.
 */
static void take_samples(const Export *export, const Gesture *gesture, Sample *samples,
                         size_t count) {
    const Score *score = export->score;
    Frame first = timeline_frame(&score->timeline, gesture->note->start, score->master.rate_hz);
    Frame last = timeline_frame(&score->timeline, gesture->note->end, score->master.rate_hz) - 1;
    for (size_t i = 0; i < count; i++) {
        Tick tick = gesture->start + (gesture->end - gesture->start) * (Tick)i / (Tick)count;
        Frame frame = export_frame(export, i > 0 && i + 1 == count ? gesture->end : tick);
        frame = frame > last ? last : frame;
        samples[i] = sample_at(export, gesture->note, tick, frame < first ? first : frame);
    }
}

static int clamp(double value, int lowest, int highest) {
    return (int)fmin(fmax(round(value), lowest), highest);
}

static void set_knob(Export *export, Gesture *gesture, int *values, Move move) {
    if (move.tick == gesture->start) {
        gesture->knobs[move.knob] = move.value;
    } else if (move.value != values[move.knob]) {
        VECTOR_PUSH(export->arena, &gesture->moves, move);
    }
    values[move.knob] = move.value;
}

/* Chooses the key, and the narrowest usual bend range that reaches the note's pitches from it. */
static void choose_key(Export *export, Gesture *gesture, const Sample *samples, size_t count) {
    const Note *note = gesture->note;
    bool is_cut = gesture->start > export_tick(export, note->start);
    double key = is_cut ? samples->key : key_of_hz(note->hz), widest = 0;
    gesture->key = clamp(key - LEAST_BEND_SEMITONES, 0, SMF_MAX_VALUE);
    for (size_t i = 0; i < count; i++) {
        widest = fmax(widest, fabs(samples[i].key - gesture->key) - LEAST_BEND_SEMITONES);
    }
    if (fabs(key - gesture->key) > 1) {
        export_lose(export, LOSS_PITCH, note);
    } else if (widest > WIDE_BEND_SEMITONES) {
        export_lose(export, LOSS_WIDE_BEND, note);
    }
    int range = widest <= SMF_DEFAULT_BEND_SEMITONES
                    ? SMF_DEFAULT_BEND_SEMITONES
                    : clamp(12 * ceil(widest / 12), 0, SMF_MAX_VALUE);
    gesture->knobs[KNOB_BEND_RANGE] = widest > 0 ? range : 0;
}

/* The velocity is that of the loudest moment, and expression holds the note below it. Returns the
 * level that full expression stands for, or 0 if expression is not needed. */
static double choose_velocity(Export *export, Gesture *gesture, Sample *samples, size_t count,
                              double gain) {
    double loudest = 0, softest = INFINITY;
    /* In a slur, the level starts by smoothing its way from the note before. */
    if (gesture->start == export_tick(export, gesture->note->start)) {
        samples->level = gesture->note->level;
    }
    for (Sample *sample = samples; sample < samples + count; sample++) {
        sample->level *= gain;
        if (sample->level < 0 || sample->level > 1.001) {
            export_lose(export, LOSS_LEVEL, gesture->note);
        }
        sample->level = fmin(fabs(sample->level), 1);
        loudest = fmax(loudest, sample->level);
        softest = fmin(softest, sample->level);
    }
    double faintest = portable_level_from_db(general_db_of_velocity(1));
    double level = fmax(loudest, faintest);
    gesture->velocity =
        clamp(general_velocity_of_db(portable_db_from_level(level)), 1, SMF_MAX_VALUE);
    return level > softest * STEADY_LEVEL_RATIO && !gesture->is_drum ? level : 0;
}

static void follow_samples(Export *export, Gesture *gesture, const Sample *samples, size_t count,
                           double full_level) {
    int values[KNOB_COUNT] = {0}, range = gesture->knobs[KNOB_BEND_RANGE];
    for (const Sample *sample = samples; sample < samples + count; sample++) {
        double bend = range ? (sample->key - gesture->key) / range * SMF_WIDE_CENTRE : 0;
        double expression = full_level > 0 ? sqrt(sample->level / full_level) : 1;
        double pan = SMF_CENTRE + sample->pan * (sample->pan < 0 ? SMF_CENTRE : SMF_CENTRE - 1);
        const Move moves[] = {
            {sample->tick, KNOB_BEND, clamp(SMF_WIDE_CENTRE + bend, 0, 2 * SMF_WIDE_CENTRE - 1)},
            {sample->tick, KNOB_EXPRESSION, clamp(SMF_MAX_VALUE * expression, 0, SMF_MAX_VALUE)},
            {sample->tick, KNOB_PAN, clamp(pan, 0, SMF_MAX_VALUE)}};
        for (size_t i = 0; i < ARRAY_COUNT(moves); i++) {
            set_knob(export, gesture, values, moves[i]);
        }
    }
}

static uint64_t sign(const Gesture *gesture) {
    uint64_t hash = gesture->moves.count ? (uint64_t)gesture->start + 1 : 0;
    for (size_t i = 0; i < KNOB_COUNT; i++) {
        hash = random_at(hash, (uint64_t)gesture->knobs[i]);
    }
    for (const Move *move = gesture->moves.items;
         move < gesture->moves.items + gesture->moves.count; move++) {
        hash = random_at(random_at(hash, (uint64_t)move->tick),
                         (uint64_t)move->value * KNOB_COUNT + move->knob);
    }
    return hash;
}

static bool find_span(const Export *export, const Note *note, Gesture *gesture) {
    Tick first = export_tick(export, note->start), end = export_gate_tick(export, note);
    end = end > first ? end : first + 1;
    gesture->start = first > export->first_tick ? first : export->first_tick;
    gesture->end = end < export->end_tick ? end : export->end_tick;
    /* A drum that was struck before the range is not struck again. */
    return gesture->start < gesture->end && (!gesture->is_drum || gesture->start == first);
}

bool gesture_make(Export *export, const Note *note, Gesture *gesture) {
    const Score *score = export->score;
    gesture->note = note;
    gesture->is_drum = score->sounds[note->sound].is_drum;
    if (!find_span(export, note, gesture)) {
        return false;
    }
    const Patch *patch = export_patch(export, note);
    const Tone *tone = note->tone == NO_TONE ? &(const Tone){0} : &score->tones[note->tone];
    if (tone->echo_send != 0) {
        export_lose(export, LOSS_ECHO, note);
    }
    size_t count = count_samples(export, gesture);
    VECTOR_RESERVE(export->arena, &gesture->samples, count);
    VECTOR_RESERVE(export->arena, &gesture->moves, 1);
    Sample *samples = gesture->samples.items;
    take_samples(export, gesture, samples, count);
    gesture->moves.count = 0;
    gesture->knobs[KNOB_PROGRAM] = gesture->is_drum ? 0 : patch->number;
    gesture->knobs[KNOB_REVERB] = clamp(SMF_MAX_VALUE * fabsf(tone->reverb_send), 0, SMF_MAX_VALUE);
    if (gesture->is_drum) {
        gesture->key = patch->number;
        gesture->knobs[KNOB_BEND_RANGE] = 0;
    } else {
        choose_key(export, gesture, samples, count);
    }
    follow_samples(export, gesture, samples, count,
                   choose_velocity(export, gesture, samples, count, patch->gain));
    gesture->signature = sign(gesture);
    return true;
}
