/* What a MIDI file holds that its score does not. */
#include "midi/import/model.h"

enum {
    ANY = -1,
    MONO_MODE = 126,
    LYRICS = 0, /* their rows below */
    MODULATION = 3
};

static const struct {
    const char *name;
    uint8_t status;
    int first, last; /* the kinds of meta event, or the controllers */
} KINDS[] = {
    [LYRICS] = {"lyrics", STATUS_META, META_LYRIC, META_LYRIC},
    {"aftertouch", STATUS_KEY_PRESSURE, ANY, ANY},
    {"channel pressure", STATUS_PRESSURE, ANY, ANY},
    [MODULATION] = {"modulation", STATUS_CONTROL, 1, 1},
    {"breath control", STATUS_CONTROL, 2, 2},
    {"the foot controller", STATUS_CONTROL, 4, 4},
    {"balance", STATUS_CONTROL, 8, 8},
    {"portamento", STATUS_CONTROL, 65, 65},
    {"portamento control", STATUS_CONTROL, 84, 84},
    {"the soft pedal", STATUS_CONTROL, 67, 67},
    {"the legato and hold pedals", STATUS_CONTROL, 68, 69},
    {"sound controllers", STATUS_CONTROL, 70, 79},
    {"reverb", STATUS_CONTROL, CONTROL_REVERB, CONTROL_REVERB},
    {"chorus and other effects", STATUS_CONTROL, 92, 95},
    {"mono mode", STATUS_CONTROL, MONO_MODE, MONO_MODE},
};

static const char *const OMISSIONS[OMISSION_COUNT] = {
    [OMITS_DRUM_MODULATION] = "the modulation of drums",
    [OMITS_MODULATION_CHANGES] = "changes of modulation within a note",
    [OMITS_BANKS] = "variation banks",
    [OMITS_DRUM_KITS] = "drum kits",
    [OMITS_DRUM_PITCH] = "the bend and tuning of drums",
    [OMITS_RETUNING] = "the retuning of sounding notes",
    [OMITS_UNSELECTED_TUNING] = "a tuning that no channel selects",
    [OMITS_PARAMETERS] = "other RPN and NRPN parameters",
    [OMITS_SYSEX] = "other system exclusive messages",
    [OMITS_LOOP] = "the loop",
    [OMITS_ILLEGIBLE_TEXT] = "names in an unknown encoding"};

/* A value of 0 only turns a thing off, except that of mono mode, which counts channels. */
static bool is_of_kind(const MidiEvent *event, size_t kind) {
    if (event->status != KINDS[kind].status || event->size == 0 ||
        (event->status != STATUS_META && event->data[event->size - 1] == 0 &&
         KINDS[kind].first != MONO_MODE)) {
        return false;
    }
    int number = event->status == STATUS_META ? event->meta : event->data[0];
    return KINDS[kind].first == ANY || (number >= KINDS[kind].first && number <= KINDS[kind].last);
}

/* A karaoke file has its words in plain text events, after headings such as "@Ttitle". */
static bool is_karaoke_heading(const MidiEvent *event) {
    return event->meta == META_TEXT && event->size >= 2 && event->data[0] == '@' &&
           (event->data[1] == 'K' || event->data[1] == 'T');
}

void piece_list_omissions(Piece *piece, const MidiFile *file) {
    bool is_found[ARRAY_COUNT(KINDS)] = {false};
    for (size_t i = 0; i < file->events.count; i++) {
        is_found[LYRICS] |= is_karaoke_heading(&file->events.items[i]);
        for (size_t kind = 0; kind < ARRAY_COUNT(KINDS); kind++) {
            is_found[kind] |= is_of_kind(&file->events.items[i], kind);
        }
    }
    is_found[MODULATION] &= !piece->request->soundfont;
    for (size_t kind = 0; kind < ARRAY_COUNT(KINDS); kind++) {
        if (is_found[kind]) {
            VECTOR_PUSH(piece->arena, &piece->omissions, KINDS[kind].name);
        }
    }
    for (size_t i = 0; i < OMISSION_COUNT; i++) {
        if (piece->omits[i]) {
            VECTOR_PUSH(piece->arena, &piece->omissions, OMISSIONS[i]);
        }
    }
}
