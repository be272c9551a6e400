# The built-in instruments, embedded as C. They are listed in this order.

BUILTIN_FILES = piano epiano organ bell marimba pluck guitar bass synthbass lead pad strings \
	brass flute chip kick snare clap rim hat openhat lowtom tom hightom crash ride cowbell \
	programs percussion
BUILTIN_SOURCES = $(patsubst %,src/compile/instruments/%.sc,$(BUILTIN_FILES))

$(BUILD)/generated/builtins.inc: src/compile/instruments/builtins.awk $(BUILTIN_SOURCES)
	@mkdir -p $(@D)
	$(call brief,embed src/compile/instruments) \
		LC_ALL=C awk -f $^ > $@

$(BUILD)/src/compile/instruments/builtins.o: $(BUILD)/generated/builtins.inc
