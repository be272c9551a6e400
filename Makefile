# `make` builds build/scorec. `make setup` installs the packages that this needs, and `make demo`
# renders the first example. The other targets are in tools/make/ and in docs/development.md.

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
# For a nested make: every core, unless the caller has chosen.
IN_PARALLEL = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

# Only the playground needs Emscripten and Node.
WEB_GROUP = $(if $(filter web %-web,$(MAKECMDGOALS)),web)

ifneq ($(filter setup,$(MAKECMDGOALS)),)

# The other goals go to a new make, which sees what has just been installed.
LATER_GOALS = $(filter-out setup,$(MAKECMDGOALS))
.PHONY: $(MAKECMDGOALS)
setup:
	@tools/setup build test $(WEB_GROUP)
	@for goal in $(LATER_GOALS); do $(MAKE) $(IN_PARALLEL) $$goal || exit; done
$(LATER_GOALS): setup
	@:

else

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
FLEX ?= flex
# Homebrew keeps its bison off the PATH, and the one in macOS is too old.
BISON ?= $(firstword $(wildcard $(addsuffix /opt/bison/bin/bison,/opt/homebrew /usr/local)) bison)
SYSTEM := $(shell uname -s)

NEEDED = $(if $(filter-out clean uninstall dist,$(or $(MAKECMDGOALS),all)),build) \
	$(if $(filter test%,$(MAKECMDGOALS)),test) $(WEB_GROUP)
PROBLEMS := $(shell CC='$(CC)' PKG_CONFIG='$(PKG_CONFIG)' FLEX='$(FLEX)' BISON='$(BISON)' \
	tools/setup --check $(NEEDED))
$(if $(PROBLEMS),$(error $(PROBLEMS)))

# A command that starts with $(call brief,WORDS) is shown as those words, and one that starts with
# $(QUIET) is not shown. V=1 shows both in full, and `make -s` shows neither.
IS_SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
QUIET = $(if $(filter 1,$(V)),,@)
brief = $(if $(QUIET),@$(if $(IS_SILENT),,echo $(1);))

WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# These follow CFLAGS, since the samples depend on them.
EXACT_FLAGS = -fno-fast-math -ffp-contract=off -fno-math-errno
PACKAGES = sndfile libutf8proc libxxhash ogg libmpg123
PACKAGE_CFLAGS := $(shell $(PKG_CONFIG) --cflags $(PACKAGES) 2>/dev/null)
PACKAGE_LIBS := $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null)
ALL_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -Iinclude -Isrc -I$(BUILD)/generated \
	$(PACKAGE_CFLAGS) $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden $(WARNINGS) $(CFLAGS) $(EXACT_FLAGS)
SYSTEM_LIBS = -lm -pthread $(if $(filter Darwin,$(SYSTEM)),-liconv)
LIBS = $(PACKAGE_LIBS) $(SYSTEM_LIBS) $(LDLIBS)
COMPILE = $(call brief,cc $< $(VARIANT)) $(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c $< -o $@
LINK = $(call brief,link $@) $(CC) $(ALL_CFLAGS) $(LDFLAGS)

SOURCES := $(sort $(shell find src -name '*.c'))
CLI_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(filter src/cli/%,$(SOURCES)))
LIBRARY_SOURCES = $(filter-out src/cli/% src/dsp/simd/%,$(SOURCES))
# Files in tools/make/ add the objects that come from generated code.
LIBRARY_OBJECTS = $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o)
# Every symbol is visible in this archive, for the command and the tests to link with.
INTERNAL_LIBRARY = $(BUILD)/libinternal.a

.PHONY: all demo clean
.DELETE_ON_ERROR:
.SUFFIXES:
all: $(BUILD)/scorec

include $(sort $(wildcard tools/make/objects/*.mk)) $(sort $(wildcard tools/make/*.mk))

$(BUILD)/scorec: $(CLI_OBJECTS) $(INTERNAL_LIBRARY)
	$(LINK) $^ $(LIBS) -o $@

$(INTERNAL_LIBRARY): $(LIBRARY_OBJECTS)
	@rm -f $@
	$(QUIET)$(AR) qcs $@ $^

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE)

demo: $(BUILD)/scorec
	$(QUIET)$< scores/song.sc -o scores/song.aiff -q
	@echo 'Wrote scores/song.aiff from scores/song.sc.'
	@echo 'To hear it, open it in an audio player, or run: $< play scores/song.sc'

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/src $(BUILD)/tests $(BUILD)/generated -name '*.d' 2>/dev/null)

endif
