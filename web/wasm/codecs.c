/* In place of the parts of src/audio that need libsndfile. The one format is WAV. */
#include <string.h>

#include "audio/decoder.h"
#include "audio/encoder.h"

/* What a browser can be trusted to hold in memory. */
static const int64_t MAX_WAV_BYTES = (int64_t)1 << 30;

static const AudioFormat WAV = {.name = "wav",
                                .container = CONTAINER_WAV,
                                .coding = CODING_PLAIN,
                                .order = BYTES_LITTLE_ENDIAN,
                                .has_unsigned_bytes = true};

const AudioFormat *audio_format_named(const char *name) {
    return strcmp(name, WAV.name) == 0 ? &WAV : NULL;
}

bool audio_format_holds_loop(const AudioFormat *format, const AudioDescription *description) {
    (void)format, (void)description;
    return true;
}

scorec_status audio_format_check(const AudioFormat *format, const AudioDescription *description,
                                 const char *path, scorec_log *log) {
    (void)format;
    return audio_sample_bytes(description) <= MAX_WAV_BYTES
               ? SCOREC_OK
               : log_fail(log, SCOREC_ERROR_USAGE, path,
                          "a WAV file of over 1 GiB needs the scorec command");
}

scorec_status encoder_write(const AudioJob *job, Output *output, scorec_log *log) {
    (void)job;
    return audio_fail(output, "this format needs the scorec command", log);
}

const char *decoder_read_all(Arena *arena, const LoadedFile *file, int64_t max_points,
                             DecodedAudio *audio) {
    (void)arena, (void)file, (void)max_points, (void)audio;
    return "decoding it needs the scorec command";
}
