/* When each note ends: note-offs, repeated keys, pedals, and the messages that end all notes. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "midi/import/synth.h"

enum {
    MAX_UNISONS_SEARCHED = 64 /* keeps the search for a note-off's note from being quadratic */
};

void synth_count_note_offs(SynthState *synth, const MidiEvent *event) {
    if (event->status == STATUS_NOTE_ON || event->status == STATUS_NOTE_OFF) {
        size_t *missing = &synth_channel(synth, event->channel)->keys[event->data[0]].missing_offs;
        *missing = event->status == STATUS_NOTE_ON ? *missing + 1 : *missing - (*missing > 0);
    }
}

static bool is_damper_up(const ChannelState *channel, const KeyState *key) {
    return channel->now.is_sustained || key->is_latched;
}

/* Lets go one of the notes that are down. A pedal holds only the latest note of a key. */
static void let_go(SynthState *synth, const ChannelState *channel, KeyState *key, size_t place) {
    size_t *down = key->down.items + key->first++, index = down[place];
    memmove(down + 1, down, place * sizeof *down);
    if (key->first == key->down.count) {
        key->first = key->down.count = 0;
    }
    SynthNote *note = &synth->notes.items[index];
    note->played.played_end = synth->now;
    note->is_down = false;
    note->is_pedalled = index + 1 == key->latest && is_damper_up(channel, key);
}

static void damp(SynthState *synth, const KeyState *key) {
    SynthNote *note = key->latest ? &synth->notes.items[key->latest - 1] : NULL;
    if (note && note->is_pedalled) {
        note->played.played_end = synth->now;
        note->is_pedalled = false;
    }
}

/* A key that is retuned by more than a semitone becomes the nearest key. */
static void tune(const SynthState *synth, const ChannelSettings *now, PlayedNote *note) {
    int shifted = note->raw_key + now->key_shift + synth->master.key_shift;
    int cents = now->scale_cents[(shifted % 12 + 12) % 12] +
                (now->tuning ? now->tuning->cents[note->raw_key] : 0);
    double key = shifted + (abs(cents) > 100 ? round(cents / 100.0) : 0);
    note->key = (uint8_t)fmin(fmax(key, 0), SMF_MAX_VALUE);
    note->cents = (int16_t)(cents + 100 * (shifted - note->key));
}

/* GS chooses a variation by the first bank controller, and XG and General MIDI 2 by the second. */
static uint8_t font_bank(const SynthState *synth, const ChannelSettings *now) {
    return synth->is_xg || now->bank == GM2_BANK_MELODY ? now->bank_fine : now->bank;
}

void synth_note_on(SynthState *synth, ChannelState *channel, const MidiEvent *event) {
    const ChannelSettings *now = &channel->now;
    KeyState *key = &channel->keys[event->data[0]];
    /* Where a key is short of note-offs, striking it again ends the note before. */
    if (key->missing_offs > 0 && key->down.count > 0) {
        key->missing_offs--;
        let_go(synth, channel, key, 0);
    }
    damp(synth, key);
    SynthNote note = {
        {.played_start = synth->now, .velocity = event->data[1], .raw_key = event->data[0]},
        event->track,
        event->channel,
        now->is_drums,
        .is_down = true};
    bool has_font = synth->piece->request->soundfont;
    if (note.is_drum) {
        note.played.key = has_font ? event->data[0] : gm_nearest_drum(event->data[0]);
        note.played.program = has_font ? now->program : 0;
    } else {
        note.played.program = now->program;
        note.played.bank = has_font ? font_bank(synth, now) : 0;
        tune(synth, now, &note.played);
    }
    VECTOR_PUSH(synth->piece->arena, &key->down, synth->notes.count);
    VECTOR_PUSH(synth->piece->arena, &synth->notes, note);
    key->latest = synth->notes.count;
}

/* Ends the key's oldest note from the same track, or else its oldest from any. */
void synth_note_off(SynthState *synth, ChannelState *channel, const MidiEvent *event) {
    KeyState *key = &channel->keys[event->data[0]];
    size_t count = key->down.count - key->first;
    for (size_t place = 0; place < count && place < MAX_UNISONS_SEARCHED; place++) {
        if (synth->notes.items[key->down.items[key->first + place]].track == event->track) {
            let_go(synth, channel, key, place);
            return;
        }
    }
    if (count > 0) {
        let_go(synth, channel, key, 0);
    }
}

/* The sostenuto pedal latches the keys that are down as it is pressed. */
void synth_set_pedals(SynthState *synth, ChannelState *channel, bool is_sustained,
                      bool is_sostenuto) {
    ChannelSettings *now = &channel->now;
    if (is_sustained == now->is_sustained && is_sostenuto == now->is_sostenuto) {
        return;
    }
    now->is_sustained = is_sustained;
    for (KeyState *key = channel->keys; key < channel->keys + SMF_KEYS; key++) {
        if (is_sostenuto != now->is_sostenuto) {
            key->is_latched = is_sostenuto && key->down.count > 0;
        }
        if (!is_damper_up(channel, key)) {
            damp(synth, key);
        }
    }
    now->is_sostenuto = is_sostenuto;
}

void synth_all_notes_off(SynthState *synth, ChannelState *channel) {
    for (KeyState *key = channel->keys; key < channel->keys + SMF_KEYS; key++) {
        while (key->down.count > 0) {
            let_go(synth, channel, key, 0);
        }
    }
}

void synth_all_sound_off(SynthState *synth, ChannelState *channel) {
    synth_all_notes_off(synth, channel);
    for (KeyState *key = channel->keys; key < channel->keys + SMF_KEYS; key++) {
        damp(synth, key);
        key->is_latched = false;
    }
}

/* A note has one tuning, so only one that starts on this very tick can take the new one. */
void synth_retune(SynthState *synth) {
    for (size_t i = 0; i < synth->used.count; i++) {
        const ChannelState *channel = synth->used.items[i];
        for (const KeyState *key = channel->keys; key < channel->keys + SMF_KEYS; key++) {
            SynthNote *note = key->latest ? &synth->notes.items[key->latest - 1] : NULL;
            if (!note || note->is_drum || !(note->is_down || note->is_pedalled)) {
                continue;
            }
            PlayedNote tuned = note->played;
            tune(synth, &channel->now, &tuned);
            if (tuned.played_start == synth->now) {
                note->played = tuned;
            }
            synth->piece->omits[OMITS_RETUNING] |=
                tuned.key != note->played.key || tuned.cents != note->played.cents;
        }
    }
}
