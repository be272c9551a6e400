#include "render/player.h"

#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "dsp/curve.h"
#include "dsp/filter.h"

ThreadScratch thread_scratch_new(Arena *arena, const RenderContext *context,
                                 const WaveNeeds *needs) {
    ThreadScratch scratch = {context, wave_scratch_new(arena, needs), NULL};
    scratch.panned = blocks_new(arena, 1);
    return scratch;
}

void player_start(Player *player, const Score *score, const Tone *tone, Frame delay_frames) {
    player->tone = tone;
    player->start_frame = tone->start_frame + delay_frames;
    player->end_frame = tone->end_frame + delay_frames;
    player->stages = envelope_stages(score, tone);
    player->pan = INFINITY;
}

static ToneBlock tone_block_at(const Player *player, const ThreadScratch *scratch,
                               Frame block_frame) {
    const Score *score = scratch->context->score;
    Frame first = frame_max(block_frame, player->start_frame);
    Frame end = frame_min(block_frame + BLOCK_FRAMES, player->end_frame);
    return (ToneBlock){.context = scratch->context,
                       .tone = player->tone,
                       .sound = &score->sounds[player->tone->sound],
                       .rate_hz = score->master.rate_hz,
                       .age = first - player->start_frame,
                       .offset = (size_t)(first - block_frame),
                       .frames = (size_t)(end - first)};
}

static ScaledBuffer filtered_wave(Player *player, const ThreadScratch *scratch,
                                  const ToneBlock *block) {
    ScaledBuffer signal = wave_render(scratch->wave, block, player->oscillators);
    if (block->sound->filter.kind != FILTER_OFF) {
        filter_apply(block, &player->filter, &signal);
    }
    return signal;
}

/* Equal power: a side's gain is sin(2 pi turns), and `side` is -1 for the left, 1 for the right. */
static double pan_turns(double pan, double side) {
    return (1 + side * pan) / 8;
}

static void add_to_bus(const ToneBlock *block, Mix *mix, Bus bus, const float *samples,
                       double gain) {
    const Kernels *kernels = block->context->kernels;
    if (gain != 0) {
        kernels->gain->mix(mix_use(mix, bus, kernels) + block->offset, (float)gain, samples,
                           block->frames);
    }
}

static void add_to_channel(const ToneBlock *block, Mix *mix, Bus bus, ScaledBuffer signal) {
    add_to_bus(block, mix, bus, signal.samples, signal.gain);
    add_to_bus(block, mix, bus == BUS_LEFT ? BUS_ECHO_LEFT : BUS_ECHO_RIGHT, signal.samples,
               signal.gain * block->tone->echo_send);
}

static void add_with_moving_pan(const ToneBlock *block, Mix *mix, Bus bus, ScaledBuffer signal) {
    double side = bus == BUS_LEFT ? -1 : 1;
    for (Frame age = block->age; age < tone_block_end(block);) {
        CurvePiece piece = curve_piece_at(block->context->score, block->tone->pan, age);
        Overlap part = tone_block_overlap(block, piece.start, piece.end);
        Phase phase = phase_from_cycles(pan_turns(curve_value_at(piece, age), side));
        LanePhase step = lane_step_from_cycles(side * curve_slope(piece) / 8);
        block->context->kernels->gain->scale_by_sine(signal.samples + part.first, part.count,
                                                     (SineGain){0, 1, phase_for_lane(phase), step});
        age = piece.end;
    }
    add_to_channel(block, mix, bus, signal);
}

static void add_to_pair(const Player *player, const ToneBlock *block, Mix *mix, Bus left,
                        const float *samples, double gain) {
    const Kernels *kernels = block->context->kernels;
    if (gain != 0) {
        kernels->gain->mix_stereo(mix_use(mix, left, kernels) + block->offset,
                                  (float)(gain * player->left_gain),
                                  mix_use(mix, left + 1, kernels) + block->offset,
                                  (float)(gain * player->right_gain), samples, block->frames);
    }
}

static void add_in_stereo(Player *player, const ThreadScratch *scratch, const ToneBlock *block,
                          Mix *mix, ScaledBuffer signal) {
    CurvePiece piece = curve_piece_at(scratch->context->score, player->tone->pan, block->age);
    if (piece.start_value != piece.end_value || piece.end < tone_block_end(block)) {
        memcpy(scratch->panned, signal.samples, block->frames * sizeof(float));
        add_with_moving_pan(block, mix, BUS_LEFT, (ScaledBuffer){scratch->panned, signal.gain});
        add_with_moving_pan(block, mix, BUS_RIGHT, signal);
        return;
    }
    if (player->pan != piece.start_value) {
        player->pan = piece.start_value;
        player->left_gain = portable_sin_turns(pan_turns(player->pan, -1));
        player->right_gain = portable_sin_turns(pan_turns(player->pan, 1));
    }
    add_to_pair(player, block, mix, BUS_LEFT, signal.samples, signal.gain);
    add_to_pair(player, block, mix, BUS_ECHO_LEFT, signal.samples,
                signal.gain * player->tone->echo_send);
}

void player_play(Player *player, const ThreadScratch *scratch, Frame block_frame, Mix *mix) {
    ToneBlock block = tone_block_at(player, scratch, block_frame);
    ScaledBuffer signal = filtered_wave(player, scratch, &block);
    envelope_apply(&block, &player->stages, &signal);
    add_to_bus(&block, mix, BUS_REVERB, signal.samples, signal.gain * player->tone->reverb_send);
    if (scratch->context->score->master.channels == 1) {
        add_to_channel(&block, mix, BUS_LEFT, signal);
    } else {
        add_in_stereo(player, scratch, &block, mix, signal);
    }
}

void player_catch_up(Player *player, const ThreadScratch *scratch, Frame block_frame) {
    const Sound *sound = &scratch->context->score->sounds[player->tone->sound];
    WaveNeeds needs = {0};
    wave_add_needs(&needs, &sound->wave);
    Frame first_block = player->start_frame - player->start_frame % BLOCK_FRAMES;
    for (Frame frame = first_block; frame < block_frame; frame += BLOCK_FRAMES) {
        ToneBlock block = tone_block_at(player, scratch, frame);
        if (needs.is_stateful || sound->filter.kind != FILTER_OFF) {
            filtered_wave(player, scratch, &block);
        } else {
            wave_skip(scratch->wave, &block, player->oscillators);
        }
    }
}
