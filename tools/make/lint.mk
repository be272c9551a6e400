# Each C file has its own stamp, so a second `make lint` looks only at what has changed.

# The fixtures of a release are never rewritten, so no linter may ask for that.
LINT_C = $(filter-out tests/release/%,$(sort $(shell find include src tests web/wasm -name '*.[ch]')))
PRODUCT_C = $(filter src/%,$(LINT_C)) grammar/lexer.l grammar/parser.y
LINT_STAMPS = $(patsubst %.c,$(BUILD)/lint/%.ok,$(filter %.c,$(LINT_C)))
LINT_PYTHON = $(sort $(shell find tests tools -name '*.py'))
TYPED_PYTHON = $(filter tools/% tests/bench/%,$(LINT_PYTHON))
LINT_SHELL = $(shell grep -rlE '^.!/.*[/ ](ba)?sh$$' .ci tests tools) \
	$(wildcard tools/completions/*.bash)
HEADER_FLAGS = -Wall -Wextra -Wconversion -pedantic -Werror -fsyntax-only include/scorec.h
# How far clang-tidy follows paths in each function. Its own 225000 takes four times as long.
ANALYZER_NODES ?= 50000
LINTS = lint-format lint-header lint-includes lint-types lint-python lint-shell lint-web lint-c

.PHONY: lint $(LINTS)
lint:
	@$(MAKE) $(IN_PARALLEL) --keep-going $(LINTS)

lint-format:
	$(call brief,lint formatting) clang-format --dry-run --Werror $(LINT_C)

lint-header:
	$(call brief,lint include/scorec.h) $(CC) -x c -std=c99 $(HEADER_FLAGS)
	$(QUIET)$(CXX) -x c++ -std=c++11 $(HEADER_FLAGS)

lint-includes:
	$(call brief,lint includes) python3 -B tools/check_includes.py $(PRODUCT_C)

lint-types:
	$(call brief,lint type names) python3 -B tools/check_type_names.py $(PRODUCT_C)

lint-python:
	$(call brief,lint Python) flake8 --max-line-length 100 $(LINT_PYTHON)
	$(QUIET)mypy --strict --no-error-summary --cache-dir $(BUILD)/lint/mypy $(TYPED_PYTHON)

lint-shell:
	$(call brief,lint shell scripts) shellcheck $(LINT_SHELL)

lint-c: $(LINT_STAMPS)

$(BUILD)/lint/src/dsp/simd/%.ok: ALL_CPPFLAGS += -DKERNEL_SET=baseline

# The object stands for the headers that the file includes. clang-tidy adds Clang's own warnings.
$(LINT_STAMPS): $(BUILD)/lint/%.ok: %.c $(BUILD)/%.o .clang-tidy
	$(call brief,lint $<) $(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -Werror -fsyntax-only $<
	$(QUIET)clang-tidy --quiet --checks='clang-diagnostic-*' $< -- \
		$(ALL_CPPFLAGS) -std=c11 $(WARNINGS) -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_NODES)
	@mkdir -p $(@D) && touch $@
