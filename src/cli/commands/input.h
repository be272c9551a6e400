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
scorec_status input_compile(const CommandLine *line, size_t index, const scorec_options *options,
                            scorec_score **score, scorec_log *log);
/* The same, with the diagnostics printed. */
ExitStatus input_load(const CommandLine *line, size_t index, const scorec_options *options,
                      scorec_score **score);

#endif
