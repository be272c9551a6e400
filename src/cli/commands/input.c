#include "cli/commands/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/system/xalloc.h"

enum {
    /* Past the library's limit, which it then reports. */
    MAX_STDIN_BYTES = 128 * 1024 * 1024,
    FIRST_STDIN_BYTES = 64 * 1024
};

size_t input_count(const CommandLine *line) {
    return line->values[FLAG_EVAL] ? 1 : line->operand_count;
}

const char *input_path(const CommandLine *line, size_t index) {
    bool is_file = !line->values[FLAG_EVAL] && strcmp(line->operands[index], "-") != 0;
    return is_file ? line->operands[index] : NULL;
}

bool input_check(const CommandLine *line, bool takes_several) {
    size_t count = input_count(line), stdin_count = 0;
    for (size_t i = 0; i < count; i++) {
        stdin_count += !input_path(line, i);
    }
    if (count == 0) {
        report_error(STATUS_USAGE, "name a file, or - for standard input, or give -e 'c d e'",
                     "no score is given");
    } else if (line->values[FLAG_EVAL] && line->operand_count) {
        report_error(STATUS_USAGE,
                     "put the whole score in quotes, as in -e 'c d e', and give no file",
                     "'%s' is given as well as -e", line->operands[0]);
    } else if (count > 1 && !takes_several) {
        report_error(STATUS_USAGE, NULL, "this takes one score, and %zu are given", count);
    } else if (stdin_count > 1) {
        report_error(STATUS_USAGE, NULL, "standard input is given twice");
    } else {
        return true;
    }
    return false;
}

static scorec_status compile_stdin(const scorec_options *options, scorec_score **score,
                                   scorec_log *log) {
    static const char name[] = "<stdin>";
    char *bytes = NULL;
    size_t size = 0;
    for (size_t capacity = FIRST_STDIN_BYTES;
         capacity <= MAX_STDIN_BYTES && !feof(stdin) && !ferror(stdin); capacity *= 2) {
        bytes = require_memory(realloc(bytes, capacity));
        size += fread(bytes + size, 1, capacity - size, stdin);
    }
    scorec_status status = SCOREC_ERROR_FILE;
    if (ferror(stdin)) {
        report_file_error(name, "read", errno);
    } else {
        status = scorec_score_compile(name, bytes, size, options, score, log);
    }
    free(bytes);
    return status;
}

scorec_status input_compile(const CommandLine *line, size_t index, const scorec_options *options,
                            scorec_score **score, scorec_log *log) {
    const char *text = line->values[FLAG_EVAL], *path = input_path(line, index);
    *score = NULL;
    if (text) {
        return scorec_score_compile("<command line>", text, strlen(text), options, score, log);
    }
    return path ? scorec_score_load(path, options, score, log) : compile_stdin(options, score, log);
}

ExitStatus input_load(const CommandLine *line, size_t index, const scorec_options *options,
                      scorec_score **score) {
    scorec_log *log = require_memory(scorec_log_new());
    return report_outcome(input_compile(line, index, options, score, log), log);
}
