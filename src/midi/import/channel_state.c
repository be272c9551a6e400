/* Controllers, programs, bends and resets. */
#include <math.h>

#include "midi/import/synth.h"

enum {
    NO_PARAMETER = 0x3FFF,
    BANK_XG_EFFECTS_KIT = 126 /* and 127 for the drum kits */
};

static ChannelSettings default_settings(size_t number) {
    return (ChannelSettings){
        .next_bank = NO_BANK,
        .volume = SMF_DEFAULT_VOLUME,
        .expression = SMF_MAX_VALUE,
        .pan = SMF_CENTRE,
        .is_drums = number % SMF_CHANNELS == SMF_DRUM_CHANNEL,
        .parameter = NO_PARAMETER,
        .parameters = {SMF_DEFAULT_BEND_SEMITONES << 7, SMF_WIDE_CENTRE, SMF_WIDE_CENTRE}};
}

SynthState *synth_new(Piece *piece) {
    SynthState *synth = ARENA_NEW(piece->arena, SynthState);
    synth->piece = piece;
    synth->master.volume = 1;
    return synth;
}

void synth_record(const SynthState *synth, ChannelState *channel) {
    Arena *arena = synth->piece->arena;
    const ChannelSettings *now = &channel->now;
    ChannelCurves *curves = &channel->curves;
    SubTick at = curves->level.count ? synth->now : 0;
    int range = now->parameters[PARAMETER_BEND_RANGE];
    double bend = ((range >> 7) + (range & 0x7F) / 100.0) * now->bend / SMF_WIDE_CENTRE;
    double tuning = synth_off_centre(now->parameters[PARAMETER_FINE_TUNING]) +
                    ((now->parameters[PARAMETER_COARSE_TUNING] >> 7) - SMF_CENTRE);
    controller_set(arena, &curves->semitones, at,
                   bend + tuning + synth->master.fine_semitones + synth->master.coarse_semitones);
    /* General MIDI squares all three. */
    double root = now->volume * now->expression / (double)SMF_DEFAULT_VOLUME / SMF_MAX_VALUE *
                  synth->master.volume;
    controller_set(arena, &curves->level, at, root * root);
    controller_set(arena, &curves->pan, at, fmax(-1, (now->pan - SMF_CENTRE) / (SMF_CENTRE - 1.0)));
    controller_set(arena, &curves->modulation, at, now->modulation);
}

void synth_record_all(const SynthState *synth) {
    for (size_t i = 0; i < synth->used.count; i++) {
        synth_record(synth, synth->used.items[i]);
    }
}

ChannelState *synth_channel(SynthState *synth, size_t number) {
    if (!synth->channels[number]) {
        ChannelState *channel = ARENA_NEW(synth->piece->arena, ChannelState);
        channel->number = number;
        channel->now = default_settings(number);
        synth_record(synth, channel);
        synth->channels[number] = channel;
        VECTOR_PUSH(synth->piece->arena, &synth->used, channel);
    }
    return synth->channels[number];
}

/* All ports share the master settings, so only the first port's reset clears them. */
void synth_reset(SynthState *synth, size_t first_channel, bool is_xg) {
    for (size_t number = first_channel; number < first_channel + SMF_CHANNELS; number++) {
        if (synth->channels[number]) {
            synth_all_sound_off(synth, synth->channels[number]);
            synth->channels[number]->now = default_settings(number);
        }
    }
    if (first_channel == 0) {
        synth->master = (SynthMaster){.volume = 1};
    }
    synth->is_xg = is_xg;
    synth_record_all(synth);
}

/* An increment moves the low byte of the bend range and fine tuning, and the high byte of others.
 */
static int step_parameter(int parameter, int value, int direction) {
    int step = parameter <= PARAMETER_FINE_TUNING ? 1 : 1 << 7;
    if (parameter == PARAMETER_BEND_RANGE && (value & 0x7F) == (direction > 0 ? 99 : 0)) {
        step += (1 << 7) - 100; /* cents carry into semitones */
    }
    int next = value + direction * step;
    return next >= 0 && next <= NO_PARAMETER ? next : value;
}

static void enter_data(SynthState *synth, ChannelSettings *now, SmfControl control, int value) {
    bool *omits = synth->piece->omits;
    if (now->is_non_registered || now->parameter >= PARAMETER_COUNT) {
        omits[OMITS_PARAMETERS] |= now->is_non_registered || now->parameter != NO_PARAMETER;
        return;
    }
    int *parameter = &now->parameters[now->parameter];
    if (control == CONTROL_DATA || control == CONTROL_DATA_FINE) {
        *parameter = control == CONTROL_DATA ? value << 7 : (*parameter & ~0x7F) | value;
    } else {
        *parameter =
            step_parameter(now->parameter, *parameter, control == CONTROL_INCREMENT ? 1 : -1);
    }
    if (now->parameter == PARAMETER_TUNING_PROGRAM) {
        KeyTuning *tuning =
            synth_tuning(synth, now->parameters[PARAMETER_TUNING_BANK] >> 7, *parameter >> 7);
        tuning->is_selected = true;
        now->tuning = tuning;
        synth_retune(synth);
    }
}

