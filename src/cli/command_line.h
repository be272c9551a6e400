/* The command line, taken apart. */
#ifndef CLI_COMMAND_LINE_H
#define CLI_COMMAND_LINE_H

#include "scorec.h"

typedef enum Flag {
    FLAG_OUTPUT,
    FLAG_EVAL,
    FLAG_FORMAT,
    FLAG_QUALITY,
    FLAG_RATE,
    FLAG_CHANNELS,
    FLAG_BITS,
    FLAG_PEAKS,
    FLAG_LOUDNESS,
    FLAG_SEED,
    FLAG_QUANTIZE,
    FLAG_SOUNDFONT,
    FLAG_PATTERN,
    FLAG_FROM,
    FLAG_TO,
    FLAG_SOLO,
    FLAG_MUTE,
    FLAG_STEMS,
    FLAG_DEPFILE,
    FLAG_JOBS,
    FLAG_STRICT,
    FLAG_WATCH,
    FLAG_LOOP,
    FLAG_UPDATE,
    FLAG_JUNIT,
    FLAG_ARTIFACTS,
    FLAG_TOLERANCE,
    FLAG_JSON,
    FLAG_COLOR,
    FLAG_QUIET,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT
} Flag;

typedef uint64_t FlagSet;
#define FLAG_BIT(flag) ((FlagSet)1 << (flag))
#define MASTER_FLAGS                                                                               \
    (FLAG_BIT(FLAG_RATE) | FLAG_BIT(FLAG_CHANNELS) | FLAG_BIT(FLAG_BITS) | FLAG_BIT(FLAG_PEAKS) |  \
     FLAG_BIT(FLAG_LOUDNESS) | FLAG_BIT(FLAG_SEED))
#define SELECTION_FLAGS                                                                            \
    (FLAG_BIT(FLAG_FROM) | FLAG_BIT(FLAG_TO) | FLAG_BIT(FLAG_SOLO) | FLAG_BIT(FLAG_MUTE))
/* Every command takes these. */
#define COMMON_FLAGS                                                                               \
    (FLAG_BIT(FLAG_COLOR) | FLAG_BIT(FLAG_QUIET) | FLAG_BIT(FLAG_HELP) | FLAG_BIT(FLAG_VERSION))

typedef struct CommandLine {
    char *values[FLAG_COUNT]; /* NULL if not given; "on" for a flag that takes no value */
    char **operands;          /* what follows the command's name, flags aside */
    size_t operand_count;
} CommandLine;

/* False, with the reason printed, on wrong usage. Either way command_line_free must follow. It
 * reorders `words`, which the result points into. */
bool command_line_parse(CommandLine *line, int count, char **words);
void command_line_free(CommandLine *line);
/* False, with the reason printed, if a flag outside `allowed` was given. */
bool command_line_fits_command(const CommandLine *line, const char *command, FlagSet allowed);

/* New library options from the flags. NULL, with the reason printed, if a value is wrong. */
scorec_options *command_line_options(const CommandLine *line);
/* The value of -j, or else the cores available to the process. */
uint32_t command_line_threads(const CommandLine *line);

#endif
