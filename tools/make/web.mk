# The playground: the library as WebAssembly, inside one HTML file. See docs/playground.md.

EMCC ?= emcc
WEB_PAGE = $(BUILD)/web/index.html
WEB_MODULES = web/node_modules/.package-lock.json
WEB_TESTS = $(wildcard tests/web/test_*.py)
BRIDGE_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard web/wasm/*.c))

.PHONY: web test-web lint-web
# The nested make compiles the same sources by the same rules, with another compiler.
web: $(WEB_MODULES)
	@$(MAKE) $(IN_PARALLEL) BUILD=$(BUILD)/wasm CC='$(EMCC)' CFLAGS='-O2 -msimd128' IS_WASM=1 \
		$(BUILD)/wasm/scorec.wasm
	$(call brief,bundle $(WEB_PAGE)) cd web && \
		npm run --silent bundle -- $(abspath $(BUILD)/wasm/scorec.wasm $(WEB_PAGE))

$(WEB_MODULES): web/package.json web/package-lock.json
	$(call brief,npm ci) cd web && npm ci --ignore-scripts --loglevel=error >/dev/null

test-web: web $(BUILD)/scorec
	@PLAYGROUND=$(abspath $(WEB_PAGE)) $(RUN_TESTS) $(WEB_TESTS)

lint-web: $(WEB_MODULES)
	$(call brief,lint TypeScript) cd web && npm run --silent lint

-include $(BRIDGE_OBJECTS:.o=.d)

ifdef IS_WASM

# web/wasm stands in for these.
NATIVE_OBJECTS = $(patsubst %,$(BUILD)/src/%.o,base/output base/unicode dsp/float_mode) \
	$(filter-out %/writer.o %/frame_source.o %/tags.o %/seam.o, \
		$(filter $(BUILD)/src/audio/%,$(LIBRARY_OBJECTS)))
BRIDGE_EXPORTS = malloc free $(shell grep -o 'bridge_[a-z_]*' web/wasm/bridge.h)
LIBRARY_OBJECTS := $(filter-out $(NATIVE_OBJECTS),$(LIBRARY_OBJECTS))

# Of the system's headers only xxHash's may be seen, which holds its whole implementation.
PACKAGE_CFLAGS := -Iweb/wasm/include -I$(BUILD)/include -DXXH_INLINE_ALL= -DXXH_VECTOR=0
ALL_CFLAGS = -std=c11 $(CFLAGS) $(EXACT_FLAGS)
$(LIBRARY_OBJECTS): | $(BUILD)/include/xxhash.h
$(BUILD)/include/xxhash.h:
	@mkdir -p $(@D)
	$(QUIET)cp "$$($(PKG_CONFIG) --variable=includedir libxxhash)/xxhash.h" $@

# Debian's emscripten needs Debian's Node modules, which another build of Node does not look for.
$(BUILD)/scorec.wasm: export NODE_PATH := /usr/share/nodejs
$(BUILD)/scorec.wasm: $(BRIDGE_OBJECTS) $(LIBRARY_OBJECTS)
	$(LINK) $^ --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=1048576 \
		-sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 \
		$(BRIDGE_EXPORTS:%=-Wl,--export=%) -o $@

endif
