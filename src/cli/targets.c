#include "cli/targets.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/input.h"
#include "cli/memory.h"
#include "cli/paths.h"

char *target_in_folder(const Arguments *arguments, const char *folder, const char *name) {
    const char *format = arguments->values[FLAG_FORMAT];
    char *file = string_format("%s.%s", name, format ? format : "aiff");
    for (char *letter = file + strlen(name); *letter; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    char *path = path_join(folder, file);
    free(file);
    return path;
}

const char *target_format(const Arguments *arguments, const char *path) {
    const char *extension = path_extension(path);
    if (arguments->values[FLAG_FORMAT]) {
        return arguments->values[FLAG_FORMAT];
    }
    return strcmp(path, STANDARD_OUTPUT) == 0 ? "wav" : extension + (*extension == '.');
}

/* Beside the input if `folder` is NULL. */
static char *name_after_input(const Arguments *arguments, const char *input, const char *folder) {
    const char *start = folder ? path_name(input) : input;
    char *name = string_format("%.*s", (int)(path_extension(input) - start), start);
    char *path = target_in_folder(arguments, folder ? folder : "", name);
    free(name);
    return path;
}

static bool name_targets(Targets *targets, const Arguments *arguments) {
    const char *output = arguments->values[FLAG_OUTPUT];
    bool is_stream = output && strcmp(output, STANDARD_OUTPUT) == 0;
    if (output && !is_stream && (!*path_name(output) || path_is_folder(output))) {
        targets->folder = output;
    } else if (output && targets->count > 1) {
        report_error(STATUS_USAGE, "give -o a folder, with a slash at the end, as in -o out/",
                     "%zu scores cannot go into the one file '%s'", targets->count, output);
        return false;
    } else if (is_stream && isatty(STDOUT_FILENO)) {
        report_error(STATUS_USAGE, "send it into a pipe or a file, or listen with 'scorec play'",
                     "standard output is a terminal");
        return false;
    } else if (output) {
        targets->paths[0] = string_format("%s", output);
        return true;
    }
    for (size_t i = 0; i < targets->count; i++) {
        const char *input = input_path(arguments, i);
        if (!input) {
            report_error(STATUS_USAGE, "give -o FILE, or listen with 'scorec play'",
                         "a score that is not a file needs a name for its output");
            return false;
        }
        targets->paths[i] = name_after_input(arguments, input, targets->folder);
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
static bool spares_inputs(const Targets *targets, const Arguments *arguments) {
    FileIdentity *inputs = require_memory(calloc(targets->count, sizeof *inputs));
    for (size_t i = 0; i < arguments->operand_count; i++) {
        inputs[i] = identify(arguments->operands[i], STDIN_FILENO);
    }
    bool is_safe = true;
    for (size_t i = 0; is_safe && i < targets->count; i++) {
        FileIdentity output = identify(targets->paths[i], STDOUT_FILENO);
        for (size_t j = 0; is_safe && output.exists && j < arguments->operand_count; j++) {
            if (inputs[j].exists && inputs[j].device == output.device &&
                inputs[j].inode == output.inode) {
                report_error(STATUS_USAGE, "give the output another name with -o",
                             "the output '%s' would replace the input '%s'", targets->paths[i],
                             arguments->operands[j]);
                is_safe = false;
            }
        }
    }
    free(inputs);
    return is_safe;
}

static bool are_distinct(const Targets *targets, const Arguments *arguments) {
    for (size_t i = 0; i < targets->count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (strcmp(targets->paths[i], targets->paths[j]) == 0) {
                report_error(STATUS_USAGE, "render them in separate runs, each with its own -o",
                             "'%s' and '%s' would both be written to '%s'", arguments->operands[j],
                             arguments->operands[i], targets->paths[i]);
                return false;
            }
        }
    }
    return true;
}

bool targets_plan(Targets *targets, const Arguments *arguments) {
    *targets = (Targets){.count = input_count(arguments)};
    if (arguments->values[FLAG_STEMS] && !arguments->values[FLAG_OUTPUT]) {
        return true;
    }
    targets->paths = require_memory(calloc(targets->count, sizeof *targets->paths));
    return name_targets(targets, arguments) && spares_inputs(targets, arguments) &&
           are_distinct(targets, arguments);
}

void targets_free(Targets *targets) {
    for (size_t i = 0; targets->paths && i < targets->count; i++) {
        free(targets->paths[i]);
    }
    free(targets->paths);
}
