/* What the module exports to web/worker/module.ts. It holds one score and one renderer. Results
 * and diagnostics go to the functions of host.h, and false or NULL means an error. */
#ifndef WASM_BRIDGE_H
#define WASM_BRIDGE_H

#include "scorec.h"

void bridge_list_instruments(void);
/* Writes a text file as UTF-8, unless it is plainly no score. */
bool bridge_decode(const char *name, const char *bytes, size_t size);

/* Replaces the score. `font`, unless NULL, is as for --soundfont. */
bool bridge_compile(const char *name, const char *bytes, size_t size, const char *font);
/* Gives the score's facts and voices, and up to `limit` of its bars and of its notes. */
void bridge_describe(size_t limit);
/* Writes the score as "wav", "mid" or "sc". */
bool bridge_write(const char *format);

/* Replaces the renderer. The arguments are the values of those options, or NULL. */
bool bridge_seek(const char *from, const char *solo, const char *mute);
size_t bridge_read(float *samples, size_t frames);

#endif
