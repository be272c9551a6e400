/* What a MIDI file holds that its score does not. */
#include "midi/import/model.h"

enum {
    ANY = -1,
    LYRICS = 0 /* its row below */
};

static const struct {
    const char *name;
    uint8_t status;
    int first, last; /* the kinds of meta event, or the controllers */
} KINDS[] = {
    [LYRICS] = {"lyrics", STATUS_META, META_LYRIC, META_LYRIC},
    {"aftertouch", STATUS_KEY_PRESSURE, ANY, ANY},
    {"channel pressure", STATUS_PRESSURE, ANY, ANY},
    {"modulation", STATUS_CONTROL, 1, 1},
    {"breath control", STATUS_CONTROL, 2, 2},
    {"portamento", STATUS_CONTROL, 65, 65},
    {"the sostenuto pedal", STATUS_CONTROL, 66, 66},
    {"the soft pedal", STATUS_CONTROL, 67, 67},
    {"sound controllers", STATUS_CONTROL, 70, 79},
    {"reverb", STATUS_CONTROL, CONTROL_REVERB, CONTROL_REVERB},
    {"chorus and other effects", STATUS_CONTROL, 92, 95},
};

/* A value of 0 only turns a thing off. */
static bool is_of_kind(const MidiEvent *event, size_t kind) {
    if (event->status != KINDS[kind].status || event->size == 0 ||
        (event->status != STATUS_META && event->data[event->size - 1] == 0)) {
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
    for (size_t kind = 0; kind < ARRAY_COUNT(KINDS); kind++) {
        if (is_found[kind]) {
            VECTOR_PUSH(piece->arena, &piece->omissions, KINDS[kind].name);
        }
    }
    if (piece->has_illegible_text) {
        VECTOR_PUSH(piece->arena, &piece->omissions, "names in an unknown encoding");
    }
}
