#include "audio/ogg.h"

#include <errno.h>
#include <string.h>

#include "base/bytes.h"

enum {
    SERIAL_OFFSET = 14,
    MAX_PAGE_BYTES = 255 * 255,
    OPUS_GRANULE_HZ = 48000,
    OPUS_PRE_SKIP_OFFSET = 10,
    OPUS_VENDOR_OFFSET = 8,
    VORBIS_BLOCK_SIZES_OFFSET = 28,
    VORBIS_VENDOR_OFFSET = 7,
    VORBIS_FIRST_SOUNDING_PACKET = 4
};

static bool is_opus(const OggEditor *editor) {
    return editor->job->format->container == CONTAINER_OPUS;
}

/* Opus counts at 48 kHz whatever was encoded, and so do the players that read its loop tags. */
static ogg_int64_t granules_in(const OggEditor *editor, Frame frames) {
    return is_opus(editor) ? frames * (OPUS_GRANULE_HZ / editor->job->description.rate_hz) : frames;
}

static void edit_identification(OggEditor *editor, uint8_t *header) {
    editor->end_granule = granules_in(editor, editor->job->description.audio_length.frames);
    if (is_opus(editor)) {
        uint32_t pre_skip = bytes_get_little(header + OPUS_PRE_SKIP_OFFSET, 2) +
                            (uint32_t)granules_in(editor, editor->job->margins.lead_in_frames);
        bytes_put_little(header + OPUS_PRE_SKIP_OFFSET, 2, pre_skip);
        editor->end_granule += pre_skip;
    } else {
        editor->block_sizes[0] = 1U << (header[VORBIS_BLOCK_SIZES_OFFSET] & 0xF);
        editor->block_sizes[1] = 1U << (header[VORBIS_BLOCK_SIZES_OFFSET] >> 4);
    }
}

static bool edit_comments(OggEditor *editor, ogg_packet *packet) {
    AudioLength length = editor->job->description.audio_length;
    bool is_done = loop_tags_add(&editor->comments, packet->packet, (size_t)packet->bytes,
                                 is_opus(editor) ? OPUS_VENDOR_OFFSET : VORBIS_VENDOR_OFFSET,
                                 granules_in(editor, length.loop_start_frame),
                                 granules_in(editor, length.loop_end_frame));
    packet->packet = editor->comments.bytes;
    packet->bytes = (long)editor->comments.size;
    return is_done;
}

/* The first byte gives the mode with its frame size, and how many frames there are. */
static uint32_t opus_duration(const uint8_t *packet) {
    static const uint32_t silk[] = {480, 960, 1920, 2880};
    uint32_t mode = packet[0] >> 3U, code = packet[0] & 3U;
    uint32_t frame = mode < 12 ? silk[mode % 4] : mode < 16 ? 480U << mode % 2 : 120U << mode % 4;
    return frame * (code == 0 ? 1 : code < 3 ? 2 : packet[1] & 0x3FU);
}

/* From the middle of the last block to the middle of this one. The second bit is libvorbis's mode:
 * short or long. */
static uint32_t vorbis_duration(OggEditor *editor, const uint8_t *packet) {
    uint32_t last = editor->last_block_size;
    editor->last_block_size = editor->block_sizes[packet[0] >> 1 & 1];
    return last ? (last + editor->last_block_size) / 4 : 0;
}

/* The packet that holds the last frame ends the stream, and its granule position trims the rest. */
static void edit_audio(OggEditor *editor, ogg_packet *packet) {
    editor->granule +=
        is_opus(editor) ? opus_duration(packet->packet) : vorbis_duration(editor, packet->packet);
    editor->has_ended = editor->granule >= editor->end_granule;
    packet->granulepos = editor->has_ended ? editor->end_granule : editor->granule;
    packet->e_o_s = editor->has_ended;
}

static bool edit_packet(OggEditor *editor, ogg_packet *packet) {
    ogg_int64_t header_count = is_opus(editor) ? 2 : 3;
    if (packet->packetno >= header_count) {
        edit_audio(editor, packet);
        return true;
    }
    packet->granulepos = 0;
    if (packet->packetno == 0) {
        edit_identification(editor, packet->packet);
    }
    return packet->packetno != 1 || edit_comments(editor, packet);
}

static void write_page(const ogg_page *page, Output *output) {
    output_write(output, page->header, (size_t)page->header_len);
    output_write(output, page->body, (size_t)page->body_len);
}

static void flush_pages(OggEditor *editor, Output *output) {
    for (ogg_page page; ogg_stream_flush_fill(&editor->packets_out, &page, MAX_PAGE_BYTES);) {
        write_page(&page, output);
    }
}

/* Pages end where they did, so the headers keep pages of their own. One more ends with the first
 * samples of Vorbis, since FFmpeg cuts a stream short if all of it is on one page. */
static bool edit_loop_page(OggEditor *editor, ogg_page *page, Output *output) {
    if (ogg_page_bos(page) && (ogg_stream_init(&editor->packets_in, ogg_page_serialno(page)) ||
                               ogg_stream_init(&editor->packets_out, (int)editor->serial))) {
        return false;
    }
    bool is_intact = ogg_stream_pagein(&editor->packets_in, page) == 0;
    for (ogg_packet packet; is_intact && !editor->has_ended &&
                            ogg_stream_packetout(&editor->packets_in, &packet) == 1;) {
        is_intact =
            edit_packet(editor, &packet) && ogg_stream_packetin(&editor->packets_out, &packet) == 0;
        if (!is_opus(editor) && packet.packetno == VORBIS_FIRST_SOUNDING_PACKET) {
            flush_pages(editor, output);
        }
    }
    flush_pages(editor, output);
    return is_intact;
}

bool ogg_edit(OggEditor *editor, const uint8_t *bytes, size_t size, Output *output) {
    char *buffer = ogg_sync_buffer(&editor->input, (long)size);
    if (!buffer) {
        output->error = ENOMEM;
        return false;
    }
    memcpy(buffer, bytes, size);
    ogg_sync_wrote(&editor->input, (long)size);
    for (ogg_page page; ogg_sync_pageout(&editor->input, &page) == 1;) {
        if (!editor->job->description.audio_length.loop_end_frame) {
            bytes_put_little(page.header + SERIAL_OFFSET, 4, editor->serial);
            ogg_page_checksum_set(&page);
            write_page(&page, output);
        } else if (!edit_loop_page(editor, &page, output)) {
            output->error = ENOMEM;
        }
    }
    return !output->error;
}

void ogg_editor_clear(OggEditor *editor) {
    ogg_sync_clear(&editor->input);
    ogg_stream_clear(&editor->packets_in);
    ogg_stream_clear(&editor->packets_out);
}
