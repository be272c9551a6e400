#include "snapshot/lines.h"

#include <string.h>

TextLines lines_split(Arena *arena, const char *bytes, size_t size) {
    TextLines lines = {0};
    char *start = ARENA_ARRAY(arena, char, size + 1), *end = start;
    uint32_t number = 1;
    for (size_t i = size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0; i <= size; i++) {
        int byte = i < size ? (unsigned char)bytes[i] : '\n';
        if (byte == '\n' || byte == '\r') {
            if (end > start) {
                end -= end[-1] == ' ';
                *end++ = '\0';
                VECTOR_PUSH(arena, &lines, (TextLine){start, number});
                start = end;
            }
            number += byte == '\n' || i + 1 >= size || bytes[i + 1] != '\n';
        } else if (byte != ' ' && byte != '\t') {
            *end++ = (char)(byte ? byte : '?');
        } else if (end > start && end[-1] != ' ') {
            *end++ = ' ';
        }
    }
    return lines;
}
