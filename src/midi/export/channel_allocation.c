/* Gives each exported note a channel. A bend, a program or a pan belongs to a whole channel, so
 * notes sound on one together only if they agree in all of these. */

#include "midi/export/note_messages.h"

#define NO_VOICE UINT32_MAX

typedef struct Channel {
    VoiceId owner; /* the voice that it is kept for, or NO_VOICE */
    Tick busy_until;
    Tick key_ends[SMF_KEYS];
    VoiceId key_players[SMF_KEYS];
    uint64_t signature;
    int knobs[KNOB_COUNT];
} Channel;

/* From best to worst. */
typedef enum Fit {
    FIT_OWN,
    FIT_SPARE,
    FIT_JOINED,   /* another voice's, which is playing alike */
    FIT_BORROWED, /* another voice's, which is resting */
    FIT_SAME_PROGRAM,
    FIT_NONE
} Fit;

static void send_knob(Track *track, Tick tick, unsigned number, Knob knob, int value) {
    static const int CONTROLS[KNOB_COUNT] = {[KNOB_EXPRESSION] = CONTROL_EXPRESSION,
                                             [KNOB_PAN] = CONTROL_PAN,
                                             [KNOB_REVERB] = CONTROL_REVERB};
    if (knob == KNOB_PROGRAM) {
        track_add(track, tick, STATUS_PROGRAM | number, value, 0);
    } else if (knob == KNOB_BEND) {
        track_add(track, tick, STATUS_BEND | number, value & 0x7F, value >> 7);
    } else if (knob == KNOB_BEND_RANGE) {
        const int controls[][2] = {{CONTROL_RPN_HIGH, 0},
                                   {CONTROL_RPN_LOW, PARAMETER_BEND_RANGE},
                                   {CONTROL_DATA, value},
                                   {CONTROL_DATA_FINE, 0},
                                   {CONTROL_RPN_HIGH, SMF_MAX_VALUE},
                                   {CONTROL_RPN_LOW, SMF_MAX_VALUE}};
        for (size_t i = 0; i < ARRAY_COUNT(controls); i++) {
            track_add(track, tick, STATUS_CONTROL | number, controls[i][0], controls[i][1]);
        }
    } else {
        track_add(track, tick, STATUS_CONTROL | number, CONTROLS[knob], value);
    }
}

static void send_gesture(Track *track, Channel *channel, unsigned number, const Gesture *gesture) {
    for (Knob knob = 0; knob < KNOB_COUNT; knob++) {
        int value = gesture->knobs[knob];
        if (value != channel->knobs[knob] && (knob != KNOB_BEND_RANGE || value != 0)) {
            send_knob(track, gesture->start, number, knob, channel->knobs[knob] = value);
        }
    }
    for (size_t i = 0; i < gesture->moves.count; i++) {
        const Move *move = &gesture->moves.items[i];
        send_knob(track, move->tick, number, move->knob, channel->knobs[move->knob] = move->value);
    }
    channel->signature = gesture->signature;
}

static Fit find_fit(const Channel *channel, const Gesture *gesture) {
    VoiceId voice = gesture->note->voice;
    bool is_idle = channel->busy_until <= gesture->start;
    /* Another track's note-off on the same tick might be played after this note-on. */
    bool is_key_free =
        channel->key_ends[gesture->key] + (channel->key_players[gesture->key] != voice) <=
            gesture->start ||
        channel->key_ends[gesture->key] == 0;
    if (!is_key_free || !(is_idle || channel->signature == gesture->signature)) {
        return is_key_free && channel->knobs[KNOB_PROGRAM] == gesture->knobs[KNOB_PROGRAM]
                   ? FIT_SAME_PROGRAM
                   : FIT_NONE;
    }
    if (channel->owner == voice || channel->owner == NO_VOICE) {
        return channel->owner == voice ? FIT_OWN : FIT_SPARE;
    }
    return is_idle ? FIT_BORROWED : FIT_JOINED;
}

static unsigned choose_channel(Export *export, const Channel *channels, const Gesture *gesture) {
    unsigned best = 0;
    Fit best_fit = find_fit(&channels[0], gesture);
    for (unsigned number = 1; number < SMF_CHANNELS; number++) {
        const Channel *channel = &channels[number];
        Fit fit = find_fit(channel, gesture);
        bool is_like = channel->signature == gesture->signature &&
                       channels[best].signature != gesture->signature;
        if (number != SMF_DRUM_CHANNEL && (fit < best_fit || (fit == best_fit && is_like))) {
            best = number;
            best_fit = fit;
        }
    }
    if (best_fit >= FIT_SAME_PROGRAM) {
        export_lose(export, LOSS_CHANNELS, gesture->note);
    }
    return best;
}

static void play(Export *export, Track *track, Channel *channels, const Gesture *gesture) {
    unsigned number =
        gesture->is_drum ? SMF_DRUM_CHANNEL : choose_channel(export, channels, gesture);
    Channel *channel = &channels[number];
    if (channel->busy_until <= gesture->start) {
        send_gesture(track, channel, number, gesture);
    } else if (gesture->is_drum && channel->signature != gesture->signature) {
        export_lose(export, LOSS_DRUM_CONTROL, gesture->note);
    }
    track_add(track, gesture->start, STATUS_NOTE_ON | number, gesture->key, gesture->velocity);
    track_add(track, gesture->end, STATUS_NOTE_OFF | number, gesture->key, SMF_CENTRE);
    Tick end = gesture->is_drum ? gesture->start + 1 : gesture->end;
    channel->busy_until = end > channel->busy_until ? end : channel->busy_until;
    channel->owner = channel->owner == NO_VOICE ? gesture->note->voice : channel->owner;
    channel->key_ends[gesture->key] = gesture->end;
    channel->key_players[gesture->key] = gesture->note->voice;
}

/* The first fifteen voices that have pitched notes get a channel each, in order. */
static Channel *reserve_channels(const Export *export, Track *const *tracks) {
    const Score *score = export->score;
    bool *is_pitched = ARENA_ARRAY(export->arena, bool, score->voice_count + 1);
    for (size_t i = 0; i < score->note_count; i++) {
        is_pitched[score->notes[i].voice] |= !score->sounds[score->notes[i].sound].is_drum;
    }
    Channel *channels = ARENA_ARRAY(export->arena, Channel, SMF_CHANNELS);
    VoiceId voice = 0;
    for (size_t number = 0; number < SMF_CHANNELS; number++) {
        while (voice < score->voice_count && !(is_pitched[voice] && tracks[voice])) {
            voice++;
        }
        bool is_kept = voice < score->voice_count && number != SMF_DRUM_CHANNEL;
        /* Synthesizers start with some reverb, and from a file before with any program. */
        channels[number] =
            (Channel){is_kept ? voice++ : NO_VOICE, .knobs = {[KNOB_PROGRAM] = -1,
                                                              [KNOB_BEND] = SMF_WIDE_CENTRE,
                                                              [KNOB_EXPRESSION] = SMF_MAX_VALUE,
                                                              [KNOB_PAN] = SMF_CENTRE,
                                                              [KNOB_REVERB] = -1}};
    }
    return channels;
}

void export_notes(Export *export, Track *const *tracks) {
    const Score *score = export->score;
    Channel *channels = reserve_channels(export, tracks);
    Gesture gesture = {0};
    for (size_t i = 0; i < score->note_count; i++) {
        Track *track = tracks[score->notes[i].voice];
        if (track && gesture_make(export, &score->notes[i], &gesture)) {
            play(export, track, channels, &gesture);
        }
    }
}
