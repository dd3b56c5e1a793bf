# The program for many ranks.
.PHONY: mpi test-mpi

# As pkg-config names them. Debian calls its default MPI mpi-c.
MPI_MODULES ?= petsc $(shell pkg-config --exists mpi-c && echo mpi-c || echo ompi-c)
MPI_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I $(MPI_MODULES)))
$(call objects,$(MPI_SOURCES)) $(MPI_SOURCES:%=tidy/%): PROJECT_FLAGS += $(MPI_FLAGS)
$(call objects,$(MPI_SOURCES)): | $(BUILD)/mpi-found
$(BUILD)/slipfem-mpi: $(call objects,$(filter-out src/cli/alone.c,$(CLI_SOURCES)) $(MPI_SOURCES)) $(BUILD)/libslipfem.a
	$(LINK) $$(pkg-config --libs $(MPI_MODULES)) -lmetis -lfftw3f_mpi

$(BUILD)/mpi-found: tools/packages.txt
	@$(SET_UP) --check mpi
	@mkdir -p $(@D) && touch $@

mpi:
	@$(SET_UP) build mpi
	@echo "Building $(BUILD)/slipfem-mpi"
	@$(MAKE) $(IN_PARALLEL) all $(BUILD)/slipfem-mpi

test-mpi: mpi
	@$(SET_UP) test
	@SLIPFEM=$(abspath $(BUILD)/slipfem) SLIPFEM_MPI=$(abspath $(BUILD)/slipfem-mpi) \
	  $(PYTHON) tools/run_tests.py $(MPI_TEST_SCRIPTS)
