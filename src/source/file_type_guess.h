/* Recognising files that are not scores, so that each gets one message. */
#ifndef SOURCE_FILE_TYPE_GUESS_H
#define SOURCE_FILE_TYPE_GUESS_H

#include "base/text.h"

typedef struct FileType {
    const char *what; /* "an audio file" */
    const char *help;
} FileType;

/* From a file's bytes and its decoded text. NULL if it may be a score. */
const FileType *file_type_by_magic(const char *bytes, size_t size, const Text *text);
/* A guess at another language, for a text that has failed to compile; or NULL. */
const FileType *file_type_by_language(const Text *text);

#endif
