#include "audio/ogg.h"

#include <string.h>

enum {
    SERIAL_OFFSET = 14,
    CHECKSUM_OFFSET = 22,
    SEGMENT_COUNT_OFFSET = 26,
    CRC_POLYNOMIAL = 0x04C11DB7
};

/* As far as the bytes so far tell: a fixed header, a table of segment sizes, then the segments. */
static size_t page_size(const uint8_t *page, size_t known) {
    size_t header_size = OGG_FIXED_HEADER_BYTES;
    if (known >= header_size) {
        header_size += page[SEGMENT_COUNT_OFFSET];
    }
    size_t size = header_size;
    for (size_t i = OGG_FIXED_HEADER_BYTES; known >= header_size && i < header_size; i++) {
        size += page[i];
    }
    return size;
}

static uint32_t checksum(const uint8_t *bytes, size_t size) {
    uint32_t crc = 0;
    for (size_t i = 0; i < size; i++) {
        crc ^= (uint32_t)bytes[i] << 24;
        for (int bit = 0; bit < 8; bit++) {
            crc = crc << 1 ^ (crc >> 31) * CRC_POLYNOMIAL;
        }
    }
    return crc;
}

static void put_little_endian(uint8_t *bytes, uint32_t value) {
    for (int i = 0; i < 4; i++, value >>= 8) {
        bytes[i] = (uint8_t)value;
    }
}

bool ogg_restamp(OggRestamper *restamper, const uint8_t *bytes, size_t size, Output *output) {
    uint8_t *page = restamper->page;
    while (size > 0) {
        size_t missing = page_size(page, restamper->size) - restamper->size;
        size_t count = size < missing ? size : missing;
        memcpy(page + restamper->size, bytes, count);
        restamper->size += count;
        bytes += count;
        size -= count;
        if (restamper->size == page_size(page, restamper->size)) {
            put_little_endian(page + SERIAL_OFFSET, restamper->serial);
            put_little_endian(page + CHECKSUM_OFFSET, 0);
            put_little_endian(page + CHECKSUM_OFFSET, checksum(page, restamper->size));
            output_write(output, page, restamper->size);
            restamper->size = 0;
        }
    }
    return !output->error;
}
