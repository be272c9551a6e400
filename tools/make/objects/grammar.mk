# The scanner and the parser.

GENERATED = $(BUILD)/generated
GRAMMAR_OBJECTS = $(GENERATED)/lexer.o $(GENERATED)/parser.o
LIBRARY_OBJECTS += $(GRAMMAR_OBJECTS)

$(GENERATED)/lexer.c: grammar/lexer.l
	@mkdir -p $(@D)
	$(call brief,flex $<) $(FLEX) -o $@ $<

# A pattern rule, so that make knows that one run gives both files.
$(GENERATED)/%.c $(GENERATED)/%.h: grammar/%.y
	@mkdir -p $(@D)
	$(call brief,bison $<) $(BISON) -Wall --defines=$(GENERATED)/$*.h -o $(GENERATED)/$*.c $<

# The skeletons of flex and bison are not written for these warnings.
$(GRAMMAR_OBJECTS): WARNINGS += -Wno-conversion -Wno-sign-conversion -Wno-sign-compare -Wno-unused \
	-Wno-unused-parameter -Wno-missing-prototypes
$(GRAMMAR_OBJECTS): %.o: %.c $(GENERATED)/parser.h
	$(COMPILE)

$(patsubst %.c,$(BUILD)/%.o,$(wildcard src/syntax/*.c)): | $(GENERATED)/parser.h
