/* One audio file to be written. */
#ifndef AUDIO_JOB_H
#define AUDIO_JOB_H

#include "audio/frame_source.h"
#include "audio/seam.h"
#include "base/log.h"
#include "base/output.h"

/* Of a lossy format. */
typedef struct Quality {
    bool is_set;  /* or else it is the encoder's default */
    double value; /* 0 to 10 */
} Quality;

typedef struct AudioJob {
    const AudioFormat *format;
    AudioDescription description; /* that has passed audio_format_check */
    AudioSource source;           /* it is an error if this ends early */
    Progress progress;
    SeamMargins margins; /* that the source gives besides; at most those of seam_margins */
    Quality quality;
} AudioJob;

#define AUDIO_SOURCE_ENDED "the audio ended early"
#define AUDIO_LIBRARY_FAILED "the installed libsndfile does not make this format"

static inline scorec_status audio_fail(const Output *output, const char *reason, scorec_log *log) {
    return log_fail(log, SCOREC_ERROR_FILE, output->path, "cannot write: %s", reason);
}

#endif
