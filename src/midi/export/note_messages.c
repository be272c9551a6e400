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
/* The synthesizer's own release rings even where the score's sound has none. */
static const double SHORTEST_RELEASE_SECONDS = 0.25;
/* Half a step of velocity past the loudest level is still that level. */
static const double LOUDEST_LEVEL_RATIO = 1.015;
static const double LEAST_BEND_SEMITONES = 0.001;

static double identity(double value) {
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

static ControlPoint sample_at(const Export *export, const Note *note, Tick tick, Frame frame) {
    const Score *score = export->score;
    if (note->tone == NO_TONE) {
        return (ControlPoint){tick, key_of_hz(note->style->hz), note->style->level, 0};
    }
    const Tone *tone = &score->tones[note->tone];
    frame -= tone->start_frame;
    return (ControlPoint){tick, curve_value(score, tone->style->pitch, frame, key_of_hz),
                          curve_value(score, tone->style->level, frame, identity),
                          curve_value(score, tone->style->pan, frame, identity)};
}

static double fade_at(const Export *export, Tick tick) {
    const Score *score = export->score;
    return score->fade.count ? curve_value(score, score->fade, export_frame(export, tick), identity)
                             : 1;
}

static bool is_faded_within(const Export *export, const NoteMessages *messages) {
    const Score *score = export->score;
    return score->fade.count &&
           (fade_at(export, messages->start) != fade_at(export, messages->end) ||
            score_points_reached(score, score->fade, export_frame(export, messages->start)) !=
                score_points_reached(score, score->fade, export_frame(export, messages->end)));
}

static size_t count_samples(const Export *export, const NoteMessages *messages) {
    if (messages->note->tone == NO_TONE || messages->is_drum) {
        return 1;
    }
    const Tone *tone = &export->score->tones[messages->note->tone];
    if (tone->style->pitch.count == 1 && tone->style->level.count == 1 &&
        tone->style->pan.count == 1 && !is_faded_within(export, messages)) {
        return 1;
    }
    double seconds =
        export_seconds(export, messages->end) - export_seconds(export, messages->start);
    double most = fmin(MAX_STEPS, (double)(messages->end - messages->start));
    return (size_t)fmin(2 + seconds * STEPS_PER_SECOND, most);
}

/* Sampling stays within the note's own frames, since the notes of a slur share one curve. */
static void take_samples(const Export *export, const NoteMessages *messages, ControlPoint *samples,
                         size_t count) {
    const Score *score = export->score;
    Frame first = timeline_frame(&score->timeline, messages->note->start, score->master.rate_hz);
    Frame last = timeline_frame(&score->timeline, messages->note->end, score->master.rate_hz) - 1;
    for (size_t i = 0; i < count; i++) {
        Tick tick = messages->start + (messages->end - messages->start) * (Tick)i / (Tick)count;
        Frame frame = export_frame(export, i > 0 && i + 1 == count ? messages->end : tick);
        frame = frame > last ? last : frame;
        samples[i] = sample_at(export, messages->note, tick, frame < first ? first : frame);
    }
}

static int clamp(double value, int lowest, int highest) {
    return (int)fmin(fmax(round(value), lowest), highest);
}

static void set_controller(Export *export, NoteMessages *messages, int *values,
                           ControlChange change) {
    if (change.tick <= messages->control_start) {
        messages->controllers[change.controller] = change.value;
    } else if (change.value != values[change.controller]) {
        VECTOR_PUSH(export->arena, &messages->changes, change);
    }
    values[change.controller] = change.value;
}

/* Chooses the key, and the narrowest usual bend range that reaches the note's pitches from it. */
static void choose_key(Export *export, NoteMessages *messages, ControlPoint *samples, size_t count,
                       double semitones) {
    const Note *note = messages->note;
    bool is_cut = messages->start > export_tick(export, note->start);
    double key = (is_cut ? samples->key : key_of_hz(note->style->hz)) + semitones, widest = 0;
    messages->basis.key = clamp(key - LEAST_BEND_SEMITONES, 0, SMF_MAX_VALUE);
    for (size_t i = 0; i < count; i++) {
        samples[i].key += semitones;
        widest = fmax(widest, fabs(samples[i].key - messages->basis.key) - LEAST_BEND_SEMITONES);
    }
    if (fabs(key - messages->basis.key) > 1) {
        export_lose(export, LOSS_PITCH, note);
    } else if (widest > WIDE_BEND_SEMITONES) {
        export_lose(export, LOSS_WIDE_BEND, note);
    }
    int range = widest <= SMF_DEFAULT_BEND_SEMITONES
                    ? SMF_DEFAULT_BEND_SEMITONES
                    : clamp(12 * ceil(widest / 12), 0, SMF_MAX_VALUE);
    messages->basis.bend_range = widest > 0 ? range : 0;
}

/* General MIDI squares the volume controller. */
static double volume_gain(int volume) {
    return (double)volume * volume / SMF_DEFAULT_VOLUME / SMF_DEFAULT_VOLUME;
}

double note_faintest_level(void) {
    return portable_level_from_db(gm_db_of_velocity(1));
}

/* Makes the levels those that velocity and expression must give under the volume controller. */
static void divide_by_volume(Export *export, NoteMessages *messages, int volume, double highest) {
    messages->controllers[CONTROLLER_VOLUME] = volume;
    for (size_t i = 0; i < messages->samples.count; i++) {
        double *level = &messages->samples.items[i].level;
        if (*level < 0 || *level > LOUDEST_LEVEL_RATIO * highest * volume_gain(SMF_MAX_VALUE)) {
            export_lose(export, LOSS_LEVEL, messages->note);
        }
        *level = fmin(fabs(*level) / volume_gain(volume), highest);
    }
}

/* The velocity is that of the loudest moment, and expression holds the note below it. If the score
 * gives the velocity, the channel's volume makes up the difference. */
static void choose_level(Export *export, NoteMessages *messages, double gain, uint32_t velocity) {
    ControlPoint *samples = messages->samples.items;
    double loudest = 0, softest = INFINITY;
    /* In a slur, the level starts by smoothing its way from the note before. */
    if (messages->start == export_tick(export, messages->note->start)) {
        samples->level = messages->note->style->level;
    }
    for (ControlPoint *sample = samples; sample < samples + messages->samples.count; sample++) {
        sample->level *= gain * fade_at(export, sample->tick);
        loudest = fmax(loudest, fabs(sample->level));
        softest = fmin(softest, fabs(sample->level));
    }
    messages->has_own_velocity = velocity != 0;
    if (velocity) {
        double level = portable_level_from_db(gm_db_of_velocity(velocity));
        int volume = clamp(SMF_DEFAULT_VOLUME * sqrt(loudest / level), 1, SMF_MAX_VALUE);
        divide_by_volume(export, messages, volume, level);
        messages->basis.level = level;
    } else {
        export->is_loud |= loudest > 1.001;
        divide_by_volume(export, messages, export->volume, 1);
        messages->basis.level =
            fmax(fmin(loudest / volume_gain(export->volume), 1), note_faintest_level());
    }
    softest /= volume_gain(messages->controllers[CONTROLLER_VOLUME]);
    messages->basis.has_expression =
        messages->basis.level > softest * STEADY_LEVEL_RATIO && !messages->is_drum;
}

static void follow_samples(Export *export, NoteMessages *messages) {
    const NoteBasis *basis = &messages->basis;
    int values[CONTROLLER_COUNT] = {0}, range = basis->bend_range;
    for (size_t index = 0; index < messages->samples.count; index++) {
        const ControlPoint *sample = &messages->samples.items[index];
        double bend = range ? (sample->key - basis->key) / range * SMF_WIDE_CENTRE : 0;
        double expression = basis->has_expression ? sqrt(sample->level / basis->level) : 1;
        double pan = SMF_CENTRE + sample->pan * (sample->pan < 0 ? SMF_CENTRE : SMF_CENTRE - 1);
        const ControlChange changes[] = {
            {sample->tick, CONTROLLER_BEND,
             clamp(SMF_WIDE_CENTRE + bend, 0, 2 * SMF_WIDE_CENTRE - 1)},
            {sample->tick, CONTROLLER_EXPRESSION,
             clamp(SMF_MAX_VALUE * expression, 0, SMF_MAX_VALUE)},
            {sample->tick, CONTROLLER_PAN, clamp(pan, 0, SMF_MAX_VALUE)}};
        for (size_t i = 0; i < ARRAY_COUNT(changes); i++) {
            set_controller(export, messages, values, changes[i]);
        }
    }
}

static uint64_t hash_controllers(const NoteMessages *messages) {
    uint64_t hash = messages->changes.count ? (uint64_t)messages->start + 1 : 0;
    for (size_t i = 0; i < CONTROLLER_COUNT; i++) {
        hash = random_at(hash, (uint64_t)messages->controllers[i]);
    }
    for (const ControlChange *change = messages->changes.items;
         change < messages->changes.items + messages->changes.count; change++) {
        hash = random_at(random_at(hash, (uint64_t)change->tick),
                         (uint64_t)change->value * CONTROLLER_COUNT + change->controller);
    }
    return hash;
}

void note_messages_rebase(Export *export, NoteMessages *messages, NoteBasis basis,
                          Tick control_start) {
    messages->basis = basis;
    messages->control_start = control_start;
    messages->velocity =
        clamp(gm_velocity_of_db(portable_db_from_level(basis.level)), 1, SMF_MAX_VALUE);
    messages->controllers[CONTROLLER_BEND_RANGE] = basis.bend_range;
    messages->changes.count = 0;
    follow_samples(export, messages);
    messages->signature = hash_controllers(messages);
}

static bool find_span(const Export *export, const Note *note, NoteMessages *messages) {
    Tick first = export_tick(export, note->start), end = export_gate_tick(export, note);
    end = end > first ? end : first + 1;
    messages->start = first > export->first_tick ? first : export->first_tick;
    messages->end = end < export->end_tick ? end : export->end_tick;
    /* A drum that was struck before the range is not struck again. */
    return messages->start < messages->end && (!messages->is_drum || messages->start == first);
}

static void report_tone(Export *export, const NoteMessages *messages, const Tone *tone) {
    const Note *note = messages->note;
    const Sound *sound = &export->score->sounds[note->style->sound];
    if (tone->style->echo_send != 0) {
        export_lose(export, LOSS_ECHO, note);
    }
    Extremes cutoff = score_curve_extremes(export->score->points, tone->style->cutoff);
    if (cutoff.lowest != 0 || cutoff.highest != 0) {
        export_lose(export, LOSS_CUTOFF, note);
    }
    bool rings_on = messages->is_drum ? !gm_exclusive_class((uint8_t)messages->basis.key)
                                      : sound->font || sound->envelope.release_seconds > 0;
    if (tone->style->is_choked && rings_on) {
        export_lose(export, LOSS_CHOKE, note);
    }
}

bool note_messages_make(Export *export, const Note *note, NoteMessages *messages) {
    const Score *score = export->score;
    messages->note = note;
    messages->is_drum = export_is_on_kit(&score->sounds[note->style->sound]);
    if (!find_span(export, note, messages)) {
        return false;
    }
    const Patch *patch = export_patch(export, note);
    const Tone *tone = note->tone == NO_TONE ? NULL : &score->tones[note->tone];
    size_t count = count_samples(export, messages);
    VECTOR_RESERVE(export->arena, &messages->samples, count);
    VECTOR_RESERVE(export->arena, &messages->changes, 1);
    ControlPoint *samples = messages->samples.items;
    take_samples(export, messages, samples, count);
    messages->samples.count = count;
    double release =
        fmax(score->sounds[note->style->sound].envelope.release_seconds, SHORTEST_RELEASE_SECONDS);
    messages->release_end = export_tick_after(export, messages->end, release);
    messages->controllers[CONTROLLER_PROGRAM] = patch->bank << 7 | patch->program;
    messages->controllers[CONTROLLER_REVERB] =
        tone ? clamp(SMF_MAX_VALUE * fabsf(tone->style->reverb_send), 0, SMF_MAX_VALUE) : 0;
    if (messages->is_drum) {
        messages->basis.key =
            patch->key >= 0 ? patch->key : clamp(key_of_hz(note->style->hz), 0, SMF_MAX_VALUE);
        messages->basis.bend_range = 0;
    } else {
        choose_key(export, messages, samples, count, patch->semitones);
    }
    if (tone) {
        report_tone(export, messages, tone);
    }
    choose_level(export, messages, patch->gain, score->sounds[note->style->sound].velocity);
    note_messages_rebase(export, messages, messages->basis, messages->start);
    return true;
}
