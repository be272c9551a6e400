#include "dsp/float_mode.h"

#if defined __x86_64__

#include <xmmintrin.h>

static const FloatMode RENDERING = {0x9FC0}; /* MXCSR: FTZ, DAZ and every exception masked */

static FloatMode current_mode(void) {
    return (FloatMode){_mm_getcsr()};
}

void float_mode_leave(FloatMode previous) {
    _mm_setcsr((unsigned)previous.control_bits);
}

#elif defined __aarch64__

static const FloatMode RENDERING = {1U << 24}; /* FPCR: FZ */

static FloatMode current_mode(void) {
    FloatMode mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode.control_bits));
    return mode;
}

void float_mode_leave(FloatMode previous) {
    __asm__ volatile("msr fpcr, %0" : : "r"(previous.control_bits) : "memory");
}

#else
#error "scorec needs x86-64 or AArch64: add this processor's way to flush denormals here"
#endif

FloatMode float_mode_enter(void) {
    FloatMode previous = current_mode();
    float_mode_leave(RENDERING);
    return previous;
}
