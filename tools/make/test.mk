# The tests.
.PHONY: sweep test test-paraview test-programs

# Each tests/FOLDER/test_NAME.c is a program. The other sources of its folder, and tests/support, are its helpers.
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/test_*.c))
MPI_TEST_SCRIPTS := $(wildcard tests/mpi/test_*.py)
# Only Debian and its kin can work out the dependencies of a package.
ON_DEBIAN := $(wildcard /etc/debian_version)
TEST_SCRIPTS := $(filter-out $(MPI_TEST_SCRIPTS) tests/paraview/% $(if $(ON_DEBIAN),,%/test_deb.py),$(sort $(shell find tests -name 'test_*.py')))
test_helpers = $(filter-out $(1)test_%,$(wildcard $(1)*.c))

# The paper's claims borrow the material points. Both folders use parts of the local solve that the library hides.
CLAIM_PROGRAMS := $(filter $(BUILD)/tests/claims/%,$(TEST_PROGRAMS))
BORROWED_tests/materials/ := $(if $(HIDE_KERNEL_SYMBOLS), \
  $(patsubst %.c,$(or $(PLAIN_BUILD),$(BUILD))/obj/scalar/%.o,$(filter-out materials/catalog.c,$(filter materials/% src/base/%,$(KERNEL_SOURCES)))))
BORROWED_tests/claims/ := $(call objects,$(call test_helpers,tests/materials/)) $(BORROWED_tests/materials/)

.SECONDEXPANSION:
$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.o $(call objects,$(wildcard tests/support/*.c)) \
                  $$(call objects,$$(call test_helpers,$$(dir $$*))) $$(BORROWED_$$(dir $$*)) $(BUILD)/libslipfem.a
	@mkdir -p $(@D)
	$(LINK) $$(pkg-config --libs check)

test-programs: $(BUILD)/slipfem $(TEST_PROGRAMS)

# The scripts take longest. They go first, so that no core waits for one at the end.
test:
	@$(SET_UP) build test $(if $(ON_DEBIAN),deb)
	@echo "Building the tests"
	@$(MAKE) $(IN_PARALLEL) test-programs
	@SLIPFEM=$(abspath $(BUILD)/slipfem) $(PYTHON) tools/run_tests.py $(TEST_SCRIPTS) $(TEST_PROGRAMS)

# Apart from the rest, because Debian's ParaView is large, and conflicts with the VTK that `make test` installs.
test-paraview:
	@$(SET_UP) build render
	@$(MAKE) $(IN_PARALLEL) $(BUILD)/slipfem
	@SLIPFEM=$(abspath $(BUILD)/slipfem) $(PYTHON) tools/run_tests.py $(wildcard tests/paraview/test_*.py)

SWEEPS := $(filter %/test_sweep,$(TEST_PROGRAMS))
sweep:
	@$(SET_UP) build test
	@$(MAKE) $(IN_PARALLEL) $(BUILD)/slipfem $(SWEEPS)
	@for program in $(SWEEPS); do SLIPFEM_FULL_SWEEP=1 $$program || exit; done
	@SLIPFEM_FULL_SWEEP=1 SLIPFEM=$(abspath $(BUILD)/slipfem) $(PYTHON) tools/run_tests.py tests/cases/test_indentation.py
