# The benchmarks.
.PHONY: bench bench-large

$(BUILD)/bench-materials: $(call objects,tools/bench/materials.c tools/bench/block.c) $(BUILD)/libslipfem.a
	$(LINK)

# SECTIONS picks some of the sections; BENCH_OPTIONS may hold --small and --full-textbook.
bench:
	@$(SET_UP) build bench
	@echo "Building $(BUILD)/slipfem"
	@$(MAKE) $(IN_PARALLEL) all $(BUILD)/bench-materials
	@$(PYTHON) -B -m tools.bench --build $(BUILD) $(BENCH_OPTIONS) $(SECTIONS)

bench-large: mpi
	@$(SET_UP) build bench-large
	@$(MAKE) $(IN_PARALLEL) all
	@$(PYTHON) -B -m tools.bench.large --build $(BUILD) $(BENCH_OPTIONS) $(SECTIONS)
