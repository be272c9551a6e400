#include "audio/ogg.h"

#include <errno.h>
#include <string.h>

enum {
    SERIAL_OFFSET = 14
};

bool ogg_restamp(OggRestamper *restamper, const uint8_t *bytes, size_t size, Output *output) {
    char *buffer = ogg_sync_buffer(&restamper->input, (long)size);
    if (!buffer) {
        output->error = ENOMEM;
        return false;
    }
    memcpy(buffer, bytes, size);
    ogg_sync_wrote(&restamper->input, (long)size);
    for (ogg_page page; ogg_sync_pageout(&restamper->input, &page) == 1;) {
        for (int i = 0; i < 4; i++) {
            page.header[SERIAL_OFFSET + i] = (uint8_t)(restamper->serial >> 8 * i);
        }
        ogg_page_checksum_set(&page);
        output_write(output, page.header, (size_t)page.header_len);
        output_write(output, page.body, (size_t)page.body_len);
    }
    return !output->error;
}

void ogg_restamper_clear(OggRestamper *restamper) {
    ogg_sync_clear(&restamper->input);
}
