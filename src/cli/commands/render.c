/* The command without a subcommand's name. */
#include <stdlib.h>

#include "cli/command.h"
#include "cli/commands/dry_run.h"
#include "cli/commands/output_paths.h"
#include "cli/system/paths.h"
#include "cli/system/xalloc.h"

static const char HELP[] =
    "scorec song.sc -o song.aiff     render a score; with no -o, song.aiff beside it\n"
    "scorec -e 'c d e:2' -o x.wav    a score on the command line; - reads stdin\n"
    "scorec scores/*.sc -o out/      several scores into a folder\n"
    "scorec song.mid -o song.sc      MIDI to a score; --quantize 16 snaps to a grid\n"
    "scorec play song.sc --watch     listen, and again at each save\n"
    "scorec lint song.sc             only report errors and warnings\n"
    "scorec events song.sc           list the notes\n"
    "scorec info song.sc             its length, loop, voices and patterns\n"
    "scorec instruments [NAME]       list the built-in instruments, or print one\n"
    "scorec check scores/            regression test against snapshots\n"
    "scorec diff old.aiff song.sc    compare two scores or audio files\n"
    "  -o FILE, --format NAME  aiff wav flac ogg opus mp3 caf w64 rf64 au raw, mid,\n"
    "                          svg (a picture); -o - is standard output, as WAV\n"
    "  --quality 0..10         of ogg, opus and mp3\n"
    "  --rate HZ, --channels 1|2, --bits 8|16|24|32|float, --seed N,\n"
    "  --peaks limit|clip|normalize, --loudness -16    override the master block\n"
    "  --soundfont FILE        play the instruments from an SF2 or SF3 font\n"
    "  --from 5, --to 8        bars, inclusive, or times such as 1.5s\n"
    "  --solo a,b, --mute a    choose voices; --stems DIR writes a file for each\n"
    "  --pattern 'sfx_*,jump'  a file for each of these patterns, played alone\n"
    "  --depfile FILE, -j N    write a Make rule; threads, by default all cores\n"
    "  --strict, --json        warnings are errors; diagnostics as JSON Lines\n"
    "  -q, --color WHEN        no summary or progress; auto, always or never\n"
    "See also 'scorec COMMAND --help', 'scorec --version' and 'man scorec'.\n";

typedef struct RenderJob {
    const CommandLine *line;
    scorec_options *options;
    OutputTasks tasks; /* with --stems, the mix and then its stems */
} RenderJob;

/* ---- Stems ---- */

static ExitStatus write_stems(RenderJob *job, const char *folder) {
    OutputTask mix = job->tasks.items[0];
    const scorec_info *info = scorec_score_info(mix.score);
    scorec_options_set(job->options, SCOREC_OPTION_FORMAT, job->line->values[FLAG_FORMAT], NULL);
    ExitStatus status = dry_run(mix.score, job->options);
    if (status != STATUS_SUCCESS) {
        return status;
    }
    for (size_t i = 0; i < info->voice_count; i++) {
        if (scorec_score_has_stem(mix.score, i, job->options)) {
            OutputTask *task = tasks_add(&job->tasks, mix.input, mix.pattern);
            task->score = mix.score;
            task->stem = info->voices[i];
            task->path = output_path_in_folder(job->line, folder, task->stem);
        }
    }
    if (job->line->values[FLAG_LOUDNESS] && !mix.path) {
        report_diagnostic(
            stderr, &(scorec_diagnostic){
                        .severity = SCOREC_SEVERITY_NOTE,
                        .message = "--loudness is for the mix, and leaves the stems as they are"});
    }
    return job->tasks.count > 1
               ? batch_run(&job->tasks, 1, job->line)
               : report_error(STATUS_USAGE, NULL, "there is no voice left to make a stem of");
}

static bool is_a_stem(const RenderJob *job, const OutputTask *mix, const char *folder) {
    const scorec_info *info = scorec_score_info(mix->score);
    bool is_found = false;
    for (size_t i = 0; i < info->voice_count && !is_found; i++) {
        char *stem = output_path_in_folder(job->line, folder, info->voices[i]);
        is_found = path_is_same_entry(mix->path, stem);
        free(stem);
    }
    return is_found;
}

static ExitStatus write_mix_and_stems(RenderJob *job, const char *folder) {
    const OutputTask *mix = job->tasks.items;
    if (mix->path && is_a_stem(job, mix, folder)) {
        return report_error(STATUS_USAGE, "give the mix another name with -o",
                            "the mix and a stem would both be written to '%s'", mix->path);
    }
    ExitStatus status = mix->path ? batch_run(&job->tasks, 0, job->line) : STATUS_SUCCESS;
    return status == STATUS_SUCCESS ? write_stems(job, folder) : status;
}

