# A quick guard that Clang builds the program without a warning, and that it meets the reference values.
.PHONY: test-clang

# Clang's warnings do not depend on optimisation, so only the kernels get any.
test-clang: override CC = clang
test-clang:
	@$(SET_UP) build test
	@$(MAKE) $(IN_PARALLEL) BUILD=$(BUILD)/test-clang CC=clang VECTORS=no CFLAGS='-O0 -Werror' KERNEL_FLAGS=-O2 \
	  $(BUILD)/test-clang/slipfem $(BUILD)/test-clang/tests/cases/test_reference
	@SLIPFEM=$(abspath $(BUILD)/test-clang/slipfem) $(PYTHON) tools/run_tests.py $(BUILD)/test-clang/tests/cases/test_reference
