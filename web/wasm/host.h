/* What the module imports from web/worker/module.ts. */
#ifndef WASM_HOST_H
#define WASM_HOST_H

#include "scorec.h"

_Noreturn void host_out_of_memory(void);

/* The bytes of a file that the user has opened, or NULL. */
const void *host_file(const char *path, size_t *size);
/* Adds to the file being written. */
void host_write(const void *bytes, size_t size);

/* A related place follows the diagnostic that it belongs to. */
void host_diagnostic(bool is_related, scorec_severity severity, const char *message,
                     const char *help, const char *file, uint32_t line, uint32_t column,
                     uint32_t width);
void host_instrument(const char *name, const char *summary, const char *source, bool is_drum);

/* The loop's frames are those of the audio. `repeat_seconds` is where the written loop starts. */
void host_score(const char *title, uint32_t rate_hz, uint32_t channels, double frames,
                double loop_start_frame, double loop_end_frame, double repeat_seconds,
                double written_seconds, size_t note_count);
void host_voice(const char *name);
/* `parent` is an earlier path, or -1. */
void host_voice_path(uint32_t voice, int32_t parent);
void host_bar(double number, double seconds);
/* `line` is 0 for a note of an included file. */
void host_note(double start_seconds, double end_seconds, double key, double end_key, uint32_t path,
               bool is_drum, uint32_t line, uint32_t column);

/* A UnicodeClass. */
int host_unicode_class(int32_t code);
/* Form C, in memory from malloc. NULL if the text is not UTF-8. */
char *host_normalize(const char *bytes, size_t length, bool folds_case);

#endif
