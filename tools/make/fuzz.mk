# Fuzzing the readers.
.PHONY: fuzz

$(BUILD)/fuzzer: $(call objects,$(wildcard tools/fuzz/*.c)) $(BUILD)/libslipfem.a
	$(LINK) -fsanitize=fuzzer -Wl,--wrap=fopen

# FUZZ_SECONDS is for each target, and FUZZ_TARGETS picks some of them. Kernels parse nothing, so their coverage is not traced.
FUZZ_SECONDS ?= 600
fuzz:
	@$(SET_UP) build test fuzz
	@echo "Building $(BUILD)/fuzz/fuzzer and its seeds"
	@$(MAKE) $(IN_PARALLEL) all $(filter $(BUILD)/tests/input/%,$(TEST_PROGRAMS))
	@$(MAKE) $(IN_PARALLEL) BUILD=$(BUILD)/fuzz CC=clang VECTORS=no \
	  KERNEL_FLAGS='$(SANITIZE_KERNEL_FLAGS) -fno-sanitize=fuzzer-no-link' \
	  CFLAGS='-O1 $(SANITIZE_FLAGS) -fsanitize=fuzzer-no-link -Wno-pass-failed' $(BUILD)/fuzz/fuzzer
	@PYTHON='$(PYTHON)' tools/fuzz/seed.sh $(BUILD) $(BUILD)/fuzz/corpus
	@tools/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZ_TARGETS)
