BENCH_ROUNDS ?= 9
# Release 1.0.0, against which compiling is timed.
BENCH_RELEASE = 8c79e94
BENCH_RELEASE_TREE = $(BUILD)/bench/1.0.0

$(BENCH_RELEASE_TREE)/build/scorec:
	@mkdir -p $(BENCH_RELEASE_TREE)
	$(call brief,build release 1.0.0) git archive $(BENCH_RELEASE) | tar -xC $(BENCH_RELEASE_TREE)
	$(QUIET) $(MAKE) -sC $(BENCH_RELEASE_TREE) BUILD=build build/scorec > /dev/null

.PHONY: bench
bench: $(BUILD)/scorec $(BENCH_RELEASE_TREE)/build/scorec
	@python3 -B tests/bench/bench.py $^ $(BUILD)/bench $(BENCH_ROUNDS)
