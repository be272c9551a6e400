# The built-in instruments, embedded as C. They are listed in this order.

TUNED_BUILTINS = piano epiano organ bell marimba pluck guitar bass synthbass lead pad strings \
	brass flute chip
DRUM_BUILTINS = kick snare clap rim hat openhat lowtom tom hightom crash ride cowbell
BUILTIN_SOURCES = $(patsubst %,src/compile/instruments/%.sc,$(TUNED_BUILTINS) $(DRUM_BUILTINS))

$(BUILD)/generated/builtins.inc: src/compile/instruments/builtins.awk $(BUILTIN_SOURCES)
	@mkdir -p $(@D)
	$(call brief,embed src/compile/instruments) \
		LC_ALL=C awk -v drums='$(DRUM_BUILTINS)' -f $^ > $@

$(BUILD)/src/compile/instruments/builtins.o: $(BUILD)/generated/builtins.inc
