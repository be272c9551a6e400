/* The first pass: from the syntax tree to a Program, in reading order. */
#ifndef COMPILE_ANALYZE_ANALYZER_H
#define COMPILE_ANALYZE_ANALYZER_H

#include "compile/compile.h"
#include "compile/program.h"
#include "syntax/parse.h"

typedef struct SettingRule SettingRule;

enum {
    RECENT_TEMPLATE_BITS = 10,
    RECENT_TEMPLATES = 1 << RECENT_TEMPLATE_BITS
};

/* An ending is not played on every pass, so its counts are kept apart until its repeat ends. */
typedef struct Cost {
    Counts each_pass, endings;
    uint32_t depth;
} Cost;

typedef struct Pattern {
    Step *body;
    Cost cost;
    Span text, first_played_at;
} Pattern;

/* Everything that a name may stand for. */
typedef struct Binding {
    Pattern *pattern;
    const Instrument *instrument, *builtin;
    Span pattern_at, instrument_at;
    Span first_voice_at;
    Report *unknown; /* the error from a use of it before any definition */
    bool is_open;    /* its definition is being read */
    bool has_error;  /* its definition could not be read */
    bool is_classified;
    const SettingRule *setting, *master_setting;
    SettingSyntax prefix_syntax; /* of an ornament and its like, or a grid */
    bool is_label, needs_arguments;
    const Step *group; /* the latest to have a voice of this name */
    Step *slot_end;    /* and its last block there */
} Binding;

/* Whether it is the score's own pattern or drum. */
static inline bool binding_is_playable(const Binding *binding) {
    return binding->pattern || (binding->instrument && binding->instrument->drum_hz > 0);
}

/* The steps of one block, as they are gathered. */
typedef struct Sequence {
    Step *first, *last;
    Step *group, *group_last; /* the voice group that is still open, and the end of its body */
    Cost cost;
    Span idle_setting; /* the first that no music has followed yet */
} Sequence;

/* What a note takes from those written before it. */
typedef struct Spelling {
    int8_t octave;
    const Length *length;
    Key key;
} Spelling;

typedef struct BlockFrame BlockFrame;

/* What a pair of braces saves and restores. */
typedef struct Context {
    Spelling spelling;
    Sequence *sequence;
    BlockFrame *block;      /* NULL at the top level */
    uint32_t depth;         /* 0 at the top level */
    uint32_t repeat_count;  /* of the innermost repeat, or 0 */
    Instrument *instrument; /* being defined */
    bool is_in_master, is_in_builtin, is_in_figure;
} Context;

/* A text that is being parsed. */
typedef struct OpenText {
    Arena *arena;
    Parser *parser;
    const Source *source;
    uint32_t identity; /* its index in `file_is_open` */
    size_t errors_before;
} OpenText;

/* What hints/likely_slips.c remembers of the notes so far. */
typedef struct SlipState {
    NoteName last_note;
    Span last_capital; /* that note, if it has a capital letter */
    bool follows_leap, has_noted_chords;
    const Length *last_written_length;
    RevertedLength reverted; /* since the last bar check */
} SlipState;

/* A file that was named as a font, as a sample, or as both. NULL until then, or after an error. */
typedef struct OpenMedia {
    FontFile *font;
    SampleFile *sample;
    bool has_failed;
} OpenMedia;

typedef struct Analyzer {
    Arena *arena;       /* for the compilation */
    Arena *score_arena; /* for the score */
    const CompileRequest *request;
    /* False, with the reason reported, if the steps so far last too long. */
    bool (*check_duration)(Arena *arena, Step *steps, Reporter *reporter);
    scorec_log *log;
    Sources *sources;
    Reporter *reporter;
    Interner *names;
    VECTOR(Binding *) bindings; /* by NameId */
    Interner shared;
    Interner chords;                             /* the lists of pitches that steps have */
    VECTOR(Pitch) pitches;                       /* the list that is being read */
    const Pitch *recent_notes[RECENT_TEMPLATES]; /* single ones among those, by a hash */
    uint32_t recent_templates[RECENT_TEMPLATES]; /* by a hash; each an index plus 1, or 0 */
    Context context;
    BlockFrame *first_block;
    Program program;
    Span master_at, loop_at;
    size_t measurable_steps; /* how many more the stretched blocks may hold */
    size_t step_count, steps_at_last_check;
    size_t harmless_errors; /* those that move no note */
    struct {
        Span rest_of_line;
        bool has_music_after;
    } unknown_word; /* the latest that was reported */
    SlipState slips;
    bool has_stopped;

    VECTOR(const char *) pattern_names;
    VECTOR(const char *) files;
    VECTOR(PlaceIndex) texts;
    Interner file_identities;
    VECTOR(bool) file_is_open;   /* by identity */
    VECTOR(OpenText) open_texts; /* a stack, with the score itself first */
    size_t text_bytes;
    Interner media_paths;
    VECTOR(OpenMedia) open_media; /* by path */
    bool has_unread_file;         /* so an unknown name may well have been defined */
    bool file_failed;
} Analyzer;

/* statements.c */
/* Analyzes the request's text. False if there is no program to play, for reasons reported. */
bool analyze_program(Analyzer *analyzer);
/* A parser that analyzes each statement of a text, at the top level. */
Parser *analyzer_new_parser(Analyzer *analyzer, Arena *arena, const Source *source);
/* Starts a block, and returns its context for the caller to adjust. */
Context *analyzer_open_block(Analyzer *analyzer);
/* Restores the outer context. The block's steps last until the next one is opened. */
const Sequence *analyzer_close_block(Analyzer *analyzer);
/* Analyzes the statements, and closes the block. */
const Sequence *analyzer_finish_block(Analyzer *analyzer, const Node *statements);
void analyzer_statements(Analyzer *analyzer, const Node *statements);

