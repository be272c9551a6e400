/* The command without a subcommand's name. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/commands/dry_run.h"
#include "cli/commands/input.h"
#include "cli/commands/output_paths.h"
#include "cli/system/paths.h"
#include "cli/system/signals.h"
#include "cli/system/xalloc.h"
#include "cli/terminal/escape.h"
#include "cli/terminal/progress_bar.h"

static const char HELP[] =
    "scorec song.sc -o song.aiff     render a score; with no -o, song.aiff beside it\n"
    "scorec -e 'c d e:2' -o x.wav    a score on the command line; - reads stdin\n"
    "scorec scores/*.sc -o out/      several scores into a folder\n"
    "scorec song.mid -o song.sc      MIDI to a score; --quantize 16 snaps to a grid\n"
    "scorec play song.sc --watch     listen, and again at each save\n"
    "scorec lint song.sc             only report errors and warnings\n"
    "scorec events song.sc           list the notes\n"
    "scorec instruments [NAME]       list the built-in instruments, or print one\n"
    "scorec check scores/            regression test against snapshots\n"
    "scorec diff old.aiff song.sc    compare two scores or audio files\n"
    "\n"
    "  -o FILE, --format NAME  aiff wav flac ogg opus mp3 caf w64 rf64 au raw, mid,\n"
    "                          svg (a picture); -o - is standard output, as WAV\n"
    "  --quality 0..10         of ogg, opus and mp3\n"
    "  --rate HZ, --channels 1|2, --bits 8|16|24|32|float, --seed N,\n"
    "  --peaks limit|clip|normalize        override the score's master block\n"
    "  --soundfont FILE        play the instruments from an SF2 or SF3 font\n"
    "  --from 5, --to 8        bars, inclusive, or times such as 1.5s\n"
    "  --solo a,b, --mute a    choose voices\n"
    "  --stems DIR             a file for each voice\n"
    "  -j N                    threads; by default, the cores available\n"
    "  --strict, --json        warnings are errors; diagnostics as JSON Lines\n"
    "  -q, --color WHEN        no summary or progress; auto, always or never\n"
    "See also 'scorec COMMAND --help', 'scorec --version' and 'man scorec'.\n";

typedef struct RenderJob {
    const CommandLine *line;
    scorec_options *options;
    scorec_score *score;
    double start_seconds; /* of the work on the current file */
} RenderJob;

static bool is_audio(const char *format) {
    return strcasecmp(format, "mid") != 0 && strcasecmp(format, "midi") != 0 &&
           strcasecmp(format, "svg") != 0 && strcasecmp(format, "sc") != 0;
}

static void print_summary(const RenderJob *job, const char *path, int64_t frames) {
    const scorec_info *info = scorec_score_info(job->score);
    fputs("wrote ", stderr);
    escape_printable(stderr, strcmp(path, STANDARD_OUTPUT) == 0 ? "standard output" : path);
    fprintf(stderr, ": %.2f s", (double)frames / info->rate_hz);
    if (is_audio(output_format(job->line, path))) {
        fprintf(stderr, ", %u Hz %s", info->rate_hz, info->channels == 1 ? "mono" : "stereo");
        if (info->loop_end_frame && frames == info->frames) {
            fprintf(stderr, ", loop from frame %" PRId64 " to %" PRId64, info->loop_start_frame,
                    info->loop_end_frame);
        }
    }
    fprintf(stderr, ", in %.0f ms\n", 1000 * (monotonic_seconds() - job->start_seconds));
}

static ExitStatus write_output(RenderJob *job, const char *path) {
    const scorec_score *score = job->score;
    scorec_options *options = job->options;
    scorec_log *log = require_memory(scorec_log_new());
    bool is_stream = strcmp(path, STANDARD_OUTPUT) == 0;
    ProgressBar bar;
    progress_begin(&bar, is_stream ? "/dev/stdout" : path);
    scorec_options_set_progress(options, progress_update, &bar);
    int64_t frames;
    scorec_status status = is_stream
                               ? scorec_score_stream(score, STDOUT_FILENO, options, &frames, log)
                               : scorec_score_write(score, path, options, &frames, log);
    scorec_options_set_progress(options, NULL, NULL);
    progress_end(&bar);
    signals_end_if_pipe_closed(log);
    ExitStatus outcome = report_outcome(status, log);
    if (outcome == STATUS_SUCCESS && bar.is_wanted) {
        print_summary(job, path, frames);
    }
    job->start_seconds = monotonic_seconds();
    return outcome;
}

static ExitStatus set_option(scorec_options *options, scorec_option option, const char *value) {
    scorec_log *log = require_memory(scorec_log_new());
    return report_outcome(scorec_options_set(options, option, value, log), log);
}

