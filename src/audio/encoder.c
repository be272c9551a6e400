#include "audio/encoder.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "audio/container.h"
#include "audio/ogg.h"
#include "audio/tags.h"
#include "base/bytes.h"
#include "base/log.h"
#include "base/portable_math.h"
#include "base/random.h"

enum {
    /* Vorbis gives other bytes for other sizes, and overflows the stack on a large one. */
    ENCODER_FRAMES = 4096,
    ENCODER_SAMPLES = ENCODER_FRAMES * MASTER_MAX_CHANNELS,
    FLAC_COMMENTS_OFFSET = 42, /* after the signature and STREAMINFO */
    FLAC_BLOCK_HEADER_BYTES = 4,
    FLAC_COMMENTS_TYPE = 4
};

typedef struct Encoder {
    VirtualFile file;
    const AudioJob *job;
    Output *output;
    int64_t lead_bytes; /* what stands ahead of libsndfile's part of the file */
    bool awaits_loop;   /* the file has yet to be edited for its loop */
    OggEditor ogg;
    CommentBlock flac_comments;
    int64_t flac_added_bytes;
    uint8_t pcm[ENCODER_SAMPLES * sizeof(int32_t)];
    int32_t integers[ENCODER_SAMPLES];
    float floats[ENCODER_SAMPLES];
} Encoder;

static bool is_ogg(const AudioFormat *format) {
    return format->container == CONTAINER_VORBIS || format->container == CONTAINER_OPUS;
}

static bool write_at(Output *output, int64_t offset, const uint8_t *bytes, size_t size) {
    if (lseek(output->descriptor, offset, SEEK_SET) < 0) {
        output->error = errno;
    }
    return output_write(output, bytes, size);
}

/* libFLAC writes each metadata block in one piece. */
static bool receive_flac(Encoder *encoder, int64_t offset, const uint8_t *bytes, size_t size) {
    AudioLength length = encoder->job->description.audio_length;
    CommentBlock *block = &encoder->flac_comments;
    if (encoder->awaits_loop && offset == FLAC_COMMENTS_OFFSET &&
        (bytes[0] & 0x7F) == FLAC_COMMENTS_TYPE &&
        loop_tags_add(block, bytes, size, FLAC_BLOCK_HEADER_BYTES, length.loop_start_frame,
                      length.loop_end_frame)) {
        uint32_t added = (uint32_t)(block->size - size);
        bytes_put_big(block->bytes + 1, 3, bytes_get_big(bytes + 1, 3) + added);
        encoder->flac_added_bytes = added;
        encoder->awaits_loop = false;
        return write_at(encoder->output, offset, block->bytes, block->size);
    }
    offset += offset > FLAC_COMMENTS_OFFSET ? encoder->flac_added_bytes : 0;
    return write_at(encoder->output, offset, bytes, size);
}

/* The first frame is written again at the end, with the LAME tag in it. */
static bool receive_mp3(Encoder *encoder, int64_t offset, const uint8_t *bytes, size_t size) {
    uint8_t frame[SEAM_MAX_MP3_FRAME_BYTES];
    if (encoder->awaits_loop && offset == 0 && size <= sizeof frame &&
        seam_trim_mp3(memcpy(frame, bytes, size), size, encoder->job->margins)) {
        encoder->awaits_loop = false;
        bytes = frame;
    }
    return write_at(encoder->output, encoder->lead_bytes + offset, bytes, size);
}

static bool receive(VirtualFile *file, const uint8_t *bytes, size_t size) {
    Encoder *encoder = (Encoder *)file;
    if (!is_ogg(encoder->job->format)) {
        bool is_flac = encoder->job->format->container == CONTAINER_FLAC;
        return (is_flac ? receive_flac : receive_mp3)(encoder, file->position, bytes, size);
    }
    bool is_written = ogg_edit(&encoder->ogg, bytes, size, encoder->output);
    encoder->awaits_loop &= !encoder->ogg.has_ended;
    return is_written;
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

/* libsndfile's scale runs from 0, the best, to 1. For Opus it is linear in the bit rate, from 256
 * down to 6 kbit/s a channel, so equal ratios from 16 kbit/s up are mapped onto it. */
static double compression_level(AudioContainer container, double quality) {
    if (container == CONTAINER_OPUS) {
        return (256 - 16 * portable_exp2(quality * 4 / 10)) / 250;
    }
    double level = 1 - quality / 10;
    return container == CONTAINER_MP3 ? fmin(level, 0.99) : level; /* LAME refuses 1 */
}

static scorec_status encode_stream(Encoder *encoder, scorec_log *log) {
    const AudioJob *job = encoder->job;
    SNDFILE *sndfile = container_open(&encoder->file, job->format, &job->description);
    if (!sndfile) {
        return audio_fail(encoder->output, AUDIO_LIBRARY_FAILED, log);
    }
    if (job->quality.is_set && job->format->coding == CODING_LOSSY) {
        double level = compression_level(job->format->container, job->quality.value);
        sf_command(sndfile, SFC_SET_COMPRESSION_LEVEL, &level, sizeof level);
    }
    Frame total = job->margins.lead_in_frames + job->description.audio_length.frames +
                  job->margins.lead_out_frames;
    scorec_status status = SCOREC_OK;
    for (Frame done = 0; status == SCOREC_OK && done < total; done += ENCODER_FRAMES) {
        size_t frames = total - done < ENCODER_FRAMES ? (size_t)(total - done) : ENCODER_FRAMES;
        status = progress_report(job->progress, (double)done / (double)total)
                     ? encode_block(encoder, sndfile, frames, log)
                     : SCOREC_CANCELLED;
    }
    bool is_whole = sf_close(sndfile) == 0 && (!encoder->awaits_loop || encoder->file.has_failed);
    if (!is_whole && status == SCOREC_OK) {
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
    encoder->awaits_loop = job->format->container == CONTAINER_MP3
                               ? job->margins.lead_out_frames > 0
                               : job->description.audio_length.loop_end_frame > 0;
    encoder->ogg.job = job;
    encoder->ogg.serial = ogg_serial(&job->description);
    if (job->format->container == CONTAINER_MP3) {
        uint8_t id3[TAG_ID3_MAX_BYTES];
        size_t size = tag_id3(&job->description, id3);
        output_write(output, id3, size);
        encoder->lead_bytes = (int64_t)size;
    }
    scorec_status status = encode_stream(encoder, log);
    ogg_editor_clear(&encoder->ogg);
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
