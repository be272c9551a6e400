#include "dsp/loudness.h"

#include <math.h>

#include "base/portable_math.h"

/* A gating block lasts 400 ms, and one starts at each step of 100 ms. */
enum {
    STEPS_PER_SECOND = 10,
    STEPS_PER_BLOCK = 4,
    MAX_GATE_ROUNDS = 16
};

static const double OFFSET_DB = -0.691, ABSOLUTE_GATE_LUFS = -70, RELATIVE_GATE = 0.1;
/* A gain for less than this would only blow up rounding, and might overflow. */
static const double QUIETEST_POWER = 1e-40;

typedef struct Biquad {
    double b0, b1, b2, a1, a2;
} Biquad;

typedef struct BiquadState {
    double first, second;
} BiquadState;

struct LoudnessMeter {
    Biquad shelf, high_pass; /* the K-weighting */
    BiquadState shelf_states[MASTER_MAX_CHANNELS], high_pass_states[MASTER_MAX_CHANNELS];
    Frame step_frames, frames_taken;
    double *energies; /* of each whole step, and then of the rest */
    size_t block_count;
};

/* The bilinear transform of (high s^2 + band s/q + low) / (s^2 + s/q + 1). */
static Biquad biquad_make(double turns, double q, double high, double band, double low) {
    double k = portable_sin_turns(turns / 2) / portable_cos_turns(turns / 2);
    double a0 = 1 + k / q + k * k;
    return (Biquad){(high + band * k / q + low * k * k) / a0, 2 * (low * k * k - high) / a0,
                    (high - band * k / q + low * k * k) / a0, 2 * (k * k - 1) / a0,
                    (1 - k / q + k * k) / a0};
}

static double biquad_run(const Biquad *filter, BiquadState *state, double in) {
    double out = filter->b0 * in + state->first;
    state->first = filter->b1 * in + state->second - filter->a1 * out;
    state->second = filter->b2 * in - filter->a2 * out;
    return out;
}

/* The standard gives coefficients for 48 kHz only. These analogue prototypes yield them there. */
static void design_k_weighting(LoudnessMeter *meter, uint32_t rate_hz) {
    const double shelf_db = 3.999843853973347;
    meter->shelf = biquad_make(1681.974450955533 / rate_hz, 0.7071752369554196,
                               portable_level_from_db(shelf_db),
                               portable_level_from_db(shelf_db * 0.4996667741545416), 1);
    Biquad poles = biquad_make(38.13547087602444 / rate_hz, 0.5003270373238773, 1, 0, 0);
    meter->high_pass = (Biquad){1, -2, 1, poles.a1, poles.a2};
}

LoudnessMeter *loudness_meter_new(Arena *arena, uint32_t rate_hz, Frame frames) {
    LoudnessMeter *meter = ARENA_NEW(arena, LoudnessMeter);
    design_k_weighting(meter, rate_hz);
    meter->step_frames = rate_hz / STEPS_PER_SECOND;
    size_t steps = (size_t)frame_max(frames / meter->step_frames, STEPS_PER_BLOCK);
    meter->energies = ARENA_ARRAY(arena, double, steps + 1);
    meter->block_count = steps - STEPS_PER_BLOCK + 1;
    return meter;
}

void loudness_meter_add(LoudnessMeter *meter, const Channels *block, Frame first, Frame end) {
    while (first < end) {
        Frame count =
            frame_min(end - first, meter->step_frames - meter->frames_taken % meter->step_frames);
        double *step = &meter->energies[meter->frames_taken / meter->step_frames], energy = *step;
        for (Frame frame = first; frame < first + count; frame++) {
            for (uint32_t i = 0; i < block->count; i++) {
                double x =
                    biquad_run(&meter->shelf, &meter->shelf_states[i], block->samples[i][frame]);
                x = biquad_run(&meter->high_pass, &meter->high_pass_states[i], x);
                energy += x * x;
            }
        }
        *step = energy;
        first += count;
        meter->frames_taken += count;
    }
}

/* Of the blocks above the gate; 0 if there is none. */
static double mean_power(const LoudnessMeter *meter, double gate) {
    double sum = 0, count = 0;
    for (const double *step = meter->energies; step < meter->energies + meter->block_count;
         step++) {
        double power = (step[0] + step[1] + step[2] + step[3]) /
                       (double)(STEPS_PER_BLOCK * meter->step_frames);
        sum += power > gate ? power : 0;
        count += power > gate;
    }
    return count > 0 ? sum / count : 0;
}

static double gated_power(const LoudnessMeter *meter, double absolute_gate) {
    double relative_gate = RELATIVE_GATE * mean_power(meter, absolute_gate);
    return mean_power(meter, fmax(absolute_gate, relative_gate));
}

static double power_from_lufs(double lufs) {
    return portable_level_from_db(2 * (lufs - OFFSET_DB));
}

double loudness_meter_lufs(const LoudnessMeter *meter) {
    double power = gated_power(meter, power_from_lufs(ABSOLUTE_GATE_LUFS));
    return power > 0 ? portable_db_from_level(power) / 2 + OFFSET_DB : -INFINITY;
}

/* The absolute gate applies after the gain, and the gain depends on what it lets through, so the
 * two are iterated until they agree. */
double loudness_meter_gain_to(const LoudnessMeter *meter, double lufs) {
    double wanted = power_from_lufs(lufs), power = gated_power(meter, QUIETEST_POWER);
    for (int round = 0; round < MAX_GATE_ROUNDS && power > 0; round++) {
        double next = gated_power(meter, power_from_lufs(ABSOLUTE_GATE_LUFS) * power / wanted);
        if (next <= power) {
            break;
        }
        power = next;
    }
    return power > 0 ? sqrt(wanted / power) : 0;
}
