#include "audio/decoder.h"

#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

#include "audio/mp3.h"
#include "audio/truncation.h"

enum {
    CHUNK_FRAMES = 512
};

struct Decoder {
    FileCursor cursor;
    SF_INFO info;
    /* One of these is set. */
    SNDFILE *sndfile;
    Mp3Decoder *mp3;
};

static sf_count_t virtual_length(void *cursor) {
    return (sf_count_t)((FileCursor *)cursor)->file.size;
}

static sf_count_t virtual_seek(sf_count_t offset, int whence, void *cursor) {
    return file_cursor_seek(cursor, offset, whence);
}

static sf_count_t virtual_read(void *bytes, sf_count_t size, void *cursor) {
    return size > 0 ? (sf_count_t)file_cursor_read(cursor, bytes, (size_t)size) : 0;
}

static sf_count_t virtual_tell(void *cursor) {
    return ((FileCursor *)cursor)->offset;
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

Decoder *decoder_open(LoadedFile file, DecoderFacts *facts) {
    Decoder *decoder = calloc(1, sizeof *decoder);
    if (!decoder) {
        return NULL;
    }
    decoder->cursor.file = file;
    SF_INFO *info = &decoder->info;
    if (mp3_is_file(&file)) {
        *facts = (DecoderFacts){.depth = DEPTH_FLOAT, .frames = UNKNOWN_LENGTH};
        decoder->mp3 = mp3_open(&decoder->cursor, &facts->rate_hz, &facts->channels);
        info->channels = (int)facts->channels;
    } else {
        SF_VIRTUAL_IO io = {virtual_length, virtual_seek, virtual_read, NULL, virtual_tell};
        decoder->sndfile = sf_open_virtual(&io, SFM_READ, info, &decoder->cursor);
        *facts = (DecoderFacts){(uint32_t)info->samplerate, (uint32_t)info->channels,
                                depth_of(info->format), info->frames};
    }
    if (!decoder->mp3 && !decoder->sndfile) {
        free(decoder);
        return NULL;
    }
    return decoder;
}

size_t decoder_read(Decoder *decoder, double *samples, size_t frames) {
    size_t channels = (size_t)decoder->info.channels;
    return decoder->mp3 ? mp3_read(decoder->mp3, samples, frames * channels) / channels
                        : (size_t)sf_readf_double(decoder->sndfile, samples, (sf_count_t)frames);
}

void decoder_close(Decoder *decoder) {
    if (decoder) {
        mp3_close(decoder->mp3);
        if (decoder->sndfile) {
            sf_close(decoder->sndfile);
        }
        free(decoder);
    }
}

/* ---- A whole file, for the sampler ---- */

static void close_resource(void *decoder) {
    decoder_close(decoder);
}

static void read_root_and_loop(const Decoder *decoder, DecodedAudio *audio) {
    SF_INSTRUMENT found = {0};
    if (!decoder->sndfile ||
        !sf_command(decoder->sndfile, SFC_GET_INSTRUMENT, &found, sizeof found)) {
        return;
    }
    /* A WAV says how sharp it is, and an AIFF how much sharper to play it. */
    bool is_aiff = (decoder->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_AIFF;
    double root = (signed char)found.basenote, cents = (signed char)found.detune;
    audio->root_key = root > 0 ? root + (is_aiff ? -cents : cents) / 100.0 : 0;
    if (found.loop_count > 0 && found.loops[0].mode != SF_LOOP_NONE) {
        audio->loop_start = found.loops[0].start;
        audio->loop_end = found.loops[0].end;
        audio->is_loop_forwards = found.loops[0].mode == SF_LOOP_FORWARD;
    }
}

/* The length in a header is not trusted with memory, so the arrays grow as the audio comes. */
static const char *read_points(Arena *arena, Decoder *decoder, int64_t max_frames,
                               DecodedAudio *audio) {
    double chunk[CHUNK_FRAMES * MASTER_MAX_CHANNELS];
    size_t frames = 0, room = 0;
    for (size_t count; (count = decoder_read(decoder, chunk, CHUNK_FRAMES)) > 0; frames += count) {
        if ((int64_t)(frames + count) > max_frames) {
            return "with it, the samples that are played pass the limit of 1 GiB";
        }
        bool must_grow = frames + count > room;
        room = must_grow ? frames + frames / 2 + 64 * (size_t)CHUNK_FRAMES : room;
        for (uint32_t channel = 0; channel < audio->channel_count; channel++) {
            float **points = &audio->channels[channel];
            *points = must_grow ? arena_resize(arena, *points, room, sizeof(float)) : *points;
            for (size_t i = 0; i < count; i++) {
                double point = chunk[i * audio->channel_count + channel];
                if (!(fabs(point) <= SOUND_MAX_WAVE_PEAK)) {
                    return "it holds a value that is not a number, or far beyond full scale";
                }
                (*points)[frames + i] = (float)point;
            }
        }
    }
    audio->frames = (int64_t)frames;
    return frames ? NULL : "it holds no audio";
}

static const char *why_unreadable(const LoadedFile *file) {
    char kind[4] = {0};
    loader_read(file, 8, kind, sizeof kind);
    return file->size == 0 ? "it is empty"
           : memcmp(kind, "sfbk", sizeof kind) == 0
               ? "it is a font, which 'soundfont' plays"
               : "the audio is damaged or in an unknown format";
}

const char *decoder_read_all(Arena *arena, const LoadedFile *file, int64_t max_points,
                             DecodedAudio *audio) {
    DecoderFacts facts;
    Arena *scope = arena_new_child(arena);
    Decoder *decoder = decoder_open(*file, &facts);
    if (!decoder) {
        arena_free(scope);
        return why_unreadable(file);
    }
    arena_on_free(scope, close_resource, decoder);
    *audio = (DecodedAudio){
        .channel_count = facts.channels,
        .rate_hz = facts.rate_hz,
        .is_lossy = decoder->mp3 || (decoder->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG};
    read_root_and_loop(decoder, audio);
    Frame stated = decoder->mp3 ? mp3_stated_frames(decoder->mp3) : facts.frames;
    const char *cause = facts.channels > MASTER_MAX_CHANNELS ? "it has more than two channels"
                        : audio_is_truncated(scope, file)
                            ? "the audio is cut short"
                            : read_points(arena, decoder, max_points / facts.channels, audio);
    if (!cause && stated != UNKNOWN_LENGTH && audio->frames < stated) {
        cause = "the audio is damaged, or ends before its header says";
    }
    arena_free(scope);
    return cause;
}
