#include "snapshot/measure.h"

#include <string.h>
#define XXH_INLINE_ALL /* for a hash state on the stack */
#include <xxhash.h>

#include "base/log.h"
#include "base/search.h"

enum {
    BLOCKS_PER_REPORT = 16
};

typedef VECTOR(Tone) VoiceTones;

typedef struct Measurement {
    Arena *arena;
    const Score *score;
    const RenderPlan *plan;
    int64_t first_bar;
    VECTOR(Frame) lines; /* where each bar starts, up to one that starts after all sound */
    FingerprintMeter *meter;
    float *block;
    double done, share; /* progress: shares of the work before this pass, and in it */
    uint64_t blocks;
} Measurement;

/* One rendering: of the mix, or of a voice. */
typedef struct RenderPass {
    const Score *score;
    XXH3_state_t *hash; /* receives every sample; or NULL */
    Renderer *renderer;
} RenderPass;

static Frame last_tone_end(const Tone *tones, size_t count) {
    Frame end = 0;
    for (size_t i = 0; i < count; i++) {
        end = frame_max(end, tones[i].end_frame);
    }
    return end;
}

/* False if there are more bars than a snapshot holds. */
static bool find_bar_lines(Measurement *measurement) {
    const Score *score = measurement->score;
    const Timeline *timeline = &score->timeline;
    Frame end = frame_max(last_tone_end(score->tones, score->tone_count),
                          timeline_frame(timeline, score->length, score->master.rate_hz));
    end = frame_max(end, score->audio_length.frames);
    for (int64_t bar = measurement->first_bar; bar <= SNAPSHOT_MAX_BAR + 1; bar++) {
        Fraction position = timeline_bar_start(timeline, bar);
        if (!fraction_is_valid(position)) {
            break;
        }
        Frame line = timeline_frame(timeline, position, score->master.rate_hz);
        VECTOR_PUSH(measurement->arena, &measurement->lines, line);
        if (line > end) {
            return true;
        }
    }
    return false;
}

/* The index in `lines` of the bar that holds a frame. */
static size_t bar_index(const Measurement *measurement, Frame frame) {
    size_t index;
    LAST_WHERE(index, measurement->lines.count, measurement->lines.items[index] <= frame);
    return index;
}

/* Fills the block with stereo, which is silent after the end. */
static void read_block(const RenderPass *pass, float *block, size_t frames) {
    size_t given = renderer_read(pass->renderer, block, frames);
    size_t channels = pass->score->master.channels;
    if (pass->hash) {
        samples_to_little_endian(block, given * channels);
        XXH3_64bits_update(pass->hash, block, given * channels * sizeof *block);
        samples_to_little_endian(block, given * channels); /* and back */
    }
    for (size_t frame = channels == 1 ? given : 0; frame-- > 0;) {
        block[2 * frame + 1] = block[2 * frame] = block[frame];
    }
    memset(block + 2 * given, 0, 2 * (frames - given) * sizeof *block);
}

static bool report_progress(void *context, double done) {
    const Measurement *measurement = context;
    return progress_report(measurement->plan->progress,
                           measurement->done + measurement->share * done);
}

static bool report_waiting(void *context, double done) {
    (void)done;
    return report_progress(context, 0);
}

/* Feeds the meter from one frame to another. False if the work was cancelled. */
static bool measure_span(Measurement *measurement, const RenderPass *pass, Frame at, Frame stop) {
    for (; at < stop; at += FINGERPRINT_BLOCK_FRAMES) {
        size_t frames = (size_t)frame_min(stop - at, FINGERPRINT_BLOCK_FRAMES);
        read_block(pass, measurement->block, frames);
        meter_add(measurement->meter, measurement->block, frames);
        Frame end = pass->score->audio_length.frames;
        if (++measurement->blocks % BLOCKS_PER_REPORT == 0 &&
            !report_progress(measurement, at < end ? (double)at / (double)end : 1)) {
            return false;
        }
    }
    return true;
}

/* Renders from the bar at index `first` to the end. */
static scorec_status measure_bars(Measurement *measurement, RenderPass pass, size_t first,
                                  BarFingerprints *fingerprints) {
    const Frame *lines = measurement->lines.items;
    Frame end = pass.score->audio_length.frames;
    size_t last = bar_index(measurement, end);
    fingerprints->bars = ARENA_ARRAY(measurement->arena, BarFingerprint, last - first + 1);
    RenderPlan plan = {.selection = {.first_frame = lines[first], .end_frame = end},
                       .is_stem = pass.score != measurement->score,
                       .threads = measurement->plan->threads,
                       .progress = {report_waiting, measurement}};
    scorec_status status = renderer_new(pass.score, &plan, &pass.renderer);
    for (size_t bar = first; bar <= last && status == SCOREC_OK; bar++) {
        /* Whole blocks, up to the first that is silent. */
        Frame length = lines[bar + 1] - lines[bar];
        Frame blocks = (end - lines[bar] - 1) / FINGERPRINT_BLOCK_FRAMES + 2;
        Frame stop = lines[bar] + frame_min(length, blocks * FINGERPRINT_BLOCK_FRAMES);
        status = measure_span(measurement, &pass, lines[bar], stop) ? SCOREC_OK : SCOREC_CANCELLED;
        BarFingerprint *sound = &fingerprints->bars[fingerprints->count];
        sound->bar = measurement->first_bar + (int64_t)bar;
        fingerprints->count += meter_finish_bar(measurement->meter, length, &sound->fingerprint);
    }
    renderer_free(pass.renderer);
    measurement->done += measurement->share;
    return status;
}

