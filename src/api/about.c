/* What the library says of itself. */
#include "compile/instruments/builtins.h"
#include "render/renderer.h"
#include "scorec.h"

const char *scorec_version(void) {
    return SCOREC_VERSION;
}

const char *scorec_instruction_set(void) {
    return renderer_instruction_set();
}

const scorec_instrument *scorec_instrument_builtin(size_t index) {
    return builtins_at(index);
}
