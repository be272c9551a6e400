#include "dsp/reverb.h"

#include <math.h>

#include "base/portable_math.h"
#include "base/random.h"

/* The ranges of the delays in a room that decays in 2 s. The loop's add up to 1.3 s, which puts
 * its resonances closer together than they are wide, so that none rings alone. */
typedef struct DelayRange {
    double shortest_seconds, longest_seconds;
    uint64_t seed;
} DelayRange;

static const DelayRange SPREAD = {0.005, 0.017, 1}, SCATTER = {0.001, 0.026, 4},
                        DIFFUSE = {0.001, 0.070, 2}, LOOP = {0.032, 0.135, 3};

/* The gain of the damping FIR at 0.18 of the rate: 8 kHz, at 44.1 kHz. */
static const double DAMPING_FIR_AT_8_KHZ = 0.12;
/* Full damping takes this share off the decay time there. */
static const double STRONGEST_DAMPING = 0.9;
/* Undoes the level that the Hadamard matrix adds. */
static const double MATRIX_SCALE = 0.25;

/* Stratified random delays, so that no two lines share resonances: each line takes a random place
 * in its own sixteenth of the range. */
static uint32_t choose_delay(const Master *master, DelayRange range, size_t line) {
    double size = sqrt(master->reverb.decay_seconds / 2);
    size = size > 2 ? 2 : size;
    double jitter = (double)(random_at(range.seed, line) >> 11) * 0x1p-53;
    double share = ((double)(line * 7 % REVERB_LINES) + jitter) / REVERB_LINES;
    double seconds =
        range.shortest_seconds + (range.longest_seconds - range.shortest_seconds) * share;
    return (uint32_t)(seconds * size * master->rate_hz) | 1;
}

static double loss(const Master *master, uint32_t delay_frames, double decay_seconds) {
    return portable_exp2(-LOG2_OF_1000 * delay_frames / (decay_seconds * master->rate_hz));
}

/* Every path loses level in proportion to its length, so the decay is exact from the first echo. */
static DelayTap tap_for(const Master *master, DelayRange range, size_t line, double scale) {
    uint32_t delay_frames = choose_delay(master, range, line);
    double sign = random_at(range.seed, REVERB_LINES + line) & 1 ? -1 : 1;
    double gain = sign * scale * loss(master, delay_frames, master->reverb.decay_seconds);
    return (DelayTap){.delay_frames = delay_frames, .gain = (float)gain};
}

static void allocate_ring(Arena *arena, DelayTap *tap, uint32_t delay_frames) {
    uint32_t frames = 1;
    while (frames < delay_frames + DELAY_MIRROR_FRAMES) {
        frames *= 2;
    }
    tap->ring = ARENA_ALIGNED(arena, float, frames + DELAY_MIRROR_FRAMES);
    tap->mask = frames - 1;
}

static void damp(DelayTap *tap, const Master *master) {
    double decay_seconds = master->reverb.decay_seconds;
    double damped_seconds = decay_seconds * (1 - STRONGEST_DAMPING * master->reverb.damping);
    double kept = loss(master, tap->delay_frames, damped_seconds) /
                  loss(master, tap->delay_frames, decay_seconds);
    double fir_share = kept > DAMPING_FIR_AT_8_KHZ ? (1 - kept) / (1 - DAMPING_FIR_AT_8_KHZ) : 1;
    tap->damping_gain = (float)(tap->gain * fir_share / 16); /* the FIR's taps sum to 16 */
    tap->gain = (float)(tap->gain * (1 - fir_share));
}

static double total_power(const DelayTap *taps) {
    double power = 0;
    for (size_t line = 0; line < REVERB_LINES; line++) {
        power += (double)taps[line].gain * taps[line].gain;
    }
    return power;
}

ReverbNetwork *reverb_new(Arena *arena, const Master *master) {
    ReverbNetwork *network = ARENA_NEW(arena, ReverbNetwork);
    network->damping_spacing = master->rate_hz < 88200 ? 1 : master->rate_hz / 44100;
    network->step_frames = REVERB_LONGEST_STEP;
    uint32_t longest_spread = 0;
    for (size_t line = 0; line < REVERB_LINES; line++) {
        network->spread[line] = tap_for(master, SPREAD, line, MATRIX_SCALE);
        network->scatter[line] = tap_for(master, SCATTER, line, MATRIX_SCALE);
        network->diffuse[line] = tap_for(master, DIFFUSE, line, MATRIX_SCALE);
        network->loop[line] = tap_for(master, LOOP, line, MATRIX_SCALE);
        while (network->step_frames + DAMPING_REACH * network->damping_spacing >
               network->loop[line].delay_frames) {
            network->step_frames /= 2;
        }
        uint32_t spread = network->spread[line].delay_frames;
        longest_spread = spread > longest_spread ? spread : longest_spread;
    }
    double power = total_power(network->spread) * total_power(network->scatter) *
                   total_power(network->diffuse) / (1 - total_power(network->loop));
    double level = sqrt(1 / (power * REVERB_LINES * master->channels));
    allocate_ring(arena, network->spread, longest_spread);
    for (size_t line = 0; line < REVERB_LINES; line++) {
        DelayTap *spread = &network->spread[line];
        *spread = (DelayTap){network->spread->ring, network->spread->mask, spread->delay_frames,
                             (float)(spread->gain * level), 0};
        allocate_ring(arena, &network->scatter[line], network->scatter[line].delay_frames);
        allocate_ring(arena, &network->diffuse[line], network->diffuse[line].delay_frames);
        allocate_ring(arena, &network->loop[line], network->loop[line].delay_frames);
        damp(&network->loop[line], master);
    }
    return network;
}
