/* `grid 1/16 { kick "x... x..." }` becomes a block of notes and rests for each row. */
#include <string.h>

#include "compile/analyze/settings/value.h"
#include "source/decode.h"

#define EXAMPLE "grid 1/8 { kick \"x... x...\" }"

typedef struct GridReader {
    Analyzer *analyzer;
    Length cell;
    const Node *first_row;
    size_t cell_count; /* of that row */
    Cost cost;
} GridReader;

/* Reads a row's string from the source, so that each hit has its own place. */
typedef struct CellReader {
    const Source *source;
    size_t at, end;
    Span span; /* of the last cell */
} CellReader;

static CellReader start_cells(const Analyzer *analyzer, const Node *string) {
    const Source *source = sources_find(analyzer->sources, string->span.start);
    CellReader cells = {
        source, string->span.start - source->start, string->span.end - source->start, {0}};
    decode_next(&source->text, &cells.at);
    return cells;
}

/* 0 at the closing quotation mark. */
static CodePoint next_cell(CellReader *cells) {
    for (;;) {
        cells->span.start = cells->source->start + (Offset)cells->at;
        CodePoint code = decode_next(&cells->source->text, &cells->at);
        cells->span.end = cells->source->start + (Offset)cells->at;
        UnicodeClass class = code < 0x80 ? UNICODE_OTHER : unicode_class(code);
        if (cells->at >= cells->end) {
            return 0;
        }
        if (code != ' ' && code != '\t' && code != '|' && class != UNICODE_SPACE &&
            class != UNICODE_FORMAT) {
            return class == UNICODE_DASH ? '-' : code ? code : REPLACEMENT_CHARACTER;
        }
    }
}

/* False unless every cell is valid, and there are as many as in the first row. */
static bool count_cells(GridReader *grid, const Node *row) {
    Reporter *reporter = grid->analyzer->reporter;
    CellReader cells = start_cells(grid->analyzer, row->body);
    size_t count = 0;
    for (CodePoint cell; (cell = next_cell(&cells)); count++) {
        if (cell >= 0x80 || !strchr(count ? "xXo.-" : "xXo.", cell)) {
            report_help(reporter_error(reporter, cells.span,
                                       cell == '-' ? "this '%s' has no step before it to hold"
                                                   : "'%s' is not a step of a grid",
                                       QUOTE(reporter, cells.span)),
                        "write 'x' for a hit, 'X' for an accent, 'o' for a ghost note, '.' for a "
                        "rest, and '-' to hold the step before");
            return false;
        }
    }
    if (count == 0) {
        report_help(reporter_error(reporter, row->body->span, "this row has no steps"),
                    "for example: '" EXAMPLE "'");
    } else if (!grid->first_row) {
        grid->first_row = row;
        grid->cell_count = count;
    } else if (count != grid->cell_count) {
        Report *report = reporter_error(reporter, row->body->span,
                                        "this row has %zu steps, and the first has %zu", count,
                                        grid->cell_count);
        report_help(report, "fill the shorter one with '.' for rests");
        report_note(report, grid->first_row->body->span, "the first row is here");
    }
    return count > 0 && count == grid->cell_count;
}

static bool read_sound(Analyzer *analyzer, const Node *row, Step *sound) {
    const Node *node = row->parts;
    if (node->kind == NODE_BROKEN) {
        return false;
    }
    bool is_sound = (node->kind <= NODE_STRING || node->kind == NODE_CHORD) &&
                    !pitches_find_pattern(analyzer, node);
    if (!is_sound || !row->body) {
        Report *report = reporter_secondary_error(
            analyzer->reporter, node->span,
            "a grid's row is a drum, a note or a chord, and then a string of steps");
        report_help(report, node->kind == NODE_SETTING ? "put settings before the grid"
                                                       : "for example: '" EXAMPLE "'");
        report_suppress_line(report);
        return false;
    }
    return pitches_read(analyzer, node, sound) && suffixes_check(analyzer, node, BEARER_ROW);
}

/* The sound's pitches, with a cell's mark and place. */
static const Pitch *pitches_of_hit(Analyzer *analyzer, const Step *sound, CodePoint cell) {
    Pitch *pitches =
        memcpy(analyzer->pitches.items, sound->pitches, sound->pitch_count * sizeof(Pitch));
    for (uint32_t i = 0; i < sound->pitch_count; i++) {
        pitches[i].expression |= cell == 'X'   ? EXPRESSION_ACCENT
                                 : cell == 'o' ? EXPRESSION_GHOST
                                               : 0;
        pitches[i].within = (Span){0, 1};
    }
    return pitches_share(analyzer, sound->pitch_count);
}

/* NULL after an error. */
static Step *read_row(GridReader *grid, const Node *row) {
    Analyzer *analyzer = grid->analyzer;
    Step sound = {.span = row->parts->span};
    if (!read_sound(analyzer, row, &sound) || !count_cells(grid, row)) {
        return NULL;
    }
    if (grid->cost.each_pass.notes + (double)grid->cell_count >
        (double)analyzer->program.max_statements) {
        limits_refuse_count(analyzer, row->span, true);
        return NULL;
    }
    Step *block = sequence_step(analyzer, STEP_BLOCK, row->span), **link = &block->body;
    CellReader cells = start_cells(analyzer, row->body);
    for (CodePoint cell = next_cell(&cells); cell; link = &(*link)->next) {
        Step *step = *link = sequence_step(analyzer, STEP_NOTES, cells.span);
        if (cell != '.' && sound.pitch_count) {
            step->pitches = pitches_of_hit(analyzer, &sound, cell);
            step->pitch_count = sound.pitch_count;
            step->key = sound.key;
        }
        int64_t count = 1;
        while ((cell = next_cell(&cells)) == '-') {
            count++;
        }
        step->length = analyzer_share_length(analyzer, grid->cell.kind,
                                             fraction_times(grid->cell.amount, count));
        Counts counts = pitches_cost(step).each_pass;
        grid->cost.each_pass.notes += counts.notes;
        grid->cost.each_pass.statements += counts.statements;
    }
    return block;
}

void grid_analyze(Analyzer *analyzer, const Node *node) {
    GridReader grid = {analyzer, .cost.depth = 1};
    Span word = {node->span.start, node->body->span.end};
    ErrorContext where = {"grid", EXAMPLE, word};
    bool is_valid = value_step(analyzer, where, node->body, &grid.cell) &&
                    (node->body->next || value_refuse(analyzer, where, "at least one row", NULL));
    Step *step = sequence_step(analyzer, STEP_GRID, word), **link = &step->body;
    Spelling outer = analyzer->context.spelling;
    for (const Node *row = node->body->next; row && !analyzer->has_stopped; row = row->next) {
        *link = read_row(&grid, row);
        is_valid = is_valid && *link;
        link = *link ? &(*link)->next : link;
    }
    analyzer->context.spelling = outer;
    if (is_valid && !analyzer->has_stopped) {
        notes_add_block(analyzer, node, step, &grid.cost);
    } else {
        sequence_add_broken(analyzer, node->span);
    }
}
