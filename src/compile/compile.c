#include "compile/compile.h"

#include "compile/analyze/analyzer.h"
#include "compile/expand/assemble.h"
#include "score/audio_length.h"

enum {
    DEFAULT_RATE_HZ = 44100
};

static const double MIN_ECHO_SECONDS = 0.001, MAX_ECHO_SECONDS = 60;

static double echo_seconds(const MasterDraft *draft, const TempoMap *map, Reporter *reporter) {
    double seconds = fraction_to_double(length_seconds(&draft->echo_time, map->rate_hz));
    if (draft->echo_time.kind == LENGTH_WHOLES) {
        seconds = seconds * 240 / map->written.marks.items->quarters_per_minute;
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
    master.loudness = overrides->loudness.is_on ? overrides->loudness : master.loudness;
    master.seed = overrides->has_seed ? overrides->seed : master.seed;
    return master;
}

static Span start_of_score(const Analyzer *analyzer) {
    Offset start = analyzer->sources->all.items[0]->start;
    return (Span){start, start};
}

static void check_loudness(const Analyzer *analyzer, const Master *master) {
    if (master->loudness.is_on && master->peaks.mode == PEAKS_NORMALIZE) {
        Span span = analyzer->program.master.loudness_span;
        report_help(reporter_error(analyzer->reporter, span.start ? span : start_of_score(analyzer),
                                   "a loudness and 'peaks normalize' would both set the level"),
                    "keep one of them; to hold a ceiling as well, write 'peaks limit -1db' or "
                    "give --peaks limit");
    }
}

static Expander *new_expander(const Analyzer *analyzer, const TempoMap *map, Arena *arena,
                              Arena *score_arena) {
    Expander *expander = ARENA_NEW(arena, Expander);
    *expander = (Expander){.arena = arena,
                           .score_arena = score_arena,
                           .reporter = analyzer->reporter,
                           .program = &analyzer->program,
                           .map = map,
                           .rate_hz = map->rate_hz};
    return expander;
}

/* Counts the notes that figures and ornaments make, and puts the fermatas on the timeline. False if
 * there are too many. */
static bool dry_run(const Analyzer *analyzer, TempoMap *map) {
    Arena *arena = arena_new_child(analyzer->arena);
    Expander *expander = new_expander(analyzer, map, arena, arena);
    expander->is_dry_run = true;
    expand_program(expander);
    bool is_playable = !expander->has_stopped,
         has_fermatas = is_playable && expander->fermatas.count;
    bool is_first = map->played.marks.items == map->written.marks.items;
    if (has_fermatas && is_first) {
        tempo_map_set_played(map, tempo_list_with_fermatas(&map->written, expander->fermatas.items,
                                                           expander->fermatas.count));
    }
    arena_free(arena);
    /* Under a fermata, more steps of a clock length fit in a chord. */
    return has_fermatas && is_first ? dry_run(analyzer, map) : is_playable;
}

static bool is_worth_a_preview(const Program *program) {
    return program->counts.notes > (double)program->max_statements / 5;
}

/* Most of the faults that come late in millions of notes are found without making them all. False
 * if one was. */
static bool preview(const Analyzer *analyzer, const TempoMap *map) {
    Arena *arena = arena_new_child(analyzer->arena);
    Expander *expander = new_expander(analyzer, map, arena, arena);
    expander->is_preview = true;
    expand_program(expander);
    bool is_playable = !expander->has_stopped && polyphony_check_so_far(expander);
    arena_free(arena);
    return is_playable;
}

static bool check_duration(const TempoMap *map, const PlacedMarks *marks) {
    bool is_too_long = timeline_frame(&map->timeline, marks->length, map->rate_hz) >
                       (Frame)SCORE_MAX_SECONDS * map->rate_hz;
    if (is_too_long) {
        reporter_error(
            map->reporter, marks->last_note,
            "the music ends here after %s hours, past the limit of 24 hours",
            decimal_short(timeline_seconds(&map->timeline, marks->length) / 3600, 2).digits);
    }
    return !is_too_long;
}

/* False if the program cannot be played. */
static bool build_timeline(const Analyzer *analyzer, TempoMap *map, Score *score) {
    const Program *program = &analyzer->program;
    score->master = override_master(program->master.master, &analyzer->request->overrides);
    check_loudness(analyzer, &score->master);
    *map = (TempoMap){.written = {.arena = analyzer->arena, .score_arena = analyzer->score_arena},
                      .rate_hz = score->master.rate_hz,
                      .reporter = analyzer->reporter,
                      .positions_unreliable = program->has_gaps};
    Arena *arena = arena_new_child(analyzer->arena);
    PlacedMarks marks;
    if (!place_marks(arena, program, map->rate_hz, analyzer->reporter, &marks)) {
        return false;
    }
    tempo_map_build(map, &marks);
    arena_free(arena);
    score->master.echo.delay_seconds = echo_seconds(&program->master, map, analyzer->reporter);
    bool is_playable =
        check_duration(map, &marks) &&
        (!program->needs_dry_run || (dry_run(analyzer, map) && check_duration(map, &marks)));
    score->timeline = map->timeline;
    score->length = marks.length;
    return is_playable;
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
    choke_tones(expander, start, frames);
    return polyphony_check(expander, start, frames);
}

static void finish(const Analyzer *analyzer, Expander *expander, Score *score) {
    score->title = analyzer->program.tags.title;
    score->composer = analyzer->program.tags.composer;
    score->comment = analyzer->program.tags.comment;
    score->patterns = analyzer->pattern_names.items;
    score->pattern_count = analyzer->pattern_names.count;
    score->texts = analyzer->texts.items;
    score->text_count = analyzer->texts.count;
    score->files = analyzer->files.items;
    score->file_count = analyzer->files.count;
    if (!score->master.channels) {
        score->master.channels = expander->is_stereo ? 2 : 1;
    }
    score->audio_length = score_audio_length(score);
    if (score->audio_length.frames > (Frame)SCORE_MAX_SECONDS * score->master.rate_hz) {
        reporter_error(
            analyzer->reporter, start_of_score(analyzer),
            "with what rings on after the music, the audio passes the limit of 24 hours");
    }
}

static void run_passes(Analyzer *analyzer, Score *score) {
    TempoMap map;
    if (!analyze_program(analyzer) || !build_timeline(analyzer, &map, score) ||
        (is_worth_a_preview(&analyzer->program) && !preview(analyzer, &map))) {
        return;
    }
    Expander *expander = new_expander(analyzer, &map, analyzer->arena, analyzer->score_arena);
    expand_program(expander);
    if (!expander->has_stopped && analyzer->reporter->error_count == 0) {
        sampled_make_layers(expander);
    }
    if (!expander->has_stopped && check_loop_and_polyphony(expander, score) &&
        analyzer->reporter->error_count == 0) {
        VECTOR_RELEASE(analyzer->arena, &analyzer->program.run_items);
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
    bool has_file_failed = analyzer.file_failed || analyzer.program.media->has_failed;
    arena_free(scratch);
    if (has_file_failed) {
        return SCOREC_ERROR_FILE;
    }
    bool has_failed = reporter.error_count || (request->is_strict && reporter.warning_count);
    return has_failed ? SCOREC_ERROR_SCORE : SCOREC_OK;
}
