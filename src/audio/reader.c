#include "audio/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <sndfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"

enum {
    COUNTING_SAMPLES = 8192 /* libsndfile opens no file with more channels than this */
};

static bool is_regular(int descriptor) {
    struct stat facts;
    return fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);
}

/* Takes over the descriptor. Given a name, libsndfile would guess a format from the extension. */
static SNDFILE *open_sndfile(int descriptor, SF_INFO *info) {
    *info = (SF_INFO){0};
    return sf_open_fd(descriptor, SFM_READ, info, SF_TRUE);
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
    SF_INFO info;
    SNDFILE *sndfile = open_sndfile(descriptor, &info);
    if (sndfile) {
        sf_close(sndfile);
    }
    return sndfile != NULL;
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

static scorec_status open_at_start(AudioReader *reader, SF_INFO *info, scorec_log *log) {
    int descriptor = open(reader->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        return log_file_error(log, reader->path, "read", errno);
    }
    if (!is_regular(descriptor)) {
        close(descriptor);
        return log_fail(log, SCOREC_ERROR_FILE, reader->path,
                        "cannot read: audio to compare must be a regular file");
    }
    reader->sndfile = open_sndfile(descriptor, info);
    const AudioFormat *format = audio_format_of_path(reader->path);
    if (!reader->sndfile && format && !audio_format_is_available(format)) {
        return log_fail(log, SCOREC_ERROR_FILE, reader->path,
                        "cannot read: the installed %s has no %s decoder", sf_version_string(),
                        format->name);
    }
    return reader->sndfile ? SCOREC_OK
                           : log_fail(log, SCOREC_ERROR_FILE, reader->path,
                                      "cannot read: the audio is damaged or in an unknown format");
}

static Frame count_frames(const AudioReader *reader) {
    float samples[COUNTING_SAMPLES];
    Frame frames = 0;
    for (sf_count_t given = 1; given > 0; frames += given) {
        given = sf_readf_float(reader->sndfile, samples, COUNTING_SAMPLES / reader->channels);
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
    SF_INFO info = {0};
    scorec_status status = open_at_start(reader, &info, log);
    if (status != SCOREC_OK) {
        return status;
    }
    reader->rate_hz = (uint32_t)info.samplerate;
    reader->channels = (uint32_t)info.channels;
    reader->depth = depth_of(info.format);
    reader->frames = info.frames;
    /* An MP3's length may be an estimate, and a file that was written to a pipe may give none. */
    if ((info.format & SF_FORMAT_TYPEMASK) == SNDFILE_MPEG || info.frames == SF_COUNT_MAX) {
        reader->frames = count_frames(reader);
        audio_reader_close(reader);
        status = open_at_start(reader, &info, log);
    }
    return status;
}

scorec_status audio_reader_read(AudioReader *reader, double *samples, size_t frames,
                                scorec_log *log) {
    if (sf_readf_double(reader->sndfile, samples, (sf_count_t)frames) != (sf_count_t)frames) {
        return log_fail(log, SCOREC_ERROR_FILE, reader->path,
                        "cannot read: the audio is damaged, or ends before its header says");
    }
    return SCOREC_OK;
}

void audio_reader_close(AudioReader *reader) {
    if (reader->sndfile) {
        sf_close(reader->sndfile);
        reader->sndfile = NULL;
    }
}
