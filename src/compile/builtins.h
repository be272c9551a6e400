#ifndef COMPILE_BUILTINS_H
#define COMPILE_BUILTINS_H

#include "scorec.h"

/* By its name in lower case, or NULL. */
const scorec_instrument *builtins_find(const char *name);

#endif
