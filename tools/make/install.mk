# The libraries, and the ways to put scorec on a machine. See docs/install.md.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
ZSHDIR ?= $(DATADIR)/zsh/site-functions
OBJCOPY ?= objcopy

VERSION := $(shell sed -n 's/^.define SCOREC_VERSION "\(.*\)"/\1/p' include/scorec.h)
# Raised only by a change that breaks programs linked with an earlier release.
ABI_VERSION = 1

ifeq ($(SYSTEM),Darwin)
SHARED_LINK = libscorec.dylib
SONAME = libscorec.$(ABI_VERSION).dylib
SHARED_NAME = libscorec.$(VERSION).dylib
SHARED_FLAGS = -dynamiclib -install_name @rpath/$(SONAME) -headerpad_max_install_names
# This linker makes hidden symbols local when it merges objects.
LOCALIZE = :
else
SHARED_LINK = libscorec.so
SONAME = $(SHARED_LINK).$(ABI_VERSION)
SHARED_NAME = $(SHARED_LINK).$(VERSION)
SHARED_FLAGS = -shared -Wl,-soname,$(SONAME)
LOCALIZE = $(OBJCOPY) --localize-hidden
endif

PRIVATE_LIBS = $(shell $(PKG_CONFIG) --static --libs $(PACKAGES) 2>/dev/null) $(SYSTEM_LIBS)
INSTALL_SETTINGS = BUILD DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR MANDIR ZSHDIR VERSION \
	SHARED_LINK SONAME SHARED_NAME PRIVATE_LIBS
INSTALL_ENVIRONMENT = $(foreach name,$(INSTALL_SETTINGS),$(name)='$(subst ','\'',$($(name)))')

.PHONY: install uninstall dist deb test-install
all: $(BUILD)/libscorec.a $(BUILD)/$(SHARED_NAME)

$(BUILD)/$(SHARED_NAME): $(LIBRARY_OBJECTS)
	$(LINK) $(SHARED_FLAGS) $^ $(LIBS) -o $@

# One object, in which every name but the public ones is local and so cannot clash with a program's.
$(BUILD)/libscorec.a: $(LIBRARY_OBJECTS)
	$(call brief,link $@) $(CC) -r -nostdlib $^ -o $(BUILD)/libscorec.o
	$(QUIET)$(LOCALIZE) $(BUILD)/libscorec.o
	@rm -f $@
	$(QUIET)$(AR) qcs $@ $(BUILD)/libscorec.o

install: all
install uninstall:
	@$(INSTALL_ENVIRONMENT) tools/install $@

dist:
	@mkdir -p $(BUILD)
	$(call brief,archive $(BUILD)/scorec-$(VERSION).tar.gz) \
		git archive --prefix=scorec-$(VERSION)/ -o $(BUILD)/scorec-$(VERSION).tar.gz HEAD

deb: all
	@MAKE='$(MAKE)' tools/make-deb $(BUILD) $(VERSION) $(ABI_VERSION)

test-install: all
	@BUILD=$(BUILD) $(RUN_TESTS) $(wildcard tests/install/test_*.py)
