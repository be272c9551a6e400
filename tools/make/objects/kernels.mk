# The kernels are written once and compiled once for each instruction set.

KERNEL_SETS = baseline
ifneq ($(filter x86_64-% amd64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
KERNEL_SETS += avx2 avx512
endif
KERNEL_FLAGS_avx2 = -mavx2
KERNEL_FLAGS_avx512 = -mavx512f -mavx512dq -mavx512bw -mavx512vl

define KERNEL_RULES
LIBRARY_OBJECTS += $$(patsubst %.c,$$(BUILD)/%.$(1).o,$$(sort $$(wildcard src/dsp/simd/*.c)))
$$(BUILD)/src/dsp/simd/%.$(1).o: VARIANT = for $(1)
$$(BUILD)/src/dsp/simd/%.$(1).o: src/dsp/simd/%.c
	@mkdir -p $$(@D)
	$$(COMPILE) -DKERNEL_SET=$(1) $$(KERNEL_FLAGS_$(1))
endef
$(foreach set,$(KERNEL_SETS),$(eval $(call KERNEL_RULES,$(set))))
