#include "snapshot/difference.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "audio/writer.h"
#include "base/log.h"
#include "base/portable_math.h"

enum {
    BLOCK_FRAMES = 4096
};

/* Replaces a difference that is NaN or huge, so that the sums stay finite. */
static const double HUGE_DIFFERENCE = 1e30;

typedef struct DiffStream {
    const DiffInput *input;
    uint32_t rate_hz, channels;
    Frame frames;
    Renderer *renderer;
    double *samples;
    uint8_t *stored;
} DiffStream;

typedef struct Difference {
    DiffStream old, actual;
    scorec_log *log;
    scorec_status status; /* of reading */
    Frame frames, done_frames;
    Frame first_frame, peak_frame; /* once the peak is above 0 */
    double peak, energy;
} Difference;

static DiffStream stream_of(Arena *arena, const DiffInput *input) {
    const AudioReader *reader = input->reader;
    const Selection *selection = &input->plan.selection;
    DiffStream stream = {
        .input = input,
        .rate_hz = reader ? reader->rate_hz : input->score->master.rate_hz,
        .channels = reader ? reader->channels : input->score->master.channels,
        .frames = reader ? reader->frames : selection->end_frame - selection->first_frame,
    };
    stream.samples = ARENA_ARRAY(arena, double, (size_t)BLOCK_FRAMES *stream.channels);
    stream.stored = arena_allocate(arena, (size_t)BLOCK_FRAMES * stream.channels, sizeof(float));
    return stream;
}

static scorec_status stream_start(DiffStream *stream, scorec_log *log) {
    const DiffInput *input = stream->input;
    scorec_status status =
        input->reader ? SCOREC_OK : renderer_new(input->score, &input->plan, &stream->renderer);
    return status == SCOREC_ERROR_MEMORY ? log_out_of_memory(log) : status;
}

static double stored_sample(const uint8_t *big_endian, Depth depth) {
    uint32_t bits = 0;
    for (uint32_t i = 0; i < depth_bytes(depth); i++) {
        bits |= (uint32_t)big_endian[i] << (24 - 8 * i);
    }
    float sample;
    memcpy(&sample, &bits, sizeof sample);
    return depth == DEPTH_FLOAT ? sample : (int32_t)bits * 0x1p-31;
}

/* Pads with silence after the end. */
static scorec_status stream_read(DiffStream *stream, Frame first_frame, size_t frames,
                                 scorec_log *log) {
    Frame left = stream->frames > first_frame ? stream->frames - first_frame : 0;
    size_t given = left < (Frame)frames ? (size_t)left : frames, count = given * stream->channels;
    memset(stream->samples + count, 0, (frames - given) * stream->channels * sizeof(double));
    if (stream->input->reader) {
        return audio_reader_read(stream->input->reader, stream->samples, given, log);
    }
    Depth depth = stream->input->score->master.depth;
    renderer_read_pcm(stream->renderer, BYTES_BIG_ENDIAN, stream->stored, given);
    for (size_t i = 0; i < count; i++) {
        stream->samples[i] = stored_sample(stream->stored + i * depth_bytes(depth), depth);
    }
    return SCOREC_OK;
}

static double subtract(double actual, double old) {
    if (actual == old || (isnan(actual) && isnan(old))) {
        return 0;
    }
    return fabs(actual - old) < HUGE_DIFFERENCE ? actual - old : HUGE_DIFFERENCE;
}

/* `samples` may be NULL. False if a file could not be read. */
static bool compare_block(Difference *difference, float *samples, size_t frames) {
    Frame start = difference->done_frames;
    difference->status = stream_read(&difference->old, start, frames, difference->log);
    if (difference->status == SCOREC_OK) {
        difference->status = stream_read(&difference->actual, start, frames, difference->log);
    }
    uint32_t channels = difference->old.channels;
    for (size_t i = 0; i < frames * channels; i++) {
        double error = subtract(difference->actual.samples[i], difference->old.samples[i]);
        if (fabs(error) > difference->peak) {
            difference->peak_frame = start + (Frame)(i / channels);
            difference->first_frame =
                difference->peak > 0 ? difference->first_frame : difference->peak_frame;
            difference->peak = fabs(error);
        }
        difference->energy += error * error;
        if (samples) {
            samples[i] = (float)error;
        }
    }
    difference->done_frames += (Frame)frames;
    return difference->status == SCOREC_OK;
}

/* The function of an AudioSource, which also takes NULL for `samples`. */
static size_t read_difference(void *context, float *samples, size_t frames) {
    Difference *difference = context;
    Frame left = difference->frames - difference->done_frames;
    frames = left < (Frame)frames ? (size_t)left : frames;
    for (size_t at = 0; at < frames; at += BLOCK_FRAMES) {
        if (!compare_block(difference, samples ? samples + at * difference->old.channels : NULL,
                           frames - at < BLOCK_FRAMES ? frames - at : BLOCK_FRAMES)) {
            return 0;
        }
    }
    return frames;
}

