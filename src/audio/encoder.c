#include "audio/encoder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "audio/container.h"
#include "audio/ogg.h"
#include "audio/tags.h"
#include "base/log.h"
#include "base/random.h"

enum {
    /* Vorbis gives other bytes for other sizes, and overflows the stack on a large one. */
    ENCODER_FRAMES = 4096,
    ENCODER_SAMPLES = ENCODER_FRAMES * MASTER_MAX_CHANNELS
};

typedef struct Encoder {
    VirtualFile file;
    const AudioJob *job;
    Output *output;
    int64_t lead_bytes; /* what stands ahead of libsndfile's part of the file */
    OggRestamper restamper;
    uint8_t pcm[ENCODER_SAMPLES * sizeof(int32_t)];
    int32_t integers[ENCODER_SAMPLES];
    float floats[ENCODER_SAMPLES];
} Encoder;

static bool is_ogg(const AudioFormat *format) {
    return format->container == CONTAINER_VORBIS || format->container == CONTAINER_OPUS;
}

static bool receive(VirtualFile *file, const uint8_t *bytes, size_t size) {
    Encoder *encoder = (Encoder *)file;
    Output *output = encoder->output;
    if (is_ogg(encoder->job->format)) {
        return ogg_restamp(&encoder->restamper, bytes, size, output);
    }
    if (lseek(output->descriptor, encoder->lead_bytes + file->position, SEEK_SET) < 0) {
        output->error = errno;
    }
    return output_write(output, bytes, size);
}

/* Files that are joined end to end should differ in it. */
static uint32_t ogg_serial(const AudioDescription *description) {
    uint64_t key = random_at(description->rate_hz, (uint64_t)description->audio_length.frames);
    for (const char *at = description->title ? description->title : ""; *at; at++) {
        key = random_at(key, (uint8_t)*at);
    }
    return (uint32_t)(key & INT32_MAX);
}

/* libsndfile's own conversion from floats wraps on overload, but left-justified integers are
 * exact. */
static void left_justify(const uint8_t *little_endian, uint32_t width, int32_t *integers,
                         size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = 0;
        for (uint32_t byte = 0; byte < width; byte++) {
            bits = bits >> 8 | (uint32_t)*little_endian++ << 24;
        }
        integers[i] = (int32_t)bits;
    }
}

static scorec_status encode_block(Encoder *encoder, SNDFILE *sndfile, size_t frames,
                                  scorec_log *log) {
    const AudioJob *job = encoder->job;
    const AudioDescription *description = &job->description;
    sf_count_t written;
    if (job->format->coding == CODING_LOSSY) {
        if (!audio_source_read_clamped(job->source, description, encoder->floats, frames)) {
            return audio_fail(encoder->output, AUDIO_SOURCE_ENDED, log);
        }
        written = sf_writef_float(sndfile, encoder->floats, (sf_count_t)frames);
    } else {
        if (!audio_source_read_pcm(job->source, description, BYTES_LITTLE_ENDIAN, encoder->pcm,
                                   frames)) {
            return audio_fail(encoder->output, AUDIO_SOURCE_ENDED, log);
        }
        left_justify(encoder->pcm, depth_bytes(description->depth), encoder->integers,
                     frames * description->channels);
        written = sf_writef_int(sndfile, encoder->integers, (sf_count_t)frames);
    }
    if (written != (sf_count_t)frames || sf_error(sndfile) != SF_ERR_NO_ERROR) {
        return audio_fail(encoder->output, AUDIO_LIBRARY_FAILED, log);
    }
    return encoder->file.has_failed ? SCOREC_ERROR_FILE : SCOREC_OK;
}

static scorec_status encode_stream(Encoder *encoder, scorec_log *log) {
    const AudioJob *job = encoder->job;
    SNDFILE *sndfile = container_open(&encoder->file, job->format, &job->description);
    if (!sndfile) {
        return audio_fail(encoder->output, AUDIO_LIBRARY_FAILED, log);
    }
    Frame total = job->description.audio_length.frames;
    scorec_status status = SCOREC_OK;
    for (Frame done = 0; status == SCOREC_OK && done < total; done += ENCODER_FRAMES) {
        size_t frames = total - done < ENCODER_FRAMES ? (size_t)(total - done) : ENCODER_FRAMES;
        status = progress_report(job->progress, (double)done / (double)total)
                     ? encode_block(encoder, sndfile, frames, log)
                     : SCOREC_CANCELLED;
    }
    if (sf_close(sndfile) != 0 && status == SCOREC_OK) {
        return audio_fail(encoder->output, AUDIO_LIBRARY_FAILED, log);
    }
    return status;
}

static scorec_status encode(const AudioJob *job, Output *output, scorec_log *log) {
    Encoder *encoder = calloc(1, sizeof *encoder);
    if (!encoder) {
        return log_out_of_memory(log);
    }
    encoder->file.receive = receive;
    encoder->job = job;
    encoder->output = output;
    encoder->restamper.serial = ogg_serial(&job->description);
    if (job->format->container == CONTAINER_MP3) {
        uint8_t id3[TAG_ID3_MAX_BYTES];
        size_t size = tag_id3(&job->description, id3);
        output_write(output, id3, size);
        encoder->lead_bytes = (int64_t)size;
    }
    scorec_status status = encode_stream(encoder, log);
    ogg_restamper_clear(&encoder->restamper);
    free(encoder);
    return status;
}

/* Returns 0, or the errno value from reading. */
static int copy_to_output(FILE *spool, Output *output) {
    char block[BUFSIZ];
    if (fseek(spool, 0, SEEK_SET) != 0) {
        return errno;
    }
    while (!feof(spool) && !ferror(spool) && !output->error) {
        output_write(output, block, fread(block, 1, sizeof block, spool));
    }
    return ferror(spool) ? EIO : 0;
}

/* Like tmpfile, which ignores $TMPDIR. NULL, with errno set, on failure. */
static FILE *open_spool(const char *folder) {
    char path[OUTPUT_PATH_BYTES];
    if (snprintf(path, sizeof path, "%s/scorec-XXXXXX", folder) >= (int)sizeof path) {
        errno = ENAMETOOLONG;
        return NULL;
    }
    int descriptor = mkstemp(path);
    if (descriptor < 0) {
        return NULL;
    }
    unlink(path);
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    FILE *spool = fdopen(descriptor, "w+b");
    if (!spool) {
        close(descriptor);
    }
    return spool;
}

static scorec_status report_spool_failure(const char *folder, int error, scorec_log *log) {
    log_file_error(log, folder, "write a temporary file", error);
    log_help(log, "set TMPDIR to a writable folder with enough room, or write to a regular file");
    return SCOREC_ERROR_FILE;
}

/* FLAC and MP3 go back to finish their headers, which a pipe does not allow. */
static scorec_status encode_through_spool(const AudioJob *job, Output *output, scorec_log *log) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    FILE *spool = open_spool(folder);
    if (!spool) {
        return report_spool_failure(folder, errno, log);
    }
    Output spooled = {.path = output->path, .descriptor = fileno(spool)};
    scorec_status status = encode(job, &spooled, log);
    int error =
        spooled.error || status != SCOREC_OK ? spooled.error : copy_to_output(spool, output);
    fclose(spool);
    return error ? report_spool_failure(folder, error, log) : status;
}

scorec_status encoder_write(const AudioJob *job, Output *output, scorec_log *log) {
    bool is_direct = output->is_temp_file || is_ogg(job->format);
    return is_direct ? encode(job, output, log) : encode_through_spool(job, output, log);
}
