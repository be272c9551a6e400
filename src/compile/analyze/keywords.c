#include "compile/analyze/keywords.h"

#include "compile/analyze/settings/table.h"
#include "compile/analyze/settings/wave.h"

static const char *setting_word(size_t index) {
    return settings_at(index) ? settings_at(index)->word : NULL;
}

static const char *argument_word(size_t index) {
    static const ParameterList *const lists[] = {&OSCILLATOR_PARAMETERS, &FILTER_PARAMETERS,
                                                 &COMPRESSOR_PARAMETERS, &REVERB_PARAMETERS,
                                                 &ECHO_PARAMETERS};
    for (size_t i = 0; i < ARRAY_COUNT(lists) * MAX_PARAMETERS; i++) {
        const char *label = lists[i / MAX_PARAMETERS]->parameters[i % MAX_PARAMETERS].label;
        if (label && index-- == 0) {
            return label;
        }
    }
    return NULL;
}

static const char *small_word(size_t index) {
    static const char *const words[] = {"over", "per",   "at",     "after", "on",
                                        "auto", "float", "resume", "all"};
    return index < ARRAY_COUNT(words) ? words[index] : NULL;
}

static const char *choice_word(size_t index) {
    static WordList *const lists[] = {small_word,          filter_kind_word,
                                      settings_mode_word,  settings_dynamic_word,
                                      settings_peaks_word, settings_voicing_word};
    for (size_t list = 0; list < ARRAY_COUNT(lists); list++) {
        for (size_t i = 0; lists[list](i); i++) {
            if (index-- == 0) {
                return lists[list](i);
            }
        }
    }
    return NULL;
}

static const char *unit_word(size_t index) {
    return index + 1 < UNIT_UNKNOWN ? unit_get((UnitId)(index + 1))->word : NULL;
}

static WordList *const LISTS[WORD_CLASS_COUNT] = {
    [WORDS_RESERVED] = name_reserved_word,
    [WORDS_PREFIX] = prefixes_word,
    [WORDS_SETTING] = setting_word,
    [WORDS_OSCILLATOR] = wave_oscillator_word,
    [WORDS_ARGUMENT] = argument_word,
    [WORDS_CHOICE] = choice_word,
    [WORDS_UNIT] = unit_word,
};

const char *language_word(WordClass kind, size_t index) {
    return LISTS[kind](index);
}

bool language_has_word(WordClass kind, const char *word) {
    return value_is_listed(LISTS[kind], word);
}