static ExitStatus write_stem(RenderJob *job, const char *folder, const char *voice) {
    ExitStatus status = set_option(job->options, SCOREC_OPTION_STEM, voice);
    if (status == STATUS_SUCCESS) {
        char *path = output_path_in_folder(job->line, folder, voice);
        status = write_output(job, path);
        free(path);
    }
    return status;
}

static ExitStatus write_stems(RenderJob *job, const char *folder) {
    const scorec_info *info = scorec_score_info(job->score);
    ExitStatus status =
        set_option(job->options, SCOREC_OPTION_FORMAT, job->line->values[FLAG_FORMAT]);
    if (status == STATUS_SUCCESS) {
        status = dry_run(job->score, job->options);
    }
    size_t stem_count = 0;
    for (size_t i = 0; i < info->voice_count && status == STATUS_SUCCESS; i++) {
        if (scorec_score_has_stem(job->score, i, job->options)) {
            status = write_stem(job, folder, info->voices[i]);
            stem_count++;
        }
    }
    if (status == STATUS_SUCCESS && stem_count == 0) {
        return report_error(STATUS_USAGE, NULL, "there is no voice left to make a stem of");
    }
    return status;
}

static bool is_a_stem(const RenderJob *job, const char *path, const char *folder) {
    const scorec_info *info = scorec_score_info(job->score);
    bool is_found = false;
    for (size_t i = 0; i < info->voice_count && !is_found; i++) {
        char *stem = output_path_in_folder(job->line, folder, info->voices[i]);
        is_found = path_is_same_entry(path, stem);
        free(stem);
    }
    return is_found;
}

static ExitStatus write_outputs(RenderJob *job, const char *path) {
    const char *stem_folder = job->line->values[FLAG_STEMS];
    if (path && stem_folder && is_a_stem(job, path, stem_folder)) {
        return report_error(STATUS_USAGE, "give the mix another name with -o",
                            "the mix and a stem would both be written to '%s'", path);
    }
    ExitStatus status = path ? write_output(job, path) : STATUS_SUCCESS;
    return status == STATUS_SUCCESS && stem_folder ? write_stems(job, stem_folder) : status;
}

/* Makes the folder for the mix, if it has one, and that for the stems. If the writing is refused,
 * they are removed again. */
static ExitStatus write_into_folders(RenderJob *job, const char *path, const char *folder) {
    const char *stem_folder = job->line->values[FLAG_STEMS];
    const char *folders[] = {folder ? folder : "", stem_folder ? stem_folder : ""};
    size_t made_counts[] = {0, 0};
    ExitStatus status = path_make_folder(folders[0], &made_counts[0]);
    if (status == STATUS_SUCCESS) {
        status = path_make_folder(folders[1], &made_counts[1]);
    }
    if (status == STATUS_SUCCESS) {
        status = write_outputs(job, path);
    }
    if (status != STATUS_SUCCESS) {
        path_unmake_folder(folders[1], made_counts[1]);
        path_unmake_folder(folders[0], made_counts[0]);
    }
    return status;
}

static ExitStatus render_input(const CommandLine *line, scorec_options *options,
                               const OutputPaths *outputs, size_t index) {
    RenderJob job = {line, options, NULL, monotonic_seconds()};
    const char *path = outputs->paths ? outputs->paths[index] : NULL;
    if (path) {
        /* The format may set the rate. If it is unknown, the writer says so. */
        scorec_options_set(options, SCOREC_OPTION_FORMAT, output_format(line, path), NULL);
    }
    ExitStatus status = input_load(line, index, options, &job.score);
    if (status == STATUS_SUCCESS) {
        status = write_into_folders(&job, path, outputs->folder);
    }
    scorec_score_free(job.score);
    return status;
}

static ExitStatus run(const CommandLine *line, scorec_options *options) {
    const char *format = line->values[FLAG_FORMAT];
    if (!input_check(line, !line->values[FLAG_STEMS])) {
        return STATUS_USAGE;
    }
    if (line->values[FLAG_STEMS] && format && !is_audio(format)) {
        return report_error(STATUS_USAGE, "choose voices for other formats with --solo",
                            "stems must be audio, and %s is not", format);
    }
    OutputPaths outputs;
    bool is_planned = output_paths_plan(&outputs, line);
    ExitStatus status = is_planned ? STATUS_SUCCESS : STATUS_USAGE;
    for (size_t i = 0; is_planned && i < outputs.count; i++) {
        status = status_worse(status, render_input(line, options, &outputs, i));
    }
    output_paths_free(&outputs);
    return status;
}

const Command RENDER_COMMAND = {"", HELP,
                                INPUT_FLAGS | SELECTION_FLAGS | FLAG_BIT(FLAG_OUTPUT) |
                                    FLAG_BIT(FLAG_FORMAT) | FLAG_BIT(FLAG_STEMS) |
                                    FLAG_BIT(FLAG_QUALITY) | FLAG_BIT(FLAG_JOBS),
                                run};
