/* Frames in, an audio file out. The same frames always give the same bytes. */
#ifndef AUDIO_WRITER_H
#define AUDIO_WRITER_H

#include "audio/format.h"
#include "base/output.h"

/* Each function gives the next `frames` interleaved frames, and returns how many it gave. */
typedef struct AudioSource {
    size_t (*read)(void *context, float *samples, size_t frames);
    /* As renderer_read_stored. If NULL, the writer rounds and saturates the floats itself. */
    size_t (*read_stored)(void *context, ByteOrder order, uint8_t *bytes, size_t frames);
    void *context;
} AudioSource;

typedef struct AudioJob {
    const AudioFormat *format;
    AudioDescription description; /* that has passed audio_format_check */
    AudioSource source;           /* it is an error if this ends early */
    Progress progress;
} AudioJob;

/* Writes the whole file to an open output. Pass the result to output_close, which is what reports
 * a failed write. */
scorec_status audio_write(const AudioJob *job, Output *output, scorec_log *log);

#endif
