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

#define FOUR_LANES(index, n, first)                                                                \
    index(first, n), index((first) + 1, n), index((first) + 2, n), index((first) + 3, n)

#if defined __AVX512DQ__
#include <immintrin.h>
#define LANES 16
#define INTRINSIC(name) _mm512_##name
#define EACH_LANE(index, n)                                                                        \
    FOUR_LANES(index, n, 0), FOUR_LANES(index, n, 4), FOUR_LANES(index, n, 8),                     \
        FOUR_LANES(index, n, 12)
#elif defined __AVX2__
#include <immintrin.h>
#define LANES 8
#define INTRINSIC(name) _mm256_##name
#define EACH_LANE(index, n) FOUR_LANES(index, n, 0), FOUR_LANES(index, n, 4)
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
#define EACH_LANE(index, n) FOUR_LANES(index, n, 0)
#endif

typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef uint32_t Words __attribute__((vector_size(4 * LANES)));

typedef int16_t Shorts __attribute__((vector_size(4 * LANES)));

/* The same, for memory of any alignment. */
typedef float LooseFloats __attribute__((vector_size(4 * LANES), aligned(4)));
typedef uint32_t LooseWords __attribute__((vector_size(4 * LANES), aligned(4)));
typedef int16_t LooseShorts __attribute__((vector_size(4 * LANES), aligned(2)));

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

LANE_FUNCTION Shorts load_shorts(const int16_t *from) {
    return *(const LooseShorts *)from;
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

/* For each lane of a shuffle, the lane of either vector that it takes. A quad is four lanes, within
 * which shuffles are cheapest. */
#define ZIP(lane, from) ((from) + (lane) / 2 + (lane) % 2 * LANES)
#define UNZIP(lane, from) ((from) + 2 * (lane))
#define ZIP_IN_QUADS(lane, from) ((lane) / 4 * 4 + ZIP((lane) % 4, from))
#define PAIRS_IN_QUADS(lane, from) ((lane) / 4 * 4 + (from) + (lane) % 2 + (lane) / 2 % 2 * LANES)
#define UNZIP_QUADS(lane, from) ((from) + (lane) / 4 * 8 + (lane) % 4)

LANE_FUNCTION Floats zip_low(Floats a, Floats b) {
    return SHUFFLE(a, b, EACH_LANE(ZIP, 0));
}

LANE_FUNCTION Floats zip_high(Floats a, Floats b) {
    return SHUFFLE(a, b, EACH_LANE(ZIP, LANES / 2));
}

LANE_FUNCTION Floats even_lanes(Floats a, Floats b) {
    return SHUFFLE(a, b, EACH_LANE(UNZIP, 0));
}

LANE_FUNCTION Floats odd_lanes(Floats a, Floats b) {
    return SHUFFLE(a, b, EACH_LANE(UNZIP, 1));
}

/* `rows` is a square of LANES vectors. First each four by four is transposed, then their places. */
LANE_FUNCTION void transpose(Floats *rows) {
    UNROLLED
    for (int i = 0; i < LANES; i += 4) {
        Floats a = SHUFFLE(rows[i], rows[i + 1], EACH_LANE(ZIP_IN_QUADS, 0));
        Floats b = SHUFFLE(rows[i], rows[i + 1], EACH_LANE(ZIP_IN_QUADS, 2));
        Floats c = SHUFFLE(rows[i + 2], rows[i + 3], EACH_LANE(ZIP_IN_QUADS, 0));
        Floats d = SHUFFLE(rows[i + 2], rows[i + 3], EACH_LANE(ZIP_IN_QUADS, 2));
        rows[i] = SHUFFLE(a, c, EACH_LANE(PAIRS_IN_QUADS, 0));
        rows[i + 1] = SHUFFLE(a, c, EACH_LANE(PAIRS_IN_QUADS, 2));
        rows[i + 2] = SHUFFLE(b, d, EACH_LANE(PAIRS_IN_QUADS, 0));
        rows[i + 3] = SHUFFLE(b, d, EACH_LANE(PAIRS_IN_QUADS, 2));
    }
    UNROLLED
    for (int distance = 4; distance < LANES; distance *= 2) {
        UNROLLED
        for (int pair = 0; pair < LANES / 2; pair++) {
            int i = pair + pair / distance * distance, other = (i + distance) % LANES;
            Floats a = rows[i], b = rows[other];
            rows[i] = SHUFFLE(a, b, EACH_LANE(UNZIP_QUADS, 0));
            rows[other] = SHUFFLE(a, b, EACH_LANE(UNZIP_QUADS, 4));
        }
    }
}

/* LANES segments of `length` frames, as one vector for each frame with a segment in each lane. */
LANE_FUNCTION void load_segments(Floats *frames, const float *samples, size_t length) {
    for (size_t frame = 0; frame < length; frame += LANES) {
        Floats square[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++) {
            square[i] = load(samples + i * length + frame);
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

typedef long long Register __attribute__((vector_size(4 * LANES)));

/* a * b / 65536, rounded down. */
LANE_FUNCTION Shorts upper_product(Shorts a, Shorts b) {
    return (Shorts)INTRINSIC(mulhi_epi16)((Register)a, (Register)b);
}

/* The products of each two neighbours, added. */
LANE_FUNCTION Words pair_products(Shorts a, Shorts b) {
    return (Words)INTRINSIC(madd_epi16)((Register)a, (Register)b);
}

#else

/* The minimum and maximum of NEON and WebAssembly treat zeros differently from x86's. */
LANE_FUNCTION Floats lesser(Floats a, Floats b) {
    return choose(a < b, a, b);
}

LANE_FUNCTION Floats greater(Floats a, Floats b) {
    return choose(a > b, a, b);
}

#ifdef __wasm_simd128__

LANE_FUNCTION Words nearest(Floats value) {
    return (Words)wasm_i32x4_trunc_sat_f32x4(wasm_f32x4_nearest((v128_t)value));
}

LANE_FUNCTION Shorts upper_product(Shorts a, Shorts b) {
    return SHUFFLE((Shorts)wasm_i32x4_extmul_low_i16x8((v128_t)a, (v128_t)b),
                   (Shorts)wasm_i32x4_extmul_high_i16x8((v128_t)a, (v128_t)b), 1, 3, 5, 7, 9, 11,
                   13, 15);
}

LANE_FUNCTION Words pair_products(Shorts a, Shorts b) {
    return (Words)wasm_i32x4_dot_i16x8((v128_t)a, (v128_t)b);
}

#else

LANE_FUNCTION Words nearest(Floats value) {
    return (Words)vcvtnq_s32_f32(value);
}

LANE_FUNCTION Shorts upper_product(Shorts a, Shorts b) {
    return vuzp2q_s16((int16x8_t)vmull_s16(vget_low_s16(a), vget_low_s16(b)),
                      (int16x8_t)vmull_high_s16(a, b));
}

LANE_FUNCTION Words pair_products(Shorts a, Shorts b) {
    return (Words)vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b));
}

#endif

#endif

LANE_FUNCTION Floats bounded(Floats value, float low, float high) {
    return lesser(greater(value, splat(low)), splat(high));
}

#endif
