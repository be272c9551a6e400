/* Printing text that came from the user: a path, say, may hold any bytes. */
#ifndef CLI_TERMINAL_ESCAPE_H
#define CLI_TERMINAL_ESCAPE_H

#include <stdio.h>

/* Valid UTF-8 on one line: controls and invalid bytes become U+FFFD. */
void escape_printable(FILE *stream, const char *text);
/* A JSON string with its quotes, or `null` for NULL. */
void escape_json(FILE *stream, const char *text);

#endif
