#include "base/text.h"

#include <locale.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/unicode.h"
#include "base/vector.h"

static char *extend(Text *text, size_t length) {
    text->bytes =
        vector_reserve(text->arena, text->bytes, &text->capacity, text->length + length + 1, 1);
    char *added = text->bytes + text->length;
    text->length += length;
    added[length] = '\0';
    return added;
}

void text_add_bytes(Text *text, const void *bytes, size_t length) {
    char *added = extend(text, length);
    if (length) {
        memcpy(added, bytes, length);
    }
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

void text_vprintf(Text *text, const char *format, va_list arguments) {
    char first_try[256];
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(first_try, sizeof first_try, format, copy);
    va_end(copy);
    if (length < 0) {
        arena_give_up(text->arena);
    }
    if ((size_t)length < sizeof first_try) {
        text_add_bytes(text, first_try, (size_t)length);
    } else {
        vsnprintf(extend(text, (size_t)length), (size_t)length + 1, format, arguments);
    }
}

void text_add_printable(Text *text, const char *bytes, size_t length) {
    extend(text, 0);
    for (size_t at = 0; at < length;) {
        CodePoint code;
        size_t size = unicode_decode(bytes + at, length - at, &code);
        if (size && unicode_is_printable(code)) {
            text_add_bytes(text, bytes + at, size);
        } else {
            text_add(text, REPLACEMENT_UTF8);
        }
        at += size ? size : 1;
    }
}

const char *text_string(const Text *text) {
    return text->bytes ? text->bytes : "";
}

ErrorText error_text(int error) {
    ErrorText result = {"unknown error"};
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain) {
        locale_t previous = uselocale(plain);
        strerror_r(error, result.text, sizeof result.text);
        uselocale(previous);
        freelocale(plain);
    }
    return result;
}

Decimal decimal_fixed(double value, int places) {
    Decimal local, result = {{0}};
    snprintf(local.digits, sizeof local.digits, "%.*f", places, value);
    if (!isfinite(value)) {
        return local;
    }
    /* Whatever stands between the digits is the locale's decimal mark. */
    bool is_negative_zero = local.digits[0] == '-' && !strpbrk(local.digits, "123456789");
    const char *whole = local.digits + is_negative_zero;
    size_t whole_length = strspn(whole, "-0123456789");
    const char *rest = strpbrk(whole + whole_length, "0123456789");
    memcpy(result.digits, whole, whole_length);
    if (rest) {
        result.digits[whole_length] = '.';
        memcpy(result.digits + whole_length + 1, rest, strlen(rest));
    }
    return result;
}

Decimal decimal_short(double value, int places) {
    Decimal result = decimal_fixed(value, places);
    if (strchr(result.digits, '.')) {
        size_t length = strlen(result.digits);
        while (result.digits[length - 1] == '0') {
            length--;
        }
        result.digits[length - (result.digits[length - 1] == '.')] = '\0';
    }
    return result;
}
