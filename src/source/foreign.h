/* Recognising files that are not scores, so that each gets one message. */
#ifndef SOURCE_FOREIGN_H
#define SOURCE_FOREIGN_H

#include "base/text.h"

typedef struct Foreign {
    const char *what; /* "an audio file" */
    const char *help;
} Foreign;

/* From a file's bytes and its decoded text. NULL if it may be a score. */
const Foreign *foreign_format(const char *bytes, size_t size, const Text *text);
/* A guess at another language, for a text that has failed to compile; or NULL. */
const Foreign *foreign_language(const Text *text);

#endif
