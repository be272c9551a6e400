/* Gives each exported note a channel. A bend, a program or a pan belongs to a whole channel, so
 * notes sound on one together only if they agree in all of these. */

#include "midi/export/note_messages.h"

#define NO_VOICE UINT32_MAX

typedef struct OutputChannel {
    VoiceId owner; /* the voice that it is kept for, or NO_VOICE */
    Tick busy_until;
    Tick key_ends[SMF_KEYS];
    VoiceId key_players[SMF_KEYS];
    uint64_t signature;
    int controllers[CONTROLLER_COUNT];
} OutputChannel;

/* From best to worst. */
typedef enum ChannelFit {
    FIT_OWN,
    FIT_SPARE,
    FIT_JOINED,   /* another voice's, which is playing alike */
    FIT_BORROWED, /* another voice's, which is resting */
    FIT_SAME_PROGRAM,
    FIT_NONE
} ChannelFit;

static void send_controller(TrackWriter *track, Tick tick, unsigned number, Controller controller,
                            int value) {
    static const int CONTROLS[CONTROLLER_COUNT] = {[CONTROLLER_EXPRESSION] = CONTROL_EXPRESSION,
                                                   [CONTROLLER_PAN] = CONTROL_PAN,
                                                   [CONTROLLER_REVERB] = CONTROL_REVERB};
    if (controller == CONTROLLER_PROGRAM) {
        track_add(track, tick, STATUS_PROGRAM | number, value, 0);
    } else if (controller == CONTROLLER_BEND) {
        track_add(track, tick, STATUS_BEND | number, value & 0x7F, value >> 7);
    } else if (controller == CONTROLLER_BEND_RANGE) {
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
        track_add(track, tick, STATUS_CONTROL | number, CONTROLS[controller], value);
    }
}

static void send_controllers(TrackWriter *track, OutputChannel *channel, unsigned number,
                             const NoteMessages *messages) {
    for (Controller controller = 0; controller < CONTROLLER_COUNT; controller++) {
        int value = messages->controllers[controller];
        if (value != channel->controllers[controller] &&
            (controller != CONTROLLER_BEND_RANGE || value != 0)) {
            send_controller(track, messages->start, number, controller,
                            channel->controllers[controller] = value);
        }
    }
    for (size_t i = 0; i < messages->changes.count; i++) {
        const ControlChange *change = &messages->changes.items[i];
        send_controller(track, change->tick, number, change->controller,
                        channel->controllers[change->controller] = change->value);
    }
    channel->signature = messages->signature;
}

static ChannelFit find_fit(const OutputChannel *channel, const NoteMessages *messages) {
    VoiceId voice = messages->note->voice;
    bool is_idle = channel->busy_until <= messages->start;
    /* Another track's note-off on the same tick might be played after this note-on. */
    bool is_key_free =
        channel->key_ends[messages->key] + (channel->key_players[messages->key] != voice) <=
            messages->start ||
        channel->key_ends[messages->key] == 0;
    if (!is_key_free || !(is_idle || channel->signature == messages->signature)) {
        return is_key_free && channel->controllers[CONTROLLER_PROGRAM] ==
                                  messages->controllers[CONTROLLER_PROGRAM]
                   ? FIT_SAME_PROGRAM
                   : FIT_NONE;
    }
    if (channel->owner == voice || channel->owner == NO_VOICE) {
        return channel->owner == voice ? FIT_OWN : FIT_SPARE;
    }
    return is_idle ? FIT_BORROWED : FIT_JOINED;
}

static unsigned choose_channel(Export *export, const OutputChannel *channels,
                               const NoteMessages *messages) {
    unsigned best = 0;
    ChannelFit best_fit = find_fit(&channels[0], messages);
    for (unsigned number = 1; number < SMF_CHANNELS; number++) {
        const OutputChannel *channel = &channels[number];
        ChannelFit fit = find_fit(channel, messages);
        bool is_like = channel->signature == messages->signature &&
                       channels[best].signature != messages->signature;
        if (number != SMF_DRUM_CHANNEL && (fit < best_fit || (fit == best_fit && is_like))) {
            best = number;
            best_fit = fit;
        }
    }
    if (best_fit >= FIT_SAME_PROGRAM) {
        export_lose(export, LOSS_CHANNELS, messages->note);
    }
    return best;
}

static void play(Export *export, TrackWriter *track, OutputChannel *channels,
                 const NoteMessages *messages) {
    unsigned number =
        messages->is_drum ? SMF_DRUM_CHANNEL : choose_channel(export, channels, messages);
    OutputChannel *channel = &channels[number];
    if (channel->busy_until <= messages->start) {
        send_controllers(track, channel, number, messages);
    } else if (messages->is_drum && channel->signature != messages->signature) {
        export_lose(export, LOSS_DRUM_CONTROL, messages->note);
    }
    track_add(track, messages->start, STATUS_NOTE_ON | number, messages->key, messages->velocity);
    track_add(track, messages->end, STATUS_NOTE_OFF | number, messages->key, SMF_CENTRE);
    Tick end = messages->is_drum ? messages->start + 1 : messages->end;
    channel->busy_until = end > channel->busy_until ? end : channel->busy_until;
    channel->owner = channel->owner == NO_VOICE ? messages->note->voice : channel->owner;
    channel->key_ends[messages->key] = messages->end;
    channel->key_players[messages->key] = messages->note->voice;
}

/* The first fifteen voices that have pitched notes get a channel each, in order. */
static OutputChannel *reserve_channels(const Export *export, TrackWriter *const *tracks) {
    const Score *score = export->score;
    bool *is_pitched = ARENA_ARRAY(export->arena, bool, score->voice_count + 1);
    for (size_t i = 0; i < score->note_count; i++) {
        is_pitched[score->notes[i].voice] |= !score->sounds[score->notes[i].sound].is_drum;
    }
    OutputChannel *channels = ARENA_ARRAY(export->arena, OutputChannel, SMF_CHANNELS);
    VoiceId voice = 0;
    for (size_t number = 0; number < SMF_CHANNELS; number++) {
        while (voice < score->voice_count && !(is_pitched[voice] && tracks[voice])) {
            voice++;
        }
        bool is_kept = voice < score->voice_count && number != SMF_DRUM_CHANNEL;
        /* Synthesizers start with some reverb, and from a file before with any program. */
        channels[number] = (OutputChannel){is_kept ? voice++ : NO_VOICE,
                                           .controllers = {[CONTROLLER_PROGRAM] = -1,
                                                           [CONTROLLER_BEND] = SMF_WIDE_CENTRE,
                                                           [CONTROLLER_EXPRESSION] = SMF_MAX_VALUE,
                                                           [CONTROLLER_PAN] = SMF_CENTRE,
                                                           [CONTROLLER_REVERB] = -1}};
    }
    return channels;
}

void export_notes(Export *export, TrackWriter *const *tracks) {
    const Score *score = export->score;
    OutputChannel *channels = reserve_channels(export, tracks);
    NoteMessages messages = {0};
    for (size_t i = 0; i < score->note_count; i++) {
        TrackWriter *track = tracks[score->notes[i].voice];
        if (track && note_messages_make(export, &score->notes[i], &messages)) {
            play(export, track, channels, &messages);
        }
    }
}
