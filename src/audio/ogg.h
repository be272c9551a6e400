/* libsndfile takes an Ogg stream's serial number from the clock. This replaces it, page by page. */
#ifndef AUDIO_OGG_H
#define AUDIO_OGG_H

#include <ogg/ogg.h>

#include "base/output.h"

/* Starts zeroed but for the serial number. */
typedef struct OggRestamper {
    uint32_t serial;
    ogg_sync_state input;
} OggRestamper;

/* Takes the stream in pieces of any size, and writes each page as it completes. */
bool ogg_restamp(OggRestamper *restamper, const uint8_t *bytes, size_t size, Output *output);
void ogg_restamper_clear(OggRestamper *restamper);

#endif
