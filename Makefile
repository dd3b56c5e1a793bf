# `make` builds build/slipfem. BUILD, CC, CFLAGS, CPPFLAGS and LDFLAGS may be set on the command line.
BUILD ?= build
CFLAGS ?= -O2 -g

PROJECT_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -Iinclude -Isrc -I. -isystem /usr/include/suitesparse \
                 -fopenmp -fPIC -fno-semantic-interposition -fno-math-errno -Wall -Wextra
LIBRARIES := -lcholmod -lumfpack -llapacke -lopenblas -lyaml -lz -lm

# Kernels are compiled once per instruction set: see src/base/per_isa.h.
KERNEL_SOURCES := $(filter-out materials/material.c,$(wildcard materials/*.c materials/*/*.c)) \
                  $(wildcard elements/*_kernel.c src/*/*_kernel.c)
CLI_SOURCES := $(wildcard src/cli/*.c)
LIBRARY_SOURCES := $(filter-out $(KERNEL_SOURCES) $(CLI_SOURCES), \
                     $(wildcard materials/*.c elements/*.c src/*/*.c src/*/*/*.c))

KERNEL_FLAGS := -O3 -ffp-contract=fast
ISA_FLAGS_scalar := -DSF_WIDTH=1
ISA_FLAGS_sse2 := -DSF_WIDTH=2
ISA_FLAGS_avx2 := -DSF_WIDTH=4 -mavx2 -mfma
ISA_FLAGS_avx512 := -DSF_WIDTH=8 -mavx512f -mavx512dq -mavx512vl -mfma -mprefer-vector-width=512

# The vector builds take exp and log from glibc's libmvec.
ifneq ($(shell $(CC) -dumpmachine | grep -E 'x86_64.*(linux-gnu|redhat-linux|suse-linux)'),)
  ISAS := scalar sse2 avx2 avx512
  PROJECT_FLAGS += -DSF_X86_KERNELS
  LIBRARIES += -lmvec
  HIDE_KERNEL_SYMBOLS = objcopy --wildcard --keep-global-symbol='sf_*_$(1)' $(2)
else
  ISAS := scalar
endif

COMPILE = $(CC) $(PROJECT_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

.PHONY: all clean test test-programs
.DELETE_ON_ERROR:

all: $(BUILD)/slipfem

$(BUILD)/slipfem: $(call objects,$(CLI_SOURCES)) $(BUILD)/libslipfem.a
	$(LINK)

$(BUILD)/libslipfem.a: $(call objects,$(LIBRARY_SOURCES)) $(ISAS:%=$(BUILD)/obj/kernels-%.o)
	@rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE)

define KERNEL_RULES
$(BUILD)/obj/$(1)/%.o: %.c
	@mkdir -p $$(@D)
	$$(COMPILE) $$(KERNEL_FLAGS) -DSF_ISA=$(1) $$(ISA_FLAGS_$(1))

$(BUILD)/obj/kernels-$(1).o: $(KERNEL_SOURCES:%.c=$(BUILD)/obj/$(1)/%.o)
	$$(LD) -r $$^ -o $$@
	$$(call HIDE_KERNEL_SYMBOLS,$(1),$$@)
endef
$(foreach isa,$(ISAS),$(eval $(call KERNEL_RULES,$(isa))))

# Each tests/FOLDER/test_NAME.c is a program. The other sources of its folder, and tests/support, are its helpers.
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/test_*.c))
TEST_SCRIPTS := $(sort $(shell find tests -name 'test_*.py'))
test_helpers = $(filter-out $(1)test_%,$(wildcard $(1)*.c))
PYTHON ?= /usr/bin/python3

.SECONDEXPANSION:
$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.o $(call objects,$(wildcard tests/support/*.c)) \
                  $$(call objects,$$(call test_helpers,$$(dir $$*))) $(BUILD)/libslipfem.a
	@mkdir -p $(@D)
	$(LINK) $$(pkg-config --libs check)

test-programs: $(BUILD)/slipfem $(TEST_PROGRAMS)

test: test-programs
	@SLIPFEM=$(abspath $(BUILD)/slipfem) $(PYTHON) tools/run_tests.py $(TEST_PROGRAMS) $(TEST_SCRIPTS)

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
