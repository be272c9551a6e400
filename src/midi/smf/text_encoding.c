#include "midi/smf/text_encoding.h"

#include <iconv.h>
#include <string.h>

#include "base/bytes.h"
#include "base/unicode.h"
#include "source/decode.h"

enum {
    MAX_TEXT_BYTES = 400,
    MAX_SAMPLED_TEXTS = 64
};

/* Most bytes are valid in several encodings, so each is known by the characters that are usual in
 * the names of tracks and pieces. */
typedef struct RegionalEncoding {
    const char *encoding;
    uint8_t first_lead, last_lead; /* any character that starts with one of these bytes is usual */
    const char *usual;
} RegionalEncoding;

static const RegionalEncoding REGIONS[] = {
    {"CP932", 0x81, 0x98, "ﾞﾟｰｱｲｷｽﾀﾃﾄﾉﾋﾍﾑﾒﾗﾘﾙﾛﾝｨ"},
    {"GBK", 0, 0,
     "钢琴小提大中高低音吉他贝斯司鼓笛长短号管弦乐器主副旋律伴奏左右手合唱和声人"
     "歌曲电子风打击二胡古筝琵琶竖单双簧萨克轨第一三之的"},
    {"BIG5", 0, 0,
     "鋼琴小提大中高低音吉他貝斯司鼓笛長短號管弦樂器主副旋律伴奏左右手合唱和聲人"
     "歌曲電子風打擊二胡古箏琵琶豎單雙簧薩克軌第一三之的"},
    {"EUC-KR", 0, 0,
     "피아노기타베이스드럼바올린멜로디첼비라플루트보컬반주왼오른손현악관랙래화음"
     "사랑가나다의리소프알토테너"},
    {"CP1251", 0, 0, "авдеиклмнопрсту"},
};

typedef struct DecodedCharacter {
    CodePoint code;
    uint8_t lead; /* its first byte in the file */
} DecodedCharacter;

typedef struct DecodedText {
    DecodedCharacter characters[MAX_TEXT_BYTES + 1]; /* a zero follows the last */
    size_t count;
} DecodedText;

/* Some programs end a name with a NUL, which would pass for UTF-16. */
static bool is_wide(const MidiEvent *event) {
    const uint8_t *data = event->data;
    return event->size >= 4 &&
           (data[0] + data[1] == 0xFE + 0xFF || !data[0] || (!data[1] && data[2]));
}

static size_t text_size(const MidiEvent *event) {
    return is_wide(event) ? event->size : strnlen((const char *)event->data, event->size);
}

/* How many bytes are beyond ASCII, in a text that is not Unicode. */
static size_t count_regional_bytes(Arena *arena, const MidiEvent *event) {
    size_t size = text_size(event), count = 0;
    for (size_t i = 0; i < size && !is_wide(event); i++) {
        count += event->data[i] >= 0x80;
    }
    /* Invalid UTF-8 is decoded as Windows-1252, where each such byte becomes two or more. */
    bool is_regional =
        count && decode_text(arena, (const char *)event->data, size).length >= size + count;
    return is_regional ? count : 0;
}

