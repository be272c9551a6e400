/* The compressed formats: FLAC, Vorbis, Opus and MP3. */
#ifndef AUDIO_ENCODER_H
#define AUDIO_ENCODER_H

#include "audio/job.h"

/* As audio_write, for tags that have been through tag_make. */
scorec_status encoder_write(const AudioJob *job, Output *output, scorec_log *log);

#endif
