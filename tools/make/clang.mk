# A quick guard that Clang builds the program without a warning, and that it meets the reference values.
.PHONY: test-clang

test-clang:
	@CC=clang tools/setup.sh build test
	@$(MAKE) $(IN_PARALLEL) BUILD=$(BUILD)/test-clang CC=clang VECTORS=no CFLAGS='-O1 -Werror' KERNEL_FLAGS=-O2 \
	  $(BUILD)/test-clang/slipfem $(BUILD)/test-clang/tests/cases/test_reference
	@SLIPFEM=$(abspath $(BUILD)/test-clang/slipfem) $(PYTHON) tools/run_tests.py $(BUILD)/test-clang/tests/cases/test_reference
