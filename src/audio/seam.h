/* A lossy encoder takes what lies beyond the ends of its input for silence, or guesses it, which
 * can click at a loop's seam. So it is given margins of what is really heard there, and the file's
 * gapless fields tell the decoder to drop them. */
#ifndef AUDIO_SEAM_H
#define AUDIO_SEAM_H

#include "audio/format.h"

typedef struct SeamMargins {
    Frame lead_in_frames, lead_out_frames;
} SeamMargins;

/* None unless the format is lossy and the audio loops. A lead-in lasts at most 80 ms. */
SeamMargins seam_margins(const AudioFormat *format, const AudioDescription *description);

enum {
    SEAM_MAX_MP3_FRAME_BYTES = 1441
};

/* Adds the margins to the delay and padding in the LAME tag of an MP3's first frame. False if these
 * bytes hold no such tag. */
bool seam_trim_mp3(uint8_t *frame, size_t size, SeamMargins margins);

#endif
