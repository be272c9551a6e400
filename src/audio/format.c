#include "audio/format.h"

#include <sndfile.h>
#include <string.h>

#include "base/ascii.h"
#include "base/log.h"
#include "base/vector.h"

#define PLAIN(name, container, sndfile_format, order, has_unsigned_bytes)                          \
    { name, container, CODING_PLAIN, sndfile_format, order, has_unsigned_bytes, 0 }
#define ENCODED(name, container, coding, sndfile_format, default_rate_hz)                          \
    { name, container, coding, sndfile_format, BYTES_LITTLE_ENDIAN, false, default_rate_hz }

static const AudioFormat FORMATS[] = {
    PLAIN("aiff", CONTAINER_AIFF, SF_FORMAT_AIFF, BYTES_BIG_ENDIAN, false),
    PLAIN("aif", CONTAINER_AIFF, SF_FORMAT_AIFF, BYTES_BIG_ENDIAN, false),
    PLAIN("aifc", CONTAINER_AIFF, SF_FORMAT_AIFF, BYTES_BIG_ENDIAN, false),
    PLAIN("wav", CONTAINER_WAV, SF_FORMAT_WAV, BYTES_LITTLE_ENDIAN, true),
    PLAIN("rf64", CONTAINER_RF64, SF_FORMAT_RF64, BYTES_LITTLE_ENDIAN, true),
    PLAIN("w64", CONTAINER_W64, SF_FORMAT_W64, BYTES_LITTLE_ENDIAN, true),
    PLAIN("caf", CONTAINER_CAF, SF_FORMAT_CAF | SF_ENDIAN_BIG, BYTES_BIG_ENDIAN, false),
    PLAIN("au", CONTAINER_AU, SF_FORMAT_AU | SF_ENDIAN_BIG, BYTES_BIG_ENDIAN, false),
    PLAIN("raw", CONTAINER_RAW, SF_FORMAT_RAW | SF_ENDIAN_LITTLE, BYTES_LITTLE_ENDIAN, false),
    ENCODED("flac", CONTAINER_FLAC, CODING_LOSSLESS, SF_FORMAT_FLAC, 0),
    ENCODED("ogg", CONTAINER_VORBIS, CODING_LOSSY, SF_FORMAT_OGG | SF_FORMAT_VORBIS, 0),
    ENCODED("opus", CONTAINER_OPUS, CODING_LOSSY, SF_FORMAT_OGG | SF_FORMAT_OPUS, 48000),
    ENCODED("mp3", CONTAINER_MP3, CODING_LOSSY, SNDFILE_MPEG | SNDFILE_MPEG_LAYER_III, 0),
};

const AudioFormat *audio_format_named(const char *name) {
    for (size_t i = 0; i < ARRAY_COUNT(FORMATS); i++) {
        if (ascii_is_same_word(name, FORMATS[i].name)) {
            return &FORMATS[i];
        }
    }
    return NULL;
}

const AudioFormat *audio_format_of_path(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot ? audio_format_named(dot + 1) : NULL;
}

static bool sndfile_knows(int format_part) {
    SF_FORMAT_INFO info = {.format = format_part};
    return sf_command(NULL, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0;
}

bool audio_format_is_available(const AudioFormat *format) {
    int codec = format->sndfile_format & SF_FORMAT_SUBMASK;
    return sndfile_knows(format->sndfile_format & SF_FORMAT_TYPEMASK) &&
           (!codec || sndfile_knows(codec));
}

bool audio_exceeds_32_bit_size(const AudioDescription *description) {
    return audio_sample_bytes(description) > AUDIO_MAX_WAV_BYTES;
}

bool audio_format_holds_loop(const AudioFormat *format, const AudioDescription *description) {
    if (format->coding != CODING_PLAIN) {
        return format->container != CONTAINER_MP3;
    }
    return (format->container == CONTAINER_WAV || format->container == CONTAINER_AIFF) &&
           !audio_exceeds_32_bit_size(description);
}

static bool is_listed(uint32_t rate_hz, const uint32_t *rates_hz) {
    while (*rates_hz && *rates_hz != rate_hz) {
        rates_hz++;
    }
    return *rates_hz != 0;
}

/* The rule that the rate breaks, or NULL. sf_format_check would pass all of these. */
static const char *broken_rate_rule(AudioContainer container, uint32_t rate_hz) {
    static const uint32_t opus_hz[] = {8000, 12000, 16000, 24000, 48000, 0};
    static const uint32_t mp3_hz[] = {8000,  11025, 12000, 16000, 22050,
                                      24000, 32000, 44100, 48000, 0};
    if (container == CONTAINER_OPUS && !is_listed(rate_hz, opus_hz)) {
        return "8000, 12000, 16000, 24000 or 48000";
    }
    if (container == CONTAINER_MP3 && !is_listed(rate_hz, mp3_hz)) {
        return "8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100 or 48000";
    }
    if (container == CONTAINER_FLAC && rate_hz > UINT16_MAX && rate_hz % 10 != 0) {
        return "a multiple of 10, or a rate up to 65535";
    }
    return NULL;
}

scorec_status audio_format_check(const AudioFormat *format, const AudioDescription *description,
                                 const char *path, scorec_log *log) {
    if (!audio_format_is_available(format)) {
        log_say(log, SCOREC_SEVERITY_ERROR, path,
                "cannot write: the installed %s has no %s encoder", sf_version_string(),
                format->name);
        log_help(log, "%swrite wav, and convert that with another program",
                 format->container == CONTAINER_MP3
                     ? "install libsndfile 1.1.0 or later, built with MP3; or "
                     : "");
        return SCOREC_ERROR_FILE;
    }
    const char *rule = broken_rate_rule(format->container, description->rate_hz);
    if (rule) {
        log_say(log, SCOREC_SEVERITY_ERROR, path, "the %s format cannot hold a rate of %u Hz",
                format->name, description->rate_hz);
        log_help(log, "give --rate %s", rule);
    } else if (format->container == CONTAINER_FLAC && description->depth > DEPTH_24) {
        log_say(log, SCOREC_SEVERITY_ERROR, path, "the flac format cannot hold %s samples",
                description->depth == DEPTH_FLOAT ? "float" : "32-bit");
        log_help(log, "give --bits 8, 16 or 24, or write wav, aiff or caf");
    } else if (format->container == CONTAINER_AIFF && audio_exceeds_32_bit_size(description)) {
        double gibibytes = (double)audio_sample_bytes(description) / (1 << 30);
        log_say(log, SCOREC_SEVERITY_ERROR, path,
                "this audio takes %s GiB, and an AIFF file holds less than 4 GiB",
                decimal_fixed(gibibytes, 1).digits);
        log_help(log, "write wav (which becomes RF64), rf64, w64, caf%s",
                 description->depth > DEPTH_24 ? " or au" : ", au or flac");
    } else {
        return SCOREC_OK;
    }
    return SCOREC_ERROR_USAGE;
}
