/* Gives each exported note a channel. A bend, a program or a pan belongs to a whole channel, so
 * notes sound on one together only if they agree in all of these. */

#include "midi/export/channel_sharing.h"

#define NO_VOICE UINT32_MAX

typedef struct OutputChannel {
    VoiceId owner; /* the voice that it is kept for, or NO_VOICE */
    Tick busy_until, rings_until;
    Tick key_ends[SMF_KEYS];
    VoiceId player; /* of the latest note */
    VoiceId key_players[SMF_KEYS];
    uint64_t signature; /* of its notes, or 0 if they differ */
    ChannelPlan plan;
    int controllers[CONTROLLER_COUNT];
    int bank;
} OutputChannel;

/* From best to worst. */
typedef enum ChannelFit {

    FIT_OWN,
    FIT_SPARE,
    FIT_JOINED,   /* another voice's, which is playing alike */
    FIT_BORROWED, /* another voice's, which is resting */
    FIT_RINGING,  /* resting, but the note's controllers would change a release */
    FIT_SAME_PROGRAM,
    FIT_NONE
} ChannelFit;

typedef struct AllocationPolicy {
    bool spares_releases;
    bool shares_first; /* joins notes that play alike rather than take a resting channel */
} AllocationPolicy;

/* The first under which every note finds a channel is used. Each is greedy, so none is always best.
 */
static const AllocationPolicy POLICIES[] = {{true, false}, {true, true}, {false, false}};
enum {
    THRIFTIEST_POLICY = 1
};

typedef struct ChannelAllocator {
    Export *export;
    AllocationPolicy policy;
    bool is_dry_run;
    bool has_run_out;
    OutputChannel channels[SMF_CHANNELS];
    NoteMessages messages;
} ChannelAllocator;

