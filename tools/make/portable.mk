# `make test-portable` builds the compiler and the engine in several ways, runs each build with each
# instruction set, and requires the same samples and snapshots from all. It needs x86-64 Debian.

PORTABLE = $(BUILD)/portable
PORTABLE_SCORES = $(sort $(wildcard scores/*.sc tests/portable/probes/*.sc))
# The emulated build takes by far the longest, so it starts first.
PORTABLE_BUILDS = $(addprefix portable-,aarch64-O2 gcc-O0 clang-O0 clang-O2 gcc-O2)

AARCH64_ROOT = $(PORTABLE)/aarch64-root
PORTABLE_WITH_gcc = CC=gcc
PORTABLE_WITH_clang = CC=clang
PORTABLE_WITH_aarch64 = CC=aarch64-linux-gnu-gcc EMULATOR=qemu-aarch64 \
	PACKAGE_CFLAGS=-I$(AARCH64_ROOT)/usr/include \
	PACKAGE_LIBS='-static -L$(AARCH64_ROOT)/usr/lib/aarch64-linux-gnu -lutf8proc -lxxhash'

.PHONY: test-portable digests $(PORTABLE_BUILDS)
test-portable: $(AARCH64_ROOT)/unpacked
	@rm -f $(PORTABLE)/*.txt
	@$(MAKE) $(IN_PARALLEL) $(PORTABLE_BUILDS)
	@tests/portable/compare_runs $(PORTABLE)/gcc-O2.baseline.txt $(PORTABLE)/*.txt

$(AARCH64_ROOT)/unpacked:
	tests/portable/unpack_arm64 $(@D) libutf8proc-dev libxxhash-dev
	@touch $@

$(PORTABLE_BUILDS): portable-%:
	@$(MAKE) --no-print-directory BUILD=$(PORTABLE)/$* CFLAGS=-$(lastword $(subst -, ,$*)) \
		$(PORTABLE_WITH_$(firstword $(subst -, ,$*))) digests

digests: $(BUILD)/tests/portable/digest
	@for set in $(KERNEL_SETS); do \
		SCOREC_CPU=$$set $(EMULATOR) $< $(PORTABLE_SCORES) > $(BUILD).$$set.txt || exit; \
	done

# All that leads from a score to a sample or a snapshot. None of it needs libsndfile.
PORTABLE_OBJECTS = $(filter-out $(addprefix $(BUILD)/src/,api/% audio/% midi/% plot/% \
	snapshot/difference.o),$(LIBRARY_OBJECTS))
$(BUILD)/tests/portable/digest: %: %.o $(PORTABLE_OBJECTS)
	@tests/portable/check_libm $^
	$(LINK) $^ $(LIBS) -o $@