static scorec_status measure_mix(Measurement *measurement, Snapshot *snapshot) {
    XXH3_state_t hash;
    XXH3_INITSTATE(&hash);
    XXH3_64bits_reset(&hash);
    scorec_status status = measure_bars(
        measurement, (RenderPass){.score = measurement->score, .hash = &hash}, 0, &snapshot->mix);
    snapshot->frames = measurement->score->audio_length.frames;
    snapshot->hash = XXH3_64bits_digest(&hash);
    for (size_t i = 0; i < snapshot->mix.count; i++) {
        snapshot->mix.bars[i].fingerprint.hash = 0;
    }
    return status;
}

/* Copies the score's curve points and appends a centre pan, which `centre` then refers to. */
static const CurvePoint *add_centre_point(Arena *arena, const Score *score, Curve *centre) {
    uint32_t count = 0;
    for (const Tone *tone = score->tones; tone < score->tones + score->tone_count; tone++) {
        const Curve kept[] = {tone->style->pitch, tone->style->level, tone->style->cutoff};
        for (size_t i = 0; i < ARRAY_COUNT(kept); i++) {
            count = (uint32_t)frame_max(count, kept[i].first + kept[i].count);
        }
    }
    *centre = (Curve){count, 1};
    CurvePoint *points = ARENA_ARRAY(arena, CurvePoint, (size_t)count + 1);
    return memcpy(points, score->points, count * sizeof *points);
}

/* A voice is rendered as a score of its own, always in stereo, never looped or faded, so that
 * nothing in another voice can change its samples. It goes without the effects, whose sends are
 * kept with the notes: they would smear one edit over all later bars, and cost more than the voice
 * itself. */
static scorec_status measure_voices(Measurement *measurement, Snapshot *snapshot) {
    const Score *score = measurement->score;
    Score solo = *score;
    solo.master.channels = 2;
    solo.has_loop = false;
    solo.fade = (Curve){0};
    solo.voice_count = 1;
    Curve centre = {0};
    if (score->master.channels == 1 && score->tone_count > 0) {
        solo.points = add_centre_point(measurement->arena, score, &centre);
    }
    ToneStyle *styles = ARENA_ARRAY(measurement->arena, ToneStyle, score->tone_count);
    VoiceTones *voices = ARENA_ARRAY(measurement->arena, VoiceTones, score->voice_count);
    for (size_t i = 0; i < score->tone_count; i++) {
        Tone tone = score->tones[i];
        ToneStyle *style = &styles[i];
        *style = *tone.style;
        style->voice = 0;
        style->reverb_send = style->echo_send = 0;
        style->pan = centre.count ? centre : style->pan;
        tone.style = style;
        VECTOR_PUSH(measurement->arena, &voices[score->tones[i].style->voice], tone);
    }
    scorec_status status = SCOREC_OK;
    for (size_t i = 0; i < snapshot->parts.count && status == SCOREC_OK; i++) {
        SnapshotPart *part = &snapshot->parts.items[i];
        solo.tones = voices[part->id].items;
        solo.tone_count = voices[part->id].count;
        solo.audio_length = (AudioLength){last_tone_end(solo.tones, solo.tone_count), 0, 0};
        for (size_t t = 0; t < solo.tone_count; t++) {
            size_t crossed = bar_index(measurement, solo.tones[t].end_frame) -
                             bar_index(measurement, solo.tones[t].start_frame);
            part->ring_bars = frame_max(part->ring_bars, (int64_t)crossed);
        }
        if (solo.tone_count > 0) {
            size_t first = bar_index(measurement, solo.tones[0].start_frame);
            status =
                measure_bars(measurement, (RenderPass){.score = &solo}, first, &part->fingerprints);
        }
    }
    return status;
}

scorec_status measure_sound(Arena *arena, const Score *score, const RenderPlan *plan,
                            Snapshot *snapshot, scorec_log *log) {
    Measurement measurement = {
        .arena = arena,
        .score = score,
        .plan = plan,
        .first_bar = score->timeline.metres[0].bar,
        .meter = meter_new(arena, score->master.rate_hz),
        .block = ARENA_ALIGNED(arena, float, 2 * (size_t)FINGERPRINT_BLOCK_FRAMES),
        .share = 0.5};
    if (!find_bar_lines(&measurement)) {
        return log_fail(log, SCOREC_ERROR_SCORE, score->files[0],
                        "too many bars for a snapshot, which holds up to 1,000,000");
    }
    snapshot->rate_hz = score->master.rate_hz;
    scorec_status status = measure_mix(&measurement, snapshot);
    if (status == SCOREC_OK && snapshot->parts.count > 0) {
        measurement.share /= (double)snapshot->parts.count;
        status = measure_voices(&measurement, snapshot);
    }
    return status == SCOREC_ERROR_MEMORY ? log_out_of_memory(log) : status;
}
