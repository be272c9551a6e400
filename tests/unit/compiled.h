/* A score compiled for a test of the language. */
#ifndef TESTS_COMPILED_H
#define TESTS_COMPILED_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "compile/compile.h"

/* cmocka fixtures that make a test's state an arena. */
int compiled_set_up(void **state);
int compiled_tear_down(void **state);

#define COMPILED_TEST(test)                                                                        \
    cmocka_unit_test_setup_teardown(test, compiled_set_up, compiled_tear_down)

/* Fails the test, and shows the text, unless it compiles without a warning. */
Score compiled_score(Arena *arena, const char *text);

void compiled_assert_near(double got, double wanted, double tolerance);

#endif
