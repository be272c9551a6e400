/* The editors' syntax files list exactly the words of the language. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "base/vector.h"
#include "compile/analyze/keywords.h"
#include "scorec.h"

typedef VECTOR(const char *) Words;

static bool contains(const Words *words, const char *word) {
    for (size_t i = 0; i < words->count; i++) {
        if (strcmp(words->items[i], word) == 0) {
            return true;
        }
    }
    return false;
}

static Words words_of_language(Arena *arena) {
    static const WordClass CLASSES[] = {WORDS_RESERVED,   WORDS_PREFIX,   WORDS_SETTING,
                                        WORDS_OSCILLATOR, WORDS_ARGUMENT, WORDS_CHOICE,
                                        WORDS_UNIT};
    Words words = {0};
    for (size_t i = 0; i < ARRAY_COUNT(CLASSES); i++) {
        const char *word;
        for (size_t j = 0; (word = language_word(CLASSES[i], j)); j++) {
            /* The dynamic `f` looks like a note, and `%` is a sign. */
            if (strcmp(word, "f") != 0 && strcmp(word, "%") != 0) {
                VECTOR_PUSH(arena, &words, word);
            }
        }
    }
    for (size_t i = 0; scorec_instrument_builtin(i); i++) {
        VECTOR_PUSH(arena, &words, scorec_instrument_builtin(i)->name);
    }
    return words;
}

/* Adds the words in each line's match of the first group of `pattern`. */
static void add_listed_words(Arena *arena, Words *words, const char *path, const char *pattern) {
    regex_t list;
    assert_int_equal(regcomp(&list, pattern, REG_EXTENDED), 0);
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    for (char line[4096]; fgets(line, sizeof line, file);) {
        regmatch_t match[2];
        if (regexec(&list, line, 2, match, 0) == 0) {
            char *rest = arena_copy_string(arena, line + match[1].rm_so,
                                           (size_t)(match[1].rm_eo - match[1].rm_so));
            for (char *word = strtok(rest, " |"); word; word = strtok(NULL, " |")) {
                VECTOR_PUSH(arena, words, word);
            }
        }
    }
    fclose(file);
    regfree(&list);
}

static void add_differences(Text *report, const Words *these, const Words *those, char sign) {
    for (size_t i = 0; i < these->count; i++) {
        if (!contains(those, these->items[i])) {
            text_printf(report, " %c%s", sign, these->items[i]);
        }
    }
}

/* A failure lists the words to add (+) and to remove (-). */
static void assert_lists_the_language(const char *path, const char *keywords, const char *units) {
    Arena *arena = arena_new();
    Words language = words_of_language(arena), listed = {0};
    add_listed_words(arena, &listed, path, keywords);
    add_listed_words(arena, &listed, path, units);
    Text report = {.arena = arena};
    add_differences(&report, &language, &listed, '+');
    add_differences(&report, &listed, &language, '-');
    assert_true(contains(&listed, "tempo"));
    assert_string_equal(text_string(&report), "");
    arena_free(arena);
}

static void vim_lists_the_language(void **state) {
    (void)state;
    assert_lists_the_language("grammar/editors/vim/syntax/scorec.vim",
                              "^syntax keyword [A-Za-z]+ ([a-z0-9_ ]+)", "%\\|%\\(([a-z|]+)\\)");
}

static void textmate_lists_the_language(void **state) {
    (void)state;
    assert_lists_the_language("grammar/editors/vscode/scorec.tmLanguage.json",
                              "b\\(\\?:([a-z0-9_|]+)\\)", "%\\|\\(\\?:([a-z|]+)\\)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vim_lists_the_language),
        cmocka_unit_test(textmate_lists_the_language),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
