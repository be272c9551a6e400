#include "audio/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <sndfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"

enum {
    COUNTING_SAMPLES = 2048 /* libsndfile opens no file with more channels than this */
};

static const Frame UNKNOWN_LENGTH = SF_COUNT_MAX;

static bool is_regular(int descriptor) {
    struct stat facts;
    return fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);
}

static Depth depth_of(int format) {
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return DEPTH_8;
    case SF_FORMAT_PCM_16:
    case SF_FORMAT_ALAC_16:
        return DEPTH_16;
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_24:
        return DEPTH_24;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_ALAC_32:
        return DEPTH_32;
    default:
        return DEPTH_FLOAT;
    }
}

/* Takes over the descriptor. Given a name, libsndfile would guess a format from the extension.
 * An MP3's length may be an estimate, and a file that was written to a pipe may give none. */
static bool open_decoder(AudioReader *reader, int descriptor) {
    if (mp3_is_file(descriptor)) {
        reader->mp3 = mp3_open(descriptor, &reader->rate_hz, &reader->channels);
        reader->depth = DEPTH_FLOAT;
        reader->frames = UNKNOWN_LENGTH;
    } else {
        SF_INFO info = {0};
        reader->sndfile = sf_open_fd(descriptor, SFM_READ, &info, SF_TRUE);
        reader->rate_hz = (uint32_t)info.samplerate;
        reader->channels = (uint32_t)info.channels;
        reader->depth = depth_of(info.format);
        reader->frames = info.frames;
    }
    return audio_reader_is_open(reader);
}

static size_t read_frames(const AudioReader *reader, double *samples, size_t frames) {
    return reader->mp3
               ? mp3_read(reader->mp3, samples, frames * reader->channels) / reader->channels
               : (size_t)sf_readf_double(reader->sndfile, samples, (sf_count_t)frames);
}

bool audio_is_file(const char *path) {
    struct stat facts;
    if (audio_format_of_path(path)) {
        return true;
    }
    int descriptor =
        stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0) {
        return false;
    }
    /* The byte order mark of a score in UTF-16 would pass for the start of an MPEG frame. */
    unsigned char start[2];
    if (pread(descriptor, start, 2, 0) != 2 || (start[0] == 0xFF && start[1] == 0xFE)) {
        close(descriptor);
        return false;
    }
    AudioReader reader = {.path = path};
    bool is_audio = open_decoder(&reader, descriptor);
    audio_reader_close(&reader);
    return is_audio;
}

static scorec_status open_at_start(AudioReader *reader, scorec_log *log) {
    int descriptor = open(reader->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        return log_file_error(log, reader->path, "read", errno);
    }
    if (!is_regular(descriptor)) {
        close(descriptor);
        return log_fail(log, SCOREC_ERROR_FILE, reader->path,
                        "cannot read: audio to compare must be a regular file");
    }
    return open_decoder(reader, descriptor)
               ? SCOREC_OK
               : log_fail(log, SCOREC_ERROR_FILE, reader->path,
                          "cannot read: the audio is damaged or in an unknown format");
}

static Frame count_frames(const AudioReader *reader) {
    double samples[COUNTING_SAMPLES];
    Frame frames = 0;
    for (size_t given = 1; given > 0; frames += (Frame)given) {
        given = read_frames(reader, samples, COUNTING_SAMPLES / reader->channels);
    }
    return frames;
}

scorec_status audio_reader_open(AudioReader *reader, const char *path, scorec_log *log) {
    *reader = (AudioReader){.path = path};
    const AudioFormat *format = audio_format_of_path(path);
    if (format && format->container == CONTAINER_RAW) {
        log_fail(log, SCOREC_ERROR_USAGE, path, "a raw file does not say its rate or its depth");
        log_help(log, "compare a WAV or AIFF file, or use 'cmp' on two raw files");
        return SCOREC_ERROR_USAGE;
    }
    scorec_status status = open_at_start(reader, log);
    if (status == SCOREC_OK && reader->frames == UNKNOWN_LENGTH) {
        Frame frames = count_frames(reader);
        audio_reader_close(reader);
        status = open_at_start(reader, log);
        reader->frames = frames;
    }
    return status;
}

scorec_status audio_reader_read(AudioReader *reader, double *samples, size_t frames,
                                scorec_log *log) {
    if (read_frames(reader, samples, frames) != frames) {
        return log_fail(log, SCOREC_ERROR_FILE, reader->path,
                        "cannot read: the audio is damaged, or ends before its header says");
    }
    return SCOREC_OK;
}

void audio_reader_close(AudioReader *reader) {
    mp3_close(reader->mp3);
    reader->mp3 = NULL;
    if (reader->sndfile) {
        sf_close(reader->sndfile);
        reader->sndfile = NULL;
    }
}
