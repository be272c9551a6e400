#include "audio/writer.h"

#include <stdlib.h>
#include <string.h>

#include "audio/encoder.h"
#include "audio/header.h"
#include "audio/tags.h"

enum {
    FILE_BLOCK_BYTES = 256 * 1024,  /* few system calls, yet within the cache */
    STREAM_BLOCK_BYTES = 32 * 1024, /* a player gets its first sound sooner */
    MAX_FRAME_BYTES = MASTER_MAX_CHANNELS * 4
};

/* Every write but the last is one whole block, header included, since the system copies faster to
 * a round offset. The frame that crosses a block's end is carried into the next. */
typedef struct PlainWriter {
    uint8_t block[FILE_BLOCK_BYTES + MAX_FRAME_BYTES];
    size_t block_bytes, filled_bytes;
    AudioHeader header;
} PlainWriter;

/* Returns how many frames it added: 0 if the source ended. */
static Frame fill_block(PlainWriter *writer, const AudioJob *job, Frame frames_left) {
    const AudioDescription *description = &job->description;
    size_t frame_bytes = audio_frame_bytes(description);
    size_t frames = (writer->block_bytes - writer->filled_bytes + frame_bytes - 1) / frame_bytes;
    frames = (Frame)frames < frames_left ? frames : (size_t)frames_left;
    uint8_t *samples = writer->block + writer->filled_bytes;
    if (!audio_source_read_pcm(job->source, description, job->format->order, samples, frames)) {
        return 0;
    }
    if (description->depth == DEPTH_8 && job->format->has_unsigned_bytes) {
        for (size_t i = 0; i < frames * frame_bytes; i++) {
            samples[i] ^= 0x80;
        }
    }
    writer->filled_bytes += frames * frame_bytes;
    return (Frame)frames;
}

static scorec_status write_blocks(PlainWriter *writer, const AudioJob *job, Output *output,
                                  scorec_log *log) {
    const AudioHeader *header = &writer->header;
    output_reserve(output, (int64_t)header->size + audio_sample_bytes(&job->description));
    writer->block_bytes = output->is_temp_file ? FILE_BLOCK_BYTES : STREAM_BLOCK_BYTES;
    writer->filled_bytes = header->size;
    memcpy(writer->block, header->bytes, header->size);
    Frame total = job->description.audio_length.frames;
    for (Frame done = 0; done < total && !output->error;) {
        if (!progress_report(job->progress, (double)done / (double)total)) {
            return SCOREC_CANCELLED;
        }
        Frame added = fill_block(writer, job, total - done);
        if (added == 0) {
            return audio_fail(output, AUDIO_SOURCE_ENDED, log);
        }
        done += added;
        if (writer->filled_bytes >= writer->block_bytes) {
            output_write(output, writer->block, writer->block_bytes);
            writer->filled_bytes -= writer->block_bytes;
            memcpy(writer->block, writer->block + writer->block_bytes, writer->filled_bytes);
        }
    }
    output_write(output, writer->block, writer->filled_bytes);
    return output_write(output, header->padding, header->padding_size) ? SCOREC_OK
                                                                       : SCOREC_ERROR_FILE;
}

static scorec_status write_plain(const AudioJob *job, Output *output, scorec_log *log) {
    PlainWriter *writer = malloc(sizeof *writer);
    if (!writer) {
        return log_out_of_memory(log);
    }
    scorec_status status = audio_header_make(&writer->header, job->format, &job->description)
                               ? write_blocks(writer, job, output, log)
                               : audio_fail(output, AUDIO_LIBRARY_FAILED, log);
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
