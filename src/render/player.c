#include "render/player.h"

#include <math.h>

#include "base/portable_math.h"
#include "dsp/curve.h"

/* Equal power: a side's gain is sin(2 pi turns). `side` is 0 for the left and 1 for the right. */
static double pan_turns(const Sound *sound, double pan, size_t side) {
    pan += sound->layer ? sound->layer->pan : 0;
    pan = pan < -1 ? -1 : pan > 1 ? 1 : pan;
    return (1 + (side ? pan : -pan)) / 8;
}

void player_start(Player *player, const ThreadScratch *scratch, const Tone *tone,
                  Frame delay_frames) {
    const Score *score = scratch->tones.context->score;
    const Sound *sound = &score->sounds[tone->style->sound];
    player->tone = tone;
    player->start_frame = tone->start_frame + delay_frames;
    player->end_frame = tone->end_frame + delay_frames;
    player->has_moving_pan = tone->style->pan.count > 1 && score->master.channels == 2;
    player->note = note_cache_find(scratch->notes, (ToneId)(tone - score->tones));
    player->cached = (CachedSpan){0};
    if (!player->note) {
        amplifier_start(&player->amplifier, &scratch->tones, tone);
    }
    double gain = envelope_level(score, tone) *
                  (player->note ? player->note->envelope_gain : player->amplifier.stages.gain);
    double mono_gain = gain * (sound->layer ? sound->layer->mono_gain : 1);
    player->end_frame = gain == 0 ? player->start_frame : player->end_frame;
    for (size_t side = 0; side < MASTER_MAX_CHANNELS; side++) {
        double side_gain =
            score->master.channels == 1 ? mono_gain
            : player->has_moving_pan
                ? gain
                : gain * portable_sin_turns(
                             pan_turns(sound, score->points[tone->style->pan.first].value, side));
        player->gains[BUS_LEFT + side] = (float)side_gain;
        player->gains[BUS_ECHO_LEFT + side] = (float)(side_gain * tone->style->echo_send);
    }
    player->gains[BUS_REVERB] = (float)(mono_gain * tone->style->reverb_send);
}

/* Adds the samples for the reverb, and then a panned copy for each side. */
static void add_with_moving_pan(const Player *player, const ThreadScratch *scratch,
                                const ToneBlock *block, MixInput input) {
    float *unpanned = scratch->tones.spare;
    block->context->kernels->gain->scale(unpanned, input.samples + input.first, block->frames, 1);
    mixer_add(scratch->mixer,
              (MixInput){input.samples, input.first, input.end,
                         (float[BUS_COUNT]){[BUS_REVERB] = player->gains[BUS_REVERB]}});
    for (size_t side = 0; side < MASTER_MAX_CHANNELS; side++) {
        float *slot = mixer_slot(scratch->mixer), gains[BUS_COUNT] = {0};
        Amplified panned = amplified_from(block, unpanned, slot + input.first);
        for (Frame age = block->age; age < tone_block_end(block);) {
            CurvePiece piece = curve_piece_at(block->context->score, block->tone->style->pan, age);
            piece.start_value = pan_turns(block->sound, piece.start_value, side);
            piece.end_value = pan_turns(block->sound, piece.end_value, side);
            gain_by_sinusoid(&panned, (Ages){piece.start, piece.end},
                             (Sinusoid){.amount = 1,
                                        .turns = piece.start_value,
                                        .turns_slope = curve_slope(piece)});
            age = piece.end;
        }
        gains[BUS_LEFT + side] = player->gains[BUS_LEFT + side];
        gains[BUS_ECHO_LEFT + side] = player->gains[BUS_ECHO_LEFT + side];
        mixer_add(scratch->mixer, (MixInput){slot, input.first, input.end, gains});
    }
}

/* Returns the samples from the block's start. */
static const float *amplify(Player *player, const ThreadScratch *scratch, Ages ages, size_t first) {
    size_t frames = (size_t)(ages.end - ages.start);
    float *slot = mixer_slot(scratch->mixer);
    const float *samples =
        amplifier_read(&player->amplifier, &scratch->tones, ages.start, frames, slot + first);
    /* A tone that ends leaves its reader to another, before the mixer has read it. */
    bool may_stay = frames == BLOCK_FRAMES && player->start_frame + ages.end < player->end_frame;
    if (!may_stay && samples != slot + first) {
        scratch->tones.context->kernels->gain->scale(slot + first, samples, frames, 1);
    }
    return may_stay ? samples : slot;
}

void player_play(Player *player, const ThreadScratch *scratch, Frame block_frame) {
    Frame block_age = block_frame - player->start_frame;
    Ages ages = {frame_max(block_age, 0),
                 frame_min(block_age + BLOCK_FRAMES, player->end_frame - player->start_frame)};
    if (ages.start >= ages.end) {
        return;
    }
    if (ages.end > player->cached.ages.end && player->note) {
        player->cached = cached_note_read(player->note, &scratch->tones, ages);
    }
    size_t first = (size_t)(ages.start - block_age), end = (size_t)(ages.end - block_age);
    const float *samples = player->cached.samples
                               ? player->cached.samples + (block_age - player->cached.ages.start)
                               : amplify(player, scratch, ages, first);
    if (player->has_moving_pan) {
        ToneBlock block =
            tone_block_of(scratch->tones.context, player->tone, ages.start, end - first);
        add_with_moving_pan(player, scratch, &block,
                            (MixInput){samples, first, end, player->gains});
    } else {
        mixer_add(scratch->mixer, (MixInput){samples, first, end, player->gains});
    }
}
