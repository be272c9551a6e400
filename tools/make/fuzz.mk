# `make fuzz` runs every tests/fuzz/NAME_fuzz.c in turn under libFuzzer, ASan and UBSan.
# FUZZ=NAME picks one, FUZZ_SECONDS is the time for each, and FUZZ_OPTIONS go to libFuzzer.
# A target's seeds are the folders in FUZZ_SEEDS_NAME, and tests/fuzz/NAME_seeds if there is one;
# its dictionary is tests/fuzz/NAME.dict. The corpus and any findings are kept in build/fuzz/NAME.

FUZZ ?= $(patsubst tests/fuzz/%_fuzz.c,%,$(sort $(wildcard tests/fuzz/*_fuzz.c)))
FUZZ_SECONDS ?= 60
FUZZ_CC ?= clang
FUZZ_BUILD = $(BUILD)/fuzz
FUZZ_CFLAGS = -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZ_SEEDS_score = scores src/compile/instruments tests/portable/probes
FUZZ_SEEDS_font = $(FUZZ_BUILD)/font/seeds

.PHONY: fuzz fuzz-programs
fuzz: $(FUZZ:%=fuzz-run-%)

fuzz-programs:
	$(QUIET)$(MAKE) $(IN_PARALLEL) BUILD=$(FUZZ_BUILD) CC=$(FUZZ_CC) CFLAGS='$(FUZZ_CFLAGS)' \
		$(FUZZ:%=$(FUZZ_BUILD)/tests/fuzz/%_fuzz)

fuzz-run-%: fuzz-programs
	@mkdir -p $(FUZZ_BUILD)/$*/corpus
	$(FUZZ_BUILD)/tests/fuzz/$*_fuzz -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=60 \
		-artifact_prefix=$(abspath $(FUZZ_BUILD))/$*/ \
		$(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) $(FUZZ_OPTIONS) \
		$(abspath $(FUZZ_BUILD)/$*/corpus $(FUZZ_SEEDS_$*) $(wildcard tests/fuzz/$*_seeds))

fuzz-run-font: $(FUZZ_SEEDS_font)
$(FUZZ_SEEDS_font): tests/fuzz/font_seeds.py tests/cli/sf2.py $(BUILD)/scorec
	$(call brief,write $@) python3 -B $< $(BUILD)/scorec $@ && touch $@

FUZZ_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/fuzz/*_fuzz.c))
$(FUZZ_PROGRAMS): %: %.o $(INTERNAL_LIBRARY)
	$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@
