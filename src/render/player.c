#include "render/player.h"

#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "dsp/curve.h"

/* Where in a mix a block of a tone goes. */
typedef struct MixTarget {
    const ToneBlock *block;
    Mix *mix;
    size_t offset;
} MixTarget;

ThreadScratch thread_scratch_new(Arena *arena, const RenderContext *context,
                                 const SourceNeeds *needs) {
    ThreadScratch scratch = {context, source_scratch_new(arena, context, needs), NULL};
    scratch.panned = blocks_new(arena, 1);
    return scratch;
}

void player_start(Player *player, const Score *score, const Tone *tone, Frame delay_frames) {
    player->tone = tone;
    player->start_frame = tone->start_frame + delay_frames;
    player->age = 0;
    player->frames = tone->end_frame - tone->start_frame;
    player->stages = envelope_stages(score, tone);
    player->pan = INFINITY;
}

/* Equal power: a side's gain is sin(2 pi turns), and `side` is -1 for the left, 1 for the right. */
static double pan_turns(double pan, double side) {
    return (1 + side * pan) / 8;
}

static CurvePiece pan_piece_at(const ToneBlock *block, Frame age) {
    CurvePiece piece = curve_piece_at(block->context->score, block->tone->pan, age);
    const Layer *layer = block->sound->layer;
    if (layer) {
        piece.start_value = fmin(fmax(piece.start_value + layer->pan, -1), 1);
        piece.end_value = fmin(fmax(piece.end_value + layer->pan, -1), 1);
    }
    return piece;
}

static float *bus_of(MixTarget target, Bus bus) {
    return mix_use(target.mix, bus, target.block->context->kernels) + target.offset;
}

static void add_to_bus(MixTarget target, Bus bus, const float *samples, double gain) {
    if (gain != 0) {
        target.block->context->kernels->gain->mix(bus_of(target, bus), (float)gain, samples,
                                                  target.block->frames);
    }
}

static void add_to_channel(MixTarget target, Bus bus, ScaledBuffer signal) {
    add_to_bus(target, bus, signal.samples, signal.gain);
    add_to_bus(target, bus == BUS_LEFT ? BUS_ECHO_LEFT : BUS_ECHO_RIGHT, signal.samples,
               signal.gain * target.block->tone->echo_send);
}

static void add_with_moving_pan(MixTarget target, Bus bus, ScaledBuffer signal) {
    const ToneBlock *block = target.block;
    double side = bus == BUS_LEFT ? -1 : 1;
    for (Frame age = block->age; age < tone_block_end(block);) {
        CurvePiece piece = pan_piece_at(block, age);
        Overlap part = tone_block_overlap(block, piece.start, piece.end);
        Phase phase = phase_from_cycles(pan_turns(curve_value_at(piece, age), side));
        SineGain sine = {.amount = 1,
                         .phase = phase_for_lane(phase),
                         .step = lane_step_from_cycles(side * curve_slope(piece) / 8)};
        block->context->kernels->gain->scale_by_sine(signal.samples + part.first, part.count, sine);
        age = piece.end;
    }
    add_to_channel(target, bus, signal);
}

static void add_to_pair(const Player *player, MixTarget target, Bus left, const float *samples,
                        double gain) {
    if (player->left_gain == 0 || player->right_gain == 0) {
        add_to_bus(target, left, samples, gain * player->left_gain);
        add_to_bus(target, left + 1, samples, gain * player->right_gain);
    } else if (gain != 0) {
        target.block->context->kernels->gain->mix_stereo(
            bus_of(target, left), (float)(gain * player->left_gain), bus_of(target, left + 1),
            (float)(gain * player->right_gain), samples, target.block->frames);
    }
}

static void add_in_stereo(Player *player, const ThreadScratch *scratch, MixTarget target,
                          ScaledBuffer signal) {
    const ToneBlock *block = target.block;
    CurvePiece piece = pan_piece_at(block, block->age);
    if (piece.start_value != piece.end_value || piece.end < tone_block_end(block)) {
        memcpy(scratch->panned, signal.samples, block->frames * sizeof(float));
        add_with_moving_pan(target, BUS_LEFT, (ScaledBuffer){scratch->panned, signal.gain});
        add_with_moving_pan(target, BUS_RIGHT, signal);
        return;
    }
    if (player->pan != piece.start_value) {
        player->pan = piece.start_value;
        player->left_gain = portable_sin_turns(pan_turns(player->pan, -1));
        player->right_gain = portable_sin_turns(pan_turns(player->pan, 1));
    }
    add_to_pair(player, target, BUS_LEFT, signal.samples, signal.gain);
    add_to_pair(player, target, BUS_ECHO_LEFT, signal.samples,
                signal.gain * player->tone->echo_send);
}

static void amplify(Player *player, const ThreadScratch *scratch, MixTarget target,
                    ScaledBuffer signal) {
    const ToneBlock *block = target.block;
    envelope_apply(block, &player->stages, &signal);
    double mono_gain = signal.gain * (block->sound->layer ? block->sound->layer->mono_gain : 1);
    add_to_bus(target, BUS_REVERB, signal.samples, mono_gain * player->tone->reverb_send);
    if (scratch->context->score->master.channels == 1) {
        add_to_channel(target, BUS_LEFT, (ScaledBuffer){signal.samples, mono_gain});
    } else {
        add_in_stereo(player, scratch, target, signal);
    }
}

bool player_play(Player *player, const ThreadScratch *scratch, Frame block_frame, Mix *mix) {
    const Score *score = scratch->context->score;
    Frame end = frame_min(player->frames, block_frame + BLOCK_FRAMES - player->start_frame);
    for (; player->age < end; player->age += TONE_BLOCK_FRAMES) {
        ToneBlock block = {scratch->context,      player->tone, &score->sounds[player->tone->sound],
                           score->master.rate_hz, player->age,  TONE_BLOCK_FRAMES};
        Frame offset = player->start_frame + player->age - block_frame;
        if (offset < 0) {
            source_skip(scratch->source, &block, &player->source);
            continue;
        }
        ScaledBuffer signal = source_render(scratch->source, &block, &player->source);
        block.frames = (size_t)frame_min(TONE_BLOCK_FRAMES, player->frames - player->age);
        amplify(player, scratch, (MixTarget){&block, mix, (size_t)offset}, signal);
    }
    return player->age < player->frames;
}
