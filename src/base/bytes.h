/* Unsigned fields of up to four bytes in a file. */
#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include <stddef.h>
#include <stdint.h>

static inline uint32_t bytes_get_big(const uint8_t *bytes, size_t width) {
    uint32_t value = 0;
    for (size_t i = 0; i < width; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

static inline void bytes_put_big(uint8_t *bytes, size_t width, uint32_t value) {
    for (size_t i = width; i-- > 0; value >>= 8) {
        bytes[i] = (uint8_t)value;
    }
}

static inline uint32_t bytes_get_little(const uint8_t *bytes, size_t width) {
    uint32_t value = 0;
    for (size_t i = width; i-- > 0;) {
        value = value << 8 | bytes[i];
    }
    return value;
}

static inline void bytes_put_little(uint8_t *bytes, size_t width, uint32_t value) {
    for (size_t i = 0; i < width; i++, value >>= 8) {
        bytes[i] = (uint8_t)value;
    }
}

#endif
