/* A growing string in an arena. Start one with `Text text = {.arena = arena}`. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdarg.h>
#include <stddef.h>

#include "base/arena.h"

#define PRINTF_LIKE(format_index, first_index)                                                     \
    __attribute__((format(printf, format_index, first_index)))

typedef struct Text {
    Arena *arena;
    char *bytes; /* ends with a NUL once anything has been added */
    size_t length, capacity;
} Text;

void text_add_bytes(Text *text, const void *bytes, size_t length);
void text_add(Text *text, const char *string);
/* Not for floating point, whose decimal mark would follow the host program's locale. */
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* Adds valid UTF-8 that is safe to show: controls and invalid bytes become U+FFFD. */
void text_add_printable(Text *text, const char *bytes, size_t length);
const char *text_string(const Text *text);

/* What strerror says in the C locale. The host's own might give text that is not UTF-8. */
typedef struct ErrorText {
    char text[128];
} ErrorText;

ErrorText error_text(int error);

/* A number as text, the same in every locale: `decimal_fixed(x, 3).digits`. */
typedef struct Decimal {
    char digits[48];
} Decimal;

Decimal decimal_fixed(double value, int places);
/* The same without trailing zeros. */
Decimal decimal_short(double value, int places);

#endif
