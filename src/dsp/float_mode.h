/* While it renders, a thread flushes denormals to zero, since they are slow, and rounds to nearest
 * with no traps, whatever the host program has set. */
#ifndef DSP_FLOAT_MODE_H
#define DSP_FLOAT_MODE_H

#include <stdint.h>

typedef struct FloatMode {
    uint64_t control_bits;
} FloatMode;

/* Returns the mode to go back to. */
FloatMode float_mode_enter(void);
void float_mode_leave(FloatMode previous);

#endif
