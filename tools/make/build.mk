# The program and the static library.
PROJECT_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -Iinclude -Isrc -I. -isystem /usr/include/suitesparse \
                 -fopenmp -fPIC -fno-semantic-interposition -fno-math-errno -Wall -Wextra
LIBRARIES := -lcholmod -lumfpack -lfftw3f -lcminpack -llapacke -lopenblas -lyaml -lexpat -lz -ldl -lm

# Kernels are compiled once per instruction set: see src/base/per_isa.h.
KERNEL_SOURCES := $(filter-out materials/material.c materials/lookup.c materials/variables.c \
                    materials/lattice/families.c materials/plugin/%, \
                    $(wildcard materials/*.c materials/*/*.c)) \
                  $(wildcard materials/plugin/*_kernel.c elements/*_kernel.c src/*/*_kernel.c)
CLI_SOURCES := $(wildcard src/cli/*.c src/cli/*/*.c)
MPI_SOURCES := $(wildcard src/mpi/*.c)
LIBRARY_SOURCES := $(filter-out $(KERNEL_SOURCES) $(CLI_SOURCES) $(MPI_SOURCES) src/umat/%, \
                     $(wildcard materials/*.c materials/*/*.c elements/*.c src/*/*.c src/*/*/*.c src/*/*/*/*.c))

KERNEL_FLAGS := -O3 -ffp-contract=fast
ISA_FLAGS_scalar := -DSF_WIDTH=1
ISA_FLAGS_sse2 := -DSF_WIDTH=2
ISA_FLAGS_avx2 := -DSF_WIDTH=4 -mavx2 -mfma
ISA_FLAGS_avx512 := -DSF_WIDTH=8 -mavx512f -mavx512dq -mavx512vl -mfma -mprefer-vector-width=512

# The vector builds take exp and log from glibc's libmvec. VECTORS=no leaves them out.
VECTORS ?= $(if $(shell $(CC) -dumpmachine 2>/dev/null | grep -E 'x86_64.*(linux-gnu|redhat-linux|suse-linux)'),yes,no)
ifeq ($(VECTORS),yes)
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

$(BUILD)/slipfem: $(call objects,$(CLI_SOURCES)) $(BUILD)/libslipfem.a
	$(LINK)

LIBRARY_OBJECTS := $(call objects,$(LIBRARY_SOURCES)) $(BUILD)/obj/presets.o $(ISAS:%=$(BUILD)/obj/kernels-%.o) $(LENT_KERNELS)

$(BUILD)/libslipfem.a: $(LIBRARY_OBJECTS) $(BUILD)/library-parts
	@rm -f $@
	$(AR) rcs $@ $(LIBRARY_OBJECTS)

# Removing a source makes no object newer, so the list is a file too, rewritten when it changes.
LIBRARY_PARTS := $(sort $(LIBRARY_SOURCES) $(KERNEL_SOURCES) $(ISAS) $(notdir $(LENT_KERNELS)))
ifneq ($(LIBRARY_PARTS),$(shell cat $(BUILD)/library-parts 2>/dev/null))
  .PHONY: $(BUILD)/library-parts
endif
$(BUILD)/library-parts:
	@mkdir -p $(@D) && echo '$(LIBRARY_PARTS)' >$@

# libhdf5 is loaded only to read a file, by the name that it has at run time: see src/input/mesh/dream3d/hdf5.h.
HDF5_FILE = $(firstword $(wildcard $(foreach name,libhdf5_serial.so libhdf5.so,$(shell $(CC) -print-file-name=$(name) 2>/dev/null))))
HDF5_LIBRARY ?= $(or $(if $(HDF5_FILE),$(shell objdump -p $(HDF5_FILE) | sed -n 's/^ *SONAME *//p')),libhdf5.so)
HDF5_FLAGS = -isystem /usr/include/hdf5/serial -DSF_HDF5_LIBRARY='"$(HDF5_LIBRARY)"'
HDF5_SOURCE := src/input/mesh/dream3d/hdf5_child.c
$(call objects,$(HDF5_SOURCE)) tidy/$(HDF5_SOURCE): private PROJECT_FLAGS += $(HDF5_FLAGS)

$(BUILD)/libraries-found: tools/packages.txt
	@$(SET_UP) --check build
	@mkdir -p $(@D) && touch $@

$(BUILD)/obj/%.o: %.c | $(BUILD)/libraries-found
	@mkdir -p $(@D)
	$(COMPILE)

# Each preset becomes a string, so that the program needs no files beside it.
$(BUILD)/presets.c: materials/presets $(wildcard materials/presets/*.yaml) tools/make/build.mk
	@mkdir -p $(@D)
	@(echo '#include "input/case/preset.h"'; echo 'const sf_preset sf_presets[] = {'; \
	  for name in $(sort $(basename $(notdir $(filter %.yaml,$^)))); do \
	    echo "{\"$$name\","; sed 's/[\\"?]/\\&/g; s/.*/"&\\n"/' materials/presets/$$name.yaml; echo '},'; \
	  done; echo '{0}};') >$@

$(BUILD)/obj/presets.o: $(BUILD)/presets.c | $(BUILD)/libraries-found
	@mkdir -p $(@D)
	$(COMPILE)

define KERNEL_RULES
$(BUILD)/obj/$(1)/%.o: %.c | $(BUILD)/libraries-found
	@mkdir -p $$(@D)
	$$(COMPILE) $$(KERNEL_FLAGS) -DSF_ISA=$(1) $$(ISA_FLAGS_$(1))

$(BUILD)/obj/kernels-$(1).o: $(KERNEL_SOURCES:%.c=$(BUILD)/obj/$(1)/%.o) $(BUILD)/library-parts
	$$(LD) -r $$(filter %.o,$$^) -o $$@
	$$(call HIDE_KERNEL_SYMBOLS,$(1),$$@)
endef
$(foreach isa,$(ISAS),$(eval $(call KERNEL_RULES,$(isa))))

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