/* `track` is NULL in a dry run. */
static void send_controller(TrackWriter *track, Tick tick, unsigned number, Controller controller,
                            int value) {
    static const int CONTROLS[CONTROLLER_COUNT] = {[CONTROLLER_VOLUME] = CONTROL_VOLUME,
                                                   [CONTROLLER_EXPRESSION] = CONTROL_EXPRESSION,
                                                   [CONTROLLER_PAN] = CONTROL_PAN,
                                                   [CONTROLLER_REVERB] = CONTROL_REVERB};
    if (!track) {
        return;
    }
    if (controller == CONTROLLER_PROGRAM) {
        track_add(track, tick, STATUS_PROGRAM | number, value & 0x7F, 0);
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
    int bank = messages->controllers[CONTROLLER_PROGRAM] >> 7;
    if (track && bank != channel->bank) {
        track_add(track, messages->control_start, STATUS_CONTROL | number, CONTROL_BANK, bank);
    }
    channel->bank = bank;
    for (Controller controller = 0; controller < CONTROLLER_COUNT; controller++) {
        int value = messages->controllers[controller];
        if (value != channel->controllers[controller] &&
            (controller != CONTROLLER_BEND_RANGE || value != 0)) {
            send_controller(track, messages->control_start, number, controller,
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

/* A new program, or a new range for a centred bend, leaves the notes that ring as they are. */
static bool disturbs_release(const OutputChannel *channel, const NoteMessages *messages) {
    if (channel->rings_until <= messages->start) {
        return false;
    }
    const int *held = channel->controllers, *wanted = messages->controllers;
    for (Controller controller = CONTROLLER_BEND; controller < CONTROLLER_COUNT; controller++) {
        if (held[controller] != wanted[controller]) {
            return true;
        }
    }
    return (held[CONTROLLER_BEND] != SMF_WIDE_CENTRE &&
            held[CONTROLLER_BEND_RANGE] != wanted[CONTROLLER_BEND_RANGE]) ||
           (messages->changes.count > 0 && messages->changes.items[0].tick < channel->rings_until);
}

/* Another track's note-off on the same tick might be played after this note-on. */
static bool is_key_free(const OutputChannel *channel, const NoteMessages *messages, int key) {
    return channel->key_ends[key] == 0 ||
           channel->key_ends[key] + (channel->key_players[key] != messages->note->style->voice) <=
               messages->start;
}

static ChannelFit find_fit(AllocationPolicy policy, const OutputChannel *channel,
                           const NoteMessages *messages) {
    VoiceId voice = messages->note->style->voice;
    bool is_idle = channel->busy_until <= messages->start;
    bool has_key = is_key_free(channel, messages, messages->basis.key);
    if (!has_key || !(is_idle || channel->signature == messages->signature)) {
        return has_key && channel->controllers[CONTROLLER_PROGRAM] ==
                              messages->controllers[CONTROLLER_PROGRAM]
                   ? FIT_SAME_PROGRAM
                   : FIT_NONE;
    }
    if (is_idle && policy.spares_releases && disturbs_release(channel, messages)) {
        return FIT_RINGING;
    }

    if (channel->owner == voice || channel->owner == NO_VOICE) {
        return channel->owner == voice ? FIT_OWN : FIT_SPARE;
    }
    return is_idle ? FIT_BORROWED : FIT_JOINED;
}

/* Between two that fit equally: the release that is nearer its end, or the channel that is set. */
static bool is_preferred(const OutputChannel *a, const OutputChannel *b, ChannelFit fit,
                         const NoteMessages *messages) {
    return fit == FIT_RINGING
               ? a->rings_until < b->rings_until
               : a->signature == messages->signature && b->signature != messages->signature;
}

static void report_shortage(const ChannelAllocator *allocator) {
    const Note *note = allocator->messages.note;
    bool has_other_voice = false;
    for (size_t number = 0; number < SMF_CHANNELS; number++) {
        has_other_voice |=
            number != SMF_DRUM_CHANNEL && allocator->channels[number].player != note->style->voice;
    }
    export_lose_with_help(allocator->export, LOSS_CHANNELS, note,
                          has_other_voice ? "export fewer voices at a time, with --solo or --mute"
                                          : NULL);
}

/* The first busy channel that the note can join, with the note adapted to it; or SMF_CHANNELS. */
static unsigned share_channel(ChannelAllocator *allocator) {
    NoteMessages *messages = &allocator->messages;
    for (unsigned number = 0; number < SMF_CHANNELS; number++) {
        OutputChannel *channel = &allocator->channels[number];
        const int *held = channel->controllers, *wanted = messages->controllers;
        NoteBasis basis = {.bend_range = held[CONTROLLER_BEND_RANGE] ? held[CONTROLLER_BEND_RANGE]
                                                                     : SMF_DEFAULT_BEND_SEMITONES};
        if (number == SMF_DRUM_CHANNEL || channel->busy_until <= messages->start ||
            held[CONTROLLER_PROGRAM] != wanted[CONTROLLER_PROGRAM] ||
            held[CONTROLLER_VOLUME] != wanted[CONTROLLER_VOLUME] ||
            held[CONTROLLER_REVERB] != wanted[CONTROLLER_REVERB]) {
            continue;
        }
        if (channel->signature == messages->signature &&
            is_key_free(channel, messages, messages->basis.key)) {
            return number;
        }
        if (!messages->has_own_velocity &&
            sharing_find_basis(allocator->export, &channel->plan, channel->busy_until, messages,
                               &basis) &&
            is_key_free(channel, messages, basis.key)) {
            note_messages_rebase(allocator->export, messages, basis, channel->busy_until);
            channel->signature = messages->signature = 0;
            return number;
        }
    }
    return SMF_CHANNELS;
}

static unsigned choose_channel(ChannelAllocator *allocator) {
    unsigned shared = allocator->policy.shares_first ? share_channel(allocator) : SMF_CHANNELS;
    if (shared < SMF_CHANNELS) {
        return shared;
    }
    const OutputChannel *channels = allocator->channels;
    const NoteMessages *messages = &allocator->messages;
    unsigned best = 0;
    ChannelFit best_fit = find_fit(allocator->policy, &channels[0], messages);
    for (unsigned number = 1; number < SMF_CHANNELS; number++) {
        ChannelFit fit = find_fit(allocator->policy, &channels[number], messages);
        if (number != SMF_DRUM_CHANNEL &&
            (fit < best_fit || (fit == best_fit &&
                                is_preferred(&channels[number], &channels[best], fit, messages)))) {
            best = number;
            best_fit = fit;
        }
    }
    allocator->has_run_out |= best_fit >= FIT_SAME_PROGRAM;
    if (best_fit >= FIT_SAME_PROGRAM && !allocator->is_dry_run) {
        report_shortage(allocator);
    }
    return best;
}

static Tick later(Tick a, Tick b) {
    return a > b ? a : b;
}

static void play(ChannelAllocator *allocator, TrackWriter *track) {
    const NoteMessages *messages = &allocator->messages;
    VoiceId voice = messages->note->style->voice;
    unsigned number = messages->is_drum ? SMF_DRUM_CHANNEL : choose_channel(allocator);
    OutputChannel *channel = &allocator->channels[number];
    if (channel->busy_until <= messages->control_start && messages->control_start < messages->end) {
        send_controllers(track, channel, number, messages);
        channel->plan.count = channel->busy_until <= messages->start ? 0 : channel->plan.count;
        if (allocator->policy.shares_first) {
            sharing_extend_plan(allocator->export->arena, &channel->plan, messages);
        }
    } else if (messages->is_drum && channel->signature != messages->signature) {
        export_lose(allocator->export, LOSS_DRUM_CONTROL, messages->note);
    }
    if (track) {
        track_add(track, messages->start, STATUS_NOTE_ON | number, messages->basis.key,
                  messages->velocity);
        track_add(track, messages->end, STATUS_NOTE_OFF | number, messages->basis.key, SMF_CENTRE);
    }
    channel->busy_until =
        later(channel->busy_until, messages->is_drum ? messages->start + 1 : messages->end);
    channel->rings_until = later(channel->rings_until, messages->release_end);
    channel->owner = channel->owner == NO_VOICE ? voice : channel->owner;
    channel->key_ends[messages->basis.key] = messages->end;
    channel->player = channel->key_players[messages->basis.key] = voice;
}

/* The first fifteen voices that have pitched notes get a channel each, in order. */
static void reserve_channels(ChannelAllocator *allocator, TrackWriter *const *tracks) {
    const Score *score = allocator->export->score;
    bool *is_pitched = ARENA_ARRAY(allocator->export->arena, bool, score->voice_count + 1);
    for (size_t i = 0; i < score->note_count; i++) {
        is_pitched[score->notes[i].style->voice] |=
            !export_is_on_kit(&score->sounds[score->notes[i].style->sound]);
    }
    VoiceId voice = 0;
    for (size_t number = 0; number < SMF_CHANNELS; number++) {
        while (voice < score->voice_count && !(is_pitched[voice] && tracks[voice])) {
            voice++;
        }
        bool is_kept = voice < score->voice_count && number != SMF_DRUM_CHANNEL;
        /* Synthesizers start with some reverb, and from a file before with any program. */
        allocator->channels[number] = (OutputChannel){
            is_kept ? voice++ : NO_VOICE, .controllers = {[CONTROLLER_PROGRAM] = -1,
                                                          [CONTROLLER_BEND] = SMF_WIDE_CENTRE,
                                                          [CONTROLLER_VOLUME] = SMF_DEFAULT_VOLUME,
                                                          [CONTROLLER_EXPRESSION] = SMF_MAX_VALUE,
                                                          [CONTROLLER_PAN] = SMF_CENTRE,
                                                          [CONTROLLER_REVERB] = -1}};
    }
}

/* Returns whether every note found a channel. */
static bool play_all(ChannelAllocator *allocator, TrackWriter *const *tracks, size_t policy) {
    const Score *score = allocator->export->score;
    allocator->policy = POLICIES[policy];
    allocator->has_run_out = false;
    reserve_channels(allocator, tracks);
    for (size_t i = 0; i < score->note_count; i++) {
        const Note *note = &score->notes[i];
        TrackWriter *track =
            selection_has(allocator->export->selection, note) ? tracks[note->style->voice] : NULL;
        if (track && note_messages_make(allocator->export, note, &allocator->messages)) {
            play(allocator, allocator->is_dry_run ? NULL : track);
        }
    }
    return !allocator->has_run_out;
}

void export_notes(Export *export, TrackWriter *const *tracks) {
    ChannelAllocator *allocator = ARENA_NEW(export->arena, ChannelAllocator);
    allocator->export = export;
    allocator->is_dry_run = true;
    size_t policy = 0;
    bool fits = play_all(allocator, tracks, policy);
    /* Every channel is turned up alike, which keeps the balance and lets voices share channels. */
    if (export->is_loud) {
        export->volume = SMF_MAX_VALUE;
        fits = play_all(allocator, tracks, policy);
    }
    while (!fits && ++policy < ARRAY_COUNT(POLICIES)) {
        fits = play_all(allocator, tracks, policy);
    }
    allocator->is_dry_run = false;
    play_all(allocator, tracks, fits ? policy : THRIFTIEST_POLICY);
}
