/* Vectors of the machine's own width, and the few operations that differ between machines. */
#ifndef DSP_SIMD_LANES_H
#define DSP_SIMD_LANES_H

#include <string.h>

#include "dsp/kernels.h"

#ifndef KERNEL_SET
#define KERNEL_SET baseline
#endif
#define KERNEL_JOIN(name, set) name##_##set
#define KERNEL_EXPAND(name, set) KERNEL_JOIN(name, set)
/* `wave_kernels` becomes `wave_kernels_avx2`. */
#define KERNEL_TABLE(name) KERNEL_EXPAND(name, KERNEL_SET)

/* Vectors must stay in registers, and constant arguments must fold. */
#define LANE_FUNCTION static inline __attribute__((always_inline, unused))
#define UNROLLED _Pragma("GCC unroll 16")
/* For loops so short that the branch would set their pace. */
#define UNROLLED_BY_4 _Pragma("GCC unroll 4")

#if defined __AVX512DQ__
#include <immintrin.h>
#define LANES 16
#define INTRINSIC(name) _mm512_##name
#define ZIP_LOW 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23
#define ZIP_HIGH 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31
#elif defined __AVX2__
#include <immintrin.h>
#define LANES 8
#define INTRINSIC(name) _mm256_##name
#define ZIP_LOW 0, 8, 1, 9, 2, 10, 3, 11
#define ZIP_HIGH 4, 12, 5, 13, 6, 14, 7, 15
#else
#ifdef __x86_64__
#include <emmintrin.h>
#define INTRINSIC(name) _mm_##name
#elif defined __wasm_simd128__
#include <wasm_simd128.h>
#else
#include <arm_neon.h>
#endif
#define LANES 4
#define ZIP_LOW 0, 4, 1, 5
#define ZIP_HIGH 2, 6, 3, 7
#endif

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef uint32_t Words __attribute__((vector_size(4 * LANES)));

/* The same, for memory of any alignment. */
typedef float LooseFloats __attribute__((vector_size(4 * LANES), aligned(4)));
typedef uint32_t LooseWords __attribute__((vector_size(4 * LANES), aligned(4)));

LANE_FUNCTION Floats load(const float *from) {
    return *(const LooseFloats *)from;
}

LANE_FUNCTION void store(float *to, Floats value) {
    *(LooseFloats *)to = value;
}

LANE_FUNCTION Words load_words(const uint32_t *from) {
    return *(const LooseWords *)from;
}

LANE_FUNCTION void store_words(uint32_t *to, Words value) {
    *(LooseWords *)to = value;
}

LANE_FUNCTION Floats splat(float value) {
    return value - (Floats){0};
}

LANE_FUNCTION Words lane_numbers(void) {
    static const uint32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load_words(numbers);
}

/* Reads the words as signed. */
LANE_FUNCTION Floats to_floats(Words value) {
    return __builtin_convertvector((Ints)value, Floats);
}

LANE_FUNCTION Floats choose(Ints condition, Floats yes, Floats no) {
    return (Floats)((condition & (Ints)yes) | (~condition & (Ints)no));
}

LANE_FUNCTION Floats magnitude(Floats value) {
    return (Floats)((Words)value & 0x7FFFFFFFU);
}

/* Changes only the first `count` floats. */
LANE_FUNCTION void store_first(float *to, Floats value, size_t count) {
    store(to, choose((Ints)lane_numbers() < (int32_t)count, value, load(to)));
}

/* GCC before 12 has only the first form, and Clang only the second. */
#if defined __GNUC__ && !defined __clang__
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Ints){__VA_ARGS__})
#else
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#endif

LANE_FUNCTION Floats zip_low(Floats a, Floats b) {
    return SHUFFLE(a, b, ZIP_LOW);
}

LANE_FUNCTION Floats zip_high(Floats a, Floats b) {
    return SHUFFLE(a, b, ZIP_HIGH);
}

/* `rows` is a square of LANES vectors. */
LANE_FUNCTION void transpose(Floats *rows) {
    UNROLLED
    for (int round = 1; round < LANES; round *= 2) {
        Floats zipped[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES / 2; i++) {
            zipped[2 * i] = zip_low(rows[i], rows[i + LANES / 2]);
            zipped[2 * i + 1] = zip_high(rows[i], rows[i + LANES / 2]);
        }
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            rows[i] = zipped[i];
        }
    }
}

/* LANES segments of MAX_LANES frames, as one vector for each frame with a segment in each lane. */
LANE_FUNCTION void load_segments(Floats *frames, const float *samples) {
    for (size_t frame = 0; frame < MAX_LANES; frame += LANES) {
        Floats square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = load(samples + i * MAX_LANES + frame);
        }
        transpose(square);
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            frames[frame + i] = square[i];
        }
    }
}

#ifdef __x86_64__

// NOLINTBEGIN(portability-simd-intrinsics): the portable forms follow
LANE_FUNCTION Floats lesser(Floats a, Floats b) {
    return INTRINSIC(min_ps)(a, b);
}

LANE_FUNCTION Floats greater(Floats a, Floats b) {
    return INTRINSIC(max_ps)(a, b);
}
// NOLINTEND(portability-simd-intrinsics)

/* Ties go to even. For |value| < 2^31. */
LANE_FUNCTION Words nearest(Floats value) {
    return (Words)INTRINSIC(cvtps_epi32)(value);
}

#else

/* The minimum and maximum of NEON and WebAssembly treat zeros differently from x86's. */
LANE_FUNCTION Floats lesser(Floats a, Floats b) {
    return choose(a < b, a, b);
}

LANE_FUNCTION Floats greater(Floats a, Floats b) {
    return choose(a > b, a, b);
}

LANE_FUNCTION Words nearest(Floats value) {
#ifdef __wasm_simd128__
    return (Words)wasm_i32x4_trunc_sat_f32x4(wasm_f32x4_nearest((v128_t)value));
#else
    return (Words)vcvtnq_s32_f32(value);
#endif
}

#endif

LANE_FUNCTION Floats bounded(Floats value, float low, float high) {
    return lesser(greater(value, splat(low)), splat(high));
}

#endif
