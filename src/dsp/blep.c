#include "dsp/blep.h"

#include "dsp/sinc.h"

/* The low-pass is a sinc under a Kaiser window: 135 dB down from 0.07 of the rate above its cutoff.
 * From 44.1 kHz on, what folds back from before that point lands above 20 kHz. Lower rates have no
 * such inaudible band, and must stop by half the rate. */
static const double KAISER_BETA = 14;
static const double CUTOFF_WITH_INAUDIBLE_BAND = 0.475, CUTOFF_WITHOUT = 0.43;

enum {
    POINTS_PER_FRAME = 3 * BLEP_POSITIONS, /* so that four points span each position */
    POINTS = BLEP_REACH * POINTS_PER_FRAME
};

/* Integrates the impulse by Simpson's rule, once for the BLEP and twice for the BLAMP, at each
 * point before the discontinuity. */
static void integrate(double cutoff, double *blep, double *blamp) {
    WindowedSinc sinc = sinc_design(cutoff, BLEP_REACH, KAISER_BETA);
    const double width = 1.0 / POINTS_PER_FRAME;
    double impulse[2 * POINTS + 1];
    sinc_sample(&sinc, 0, width / 2, impulse, 2 * POINTS + 1);
    blep[POINTS] = blamp[POINTS] = 0;
    for (int point = POINTS - 1; point >= 0; point--) {
        const double *at = impulse + 2 * (size_t)point;
        double near = at[0], middle = at[1], far = at[2];
        blep[point] = blep[point + 1] + width / 6 * (far + 4 * middle + near);
        blamp[point] =
            blamp[point + 1] + width * (blep[point + 1] + width / 6 * (far + 2 * middle));
    }
    double scale = 0.5 / blep[0];
    for (int point = 0; point <= POINTS; point++) {
        blep[point] *= scale;
        blamp[point] *= scale;
    }
}

/* After the discontinuity the residual mirrors the one before it, times `symmetry`. */
static void fit_cubics(BlepTable *table, const double *before, double symmetry) {
    for (int position = 0; position < BLEP_POSITIONS; position++) {
        for (int tap = 0; tap < BLEP_TAPS; tap++) {
            double y[4];
            for (int i = 0; i < 4; i++) {
                int point = (tap - BLEP_REACH) * POINTS_PER_FRAME + 3 * position + i;
                y[i] = tap < BLEP_REACH ? before[-point] : symmetry * before[point];
            }
            float(*terms)[BLEP_TAPS] = table->terms[position];
            terms[0][tap] = (float)y[0];
            terms[1][tap] = (float)((-11 * y[0] + 18 * y[1] - 9 * y[2] + 2 * y[3]) / 2);
            terms[2][tap] = (float)((18 * y[0] - 45 * y[1] + 36 * y[2] - 9 * y[3]) / 2);
            terms[3][tap] = (float)((-9 * y[0] + 27 * y[1] - 27 * y[2] + 9 * y[3]) / 2);
        }
    }
}

const BlepTables *blep_tables_new(Arena *arena, uint32_t rate_hz) {
    BlepTables *tables = ARENA_ALIGNED(arena, BlepTables, 1);
    double blep[POINTS + 1], blamp[POINTS + 1];
    integrate(rate_hz >= 44100 ? CUTOFF_WITH_INAUDIBLE_BAND : CUTOFF_WITHOUT, blep, blamp);
    fit_cubics(&tables->blep, blep, -1);
    fit_cubics(&tables->blamp, blamp, 1);
    return tables;
}
