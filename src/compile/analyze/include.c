/* Brings texts in: the score itself, and the files that it includes. */
#include <errno.h>
#include <string.h>

#include "compile/analyze/analyzer.h"
#include "source/decode.h"
#include "source/file_type_guess.h"

static Span whole_file(const Source *source) {
    return (Span){source->start, source->start};
}

static void refuse_file_type(Analyzer *analyzer, const Source *source, const FileType *kind) {
    reporter_forget(analyzer->reporter, source);
    report_help(reporter_error(analyzer->reporter, whole_file(source),
                               "this seems to be %s, not a score", kind->what),
                "%s", kind->help);
    analyzer->has_stopped = true;
}

/* Puts the text on the stack, to be parsed next. */
static void open_text(Analyzer *analyzer, const char *name, const char *bytes, size_t size,
                      uint32_t identity, Span included_at) {
    /* The start of a file that is too long is still enough to tell what it is. */
    bool is_too_long = size > COMPILE_MAX_TEXT_BYTES - analyzer->text_bytes;
    size = is_too_long && size > 4096 ? 4096 : size;
    analyzer->text_bytes += is_too_long ? 0 : size;
    name = arena_copy_string(analyzer->score_arena, name, strlen(name));
    const Source *source =
        sources_add(analyzer->sources, name, decode_text(analyzer->score_arena, bytes, size),
                    (uint32_t)analyzer->files.count, included_at);
    VECTOR_PUSH(analyzer->score_arena, &analyzer->files, name);
    VECTOR_PUSH(analyzer->score_arena, &analyzer->texts, source->places);
    const FileType *kind = file_type_by_magic(bytes, size, &source->text);
    if (!kind && is_too_long) {
        reporter_error(analyzer->reporter, whole_file(source),
                       "the text passes the limit of 64 MiB%s",
                       included_at.start ? ", counting all its files" : "");
        analyzer->has_stopped = true;
    } else if (kind) {
        refuse_file_type(analyzer, source, kind);
    } else {
        OpenText text = {arena_new_child(analyzer->arena), NULL, source, identity,
                         analyzer->reporter->error_count};
        text.parser = analyzer_new_parser(analyzer, text.arena, source);
        VECTOR_PUSH(analyzer->arena, &analyzer->open_texts, text);
        analyzer->file_is_open.items[identity] = true;
    }
}

static void close_text(Analyzer *analyzer) {
    OpenText text = analyzer->open_texts.items[--analyzer->open_texts.count];
    arena_free(text.arena);
    analyzer->file_is_open.items[text.identity] = false;
    const FileType *kind = analyzer->reporter->error_count > text.errors_before
                               ? file_type_by_language(&text.source->text)
                               : NULL;
    if (kind) {
        refuse_file_type(analyzer, text.source, kind);
    }
}

/* The file's index in `file_is_open`. A new file gets the next one. */
static uint32_t index_of(Analyzer *analyzer, FileId id) {
    return interner_add(&analyzer->file_identities, &id, sizeof id);
}

void include_read_main(Analyzer *analyzer) {
    const CompileRequest *request = analyzer->request;
    FileId id = 0;
    loader_identify(analyzer->arena, request->loader, request->name, &id);
    VECTOR_PUSH(analyzer->arena, &analyzer->file_is_open, false);
    open_text(analyzer, request->name, request->bytes, request->size, index_of(analyzer, id),
              (Span){0});
    media_use_request_font(analyzer, whole_file(analyzer->sources->all.items[0]));
    while (analyzer->open_texts.count) {
        ParseState state = analyzer->has_stopped
                               ? PARSE_STOPPED
                               : parser_step(VECTOR_LAST(&analyzer->open_texts).parser);
        analyzer->has_stopped = analyzer->has_stopped || state == PARSE_STOPPED;
        if (state != PARSE_UNFINISHED) {
            close_text(analyzer);
        }
    }
}

static const char *resolve(Analyzer *analyzer, const Node *string) {
    const char *including = sources_find(analyzer->sources, string->span.start)->name;
    const char *slash = strrchr(including, '/');
    Text path = {.arena = analyzer->arena};
    text_add_bytes(&path, including,
                   slash && *string->string != '/' ? (size_t)(slash - including) + 1 : 0);
    size_t folder_length = path.length;
    text_add(&path, string->string);
    /* An editor may have decomposed the accents of a name whose file has them composed. */
    FileId id;
    if (!loader_identify(analyzer->arena, analyzer->request->loader, path.bytes, &id)) {
        path.length = folder_length;
        text_add(&path, unicode_compose(analyzer->arena, string->string, strlen(string->string)));
    }
    return path.bytes;
}

static void refuse_file(Analyzer *analyzer, Span span, const char *path, int error) {
    Report *report = reporter_error(analyzer->reporter, span, "cannot read '%s': %s", path,
                                    error == LOADER_NOT_ORDINARY ? "it is not an ordinary file"
                                                                 : error_text(error).text);
    if (error == ENOENT) {
        report_help(report, strchr(path, '\\')
                                ? "write '/' between folders, on every system"
                                : "the path starts from the including file's folder");
    }
    analyzer->file_failed = analyzer->has_unread_file = analyzer->program.has_gaps = true;
}

static void read_file(Analyzer *analyzer, Span span, const char *path) {
    Arena *arena = arena_new_child(analyzer->arena);
    const char *bytes;
    size_t size;
    int error = loader_read_all(arena, analyzer->request->loader, path,
                                COMPILE_MAX_TEXT_BYTES - analyzer->text_bytes, &bytes, &size);
    uint32_t identity = (uint32_t)analyzer->file_is_open.count;
    VECTOR_PUSH(analyzer->arena, &analyzer->file_is_open, false);
    if (error) {
        refuse_file(analyzer, span, path, error);
    } else {
        open_text(analyzer, path, bytes, size, identity, span);
    }
    arena_free(arena);
}

static bool may_include(Analyzer *analyzer, const Node *node) {
    Span span = node->parts->span;
    if (!*node->parts->string) {
        reporter_error(analyzer->reporter, span, "'include' needs a file's name");
    } else if (analyzer->open_texts.count > PARSE_MAX_DEPTH) {
        reporter_error(analyzer->reporter, span, "included files pass the limit of %d deep",
                       PARSE_MAX_DEPTH);
    } else {
        return analyzer_is_at_top(analyzer, node);
    }
    return false;
}

void include_analyze(Analyzer *analyzer, const Node *node) {
    if (!may_include(analyzer, node)) {
        analyzer->has_unread_file = true;
        return;
    }
    Span span = node->parts->span;
    const char *path = resolve(analyzer, node->parts);
    FileId id;
    bool exists = loader_identify(analyzer->arena, analyzer->request->loader, path, &id);
    /* A missing file goes by its path, so that it is reported once. */
    uint32_t identity = exists ? index_of(analyzer, id)
                               : interner_add(&analyzer->file_identities, path, strlen(path));
    if (identity == analyzer->file_is_open.count) {
        log_add_input(analyzer->log, path);
        read_file(analyzer, span, path);
    } else if (analyzer->file_is_open.items[identity]) {
        report_help(reporter_error(analyzer->reporter, span,
                                   "including '%s' makes a cycle: it is still being read", path),
                    "move what both files need into a third one, and include that");
    }
}
