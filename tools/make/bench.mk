BENCH_ROUNDS ?= 9

.PHONY: bench
bench: $(BUILD)/scorec
	@python3 -B tests/bench/bench.py $< $(BUILD)/bench $(BENCH_ROUNDS)
