# Each tests/unit/NAME_test.c is a cmocka program; the other C files there are shared by all.
# Each tests/cli/test_NAME.py drives the command that $SCOREC names.

UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*_test.c))
UNIT_SUPPORT = $(patsubst %.c,$(BUILD)/%.o,$(filter-out %_test.c,$(wildcard tests/unit/*.c)))

.PHONY: test test-unit test-cli
test: test-unit test-cli

test-unit: $(UNIT_TESTS)
	@status=0; for test in $^; do $$test || status=1; done; exit $$status

test-cli: $(BUILD)/scorec
	SCOREC=$(abspath $<) python3 -B -m unittest discover -s tests/cli

$(BUILD)/tests/unit/libsupport.a: $(UNIT_SUPPORT)
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) qcs $@ $^

$(UNIT_TESTS): %: %.o $(BUILD)/tests/unit/libsupport.a $(INTERNAL_LIBRARY)
	$(LINK) $^ $(LIBS) $(shell $(PKG_CONFIG) --libs cmocka) -o $@
