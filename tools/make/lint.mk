# Format and static analysis.
.PHONY: format lint lint-format lint-python

C_FILES = $(shell find examples include materials elements src tests tools -name '*.[ch]')
PYTHON_FILES = setup.py $(shell find examples src/python tests tools -name '*.py')

lint: lint-format lint-python $(addprefix tidy/,$(filter %.c,$(C_FILES)))

lint-format:
	clang-format --dry-run --Werror $(C_FILES)

lint-python:
	flake8 $(PYTHON_FILES)
	mypy $(filter-out tests/%,$(PYTHON_FILES))

# `make tidy/src/base/arena.c` checks one file. A kernel is checked once, at a width of two lanes.
tidy/%.c: %.c
	clang-tidy --quiet $< -- $(PROJECT_FLAGS) $(CPPFLAGS) -fno-caret-diagnostics \
	  $(if $(filter $<,$(KERNEL_SOURCES)),-DSF_ISA=sse2 $(ISA_FLAGS_sse2))

format:
	clang-format -i $(C_FILES)
