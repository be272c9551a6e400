#include "compile/instruments/builtins.h"

#include <string.h>

#include "base/vector.h"

static const scorec_instrument BUILTINS[] = {
#include "builtins.inc"
};

const scorec_instrument *builtins_at(size_t index) {
    return index < ARRAY_COUNT(BUILTINS) ? &BUILTINS[index] : NULL;
}

const scorec_instrument *builtins_find(const char *name) {
    for (size_t i = 0; i < ARRAY_COUNT(BUILTINS); i++) {
        if (*BUILTINS[i].name == *name && strcmp(BUILTINS[i].name, name) == 0) {
            return &BUILTINS[i];
        }
    }
    return NULL;
}
