# Each tests/unit/NAME_test.c is a cmocka program; the other C files there are shared by all.
# Each tests/cli/test_NAME.py drives the command that $SCOREC names.
# Each tests/project/test_NAME.py checks something other than the program, such as `make setup`.

UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*_test.c))
UNIT_SUPPORT = $(patsubst %.c,$(BUILD)/%.o,$(filter-out %_test.c,$(wildcard tests/unit/*.c)))
CLI_TESTS = $(wildcard tests/cli/test_*.py)
PROJECT_TESTS = $(wildcard tests/project/test_*.py)
RUN_TESTS = SCOREC=$(abspath $(BUILD)/scorec) python3 -B tools/run_tests.py --jobs $(JOBS)

# -g1 keeps the functions and lines that a report needs, and compiles faster than -g.
SANITIZE_FLAGS = -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# The tests start thousands of processes, each a fifth sooner with GCC's runtimes linked in.
SANITIZE_LDFLAGS = $(if $(findstring clang,$(shell $(CC) --version)),,-static-libasan -static-libubsan)
# By default a finding exits with 1, which a test would take for an error in the score.
SANITIZE_OPTIONS = ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
THREADS_BUILD = $(BUILD)/threads
# The short examples: the long ones take minutes under ThreadSanitizer.
THREADS_SCORES = $(patsubst %,scores/%.sc,a440 song sound_effects study waveforms)

.PHONY: test test-unit test-cli test-sanitize test-threads
test: $(UNIT_TESTS) $(BUILD)/scorec
	@$(RUN_TESTS) $(CLI_TESTS) $(PROJECT_TESTS) $(UNIT_TESTS)

test-unit: $(UNIT_TESTS)
	@$(RUN_TESTS) $^

test-cli: $(BUILD)/scorec
	@$(RUN_TESTS) $(CLI_TESTS)

test-sanitize:
	@$(SANITIZE_OPTIONS) $(MAKE) $(IN_PARALLEL) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE_FLAGS)' \
		LDFLAGS='$(LDFLAGS) $(SANITIZE_LDFLAGS)' PROJECT_TESTS= test

test-threads:
	@$(MAKE) $(IN_PARALLEL) BUILD=$(THREADS_BUILD) CFLAGS='-O1 -g1 -fsanitize=thread' \
		$(THREADS_BUILD)/scorec $(THREADS_BUILD)/tests/unit/threads_test
	$(THREADS_BUILD)/tests/unit/threads_test
	$(THREADS_BUILD)/scorec check -j 4 $(THREADS_SCORES)

$(BUILD)/tests/unit/libsupport.a: $(UNIT_SUPPORT)
	@mkdir -p $(@D)
	@rm -f $@
	$(QUIET)$(AR) qcs $@ $^

$(BUILD)/tests/unit/%.o: PACKAGE_CFLAGS += $(shell $(PKG_CONFIG) --cflags cmocka)

$(UNIT_TESTS): %: %.o $(BUILD)/tests/unit/libsupport.a $(INTERNAL_LIBRARY)
	$(LINK) $^ $(LIBS) $(shell $(PKG_CONFIG) --libs cmocka) -o $@