/* symbols.c */
Binding *analyzer_binding(Analyzer *analyzer, NameId name);
const Length *analyzer_share_length(Analyzer *analyzer, LengthKind kind, Fraction amount);
/* Interns the bytes in the score's arena. */
const void *analyzer_share(Analyzer *analyzer, const void *bytes, size_t size);

/* steps.c */
Step *sequence_step(Analyzer *analyzer, StepKind kind, Span span);
/* Adds a step to the current block. `inner` is what one playing of it holds. */
void sequence_add(Analyzer *analyzer, Step *step, Cost inner);
/* The same for notes or a bar check that the caller does not keep, and that may join a run. */
void sequence_add_copy(Analyzer *analyzer, const Step *step, const Cost *inner);
/* Remembers a setting that lasts to the end of the block, until some music follows it. */
void sequence_mark_setting(Analyzer *analyzer, Span word);
void sequence_add_broken(Analyzer *analyzer, Span span);
void sequence_end_voice_group(Analyzer *analyzer, Sequence *sequence);
/* Reports a statement that is not at the top level. */
bool analyzer_is_at_top(Analyzer *analyzer, const Node *node);

/* limits.c: adds a step to the current block's cost, and stops the pass at a limit. */
void limits_count_step(Analyzer *analyzer, const Step *step, const Cost *inner);
void limits_refuse_count(Analyzer *analyzer, Span span, bool is_of_notes);

/* notes.c: a note, rest, chord or pattern; a slur or block; and a note with words before it. */
void notes_analyze(Analyzer *analyzer, const Node *node);
void notes_analyze_group(Analyzer *analyzer, const Node *node);
void notes_analyze_prefixed(Analyzer *analyzer, const Node *node);
/* Adds a step that has a body, with the node's count and the length that it is stretched to. */
void notes_add_block(Analyzer *analyzer, const Node *node, Step *step, const Cost *cost);

/* pitches.c: gives the step the pitches of a note, a chord or a chord symbol, with the marks of its
 * members and those of the whole. */
bool pitches_read(Analyzer *analyzer, const Node *node, Step *step);
/* Interns the list that was read last, which the caller may have changed. */
const Pitch *pitches_share(Analyzer *analyzer, uint32_t count);
Cost pitches_cost(const Step *step);
Pattern *pitches_find_pattern(Analyzer *analyzer, const Node *node);

/* suffixes.c */
typedef enum Bearer {
    BEARER_NOTE,
    BEARER_CHORD,
    BEARER_MEMBER,
    BEARER_REST,
    BEARER_BLOCK,
    BEARER_SLUR,
    BEARER_GRACE,
    BEARER_ROW
} Bearer;

/* Whether they are ones that it may have, in the right order. */
bool suffixes_check(Analyzer *analyzer, const Node *node, Bearer bearer);
/* The first of that kind, or NULL. */
const Node *suffixes_find(const Node *node, NodeKind kind);
Expression suffixes_expression(const Node *node);
/* Checks them, and takes the length, the tie and the count. */
bool suffixes_read(Analyzer *analyzer, const Node *node, Bearer bearer, Step *step);

/* prefixes.c */
/* The words of ornaments, graces, fermatas and grids. NULL past the last. */
const char *prefixes_word(size_t index);
SettingSyntax prefixes_syntax(const char *word);
/* Reads the words before a note, which must be done before the note itself. */
bool prefixes_read(Analyzer *analyzer, const Node *prefixes, Decoration *decoration, Cost *cost);
/* Whether they suit the note. */
bool prefixes_check(Analyzer *analyzer, const Node *prefixed, const Decoration *decoration,
                    const Step *step);

/* grid.c */
void grid_analyze(Analyzer *analyzer, const Node *node);

/* stretch.c: wraps a step in one that scales it to a length. NULL after an error. */
Step *stretch_wrap(Analyzer *analyzer, Step *step, const Length *length, Span span);

/* definitions.c */
void definition_analyze_pattern(Analyzer *analyzer, const Node *node);
void definition_analyze_instrument(Analyzer *analyzer, const Node *node);
void definition_analyze_master(Analyzer *analyzer, const Node *node);
void definition_analyze_use(Analyzer *analyzer, const Node *node);
/* The score's own or a built-in, or NULL. */
const Instrument *definition_find_instrument(Analyzer *analyzer, NameId name);

/* lone_pattern.c: makes the program play only that pattern. False after an error. */
bool lone_pattern_select(Analyzer *analyzer, const char *name);

/* include.c */
void include_analyze(Analyzer *analyzer, const Node *node);
void include_read_main(Analyzer *analyzer);

/* media.c: finds and opens a file, once. NULL after an error. */
FontFile *media_open_font(Analyzer *analyzer, const char *name, const char *beside, Span span);
SampleFile *media_open_sample(Analyzer *analyzer, const char *name, const char *beside, Span span);
/* Acts as if the request's font, if any, were named at `start`. */
void media_use_request_font(Analyzer *analyzer, Span start);

/* hints/likely_slips.c: notes on what is legal but was probably not meant. */
/* Before the note sets the octave. */
void slips_check_chord_symbol(Analyzer *analyzer, const Node *node);
void slips_track_length(Analyzer *analyzer, const Step *step, bool has_own_length);
/* For a bar check: the notes since the last one whose length went back at a brace, or NULL. */
const RevertedLength *slips_take_reverted_length(Analyzer *analyzer);
void slips_check_block_end(Analyzer *analyzer, const Sequence *block);

/* hints/unknown_word.c: a name or number that stands where a note would, and is none. */
void unknown_report_played(Analyzer *analyzer, const Node *node);
void unknown_report_instrument(Analyzer *analyzer, const Node *name);

#endif
