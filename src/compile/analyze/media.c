/* Opens the fonts and samples that a score names. */
#include <string.h>

#include "compile/analyze/analyzer.h"

/* The name with the extension that was left out, or NULL. */
static const char *complete_name(Analyzer *analyzer, const char *name, const char *beside,
                                 bool is_font) {
    static const char *const OF_FONTS[] = {"sf2", "sf3", NULL}, *const OF_SAMPLES[] = {
                                                                    "wav", "flac", "aiff",
                                                                    "ogg", "mp3",  NULL};
    for (const char *const *extension = is_font ? OF_FONTS : OF_SAMPLES; *extension; extension++) {
        Text whole = {.arena = analyzer->arena};
        text_printf(&whole, "%s.%s", name, *extension);
        if (media_find(analyzer->arena, analyzer->request->loader, whole.bytes, beside)) {
            return whole.bytes;
        }
    }
    return NULL;
}

static void refuse_missing(Analyzer *analyzer, const char *name, const char *beside, Span span,
                           bool is_font) {
    Report *report =
        strcmp(name, "default") == 0 && is_font
            ? reporter_error(analyzer->reporter, span, "this system has no default font")
            : reporter_error(analyzer->reporter, span, "cannot find the %s '%s'",
                             is_font ? "font" : "sample", name);
    report_help(report,
                "a file is looked for beside the score, in SCOREC_PATH and in the system's "
                "font folders%s",
                is_font ? "; for a General MIDI font, install the package fluid-soundfont-gm, and "
                          "name it \"default\""
                        : "");
    const char *whole_name = report ? complete_name(analyzer, name, beside, is_font) : NULL;
    if (whole_name) {
        report_help(report, "did you mean \"%s\"?", whole_name);
    }
    /* So that --watch sees it appear. */
    const char *slash = strrchr(beside, '/');
    Text path = {.arena = analyzer->arena};
    text_printf(&path, "%.*s%s", slash && *name != '/' ? (int)(slash - beside) + 1 : 0, beside,
                name);
    log_add_input(analyzer->log, path.bytes);
    analyzer->program.media->has_failed = true;
}

/* NULL if it is missing, or has failed before. */
static OpenMedia *find(Analyzer *analyzer, const char *name, const char *beside, Span span,
                       bool is_font, MediaFile *media) {
    if (!*name) {
        reporter_error(analyzer->reporter, span, "this needs a file's name");
        return NULL;
    }
    Arena *arena = arena_new_child(analyzer->arena);
    const char *path = media_find(arena, analyzer->request->loader, name, beside);
    uint32_t index = path ? interner_add(&analyzer->media_paths, path, strlen(path)) : 0;
    arena_free(arena);
    if (!path) {
        refuse_missing(analyzer, name, beside, span, is_font);
        return NULL;
    }
    *media = (MediaFile){analyzer_share(analyzer, name, strlen(name)), NULL, false};
    path = analyzer->media_paths.entries.items[index].bytes;
    media->path = analyzer_share(analyzer, path, strlen(path));
    if (index == analyzer->open_media.count) {
        VECTOR_PUSH(analyzer->arena, &analyzer->open_media, (OpenMedia){0});
        VECTOR_PUSH(analyzer->score_arena, &analyzer->files, media->path);
        log_add_input(analyzer->log, path);
    }
    OpenMedia *open = &analyzer->open_media.items[index];
    return open->has_failed ? NULL : open;
}

static bool open_file(Analyzer *analyzer, Arena *arena, const char *path, LoadedFile *file,
                      Text *fault) {
    int error = loader_open(arena, analyzer->request->loader, path, file);
    if (error) {
        text_add(fault, error == LOADER_NOT_ORDINARY ? "it is not an ordinary file"
                                                     : error_text(error).text);
    }
    return !error;
}

static void refuse(Analyzer *analyzer, OpenMedia *open, Span span, const char *path,
                   const Text *fault) {
    reporter_error(analyzer->reporter, span, "cannot read '%s': %s", path, fault->bytes);
    analyzer->program.media->has_failed = open->has_failed = true;
}

FontFile *media_open_font(Analyzer *analyzer, const char *name, const char *beside, Span span) {
    MediaFile media;
    OpenMedia *open = find(analyzer, name, beside, span, true, &media);
    if (!open || open->font) {
        return open ? open->font : NULL;
    }
    FontFile *font = ARENA_NEW(analyzer->score_arena, FontFile);
    font->media = media;
    Text fault = {.arena = analyzer->arena};
    if (!open_file(analyzer, analyzer->arena, media.path, &font->file, &fault) ||
        !soundfont_read(analyzer->arena, &font->file, &font->font, &fault)) {
        refuse(analyzer, open, span, media.path, &fault);
        return NULL;
    }
    font->samples = ARENA_ARRAY(analyzer->arena, FontSample, font->font.sample_count);
    VECTOR_PUSH(analyzer->arena, &analyzer->program.media->fonts, (NamedFont){font, span});
    return open->font = font;
}

SampleFile *media_open_sample(Analyzer *analyzer, const char *name, const char *beside, Span span) {
    MediaFile media;
    OpenMedia *open = find(analyzer, name, beside, span, false, &media);
    if (!open || open->sample) {
        return open ? open->sample : NULL;
    }
    SampleFile *sample = ARENA_NEW(analyzer->score_arena, SampleFile);
    sample->media = media;
    Arena *arena = arena_new_child(analyzer->arena);
    Text fault = {.arena = arena};
    LoadedFile file;
    if (open_file(analyzer, arena, media.path, &file, &fault) &&
        sample_file_read(&analyzer->program.media->memory, &file, sample, &fault)) {
        VECTOR_PUSH(analyzer->arena, &analyzer->program.media->samples, sample);
        open->sample = sample;
    } else {
        refuse(analyzer, open, span, media.path, &fault);
    }
    arena_free(arena);
    return open->sample;
}

/* A path on the command line starts from the current folder, if the file is there. */
void media_use_request_font(Analyzer *analyzer, Span start) {
    const CompileRequest *request = analyzer->request;
    if (!request->soundfont || strcmp(request->soundfont, "off") == 0) {
        return;
    }
    FileId id;
    bool is_here = loader_identify(analyzer->arena, request->loader, request->soundfont, &id);
    FontFile *font =
        media_open_font(analyzer, request->soundfont, is_here ? "" : request->name, start);
    Step *step = sequence_step(analyzer, STEP_CHANGE, start);
    step->change = (Change){offsetof(VoiceSettings, font), sizeof(FontFile *),
                            analyzer_share(analyzer, &font, sizeof(FontFile *))};
    sequence_add(analyzer, step, (Cost){0});
}