/* Volume, pan, the program and the values of the parameters stay. */
static void reset_controllers(SynthState *synth, ChannelState *channel) {
    ChannelSettings *now = &channel->now;
    now->bend = now->modulation = 0;
    now->expression = SMF_MAX_VALUE;
    now->parameter = NO_PARAMETER;
    now->is_non_registered = false;
    synth_set_pedals(synth, channel, false, false);
}

static void follow_control(SynthState *synth, ChannelState *channel, uint8_t control,
                           uint8_t value) {
    ChannelSettings *now = &channel->now;
    switch (control) {
    case CONTROL_BANK:
        now->next_bank = value;
        break;
    case CONTROL_BANK_FINE:
        now->next_bank_fine = value;
        break;
    case CONTROL_MODULATION:
        now->modulation = value;
        break;
    case CONTROL_VOLUME:
        now->volume = value;
        break;
    case CONTROL_EXPRESSION:
        now->expression = value;
        break;
    case CONTROL_PAN:
        now->pan = value;
        break;
    case CONTROL_SUSTAIN:
        synth_set_pedals(synth, channel, value >= SMF_CENTRE, now->is_sostenuto);
        break;
    case CONTROL_SOSTENUTO:
        synth_set_pedals(synth, channel, now->is_sustained, value >= SMF_CENTRE);
        break;
    case CONTROL_RPN_HIGH:
    case CONTROL_RPN_LOW:
        now->parameter = control == CONTROL_RPN_HIGH ? value << 7 | (now->parameter & 0x7F)
                                                     : (now->parameter & ~0x7F) | value;
        now->is_non_registered = false;
        break;
    case CONTROL_NRPN_HIGH:
    case CONTROL_NRPN_LOW:
        now->is_non_registered = true;
        break;
    case CONTROL_DATA:
    case CONTROL_DATA_FINE:
    case CONTROL_INCREMENT:
    case CONTROL_DECREMENT:
        enter_data(synth, now, control, value);
        break;
    case CONTROL_SOUND_OFF:
        synth_all_sound_off(synth, channel);
        break;
    case CONTROL_RESET:
        reset_controllers(synth, channel);
        break;
    default:
        if (control >= CONTROL_NOTES_OFF) {
            synth_all_notes_off(synth, channel);
        }
        break;
    }
}

/* A bank takes effect with the next program. In XG, every bank chooses between drums and melody. */
void synth_change_program(const SynthState *synth, ChannelState *channel, uint8_t program) {
    ChannelSettings *now = &channel->now;
    now->program = program;
    now->bank_fine = now->next_bank_fine;
    if (now->next_bank == NO_BANK) {
        return;
    }
    now->bank = (uint8_t)now->next_bank;
    now->next_bank = NO_BANK;
    if (synth->is_xg || now->bank == GM2_BANK_DRUMS || now->bank == GM2_BANK_MELODY) {
        now->is_drums = now->bank == GM2_BANK_DRUMS || now->bank >= BANK_XG_EFFECTS_KIT;
    }
}

/* Flags what the next note will lack. */
static void check_patch(const SynthState *synth, const ChannelState *channel) {
    const ChannelSettings *now = &channel->now;
    bool *omits = synth->piece->omits;
    bool has_font = synth->piece->request->soundfont;
    if (now->is_drums) {
        omits[OMITS_DRUM_KITS] |=
            (now->program != 0 && !has_font) || now->bank == BANK_XG_EFFECTS_KIT;
        omits[OMITS_DRUM_MODULATION] |= has_font && now->modulation != 0;
        omits[OMITS_DRUM_PITCH] |= VECTOR_LAST(&channel->curves.semitones).value != 0;
    } else if (has_font) {
        omits[OMITS_BANKS] |= synth->is_xg && now->bank != 0;
    } else {
        omits[OMITS_BANKS] |=
            (now->bank != 0 && now->bank != GM2_BANK_MELODY) || now->bank_fine != 0;
    }
}

void synth_follow(SynthState *synth, const MidiEvent *event) {
    ChannelState *channel = synth_channel(synth, event->channel);
    if (event->status == STATUS_NOTE_ON) {
        check_patch(synth, channel);
        synth_note_on(synth, channel, event);
    } else if (event->status == STATUS_NOTE_OFF) {
        synth_note_off(synth, channel, event);
    } else if (event->status == STATUS_PROGRAM) {
        synth_change_program(synth, channel, event->data[0]);
    } else if (event->status == STATUS_CONTROL) {
        follow_control(synth, channel, event->data[0], event->data[1]);
        synth_record(synth, channel);
    } else if (event->status == STATUS_BEND) {
        channel->now.bend = (event->data[1] << 7 | event->data[0]) - SMF_WIDE_CENTRE;
        synth_record(synth, channel);
    }
}
