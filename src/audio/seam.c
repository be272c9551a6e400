#include "audio/seam.h"

#include <string.h>

#include "base/bytes.h"

enum {
    MARGIN_MILLISECONDS = 80,
    VORBIS_MARGIN_FRAMES = 8192, /* two of its longest blocks */
    MP3_MARGIN_FRAMES = 1728,    /* with LAME's own, it must fit in 12 bits */
    MAX_XING_OFFSET = 36,        /* after the frame's header and side information */
    /* From the word "Xing". */
    LAME_GAPS_OFFSET = 141,
    LAME_CRC_OFFSET = 154
};

SeamMargins seam_margins(const AudioFormat *format, const AudioDescription *description) {
    AudioLength length = description->audio_length;
    if (format->coding != CODING_LOSSY || !length.loop_end_frame) {
        return (SeamMargins){0};
    }
    /* Not every Vorbis decoder trims a start, so that is left to the encoder's extrapolation. */
    if (format->container == CONTAINER_VORBIS) {
        return (SeamMargins){0, VORBIS_MARGIN_FRAMES};
    }
    Frame frames = (Frame)description->rate_hz * MARGIN_MILLISECONDS / 1000;
    if (format->container == CONTAINER_MP3) {
        frames = frame_min(frames, MP3_MARGIN_FRAMES);
    }
    return (SeamMargins){length.loop_start_frame == 0 ? frames : 0, frames};
}

/* CRC-16/ARC. */
static uint32_t lame_crc(const uint8_t *bytes, size_t size) {
    uint32_t crc = 0;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? 0xA001 : 0);
        }
    }
    return crc;
}

bool seam_trim_mp3(uint8_t *frame, size_t size, SeamMargins margins) {
    for (size_t at = 0; at <= MAX_XING_OFFSET && at + LAME_CRC_OFFSET + 2 <= size; at++) {
        uint8_t *tag = frame + at;
        if (memcmp(tag, "Xing", 4) == 0 || memcmp(tag, "Info", 4) == 0) {
            uint32_t added = (uint32_t)(margins.lead_in_frames << 12 | margins.lead_out_frames);
            bytes_put_big(tag + LAME_GAPS_OFFSET, 3,
                          bytes_get_big(tag + LAME_GAPS_OFFSET, 3) + added);
            bytes_put_big(tag + LAME_CRC_OFFSET, 2, lame_crc(frame, at + LAME_CRC_OFFSET));
            return true;
        }
    }
    return false;
}
