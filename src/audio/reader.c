#include "audio/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"

enum {
    COUNTING_SAMPLES = 2048 /* libsndfile opens no file with more channels than this */
};

static bool is_regular(int descriptor) {
    struct stat facts;
    return fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);
}

/* Takes over the descriptor. */
static bool open_decoder(AudioReader *reader, int descriptor) {
    DecoderFacts facts = {0};
    off_t size = lseek(descriptor, 0, SEEK_END);
    Decoder *decoder = decoder_open((LoadedFile){0, (uint64_t)size, NULL, descriptor}, &facts);
    *reader = (AudioReader){reader->path, facts.rate_hz, facts.channels, facts.depth,
                            facts.frames, decoder,       descriptor};
    if (!decoder) {
        close(descriptor);
    }
    return decoder;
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
        given = decoder_read(reader->decoder, samples, COUNTING_SAMPLES / reader->channels);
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
    if (decoder_read(reader->decoder, samples, frames) != frames) {
        return log_fail(log, SCOREC_ERROR_FILE, reader->path,
                        "cannot read: the audio is damaged, or ends before its header says");
    }
    return SCOREC_OK;
}

void audio_reader_close(AudioReader *reader) {
    if (reader->decoder) {
        decoder_close(reader->decoder);
        close(reader->descriptor);
        reader->decoder = NULL;
    }
}
