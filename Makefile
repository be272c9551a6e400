# `make` builds build/scorec. The other targets are in make/.

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# These follow CFLAGS, since the samples depend on them.
EXACT_FLAGS = -fno-fast-math -ffp-contract=off -fno-math-errno
PACKAGES = sndfile libutf8proc libxxhash
PACKAGE_CFLAGS := $(shell $(PKG_CONFIG) --cflags $(PACKAGES) 2>/dev/null)
PACKAGE_LIBS := $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null)
ALL_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -Iinclude -Isrc -I$(BUILD)/generated \
	$(PACKAGE_CFLAGS) $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden $(WARNINGS) $(CFLAGS) $(EXACT_FLAGS)
LIBS = $(PACKAGE_LIBS) -lm -pthread $(LDLIBS)
COMPILE = $(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c $< -o $@
LINK = $(CC) $(ALL_CFLAGS) $(LDFLAGS)

CLI_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard src/cli/*.c)))
LIBRARY_SOURCES = $(sort $(filter-out src/cli/%,$(wildcard src/*/*.c)))
# Files in make/ add the objects that come from generated code.
LIBRARY_OBJECTS = $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o)
# Every symbol is visible in this archive, for the command and the tests to link with.
INTERNAL_LIBRARY = $(BUILD)/libinternal.a

.PHONY: all clean
.DELETE_ON_ERROR:
.SUFFIXES:
all: $(BUILD)/scorec

include $(sort $(wildcard make/objects/*.mk)) $(sort $(wildcard make/*.mk))

$(BUILD)/scorec: $(CLI_OBJECTS) $(INTERNAL_LIBRARY)
	$(LINK) $^ $(LIBS) -o $@

$(INTERNAL_LIBRARY): $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE)

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/src $(BUILD)/tests $(BUILD)/generated -name '*.d' 2>/dev/null)
