#include "compile/compile.h"

#include "compile/assemble.h"
#include "compile/speller.h"
#include "score/extent.h"

enum {
    DEFAULT_RATE_HZ = 44100
};

static const double MIN_ECHO_SECONDS = 0.001, MAX_ECHO_SECONDS = 60;

static double echo_seconds(const MasterDraft *draft, const Timeline *timeline, Reporter *reporter) {
    double seconds = fraction_to_double(draft->echo_time.amount);
    if (draft->echo_time.kind == LENGTH_WHOLES) {
        seconds = seconds * 240 / timeline->tempos[0].quarters_per_minute;
    }
    double allowed = seconds < MIN_ECHO_SECONDS   ? MIN_ECHO_SECONDS
                     : seconds > MAX_ECHO_SECONDS ? MAX_ECHO_SECONDS
                                                  : seconds;
    if (allowed != seconds && draft->echo_span.start) {
        report_help(reporter_error(reporter, draft->echo_span, "this echo time is out of range"),
                    "it must come to between 1ms and 60s");
    }
    return allowed;
}

/* The channel count may be left at 0, for the notes to decide. */
static Master override_master(Master master, const MasterOverrides *overrides) {
    master.rate_hz = overrides->rate_hz           ? overrides->rate_hz
                     : master.rate_hz             ? master.rate_hz
                     : overrides->default_rate_hz ? overrides->default_rate_hz
                                                  : DEFAULT_RATE_HZ;
    master.channels = overrides->channels ? overrides->channels : master.channels;
    master.depth = overrides->has_depth ? overrides->depth : master.depth;
    master.peaks = overrides->has_peaks ? overrides->peaks : master.peaks;
    master.seed = overrides->has_seed ? overrides->seed : master.seed;
    return master;
}

/* Lays the program out in time. False if it cannot be played. */
static bool plan(Speller *speller, TimeMap *map, Score *score) {
    const Program *program = &speller->program;
    Arena *arena = arena_new_child(speller->arena);
    Layout layout;
    if (!layout_make(arena, program, speller->reporter, &layout)) {
        return false;
    }
    *map = time_map_make(speller->arena, speller->lasting, &layout, speller->reporter,
                         program->has_gaps);
    arena_free(arena);
    score->timeline = map->timeline;
    score->length = layout.length;
    score->master = override_master(program->master.master, &speller->request->overrides);
    score->master.echo.delay_seconds =
        echo_seconds(&program->master, &map->timeline, speller->reporter);
    if (timeline_frame(&map->timeline, layout.length, score->master.rate_hz) >
        (Frame)SCORE_MAX_SECONDS * score->master.rate_hz) {
        reporter_error(
            speller->reporter, layout.last_note,
            "the music ends here after %s hours, past the limit of 24 hours",
            decimal_short(timeline_seconds(&map->timeline, layout.length) / 3600, 2).digits);
        return false;
    }
    return true;
}

static bool check_loop_and_crowd(Performer *performer, Score *score) {
    score->has_loop = performer->loop_at.start != 0;
    score->loop_start = score->has_loop ? performer->loop_start : FRACTION_ZERO;
    Frame start = performer_frame(performer, score->loop_start);
    Frame frames = score->has_loop ? performer_frame(performer, score->length) - start : 0;
    if (score->has_loop && frames == 0 && !performer->map->is_doubtful) {
        report_help(reporter_error(performer->reporter, performer->loop_at, "this loop is empty"),
                    "'loop' goes before the music that is to go round, which runs to the end");
    }
    return crowd_check(performer, start, frames);
}

static void finish(const Speller *speller, Performer *performer, Score *score) {
    assemble_events(performer, score);
    score->title = speller->program.tags.title;
    score->composer = speller->program.tags.composer;
    score->comment = speller->program.tags.comment;
    score->files = speller->files.items;
    score->file_count = speller->files.count;
    if (!score->master.channels) {
        score->master.channels = performer->is_stereo ? 2 : 1;
    }
    score->extent = extent_of_score(score);
    if (score->extent.frames > (Frame)SCORE_MAX_SECONDS * score->master.rate_hz) {
        Offset start = speller->sources->all.items[0]->start;
        reporter_error(
            speller->reporter, (Span){start, start},
            "with what rings on after the music, the audio passes the limit of 24 hours");
    }
}

static void run_passes(Speller *speller, Score *score) {
    TimeMap map;
    if (!speller_run(speller) || !plan(speller, &map, score)) {
        return;
    }
    Performer *performer = ARENA_NEW(speller->arena, Performer);
    *performer = (Performer){.arena = speller->arena,
                             .lasting = speller->lasting,
                             .reporter = speller->reporter,
                             .program = &speller->program,
                             .map = &map,
                             .rate_hz = score->master.rate_hz};
    performer_run(performer);
    if (!performer->has_stopped && check_loop_and_crowd(performer, score) &&
        speller->reporter->error_count == 0) {
        finish(speller, performer, score);
    }
}

scorec_status compile_score(Arena *arena, const CompileRequest *request, Score *score,
                            scorec_log *log) {
    Arena *scratch = arena_new_child(arena);
    Sources sources = {.arena = scratch};
    Reporter reporter = {.arena = scratch, .sources = &sources};
    Interner names = {.arena = scratch};
    Speller speller = {.arena = scratch,
                       .lasting = arena,
                       .request = request,
                       .log = log,
                       .sources = &sources,
                       .reporter = &reporter,
                       .names = &names};
    *score = (Score){0};
    run_passes(&speller, score);
    reporter_flush(&reporter, request->is_strict, log);
    arena_free(scratch);
    if (speller.file_failed) {
        return SCOREC_ERROR_FILE;
    }
    bool has_failed = reporter.error_count || (request->is_strict && reporter.warning_count);
    return has_failed ? SCOREC_ERROR_SCORE : SCOREC_OK;
}
