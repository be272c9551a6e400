#include "render/player.h"

#include <math.h>
#include <string.h>

#include "base/portable_math.h"
#include "dsp/curve.h"
#include "dsp/filter.h"

Desk desk_new(Arena *arena, const Studio *studio, const WaveNeeds *needs) {
    Desk desk = {studio, wave_bench_new(arena, needs), NULL};
    desk.panned = blocks_new(arena, 1);
    return desk;
}

void player_start(Player *player, const Score *score, const Tone *tone, Frame delay_frames) {
    player->tone = tone;
    player->start_frame = tone->start_frame + delay_frames;
    player->end_frame = tone->end_frame + delay_frames;
    player->stages = envelope_stages(score, tone);
    player->pan = INFINITY;
}

static Slice slice_of(const Player *player, const Desk *desk, Frame block_frame) {
    const Score *score = desk->studio->score;
    Frame first = frame_max(block_frame, player->start_frame);
    Frame end = frame_min(block_frame + BLOCK_FRAMES, player->end_frame);
    return (Slice){.studio = desk->studio,
                   .tone = player->tone,
                   .sound = &score->sounds[player->tone->sound],
                   .rate_hz = score->master.rate_hz,
                   .age = first - player->start_frame,
                   .offset = (size_t)(first - block_frame),
                   .frames = (size_t)(end - first)};
}

static Signal filtered_wave(Player *player, const Desk *desk, const Slice *slice) {
    Signal signal = wave_render(desk->bench, slice, player->oscillators);
    if (slice->sound->filter.kind != FILTER_OFF) {
        filter_apply(slice, &player->filter, &signal);
    }
    return signal;
}

/* Equal power: a side's gain is sin(2 pi turns), and `side` is -1 for the left, 1 for the right. */
static double pan_turns(double pan, double side) {
    return (1 + side * pan) / 8;
}

static void add_to_bus(const Slice *slice, Mix *mix, Bus bus, const float *samples, double gain) {
    const Kernels *kernels = slice->studio->kernels;
    if (gain != 0) {
        kernels->gain->mix(mix_use(mix, bus, kernels) + slice->offset, (float)gain, samples,
                           slice->frames);
    }
}

static void add_to_channel(const Slice *slice, Mix *mix, Bus bus, Signal signal) {
    add_to_bus(slice, mix, bus, signal.samples, signal.gain);
    add_to_bus(slice, mix, bus == BUS_LEFT ? BUS_ECHO_LEFT : BUS_ECHO_RIGHT, signal.samples,
               signal.gain * slice->tone->echo_send);
}

static void add_with_moving_pan(const Slice *slice, Mix *mix, Bus bus, Signal signal) {
    double side = bus == BUS_LEFT ? -1 : 1;
    for (Frame age = slice->age; age < slice_end(slice);) {
        CurvePiece piece = curve_piece_at(slice->studio->score, slice->tone->pan, age);
        Overlap part = slice_overlap(slice, piece.start, piece.end);
        Phase phase = phase_from_cycles(pan_turns(curve_value_at(piece, age), side));
        LanePhase step = lane_step_from_cycles(side * curve_slope(piece) / 8);
        slice->studio->kernels->gain->scale_by_swell(signal.samples + part.first, part.count,
                                                     (Swell){0, 1, phase_for_lane(phase), step});
        age = piece.end;
    }
    add_to_channel(slice, mix, bus, signal);
}

static void add_to_pair(const Player *player, const Slice *slice, Mix *mix, Bus left,
                        const float *samples, double gain) {
    const Kernels *kernels = slice->studio->kernels;
    if (gain != 0) {
        kernels->gain->mix_stereo(mix_use(mix, left, kernels) + slice->offset,
                                  (float)(gain * player->left_gain),
                                  mix_use(mix, left + 1, kernels) + slice->offset,
                                  (float)(gain * player->right_gain), samples, slice->frames);
    }
}

static void add_in_stereo(Player *player, const Desk *desk, const Slice *slice, Mix *mix,
                          Signal signal) {
    CurvePiece piece = curve_piece_at(desk->studio->score, player->tone->pan, slice->age);
    if (piece.start_value != piece.end_value || piece.end < slice_end(slice)) {
        memcpy(desk->panned, signal.samples, slice->frames * sizeof(float));
        add_with_moving_pan(slice, mix, BUS_LEFT, (Signal){desk->panned, signal.gain});
        add_with_moving_pan(slice, mix, BUS_RIGHT, signal);
        return;
    }
    if (player->pan != piece.start_value) {
        player->pan = piece.start_value;
        player->left_gain = portable_sin_turns(pan_turns(player->pan, -1));
        player->right_gain = portable_sin_turns(pan_turns(player->pan, 1));
    }
    add_to_pair(player, slice, mix, BUS_LEFT, signal.samples, signal.gain);
    add_to_pair(player, slice, mix, BUS_ECHO_LEFT, signal.samples,
                signal.gain * player->tone->echo_send);
}

void player_play(Player *player, const Desk *desk, Frame block_frame, Mix *mix) {
    Slice slice = slice_of(player, desk, block_frame);
    Signal signal = filtered_wave(player, desk, &slice);
    envelope_apply(&slice, &player->stages, &signal);
    add_to_bus(&slice, mix, BUS_REVERB, signal.samples, signal.gain * player->tone->reverb_send);
    if (desk->studio->score->master.channels == 1) {
        add_to_channel(&slice, mix, BUS_LEFT, signal);
    } else {
        add_in_stereo(player, desk, &slice, mix, signal);
    }
}

void player_catch_up(Player *player, const Desk *desk, Frame block_frame) {
    const Sound *sound = &desk->studio->score->sounds[player->tone->sound];
    WaveNeeds needs = {0};
    wave_add_needs(&needs, &sound->wave);
    Frame first_block = player->start_frame - player->start_frame % BLOCK_FRAMES;
    for (Frame frame = first_block; frame < block_frame; frame += BLOCK_FRAMES) {
        Slice slice = slice_of(player, desk, frame);
        if (needs.remembers || sound->filter.kind != FILTER_OFF) {
            filtered_wave(player, desk, &slice);
        } else {
            wave_skip(desk->bench, &slice, player->oscillators);
        }
    }
}
