/* Brings texts in: the score itself, and the files that it includes. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "compile/speller.h"
#include "source/decode.h"
#include "source/foreign.h"

static Span whole_file(const Source *source) {
    return (Span){source->start, source->start};
}

static void refuse_foreign(Speller *speller, const Source *source, const Foreign *kind) {
    reporter_forget(speller->reporter, source);
    report_help(reporter_error(speller->reporter, whole_file(source),
                               "this seems to be %s, not a score", kind->what),
                "%s", kind->help);
    speller->has_stopped = true;
}

static void read_text(Speller *speller, const char *name, const char *bytes, size_t size,
                      Span included_at) {
    /* The start of a file that is too long is still enough to tell what it is. */
    bool is_too_long = size > COMPILE_MAX_TEXT_BYTES - speller->text_bytes;
    size = is_too_long && size > 4096 ? 4096 : size;
    speller->text_bytes += is_too_long ? 0 : size;
    name = arena_copy_string(speller->lasting, name, strlen(name));
    const Source *source =
        sources_add(speller->sources, name, decode_text(speller->arena, bytes, size),
                    (uint32_t)speller->files.count, included_at);
    VECTOR_PUSH(speller->lasting, &speller->files, name);
    const Foreign *kind = foreign_format(bytes, size, &source->text);
    if (!kind && is_too_long) {
        reporter_error(speller->reporter, whole_file(source),
                       "the text passes the limit of 64 MiB%s",
                       included_at.start ? ", counting all its files" : "");
        speller->has_stopped = true;
    } else if (!kind) {
        size_t errors_before = speller->reporter->error_count;
        speller_read(speller, source);
        kind =
            speller->reporter->error_count > errors_before ? foreign_language(&source->text) : NULL;
    }
    if (kind) {
        refuse_foreign(speller, source, kind);
    }
}

/* Numbers each file by what it is, whatever path leads to it. */
static uint32_t identify(Speller *speller, const struct stat *status) {
    uint64_t identity[2] = {(uint64_t)status->st_dev, (uint64_t)status->st_ino};
    return interner_add(&speller->file_identities, identity, sizeof identity);
}

void include_read_main(Speller *speller) {
    const CompileRequest *request = speller->request;
    struct stat status;
    if (!request->is_confined && stat(request->name, &status) == 0) {
        identify(speller, &status);
        VECTOR_PUSH(speller->arena, &speller->file_is_open, true);
    }
    read_text(speller, request->name, request->bytes, request->size, (Span){0});
}

static const char *resolve(Speller *speller, const Node *string) {
    const char *including = sources_find(speller->sources, string->span.start)->name;
    const char *slash = strrchr(including, '/');
    Text path = {.arena = speller->arena};
    text_add_bytes(&path, including,
                   slash && *string->string != '/' ? (size_t)(slash - including) + 1 : 0);
    size_t folder_length = path.length;
    text_add(&path, string->string);
    /* An editor may have decomposed the accents of a name whose file has them composed. */
    struct stat status;
    if (stat(path.bytes, &status) != 0) {
        path.length = folder_length;
        text_add(&path, name_compose(speller->arena, string->string, strlen(string->string)));
    }
    return path.bytes;
}

static void refuse_file(Speller *speller, Span span, const char *path, int error) {
    char reason[256] = "it is not an ordinary file";
    if (error) {
        strerror_r(error, reason, sizeof reason);
    }
    Report *report = reporter_error(speller->reporter, span, "cannot read '%s': %s", path, reason);
    if (error == ENOENT) {
        report_help(report, strchr(path, '\\')
                                ? "write '/' between folders, on every system"
                                : "the path starts from the including file's folder");
    }
    speller->file_failed = speller->misses_text = speller->program.has_gaps = true;
}

static void read_file(Speller *speller, Span span, const char *path) {
    Arena *arena = arena_new_child(speller->arena);
    Text contents = {.arena = arena};
    int error = file_read(path, COMPILE_MAX_TEXT_BYTES - speller->text_bytes, &contents);
    size_t identity = speller->file_is_open.count;
    VECTOR_PUSH(speller->arena, &speller->file_is_open, true);
    if (error) {
        refuse_file(speller, span, path, error);
    } else {
        speller->include_depth++;
        read_text(speller, path, text_string(&contents), contents.length, span);
        speller->include_depth--;
    }
    speller->file_is_open.items[identity] = false;
    arena_free(arena);
}

static bool may_include(Speller *speller, const Node *node) {
    Span span = node->parts->span;
    if (speller->request->is_confined) {
        reporter_error(speller->reporter, span, "this score may not include files");
    } else if (!*node->parts->string) {
        reporter_error(speller->reporter, span, "'include' needs a file's name");
    } else if (speller->include_depth >= PARSE_MAX_DEPTH) {
        reporter_error(speller->reporter, span, "included files pass the limit of %d deep",
                       PARSE_MAX_DEPTH);
    } else {
        return speller_is_at_top(speller, node);
    }
    return false;
}

void include_spell(Speller *speller, const Node *node) {
    if (!may_include(speller, node)) {
        speller->misses_text = true;
        return;
    }
    Span span = node->parts->span;
    const char *path = resolve(speller, node->parts);
    struct stat status;
    int error = stat(path, &status) != 0 ? errno : S_ISDIR(status.st_mode) ? EISDIR : 0;
    if (error || !S_ISREG(status.st_mode)) {
        log_add_input(speller->log, path);
        refuse_file(speller, span, path, error);
        return;
    }
    uint32_t identity = identify(speller, &status);
    if (identity == speller->file_is_open.count) {
        log_add_input(speller->log, path);
        read_file(speller, span, path);
    } else if (speller->file_is_open.items[identity]) {
        report_help(reporter_error(speller->reporter, span,
                                   "including '%s' makes a cycle: it is still being read", path),
                    "move what both files need into a third one, and include that");
    }
}
