/* The scores that a command is given: files, `-` for standard input, or the text after -e. */
#ifndef CLI_COMMANDS_INPUT_H
#define CLI_COMMANDS_INPUT_H

#include "cli/command_line.h"
#include "cli/terminal/diagnostics.h"

/* The flags of every command that compiles scores as given. */
#define INPUT_FLAGS                                                                                \
    (FLAG_BIT(FLAG_EVAL) | FLAG_BIT(FLAG_QUANTIZE) | FLAG_BIT(FLAG_STRICT) | FLAG_BIT(FLAG_JSON) | \
     FLAG_BIT(FLAG_SOUNDFONT) | MASTER_FLAGS)

/* False, with the reason printed, if there is none, or more than one without `takes_several`. */
bool input_check(const CommandLine *line, bool takes_several);
size_t input_count(const CommandLine *line);
/* NULL for standard input and -e. */
const char *input_path(const CommandLine *line, size_t index);

/* A score that can be compiled any number of times, on any thread. */
typedef struct Input {
    const char *name;
    char *bytes; /* of -e, or of a stream, which can be read only once; NULL for a file */
    size_t size;
    char **patterns; /* those that --pattern chooses; without that flag, one NULL for the whole */
    size_t pattern_count;
} Input;

/* It adds to the log only if it fails. Either way input_close must follow. */
scorec_status input_open(Input *input, const CommandLine *line, size_t index,
                         scorec_options *options, scorec_log *log);
void input_close(Input *input);
/* `pattern` is one of the input's. */
scorec_status input_compile(const Input *input, const char *pattern, scorec_options *options,
                            scorec_score **score, scorec_log *log);
/* False, with the reason printed, if several patterns are chosen for `what`. */
bool input_has_one_pattern(const Input *input, const char *what);

/* All of those, for the whole or one pattern, with the diagnostics printed. */
ExitStatus input_load(const CommandLine *line, size_t index, scorec_options *options,
                      scorec_score **score);

#endif
