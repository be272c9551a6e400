#include "audio/writer.h"

#include <stdlib.h>

#include "audio/encoder.h"
#include "audio/tags.h"
#include "audio/wrapping.h"

enum {
    FILE_BLOCK_BYTES = 256 * 1024, /* few system calls, yet within the cache */
    STREAM_BLOCK_BYTES = 32 * 1024 /* a player gets its first sound sooner */
};

typedef struct PlainWriter {
    Wrapping wrapping;
    uint8_t block[FILE_BLOCK_BYTES];
} PlainWriter;

static scorec_status write_samples(const AudioJob *job, uint8_t *block, Output *output,
                                   scorec_log *log) {
    const AudioDescription *description = &job->description;
    size_t frame_bytes = audio_frame_bytes(description);
    Frame block_frames =
        (output->is_draft ? FILE_BLOCK_BYTES : STREAM_BLOCK_BYTES) / (Frame)frame_bytes;
    Frame total = description->extent.frames;
    bool is_unsigned = description->depth == DEPTH_8 && job->format->has_unsigned_bytes;
    for (Frame done = 0; done < total; done += block_frames) {
        size_t frames = (size_t)(total - done < block_frames ? total - done : block_frames);
        if (!progress_report(job->progress, (double)done / (double)total)) {
            return SCOREC_CANCELLED;
        }
        if (!audio_source_read_stored(job->source, description, job->format->order, block,
                                      frames)) {
            return audio_fail(output, AUDIO_SOURCE_ENDED, log);
        }
        for (size_t i = 0; is_unsigned && i < frames * frame_bytes; i++) {
            block[i] ^= 0x80;
        }
        if (!output_write(output, block, frames * frame_bytes)) {
            return SCOREC_ERROR_FILE;
        }
    }
    return SCOREC_OK;
}

static scorec_status write_plain(const AudioJob *job, Output *output, scorec_log *log) {
    PlainWriter *writer = malloc(sizeof *writer);
    if (!writer) {
        return log_out_of_memory(log);
    }
    Wrapping *wrapping = &writer->wrapping;
    scorec_status status;
    if (wrapping_make(wrapping, job->format, &job->description)) {
        output_write(output, wrapping->header, wrapping->header_size);
        status = write_samples(job, writer->block, output, log);
    } else {
        status = audio_fail(output, AUDIO_LIBRARY_FAILED, log);
    }
    if (status == SCOREC_OK) {
        output_write(output, wrapping->padding, wrapping->padding_size);
    }
    free(writer);
    return status;
}

scorec_status audio_write(const AudioJob *job, Output *output, scorec_log *log) {
    Tag title, composer, comment;
    AudioJob safe_job = *job;
    AudioDescription *safe = &safe_job.description;
    safe->title = tag_make(&title, safe->title, "title", output->path, log);
    safe->composer = tag_make(&composer, safe->composer, "composer", output->path, log);
    safe->comment = tag_make(&comment, safe->comment, "comment", output->path, log);
    scorec_status status = job->format->coding == CODING_PLAIN
                               ? write_plain(&safe_job, output, log)
                               : encoder_write(&safe_job, output, log);
    return status == SCOREC_OK && !progress_report(job->progress, 1) ? SCOREC_CANCELLED : status;
}
