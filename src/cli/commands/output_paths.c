#include "cli/commands/output_paths.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/commands/input.h"
#include "cli/system/paths.h"
#include "cli/system/xalloc.h"

char *output_path_in_folder(const CommandLine *line, const char *folder, const char *name) {
    const char *format = line->values[FLAG_FORMAT];
    char *file = string_format("%s.%s", name, format ? format : "aiff");
    for (char *letter = file + strlen(name); *letter; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    char *path = path_join(folder, file);
    free(file);
    return path;
}

const char *output_format(const CommandLine *line, const char *path) {
    const char *extension = path_extension(path);
    if (line->values[FLAG_FORMAT]) {
        return line->values[FLAG_FORMAT];
    }
    return strcmp(path, STANDARD_OUTPUT) == 0 ? "wav" : extension + (*extension == '.');
}

/* Beside the input if `folder` is NULL. */
static char *name_after_input(const CommandLine *line, const char *input, const char *folder) {
    const char *start = folder ? path_name(input) : input;
    char *name = string_format("%.*s", (int)(path_extension(input) - start), start);
    char *path = output_path_in_folder(line, folder ? folder : "", name);
    free(name);
    return path;
}

static bool name_outputs(OutputPaths *outputs, const CommandLine *line) {
    const char *output = line->values[FLAG_OUTPUT];
    bool is_stream = output && strcmp(output, STANDARD_OUTPUT) == 0;
    if (output && !is_stream && (!*path_name(output) || path_is_folder(output))) {
        outputs->folder = output;
    } else if (output && outputs->count > 1) {
        report_error(STATUS_USAGE, "give -o a folder, with a slash at the end, as in -o out/",
                     "%zu scores cannot go into the one file '%s'", outputs->count, output);
        return false;
    } else if (is_stream && isatty(STDOUT_FILENO)) {
        report_error(STATUS_USAGE, "send it into a pipe or a file, or listen with 'scorec play'",
                     "standard output is a terminal");
        return false;
    } else if (output) {
        outputs->paths[0] = string_format("%s", output);
        return true;
    }
    for (size_t i = 0; i < outputs->count; i++) {
        const char *input = input_path(line, i);
        if (!input) {
            report_error(STATUS_USAGE, "give -o FILE, or listen with 'scorec play'",
                         "a score that is not a file needs a name for its output");
            return false;
        }
        outputs->paths[i] = name_after_input(line, input, outputs->folder);
    }
    return true;
}

/* A regular file, whatever name it goes by. */
typedef struct FileIdentity {
    bool exists;
    dev_t device;
    ino_t inode;
} FileIdentity;

static FileIdentity identify(const char *path, int standard_descriptor) {
    struct stat file;
    bool is_standard = !path || strcmp(path, "-") == 0;
    if ((is_standard ? fstat(standard_descriptor, &file) : stat(path, &file)) != 0) {
        return (FileIdentity){.exists = false};
    }
    return (FileIdentity){S_ISREG(file.st_mode), file.st_dev, file.st_ino};
}

/* The library guards a score's own files. This adds the other scores, and the standard streams. */
static bool spares_inputs(const OutputPaths *outputs, const CommandLine *line) {
    FileIdentity *inputs = require_memory(calloc(outputs->count, sizeof *inputs));
    for (size_t i = 0; i < line->operand_count; i++) {
        inputs[i] = identify(line->operands[i], STDIN_FILENO);
    }
    bool is_safe = true;
    for (size_t i = 0; is_safe && i < outputs->count; i++) {
        FileIdentity output = identify(outputs->paths[i], STDOUT_FILENO);
        for (size_t j = 0; is_safe && output.exists && j < line->operand_count; j++) {
            if (inputs[j].exists && inputs[j].device == output.device &&
                inputs[j].inode == output.inode) {
                report_error(STATUS_USAGE, "give the output another name with -o",
                             "the output '%s' would replace the input '%s'", outputs->paths[i],
                             line->operands[j]);
                is_safe = false;
            }
        }
    }
    free(inputs);
    return is_safe;
}

static bool are_distinct(const OutputPaths *outputs, const CommandLine *line) {
    for (size_t i = 0; i < outputs->count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (strcmp(outputs->paths[i], outputs->paths[j]) == 0) {
                report_error(STATUS_USAGE, "render them in separate runs, each with its own -o",
                             "'%s' and '%s' would both be written to '%s'", line->operands[j],
                             line->operands[i], outputs->paths[i]);
                return false;
            }
        }
    }
    return true;
}

bool output_paths_plan(OutputPaths *outputs, const CommandLine *line) {
    *outputs = (OutputPaths){.count = input_count(line)};
    if (line->values[FLAG_STEMS] && !line->values[FLAG_OUTPUT]) {
        return true;
    }
    outputs->paths = require_memory(calloc(outputs->count, sizeof *outputs->paths));
    return name_outputs(outputs, line) && spares_inputs(outputs, line) &&
           are_distinct(outputs, line);
}

void output_paths_free(OutputPaths *outputs) {
    for (size_t i = 0; outputs->paths && i < outputs->count; i++) {
        free(outputs->paths[i]);
    }
    free(outputs->paths);
}
