/* The presets of a font. */
#include "api/font.h"

#include <string.h>

#include "base/log.h"
#include "base/vector.h"
#include "sampler/presets.h"

struct scorec_font {
    Arena *arena; /* holds all of this */
    VECTOR(scorec_preset) presets;
};

static scorec_status read_font(Arena *arena, Loader loader, const char *path, SoundFont *font,
                               scorec_log *log) {
    LoadedFile file;
    Text fault = {.arena = arena};
    int error = loader_open(arena, loader, path, &file);
    if (error) {
        return error == LOADER_NOT_ORDINARY
                   ? log_fail(log, SCOREC_ERROR_FILE, path, "this is not an ordinary file")
                   : log_file_error(log, path, "read", error);
    }
    return soundfont_read(arena, &file, font, &fault)
               ? SCOREC_OK
               : log_fail(log, SCOREC_ERROR_SCORE, path, "cannot read this font: %s", fault.bytes);
}

static scorec_status list_presets(Arena *arena, Loader loader, const char *name,
                                  scorec_font **result, scorec_log *log) {
    if (setjmp(*arena_recovery(arena))) {
        return log_out_of_memory(log);
    }
    Arena *scratch = arena_new_child(arena);
    const char *path = *name ? media_find(scratch, loader, name, "") : NULL;
    if (!path) {
        log_say(log, SCOREC_SEVERITY_ERROR, NULL, "cannot find the font '%s'", name);
        log_help(log, "a font is looked for in this folder, in SCOREC_PATH and in the system's "
                      "font folders; for a General MIDI font, install the package "
                      "fluid-soundfont-gm, and name it \"default\"");
        return SCOREC_ERROR_FILE;
    }
    SoundFont data = {0};
    scorec_status status = read_font(scratch, loader, path, &data, log);
    if (status != SCOREC_OK) {
        return status;
    }
    scorec_font *font = ARENA_NEW(arena, scorec_font);
    font->arena = arena;
    for (size_t i = 0; i < data.preset_count; i++) {
        const Preset *preset = &data.presets[i];
        VECTOR_PUSH(arena, &font->presets,
                    (scorec_preset){arena_copy_string(arena, preset->name, strlen(preset->name)),
                                    preset->bank, preset->number + 1U});
    }
    arena_free(scratch);
    *result = font;
    return SCOREC_OK;
}

scorec_status scorec_font_load(const char *name, const scorec_options *options, scorec_font **font,
                               scorec_log *log) {
    *font = NULL;
    ApiCall call;
    options = api_enter(&call, options);
    Arena *arena = arena_new();
    scorec_status status =
        arena ? list_presets(arena, options->loader, name, font, log) : log_out_of_memory(log);
    if (status != SCOREC_OK) {
        arena_free(arena);
    }
    return api_leave(&call, status);
}

const scorec_preset *scorec_font_preset(const scorec_font *font, size_t index) {
    return index < font->presets.count ? &font->presets.items[index] : NULL;
}

void scorec_font_free(scorec_font *font) {
    if (font) {
        arena_free(font->arena);
    }
}

/* The compiler has let its fonts go, so each that is needed is read again, once. */
scorec_status font_number_presets(Arena *arena, Loader loader, Score *score, scorec_log *log) {
    Arena *scratch = arena_new_child(arena);
    Sound *sounds = (Sound *)score->sounds, *end = sounds + score->sound_count;
    scorec_status status = SCOREC_OK;
    for (const Sound *first = sounds; first < end && status == SCOREC_OK; first++) {
        if (!first->font || first->preset.number) {
            continue;
        }
        const FontFile *played = first->font;
        FontFile font = {.media = played->media};
        status = read_font(scratch, loader, font.media.path, &font.font, log);
        for (Sound *sound = sounds; sound < end && status == SCOREC_OK; sound++) {
            if (sound->font == played && !sound->preset.number) {
                Text doubt = {.arena = scratch};
                const char *near_name;
                const Preset *preset = preset_choose(
                    &(Sound){.preset = sound->preset, .bank = sound->bank, .font = &font}, &doubt,
                    &near_name);
                sound->preset.number = preset->number + 1U;
                sound->bank = preset->bank;
            }
        }
    }
    arena_free(scratch);
    return status;
}
