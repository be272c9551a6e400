#include "render/schedule.h"

#include <string.h>

#include "dsp/limiter.h"
#include "render/sound_parts.h"

enum {
    MAX_PRE_ROLL_PASSES = 16,
    MAX_FOLDED_FRAMES = 1 << 25 /* 128 MiB for each bus */
};

static const double MIXING_COST = 0.3;

static Frame block_start(Frame frame) {
    return frame > 0 ? frame - frame % BLOCK_FRAMES : 0;
}

static bool is_worth_folding(LoopSpan loop) {
    return loop.start_frame == 0 && loop.frames <= MAX_FOLDED_FRAMES &&
           loop.settling_frames > MAX_PRE_ROLL_PASSES * loop.frames;
}

/* The fold leaves only the reverb, the compressor and the limiter to be pre-rolled. */
static void schedule_fold(Schedule *schedule, const Master *master, Frame last_end_frame) {
    schedule->folded_frames = schedule->loop.frames;
    schedule->loop = (LoopSpan){0};
    schedule->end_frame = block_start(last_end_frame) + BLOCK_FRAMES;
    schedule->file_start_frame = (schedule->has_reverb ? reverb_tail_frames(master) : 0) +
                                 compressor_settling_frames(master) +
                                 limiter_memory_frames(master->rate_hz);
}

/* A score with no loop repeats whole, tails included. The end only has to be far enough on for the
 * players to be counted with every overlap of the passes. */
static void schedule_repeat(Schedule *schedule, const Score *score) {
    if (!score->has_loop) {
        schedule->loop.frames = score->audio_length.frames;
    }
    schedule->end_frame += block_start(schedule->loop.settling_frames + 2 * schedule->loop.frames);
}

Schedule schedule_make(Arena *arena, const Score *score, const RenderPlan *plan) {
    const Selection *selection = &plan->selection;
    Schedule schedule = {.loop = score_loop_span(score), .shares_sources = !plan->shares_nothing};
    if (selection->paths) {
        bool *paths = ARENA_ARRAY(arena, bool, score->path_count);
        schedule.paths = memcpy(paths, selection->paths, score->path_count * sizeof(bool));
    }
    Frame first_send = INT64_MAX, last_end_frame = 0;
    for (const Tone *tone = score->tones; tone && tone < score->tones + score->tone_count; tone++) {
        if (schedule_selects(&schedule, tone)) {
            last_end_frame = frame_max(last_end_frame, tone->end_frame);
            schedule.has_reverb |= tone->style->reverb_send != 0;
            schedule.has_echo |= tone->style->echo_send != 0;
            if (schedule.has_reverb || schedule.has_echo) {
                first_send = frame_min(first_send, tone->start_frame);
            }
            schedule.work += (double)(tone->end_frame - tone->start_frame) *
                             (MIXING_COST + sound_cost(&score->sounds[tone->style->sound]));
        }
    }

    if (is_worth_folding(schedule.loop)) {
        schedule_fold(&schedule, &score->master, last_end_frame);
        return schedule;
    }

    /* By definition, the effects and the compressor start from rest here. */
    Frame origin = 0, limiter_memory = limiter_memory_frames(score->master.rate_hz);
    if (schedule.loop.frames > 0 && schedule.loop.start_frame == 0) {
        Frame lead_in = schedule.loop.settling_frames + limiter_memory;
        schedule.file_start_frame = (lead_in / schedule.loop.frames + 1) * schedule.loop.frames;
        origin = block_start(schedule.file_start_frame - lead_in);
    }
    Frame wanted = schedule.file_start_frame + selection->first_frame;
    bool is_compressed = score->master.compressor.is_on && !plan->is_stem;
    schedule.dry_first_frame =
        is_compressed ? origin : frame_max(origin, block_start(wanted - limiter_memory));
    schedule.first_frame =
        frame_min(schedule.dry_first_frame, frame_max(origin, block_start(first_send)));
    /* One block more for the limiter to look into. */
    schedule.end_frame =
        block_start(schedule.file_start_frame + selection->end_frame - 1) + 2 * BLOCK_FRAMES;
    schedule.end_frame = frame_max(schedule.end_frame, block_start(wanted) + 2 * BLOCK_FRAMES);
    if (plan->is_endless) {
        schedule_repeat(&schedule, score);
    }
    return schedule;
}
