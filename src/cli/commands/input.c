#include "cli/commands/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/system/xalloc.h"

enum {
    /* Past the library's limit, which it then reports. */
    MAX_STREAM_BYTES = 128 * 1024 * 1024,
    FIRST_STREAM_BYTES = 64 * 1024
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

static scorec_status read_stream(Input *input, FILE *stream) {
    for (size_t capacity = FIRST_STREAM_BYTES;
         stream && capacity <= MAX_STREAM_BYTES && !feof(stream) && !ferror(stream);
         capacity *= 2) {
        input->bytes = require_memory(realloc(input->bytes, capacity));
        input->size += fread(input->bytes + input->size, 1, capacity - input->size, stream);
    }
    if (!stream || ferror(stream)) {
        report_file_error(input->name, "read", errno);
        return SCOREC_ERROR_FILE;
    }
    return SCOREC_OK;
}

/* It is named as scorec_score_load would name it. */
static scorec_status read_pipe(Input *input, const char *path) {
    if (strcmp(path, "/dev/stdin") == 0) {
        input->name = "<stdin>";
    } else if (strstr(path, "/dev/fd/") == path || strstr(path, "/proc/self/fd/") == path) {
        input->name = "<pipe>";
    }
    FILE *stream = fopen(path, "rb");
    scorec_status status = read_stream(input, stream);
    if (stream) {
        fclose(stream);
    }
    return status;
}

/* A watch opens its file anew each time, whatever kind it is. */
static scorec_status read_unless_file(Input *input, const CommandLine *line, size_t index) {
    const char *text = line->values[FLAG_EVAL], *path = input_path(line, index);
    input->name = text ? "<command line>" : path ? path : "<stdin>";
    if (text) {
        input->bytes = string_format("%s", text);
        input->size = strlen(text);
        return SCOREC_OK;
    }
    if (!path) {
        return read_stream(input, stdin);
    }
    struct stat file;
    bool is_pipe = stat(path, &file) == 0 && (S_ISFIFO(file.st_mode) || S_ISCHR(file.st_mode));
    return is_pipe && !line->values[FLAG_WATCH] ? read_pipe(input, path) : SCOREC_OK;
}

static scorec_status choose_patterns(Input *input, const char *names, scorec_options *options,
                                     scorec_log *log) {
    scorec_score *whole;
    scorec_status status = input_compile(input, NULL, options, &whole, log);
    if (status != SCOREC_OK) {
        return status;
    }
    const scorec_info *info = scorec_score_info(whole);
    bool *is_chosen = require_memory(calloc(info->pattern_count + 1, sizeof *is_chosen));
    status = scorec_score_match_patterns(whole, names, is_chosen, log);
    if (status == SCOREC_OK) {
        input->patterns = require_memory(calloc(info->pattern_count + 1, sizeof *input->patterns));
        for (size_t i = 0; i < info->pattern_count; i++) {
            if (is_chosen[i]) {
                input->patterns[input->pattern_count++] = string_format("%s", info->patterns[i]);
            }
        }
    }
    free(is_chosen);
    scorec_score_free(whole);
    return status;
}

scorec_status input_open(Input *input, const CommandLine *line, size_t index,
                         scorec_options *options, scorec_log *log) {
    const char *names = line->values[FLAG_PATTERN];
    *input = (Input){0};
    scorec_status status = read_unless_file(input, line, index);
    if (status != SCOREC_OK) {
        return status;
    }
    if (!names) {
        input->patterns = require_memory(calloc(1, sizeof *input->patterns));
        input->pattern_count = 1;
        return SCOREC_OK;
    }
    /* Compiling a pattern gives the warnings again, so only a failure is repeated with the log. */
    return choose_patterns(input, names, options, NULL) == SCOREC_OK
               ? SCOREC_OK
               : choose_patterns(input, names, options, log);
}

void input_close(Input *input) {
    for (size_t i = 0; i < input->pattern_count; i++) {
        free(input->patterns[i]);
    }
    free(input->patterns);
    free(input->bytes);
}

scorec_status input_compile(const Input *input, const char *pattern, scorec_options *options,
                            scorec_score **score, scorec_log *log) {
    *score = NULL;
    scorec_status status = scorec_options_set(options, SCOREC_OPTION_PATTERN, pattern, log);
    if (status != SCOREC_OK) {
        return status;
    }
    return input->bytes
               ? scorec_score_compile(input->name, input->bytes, input->size, options, score, log)
               : scorec_score_load(input->name, options, score, log);
}

bool input_has_one_pattern(const Input *input, const char *what) {
    if (input->pattern_count > 1) {
        char *help = string_format("name one, as in --pattern %s", input->patterns[0]);
        report_error(STATUS_USAGE, help, "%s takes one pattern, and %zu are chosen", what,
                     input->pattern_count);
        free(help);
    }
    return input->pattern_count <= 1;
}

ExitStatus input_load(const CommandLine *line, size_t index, scorec_options *options,
                      scorec_score **score) {
    scorec_log *log = require_memory(scorec_log_new());
    Input input;
    *score = NULL;
    scorec_status status = input_open(&input, line, index, options, log);
    if (status == SCOREC_OK) {
        status = input_has_one_pattern(&input, "this")
                     ? input_compile(&input, input.patterns[0], options, score, log)
                     : SCOREC_ERROR_USAGE;
    }
    input_close(&input);
    return report_outcome(status, log);
}
