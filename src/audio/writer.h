/* Frames in, an audio file out. The same frames always give the same bytes. */
#ifndef AUDIO_WRITER_H
#define AUDIO_WRITER_H

#include "audio/job.h"

/* Writes the whole file to an open output. Pass the result to output_close, which is what reports
 * a failed write. */
scorec_status audio_write(const AudioJob *job, Output *output, scorec_log *log);

#endif
