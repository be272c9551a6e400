#include "cli/commands/output_paths.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/system/paths.h"
#include "cli/system/xalloc.h"

static const char FOLDER_HELP[] = "give -o a folder, with a slash at the end, as in -o out/";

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

bool output_format_is_audio(const char *format) {
    return strcasecmp(format, "mid") != 0 && strcasecmp(format, "midi") != 0 &&
           strcasecmp(format, "svg") != 0 && strcasecmp(format, "sc") != 0;
}

static bool is_stream(const char *output) {
    return output && strcmp(output, STANDARD_OUTPUT) == 0;
}

const char *output_folder(const CommandLine *line) {
    const char *output = line->values[FLAG_OUTPUT];
    bool is_folder =
        output && !is_stream(output) && (!*path_name(output) || path_is_folder(output));
    return is_folder ? output : NULL;
}

static bool wants_only_stems(const CommandLine *line) {
    return line->values[FLAG_STEMS] && !line->values[FLAG_OUTPUT];
}

/* A score takes its output's name from its file, and a pattern needs only a folder. */
static bool lacks_a_name(const CommandLine *line) {
    const char *folder = output_folder(line);
    bool needs_files = folder ? !line->values[FLAG_PATTERN]
                              : !line->values[FLAG_OUTPUT] && !wants_only_stems(line);
    for (size_t i = 0; needs_files && i < input_count(line); i++) {
        if (!input_path(line, i)) {
            return true;
        }
    }
    return false;
}

bool output_flags_check(const CommandLine *line) {
    const char *output = line->values[FLAG_OUTPUT], *depfile = line->values[FLAG_DEPFILE];
    const char *extension = depfile ? path_extension(depfile) : "";
    if (output && !output_folder(line) && input_count(line) > 1) {
        report_error(STATUS_USAGE, FOLDER_HELP, "%zu scores cannot go into the one file '%s'",
                     input_count(line), output);
    } else if (is_stream(output) && isatty(STDOUT_FILENO)) {
        report_error(STATUS_USAGE, "send it into a pipe or a file, or listen with 'scorec play'",
                     "standard output is a terminal");
    } else if (lacks_a_name(line)) {
        report_error(STATUS_USAGE, "give -o FILE, or listen with 'scorec play'",
                     "a score that is not a file needs a name for its output");
    } else if (depfile && is_stream(output)) {
        report_error(STATUS_USAGE, "give -o a file", "a Make rule cannot name standard output");
    } else if (is_stream(depfile) || (*extension && !output_format_is_audio(extension + 1))) {
        /* As when the file's name is forgotten: `--depfile a.sc b.sc`. */
        report_error(STATUS_USAGE, "give it a file of its own, as in --depfile song.d",
                     "--depfile cannot write its rules to '%s'", depfile);
    } else {
        return true;
    }
    return false;
}

/* After the pattern, or else the input, and beside the input unless -o names a folder. A pattern's
 * name is one word of the language, so it holds no slash or dot. */
static char *name_output(const CommandLine *line, const OutputTask *task) {
    const char *folder = output_folder(line), *input = task->input->name;
    if (line->values[FLAG_OUTPUT] && !folder) {
        return string_format("%s", line->values[FLAG_OUTPUT]);
    }
    const char *start = folder ? path_name(input) : input;
    const char *end = task->pattern ? path_name(input) : path_extension(input);
    char *name =
        string_format("%.*s%s", (int)(end - start), start, task->pattern ? task->pattern : "");
    char *path = output_path_in_folder(line, folder ? folder : "", name);
    free(name);
    return path;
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

static bool spares_inputs(const char *path, const FileIdentity *inputs, const CommandLine *line) {
    FileIdentity output = identify(path, STDOUT_FILENO);
    for (size_t i = 0; output.exists && i < line->operand_count; i++) {
        if (inputs[i].exists && inputs[i].device == output.device &&
            inputs[i].inode == output.inode) {
            report_error(STATUS_USAGE, "give the output another name with -o",
                         "the output '%s' would replace the input '%s'", path, line->operands[i]);
            return false;
        }
    }
    return true;
}

/* The library guards a score's own files. This adds the other scores, and the standard streams. */
static bool all_spare_inputs(const OutputTasks *tasks, const CommandLine *line) {
    FileIdentity *inputs = require_memory(calloc(line->operand_count + 1, sizeof *inputs));
    for (size_t i = 0; i < line->operand_count; i++) {
        inputs[i] = identify(line->operands[i], STDIN_FILENO);
    }
    const char *depfile = line->values[FLAG_DEPFILE];
    bool is_safe = !depfile || spares_inputs(depfile, inputs, line);
    for (size_t i = 0; is_safe && i < tasks->count; i++) {
        is_safe = !tasks->items[i].path || spares_inputs(tasks->items[i].path, inputs, line);
    }
    free(inputs);
    return is_safe;
}

static bool are_distinct(const OutputTasks *tasks) {
    for (size_t i = 0; i < tasks->count; i++) {
        const OutputTask *task = &tasks->items[i];
        for (const OutputTask *other = tasks->items; task->path && other < task; other++) {
            if (other->path && strcmp(task->path, other->path) == 0) {
                report_error(STATUS_USAGE, "render them in separate runs, each with its own -o",
                             "'%s' and '%s' would both be written to '%s'", other->input->name,
                             task->input->name, task->path);
                return false;
            }
        }
    }
    return true;
}

bool output_paths_plan(OutputTasks *tasks, const CommandLine *line) {
    for (size_t i = 0; i < tasks->count && !wants_only_stems(line); i++) {
        OutputTask *task = &tasks->items[i];
        if (task->input->pattern_count > 1 && !output_folder(line)) {
            report_error(STATUS_USAGE, FOLDER_HELP, "%zu patterns need a folder to go into",
                         task->input->pattern_count);
            return false;
        }
        task->path = task->status == SCOREC_OK ? name_output(line, task) : NULL;
    }
    return all_spare_inputs(tasks, line) && are_distinct(tasks);
}
