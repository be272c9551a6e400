#ifndef COMPILE_INSTRUMENTS_BUILTINS_H
#define COMPILE_INSTRUMENTS_BUILTINS_H

#include "scorec.h"

/* NULL past the last one. */
const scorec_instrument *builtins_at(size_t index);
/* By its name in lower case, or NULL. */
const scorec_instrument *builtins_find(const char *name);

#endif