/* ---- All outputs ---- */

static ExitStatus write_depfile(const OutputTasks *tasks, const char *path) {
    scorec_target *targets = require_memory(calloc(tasks->count, sizeof *targets));
    size_t count = 0;
    for (size_t i = 0; i < tasks->count; i++) {
        if (tasks->items[i].path) {
            targets[count++] = (scorec_target){tasks->items[i].path, tasks->items[i].score};
        }
    }
    scorec_log *log = require_memory(scorec_log_new());
    scorec_status status = scorec_depfile_write(path, targets, count, log);
    free(targets);
    return report_outcome(status, log);
}

/* Makes the folder of -o, if it is one, and that for the stems. If the writing is refused, they are
 * removed again. */
static ExitStatus write_into_folders(RenderJob *job) {
    const char *folder = output_folder(job->line), *stem_folder = job->line->values[FLAG_STEMS];
    const char *folders[] = {folder ? folder : "", stem_folder ? stem_folder : ""};
    size_t made_counts[] = {0, 0};
    ExitStatus status = path_make_folder(folders[0], &made_counts[0]);
    if (status == STATUS_SUCCESS) {
        status = path_make_folder(folders[1], &made_counts[1]);
    }
    if (status == STATUS_SUCCESS) {
        status = stem_folder ? write_mix_and_stems(job, stem_folder)
                             : batch_run(&job->tasks, 0, job->line);
    }
    if (status != STATUS_SUCCESS) {
        path_unmake_folder(folders[1], made_counts[1]);
        path_unmake_folder(folders[0], made_counts[0]);
    }
    return status;
}

/* An input that cannot be opened keeps its place, as a task that has failed. */
static void add_input(RenderJob *job, Input *input, size_t index) {
    OutputTask *first = tasks_add(&job->tasks, input, NULL);
    first->status = input_open(input, job->line, index, job->options, first->log);
    first->pattern = input->pattern_count ? input->patterns[0] : NULL;
    for (size_t i = 1; i < input->pattern_count; i++) {
        tasks_add(&job->tasks, input, input->patterns[i]);
    }
}

static ExitStatus render_inputs(RenderJob *job, Input *inputs) {
    const CommandLine *line = job->line;
    for (size_t i = 0; i < input_count(line); i++) {
        add_input(job, &inputs[i], i);
    }
    if ((line->values[FLAG_STEMS] && !input_has_one_pattern(inputs, "--stems")) ||
        !output_paths_plan(&job->tasks, line)) {
        return STATUS_USAGE;
    }
    /* A lone score's warnings are shown before it is rendered. */
    ExitStatus status =
        job->tasks.count == 1 ? task_compile(job->tasks.items, line, job->options) : STATUS_SUCCESS;
    if (status == STATUS_SUCCESS) {
        status = write_into_folders(job);
    }
    const char *depfile = line->values[FLAG_DEPFILE];
    return status == STATUS_SUCCESS && depfile ? write_depfile(&job->tasks, depfile) : status;
}

static ExitStatus run(const CommandLine *line, scorec_options *options) {
    const char *format = line->values[FLAG_FORMAT];
    if (!input_check(line, !line->values[FLAG_STEMS])) {
        return STATUS_USAGE;
    }
    if (line->values[FLAG_STEMS] && format && !output_format_is_audio(format)) {
        return report_error(STATUS_USAGE, "choose voices for other formats with --solo",
                            "stems must be audio, and %s is not", format);
    }
    if (!output_flags_check(line)) {
        return STATUS_USAGE;
    }
    RenderJob job = {.line = line, .options = options};
    Input *inputs = require_memory(calloc(input_count(line), sizeof *inputs));
    ExitStatus status = render_inputs(&job, inputs);
    tasks_free(&job.tasks);
    for (size_t i = 0; i < input_count(line); i++) {
        input_close(&inputs[i]);
    }
    free(inputs);
    return status;
}

const Command RENDER_COMMAND = {"", HELP,
                                INPUT_FLAGS | SELECTION_FLAGS | FLAG_BIT(FLAG_OUTPUT) |
                                    FLAG_BIT(FLAG_FORMAT) | FLAG_BIT(FLAG_STEMS) |
                                    FLAG_BIT(FLAG_QUALITY) | FLAG_BIT(FLAG_PATTERN) |
                                    FLAG_BIT(FLAG_DEPFILE) | FLAG_BIT(FLAG_JOBS),
                                run};
