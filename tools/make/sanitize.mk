# The tests again, under the sanitizers.
.PHONY: sanitize

SANITIZE_FLAGS := -g1 -DSF_SANITIZED -fsanitize=address,undefined -fno-sanitize-recover=all
# These checks keep the kernels' small tensors out of registers. Addresses and array bounds are still checked.
SANITIZE_KERNEL_FLAGS := -O2 -ffp-contract=fast -fno-sanitize-address-use-after-scope \
                         -fno-sanitize=null,alignment,object-size,pointer-overflow,signed-integer-overflow
# Only the kernels that this processor runs by default are instrumented. The ordinary build lends the others.
has_feature = $(shell grep -sqw $(1) /proc/cpuinfo && echo yes)
BEST_ISA = $(if $(filter sse2,$(ISAS)),$(if $(call has_feature,avx512vl),avx512,$(if $(call has_feature,avx2),avx2,sse2)),scalar)
# The sanitizers' usual status, 1, is that of a failed analysis, which some tests expect.
SANITIZER_OPTIONS := ASAN_OPTIONS=exitcode=99:$$ASAN_OPTIONS UBSAN_OPTIONS=exitcode=99:print_stacktrace=1:$$UBSAN_OPTIONS
# The scripts in tests/api and tests/python load the shared library into plain programs, which cannot take an instrumented one.
# FOLDERS limits it to the C programs in those folders of tests/.
in_folders = $(if $(FOLDERS),$(filter $(foreach folder,$(FOLDERS),$(BUILD)/tests/$(folder)/%),$(1)),$(1))
SANITIZED_TESTS = $(patsubst $(BUILD)/%,$(BUILD)/sanitize/%,$(call in_folders,$(TEST_PROGRAMS))) \
                  $(if $(FOLDERS),,$(filter-out tests/manual/% tests/tools/% tests/api/% tests/python/%,$(TEST_SCRIPTS)))

# Instrumented code misleads GCC's check for truncation, which the ordinary build makes.
sanitize:
	@$(SET_UP) build test sanitize
	@echo "Building the tests in $(BUILD)/sanitize"
	@$(MAKE) $(IN_PARALLEL) all
	@$(MAKE) $(IN_PARALLEL) BUILD=$(BUILD)/sanitize PLAIN_BUILD=$(BUILD) ISAS=$(BEST_ISA) \
	  LENT_KERNELS='$(patsubst %,$(BUILD)/obj/kernels-%.o,$(filter-out $(BEST_ISA),$(ISAS)))' \
	  CFLAGS='-O1 $(SANITIZE_FLAGS) -Wno-format-truncation' KERNEL_FLAGS='$(SANITIZE_KERNEL_FLAGS)' \
	  $(BUILD)/sanitize/slipfem $(BUILD)/sanitize/tests/umat/caller $(filter-out %.py,$(SANITIZED_TESTS))
	@$(SANITIZER_OPTIONS) SLIPFEM=$(abspath $(BUILD)/sanitize/slipfem) $(PYTHON) tools/run_tests.py $(SANITIZED_TESTS)
