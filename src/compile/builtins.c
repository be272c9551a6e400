#include "base/vector.h"
#include "scorec.h"

static const scorec_instrument BUILTINS[] = {
#include "builtins.inc"
};

const scorec_instrument *scorec_instrument_builtin(size_t index) {
    return index < ARRAY_COUNT(BUILTINS) ? &BUILTINS[index] : NULL;
}
