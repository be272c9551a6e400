#include "render/renderer.h"
#include "scorec.h"

const char *scorec_version(void) {
    return SCOREC_VERSION;
}

const char *scorec_instruction_set(void) {
    return renderer_instruction_set();
}