/* False if the text is not valid in the encoding, or the system does not know that. */
static bool read_as(const char *encoding, const MidiEvent *event, DecodedText *reading) {
    iconv_t converter = iconv_open("UTF-32BE", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *rest = (char *)event->data;
    size_t left = text_size(event), room = 0;
    *reading = (DecodedText){0};
    while (left > 0 && room == 0 && reading->count < MAX_TEXT_BYTES) {
        uint8_t lead = (uint8_t)*rest, unit[4] = {0};
        room = sizeof unit;
        iconv(converter, &rest, &left, &(char *){(char *)unit}, &room);
        reading->characters[reading->count++] =
            (DecodedCharacter){(CodePoint)bytes_get_big(unit, sizeof unit), lead};
    }
    iconv_close(converter);
    return room == 0;
}

typedef struct Utf8 {
    char bytes[UTF8_MAX_BYTES + 1];
} Utf8;

static Utf8 utf8_of(CodePoint code) {
    Utf8 utf8 = {{0}};
    unicode_encode(code, utf8.bytes);
    return utf8;
}

static bool is_latin_letter(CodePoint code) {
    return (code | 0x20) >= 'a' && (code | 0x20) <= 'z';
}

/* A character alone, or within a Latin word, is more likely an accented letter misread. */
static bool is_usual(const RegionalEncoding *region, const DecodedText *reading, size_t index) {
    const DecodedCharacter *character = &reading->characters[index];
    CodePoint before = index ? character[-1].code : 0, after = character[1].code;
    if ((before < 0x80 && after < 0x80) || is_latin_letter(before) || is_latin_letter(after)) {
        return false;
    }
    return (character->lead >= region->first_lead && character->lead <= region->last_lead) ||
           strstr(region->usual, utf8_of(character->code).bytes);
}

/* The share of the characters beyond ASCII that are usual in the region. */
static double likelihood(Arena *arena, const RegionalEncoding *region, const MidiEvent *texts,
                         size_t count) {
    size_t usual_count = 0, total = 0;
    for (const MidiEvent *text = texts; text < texts + count; text++) {
        DecodedText reading;
        if (!read_as(region->encoding, text, &reading)) {
            total += count_regional_bytes(arena, text);
            continue;
        }
        for (size_t i = 0; i < reading.count; i++) {
            if (reading.characters[i].code >= 0x80) {
                total++;
                usual_count += is_usual(region, &reading, i);
            }
        }
    }
    return usual_count >= 2 ? (double)usual_count / (double)total : 0;
}

const char *encoding_guess(Arena *arena, const MidiFile *file) {
    MidiEvent texts[MAX_SAMPLED_TEXTS];
    size_t count = 0;
    for (size_t i = 0; i < file->events.count && count < MAX_SAMPLED_TEXTS; i++) {
        const MidiEvent *event = &file->events.items[i];
        bool is_kept = event->meta == META_TRACK_NAME || event->meta == META_COPYRIGHT ||
                       event->meta == META_MARKER;
        if (is_kept && count_regional_bytes(arena, event)) {
            texts[count++] = *event;
        }
    }
    const char *encoding = NULL;
    double best = 0.4; /* twice what the bytes of another encoding give by chance */
    for (const RegionalEncoding *region = REGIONS; region < REGIONS + ARRAY_COUNT(REGIONS);
         region++) {
        double share = likelihood(arena, region, texts, count);
        if (share > best) {
            best = share;
            encoding = region->encoding;
        }
    }
    return encoding;
}

static const char *make_line(Arena *arena, const Text *text) {
    Text line = {.arena = arena};
    bool needs_space = false;
    for (size_t at = 0; at < text->length && line.length < MAX_TEXT_BYTES;) {
        size_t start = at;
        bool is_blank = decode_next(text, &at) <= ' ';
        if (!is_blank) {
            text_add(&line, needs_space ? " " : "");
            text_add_printable(&line, text->bytes + start, at - start);
        }
        needs_space = is_blank && line.length > 0;
    }
    return text_string(&line);
}

const char *encoding_decode(Arena *arena, const char *encoding, const MidiEvent *event) {
    size_t size = text_size(event), regional_count = count_regional_bytes(arena, event);
    Text text = {.arena = arena};
    DecodedText reading;
    if (regional_count && encoding && read_as(encoding, event, &reading)) {
        for (size_t i = 0; i < reading.count; i++) {
            text_add(&text, utf8_of(reading.characters[i].code).bytes);
        }
    } else if (regional_count >= 3 && 2 * regional_count >= size) {
        return NULL; /* it would come out as a row of accented letters */
    } else {
        text = decode_text(arena, (const char *)event->data, size);
    }
    return make_line(arena, &text);
}
