/* A score into an audio file. */
#ifndef API_WRITE_AUDIO_H
#define API_WRITE_AUDIO_H

#include "api/handles.h"

typedef struct WriteJob {
    const scorec_score *score;
    const scorec_options *options;
    Destination destination;
    FileFormat format;
    RenderPlan plan;
    scorec_log *log;
} WriteJob;

scorec_status write_audio(const WriteJob *job);

#endif
