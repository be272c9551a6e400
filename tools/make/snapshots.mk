# `make snapshots` rewrites the snapshots of the examples, and records the probes' samples if the
# engine revision is a new one. It never changes what was recorded for a revision.

.PHONY: snapshots
snapshots: $(BUILD)/scorec
	SCOREC=$(abspath $<) python3 -B tests/cli/test_engine_revision.py --record
	$< check --update scores
