#include "sampler/presets.h"

#include <inttypes.h>
#include <string.h>

#include "base/suggest.h"
#include "base/unicode.h"

static const char *fold(Arena *arena, const char *name) {
    return unicode_fold(arena, name, strlen(name));
}

/* Of several with the name, the one in the sound's bank comes first. */
static const Preset *find_by_name(Arena *arena, const Sound *sound, const char **near_name) {
    const SoundFont *font = &sound->font->font;
    const Preset *found = NULL;
    Suggestion suggestion = {.word = fold(arena, sound->preset.name)};
    for (const Preset *preset = font->presets; preset < font->presets + font->preset_count;
         preset++) {
        const char *name = fold(arena, preset->name);
        if (strcmp(name, suggestion.word) == 0 &&
            (!found || (preset->bank == sound->bank && found->bank != sound->bank))) {
            found = preset;
        }
        suggestion_offer(&suggestion, name);
        *near_name = suggestion.best == name ? preset->name : *near_name;
    }
    return found;
}

/* An instrument falls back to its number in bank 0, and a kit to the first kit. */
static const Preset *fall_back(const SoundFont *font, uint32_t bank, uint32_t number) {
    for (size_t i = 0; bank == FONT_DRUM_BANK && i < font->preset_count; i++) {
        if (font->presets[i].bank == FONT_DRUM_BANK) {
            return &font->presets[i];
        }
    }
    const Preset *preset = bank == FONT_DRUM_BANK ? NULL : soundfont_preset(font, 0, number);
    return preset ? preset : font->presets;
}

const Preset *preset_choose(const Sound *sound, Text *doubt, const char **near_name) {
    const SoundFont *font = &sound->font->font;
    uint32_t bank = (uint32_t)sound->bank,
             number = sound->preset.name ? 0 : sound->preset.number - 1;
    *near_name = NULL;
    const Preset *preset = sound->preset.name ? find_by_name(doubt->arena, sound, near_name)
                                              : soundfont_preset(font, bank, number);
    if (preset) {
        return preset;
    }
    preset = fall_back(font, bank, number);
    text_printf(doubt, "'%s' has no ", sound->font->media.name);
    if (sound->preset.name) {
        text_printf(doubt, "preset named '%s'", sound->preset.name);
    } else {
        text_printf(doubt, "program %" PRIu32 " in bank %" PRIu32, number + 1, bank);
    }
    text_printf(doubt, ", so this plays '%s'", preset->name);
    return preset;
}
