#include "compile/compile.h"

#include "compile/analyze/analyzer.h"
#include "compile/expand/assemble.h"
#include "score/audio_length.h"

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

/* False if the program cannot be played. */
static bool build_timeline(Analyzer *analyzer, TempoMap *map, Score *score) {
    const Program *program = &analyzer->program;
    Arena *arena = arena_new_child(analyzer->arena);
    PlacedMarks placed_marks;
    if (!place_marks(arena, program, analyzer->reporter, &placed_marks)) {
        return false;
    }
    *map = tempo_map_make(analyzer->arena, analyzer->score_arena, &placed_marks, analyzer->reporter,
                          program->has_gaps);
    arena_free(arena);
    score->timeline = map->timeline;
    score->length = placed_marks.length;
    score->master = override_master(program->master.master, &analyzer->request->overrides);
    score->master.echo.delay_seconds =
        echo_seconds(&program->master, &map->timeline, analyzer->reporter);
    if (timeline_frame(&map->timeline, placed_marks.length, score->master.rate_hz) >
        (Frame)SCORE_MAX_SECONDS * score->master.rate_hz) {
        reporter_error(
            analyzer->reporter, placed_marks.last_note,
            "the music ends here after %s hours, past the limit of 24 hours",
            decimal_short(timeline_seconds(&map->timeline, placed_marks.length) / 3600, 2).digits);
        return false;
    }
    return true;
}

static bool check_loop_and_polyphony(Expander *expander, Score *score) {
    score->has_loop = expander->loop_at.start != 0;
    score->loop_start = score->has_loop ? expander->loop_start : FRACTION_ZERO;
    Frame start = expander_frame(expander, score->loop_start);
    Frame frames = score->has_loop ? expander_frame(expander, score->length) - start : 0;
    if (score->has_loop && frames == 0 && !expander->map->positions_unreliable) {
        report_help(reporter_error(expander->reporter, expander->loop_at, "this loop is empty"),
                    "'loop' goes before the music that is to go round, which runs to the end");
    }
    return polyphony_check(expander, start, frames);
}

static void finish(const Analyzer *analyzer, Expander *expander, Score *score) {
    score->title = analyzer->program.tags.title;
    score->composer = analyzer->program.tags.composer;
    score->comment = analyzer->program.tags.comment;
    score->files = analyzer->files.items;
    score->file_count = analyzer->files.count;
    if (!score->master.channels) {
        score->master.channels = expander->is_stereo ? 2 : 1;
    }
    score->audio_length = score_audio_length(score);
    if (score->audio_length.frames > (Frame)SCORE_MAX_SECONDS * score->master.rate_hz) {
        Offset start = analyzer->sources->all.items[0]->start;
        reporter_error(
            analyzer->reporter, (Span){start, start},
            "with what rings on after the music, the audio passes the limit of 24 hours");
    }
}

static void run_passes(Analyzer *analyzer, Score *score) {
    TempoMap map;
    if (!analyze_program(analyzer) || !build_timeline(analyzer, &map, score)) {
        return;
    }
    Expander *expander = ARENA_NEW(analyzer->arena, Expander);
    *expander = (Expander){.arena = analyzer->arena,
                           .score_arena = analyzer->score_arena,
                           .reporter = analyzer->reporter,
                           .program = &analyzer->program,
                           .map = &map,
                           .rate_hz = score->master.rate_hz};
    expand_program(expander);
    if (!expander->has_stopped && check_loop_and_polyphony(expander, score) &&
        analyzer->reporter->error_count == 0) {
        assemble_events(expander, score);
        finish(analyzer, expander, score);
    }
}

scorec_status compile_score(Arena *arena, const CompileRequest *request, Score *score,
                            scorec_log *log) {
    Arena *scratch = arena_new_child(arena);
    Sources sources = {.arena = scratch};
    Reporter reporter = {.arena = scratch, .sources = &sources};
    Interner names = {.arena = scratch};
    Analyzer analyzer = {.arena = scratch,
                         .score_arena = arena,
                         .request = request,
                         .check_duration = place_marks_check_duration,
                         .log = log,
                         .sources = &sources,
                         .reporter = &reporter,
                         .names = &names};
    *score = (Score){0};
    run_passes(&analyzer, score);
    reporter_flush(&reporter, request->is_strict, log);
    arena_free(scratch);
    if (analyzer.file_failed) {
        return SCOREC_ERROR_FILE;
    }
    bool has_failed = reporter.error_count || (request->is_strict && reporter.warning_count);
    return has_failed ? SCOREC_ERROR_SCORE : SCOREC_OK;
}
