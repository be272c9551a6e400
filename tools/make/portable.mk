# `make test-portable` builds the compiler and the engine in several ways, runs each build with each
# instruction set, and requires the same samples and snapshots from all. It needs x86-64 Debian.

PORTABLE = $(BUILD)/portable
PORTABLE_SCORES = $(sort $(wildcard scores/*.sc tests/portable/probes/*.sc)) $(PORTABLE)/font.sc
# The emulated build takes by far the longest, so it starts first.
PORTABLE_BUILDS = $(addprefix portable-,aarch64-O2 gcc-O0 clang-O0 clang-O2 gcc11-O2)

AARCH64_ROOT = $(PORTABLE)/aarch64-root
PORTABLE_WITH_gcc = CC=gcc
PORTABLE_WITH_clang = CC=clang
PORTABLE_WITH_aarch64 = CC=aarch64-linux-gnu-gcc EMULATOR=qemu-aarch64 \
	PACKAGE_CFLAGS=-I$(AARCH64_ROOT)/usr/include \
	PACKAGE_LIBS='-static -L$(AARCH64_ROOT)/usr/lib/aarch64-linux-gnu -lutf8proc -lxxhash'
# GCC 11 is the oldest compiler that is supported, so it must build the whole command too.
PORTABLE_WITH_gcc11 = CC=gcc-11 $(PORTABLE)/gcc11-O2/scorec

# The ordinary build is the reference, so GCC's -O2 needs no second build here.
DIGEST_NAME = default
DIGESTS = $(KERNEL_SETS:%=digests-%)

.PHONY: test-portable digests $(DIGESTS) $(PORTABLE_BUILDS)
test-portable: $(PORTABLE)/font.sc
	@mkdir -p $(PORTABLE) && rm -f $(PORTABLE)/*.txt
	@$(MAKE) $(IN_PARALLEL) $(PORTABLE_BUILDS) digests
	@tests/portable/compare_runs $(PORTABLE)/default.baseline.txt $(PORTABLE)/*.txt

$(PORTABLE)/font.sc: tests/portable/font.sc tests/cli/sf2.py
	@mkdir -p $(@D) && cp $< $@
	$(call brief,write $(@D)/font.sf2) python3 -B tests/cli/sf2.py $(@D)/font.sf2 $(@D)/deep.sf2

portable-aarch64-O2: $(AARCH64_ROOT)/unpacked
$(AARCH64_ROOT)/unpacked:
	$(call brief,unpack $(@D)) tests/portable/unpack_arm64 $(@D) libutf8proc-dev libxxhash-dev
	@touch $@

$(PORTABLE_BUILDS): portable-%:
	@$(MAKE) --no-print-directory BUILD=$(PORTABLE)/$* CFLAGS=-$(lastword $(subst -, ,$*)) \
		PORTABLE=$(PORTABLE) DIGEST_NAME=$* $(PORTABLE_WITH_$(firstword $(subst -, ,$*))) digests

digests: $(DIGESTS)
$(DIGESTS): digests-%: $(BUILD)/tests/portable/digest
	$(call brief,render $(DIGEST_NAME) for $*) \
		SCOREC_CPU=$* $(EMULATOR) $< $(PORTABLE_SCORES) > $(PORTABLE)/$(DIGEST_NAME).$*.txt

# All that leads from a score to a sample or a snapshot. None of it needs libsndfile.
PORTABLE_OBJECTS = $(filter-out $(addprefix $(BUILD)/src/,api/% audio/% midi/% plot/% \
	snapshot/difference.o),$(LIBRARY_OBJECTS))
$(BUILD)/tests/portable/digest: %: %.o $(PORTABLE_OBJECTS)
	@tests/portable/check_libm $^
	$(LINK) $^ $(LIBS) -o $@
