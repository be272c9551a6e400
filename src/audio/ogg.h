/* Edits the Ogg stream that libsndfile writes. Its serial number, which comes from the clock, is
 * replaced. A loop also gets its tags, and has its margins trimmed. */
#ifndef AUDIO_OGG_H
#define AUDIO_OGG_H

#include <ogg/ogg.h>

#include "audio/job.h"
#include "audio/loop_tags.h"

/* Starts zeroed but for the job and the serial number. */
typedef struct OggEditor {
    const AudioJob *job;
    uint32_t serial;
    ogg_sync_state input;

    /* A loop is taken apart into packets, and paged anew. */
    ogg_stream_state packets_in, packets_out;
    ogg_int64_t granule, end_granule;
    uint32_t block_sizes[2], last_block_size; /* of Vorbis: short and long */
    bool has_ended;
    CommentBlock comments;
} OggEditor;

/* Takes the stream in pieces of any size, and writes each page as it completes. */
bool ogg_edit(OggEditor *editor, const uint8_t *bytes, size_t size, Output *output);
void ogg_editor_clear(OggEditor *editor);

#endif
