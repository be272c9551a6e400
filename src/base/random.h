/* Seeded randomness as a pure function, so that it is the same everywhere and allows seeking. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

/* The `index`th value of the SplitMix64 sequence from `seed`. It also combines two keys. */
static inline uint64_t random_at(uint64_t seed, uint64_t index) {
    uint64_t x = seed + (index + 1) * 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

/* A place in a table of 2^bits, by Fibonacci hashing. */
static inline uint64_t hash_place(uint64_t key, unsigned bits) {
    return key * 0x9E3779B97F4A7C15U >> (64 - bits);
}

#endif
