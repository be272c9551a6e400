#include "audio/container.h"

#include <stdio.h>

#include "base/vector.h"

enum {
    MIDDLE_C_KEY = 60,
    MAX_KEY = 127,
    MAX_VELOCITY = 127,
    START_MARKER = 1,
    END_MARKER = 2,
    AIFF_LOOP_FORWARD = 1
};

static sf_count_t virtual_length(void *file) {
    return ((VirtualFile *)file)->length;
}

static sf_count_t virtual_tell(void *file) {
    return ((VirtualFile *)file)->position;
}

static sf_count_t virtual_seek(sf_count_t offset, int whence, void *context) {
    VirtualFile *file = context;
    int64_t origin = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? file->position : file->length;
    file->position = origin + offset;
    return file->position;
}

static sf_count_t virtual_write(const void *bytes, sf_count_t size, void *context) {
    VirtualFile *file = context;
    file->has_failed = file->has_failed || !file->receive(file, bytes, (size_t)size);
    /* A failure is kept from the encoders, which do not all recover from one cleanly. */
    file->position += size;
    if (file->length < file->position) {
        file->length = file->position;
    }
    return size;
}

static int sndfile_depth(const AudioFormat *format, Depth depth) {
    static const int subtypes[] = {[DEPTH_8] = SF_FORMAT_PCM_S8,
                                   [DEPTH_16] = SF_FORMAT_PCM_16,
                                   [DEPTH_24] = SF_FORMAT_PCM_24,
                                   [DEPTH_32] = SF_FORMAT_PCM_32,
                                   [DEPTH_FLOAT] = SF_FORMAT_FLOAT};
    if (format->coding == CODING_LOSSY) {
        return 0;
    }
    return depth == DEPTH_8 && format->has_unsigned_bytes ? SF_FORMAT_PCM_U8 : subtypes[depth];
}

/* W64, AU and raw files refuse these, and MP3 gets its own from tag_id3. */
static void set_tags(SNDFILE *sndfile, const AudioDescription *description) {
    const char *texts[] = {description->title, description->composer, description->comment};
    const int kinds[] = {SF_STR_TITLE, SF_STR_ARTIST, SF_STR_COMMENT};
    for (size_t i = 0; i < ARRAY_COUNT(texts); i++) {
        if (texts[i]) {
            sf_set_string(sndfile, kinds[i], texts[i]);
        }
    }
}

static bool set_wav_loop(SNDFILE *sndfile, uint32_t start_frame, uint32_t end_frame) {
    SF_INSTRUMENT instrument = {
        .basenote = MIDDLE_C_KEY,
        .loop_count = 1,
        .loops = {{.mode = SF_LOOP_FORWARD, .start = start_frame, .end = end_frame}}};
    return sf_command(sndfile, SFC_SET_INSTRUMENT, &instrument, sizeof instrument);
}

/* SFC_SET_INSTRUMENT reports success here and writes nothing. */
static bool set_aiff_loop(SNDFILE *sndfile, uint32_t start_frame, uint32_t end_frame) {
    SF_CUES cues = {
        .cue_count = 2,
        .cue_points = {{.indx = START_MARKER, .sample_offset = start_frame, .name = "beg loop"},
                       {.indx = END_MARKER, .sample_offset = end_frame, .name = "end loop"}}};
    /* Base key, detuning, key range and velocity range; then 16-bit fields: the gain, and a mode
     * and two markers each for the sustain loop and the release loop. */
    uint8_t instrument[20] = {
        [0] = MIDDLE_C_KEY,      [3] = MAX_KEY,       [4] = 1,          [5] = MAX_VELOCITY,
        [9] = AIFF_LOOP_FORWARD, [11] = START_MARKER, [13] = END_MARKER};
    SF_CHUNK_INFO chunk = {
        .id = "INST", .id_size = 4, .datalen = sizeof instrument, .data = instrument};
    return sf_command(sndfile, SFC_SET_CUE, &cues, sizeof cues) &&
           sf_set_chunk(sndfile, &chunk) == SF_ERR_NO_ERROR;
}

static bool set_loop(SNDFILE *sndfile, AudioContainer container, AudioLength audio_length) {
    uint32_t start = (uint32_t)audio_length.loop_start_frame,
             end = (uint32_t)audio_length.loop_end_frame;
    if (end && container == CONTAINER_WAV) {
        return set_wav_loop(sndfile, start, end);
    }
    return !end || container != CONTAINER_AIFF || set_aiff_loop(sndfile, start, end);
}

SNDFILE *container_open(VirtualFile *file, const AudioFormat *format,
                        const AudioDescription *description) {
    SF_VIRTUAL_IO io = {.get_filelen = virtual_length,
                        .seek = virtual_seek,
                        .write = virtual_write,
                        .tell = virtual_tell};
    SF_INFO info = {.samplerate = (int)description->rate_hz,
                    .channels = (int)description->channels,
                    .format = format->sndfile_format | sndfile_depth(format, description->depth)};
    /* The reason for a failure is a global that another thread may overwrite, so it goes unread. */
    SNDFILE *sndfile = sf_open_virtual(&io, SFM_WRITE, &info, file);
    if (!sndfile) {
        return NULL;
    }
    if (format->coding == CODING_PLAIN && description->depth == DEPTH_FLOAT) {
        /* The PEAK chunk holds the time of day. Turning it off adds one where there was none. */
        sf_command(sndfile, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_TRUE);
        sf_command(sndfile, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    }
    if (format->container != CONTAINER_MP3) {
        set_tags(sndfile, description);
    }
    if (!set_loop(sndfile, format->container, description->audio_length)) {
        sf_close(sndfile);
        return NULL;
    }
    return sndfile;
}