static scorec_status run_silently(Difference *difference, Progress progress) {
    while (read_difference(difference, NULL, BLOCK_FRAMES) > 0) {
        if (!progress_report(progress,
                             (double)difference->done_frames / (double)difference->frames)) {
            return SCOREC_CANCELLED;
        }
    }
    return difference->status;
}

static scorec_status run_into_file(Difference *difference, const DifferenceRequest *request) {
    AudioJob job = {.format = request->format,
                    .description = {.rate_hz = difference->old.rate_hz,
                                    .channels = difference->old.channels,
                                    .depth = request->format->container == CONTAINER_FLAC
                                                 ? DEPTH_24
                                                 : DEPTH_FLOAT,
                                    .audio_length = {.frames = difference->frames}},
                    .source = {.read = read_difference, .context = difference},
                    .progress = request->progress};
    scorec_log *log = difference->log;
    if (job.description.channels > MASTER_MAX_CHANNELS) {
        return log_fail(log, SCOREC_ERROR_USAGE, request->path,
                        "a difference can be written for one or two channels only");
    }
    Output output;
    scorec_status status = audio_format_check(job.format, &job.description, request->path, log);
    if (status == SCOREC_OK) {
        status = output_open(&output, (Destination){.path = request->path}, log);
    }
    return status == SCOREC_OK ? output_close(&output, audio_write(&job, &output, log), log)
                               : status;
}

static Decimal seconds(const DiffStream *stream, Frame frames) {
    return decimal_fixed((double)frames / stream->rate_hz, 6);
}

static Decimal decibels(double level) {
    return decimal_fixed(portable_db_from_level(level > 1e-300 ? level : 1e-300), 1);
}

/* False, with the findings in the log, if the formats differ too much to compare samples. */
static bool compare_layouts(const Difference *difference, const DifferenceRequest *request) {
    const DiffStream *old = &difference->old, *actual = &difference->actual;
    if (old->rate_hz != actual->rate_hz) {
        log_say(difference->log, SCOREC_SEVERITY_DIFFERENCE, request->name,
                "rate was %" PRIu32 ", now %" PRIu32, old->rate_hz, actual->rate_hz);
    }
    if (old->channels != actual->channels) {
        log_say(difference->log, SCOREC_SEVERITY_DIFFERENCE, request->name,
                "channels was %" PRIu32 ", now %" PRIu32, old->channels, actual->channels);
    }
    bool is_alike = old->rate_hz == actual->rate_hz && old->channels == actual->channels;
    if (!is_alike && request->path) {
        log_say(difference->log, SCOREC_SEVERITY_WARNING, request->path,
                "not written, since a difference needs one rate and one number of channels");
    }
    return is_alike;
}

static scorec_status report(const Difference *difference, const DifferenceRequest *request) {
    const DiffStream *old = &difference->old, *actual = &difference->actual;
    if (old->frames == actual->frames && difference->peak <= request->tolerance) {
        return SCOREC_OK;
    }
    if (old->frames != actual->frames) {
        log_say(difference->log, SCOREC_SEVERITY_DIFFERENCE, request->name,
                "length was %s s (%" PRId64 " frames), now %s s (%" PRId64 " frames)",
                seconds(old, old->frames).digits, old->frames, seconds(old, actual->frames).digits,
                actual->frames);
    }
    if (difference->peak > 0) {
        double mean_square = difference->energy / (double)difference->frames / old->channels;
        log_say(difference->log, SCOREC_SEVERITY_DIFFERENCE, request->name,
                "first difference at %s s (frame %" PRId64 "); peak %s dB at %s s, RMS %s dB",
                seconds(old, difference->first_frame).digits, difference->first_frame,
                decibels(difference->peak).digits, seconds(old, difference->peak_frame).digits,
                decibels(sqrt(mean_square)).digits);
    }
    return SCOREC_DIFFERENT;
}

scorec_status difference_measure(Arena *arena, const DifferenceRequest *request, scorec_log *log) {
    Difference difference = {.log = log};
    DiffStream *old = &difference.old, *actual = &difference.actual;
    *old = stream_of(arena, &request->old);
    *actual = stream_of(arena, &request->actual);
    if (!compare_layouts(&difference, request)) {
        return SCOREC_DIFFERENT;
    }
    difference.frames = old->frames > actual->frames ? old->frames : actual->frames;
    scorec_status status = stream_start(old, log);
    if (status == SCOREC_OK) {
        status = stream_start(actual, log);
    }
    if (status == SCOREC_OK) {
        status = request->path ? run_into_file(&difference, request)
                               : run_silently(&difference, request->progress);
    }
    renderer_free(old->renderer);
    renderer_free(actual->renderer);
    return status == SCOREC_OK ? report(&difference, request) : status;
}
