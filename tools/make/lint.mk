# Format and static analysis.
.PHONY: format lint lint-format lint-python

C_FILES = $(shell find examples include materials elements src tests tools -name '*.[ch]')
PYTHON_FILES = setup.py $(shell find examples src/python tests tools -name '*.py')

# clang-tidy is slow to start, so it takes a folder at a time. A file goes alone if it has flags of its own, or a va_list,
# which the analyser recognises only in its first file.
TIDIED := $(filter %.c,$(C_FILES))
TIDIED_ALONE := $(sort $(MPI_SOURCES) $(HDF5_SOURCE) $(shell grep -l va_list $(TIDIED) </dev/null))
TIDIED_KERNELS := $(filter-out $(TIDIED_ALONE),$(KERNEL_SOURCES))
TIDIED_OTHERS := $(filter-out $(TIDIED_ALONE) $(KERNEL_SOURCES),$(TIDIED))
in_folder = $(foreach file,$(2),$(if $(filter $(1)/,$(dir $(file))),$(file)))
by_folder = $(patsubst %/,$(1)/%,$(sort $(dir $(2))))

lint: lint-format lint-python $(call by_folder,tidy-kernels,$(TIDIED_KERNELS)) \
      $(call by_folder,tidy-others,$(TIDIED_OTHERS)) $(TIDIED_ALONE:%=tidy/%)

lint-format:
	clang-format --dry-run --Werror $(C_FILES)

lint-python:
	flake8 $(PYTHON_FILES)
	mypy $(filter-out tests/%,$(PYTHON_FILES))

# A kernel is checked once, at a width of two lanes. Huge pages take a quarter off the analyser's time.
tidy = GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.top_pad=67108864 clang-tidy --quiet $(2) $(1) -- \
  $(PROJECT_FLAGS) $(CPPFLAGS) -fno-caret-diagnostics $(if $(filter $(1),$(KERNEL_SOURCES)),-DSF_ISA=sse2 $(ISA_FLAGS_sse2))

# `make tidy/src/base/arena.c` checks one file.
tidy/%.c: %.c
	$(call tidy,$<)

tidy-kernels/%:
	$(call tidy,$(call in_folder,$*,$(TIDIED_KERNELS)),--checks='-clang-analyzer-valist.*')

tidy-others/%:
	$(call tidy,$(call in_folder,$*,$(TIDIED_OTHERS)),--checks='-clang-analyzer-valist.*')

format:
	clang-format -i $(C_FILES)
