/* In place of dsp/float_mode.c. WebAssembly has one mode: it rounds to nearest, never traps, and
 * keeps denormals. */
#include "dsp/float_mode.h"

FloatMode float_mode_enter(void) {
    return (FloatMode){0};
}

void float_mode_leave(FloatMode previous) {
    (void)previous;
}
