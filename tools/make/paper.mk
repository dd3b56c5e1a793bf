# Reproducing the paper.
.PHONY: paper

$(BUILD)/paper-timing: $(call objects,tools/paper/timing.c tools/bench/block.c) $(BUILD)/libslipfem.a
	$(LINK)

# PAPER_OPTIONS go to every comparison, for instance --threads 4.
PAPER_RESULTS ?= results/paper
paper:
	@$(SET_UP) build test
	@echo "Building $(BUILD)/slipfem"
	@$(MAKE) $(IN_PARALLEL) all $(BUILD)/paper-timing $(CLAIM_PROGRAMS)
	@tools/paper/run.sh $(BUILD)/slipfem $(PAPER_RESULTS) $(PAPER_OPTIONS)
	@(set -e; $(PYTHON) -B tools/paper/claims.py $(PAPER_RESULTS); $(BUILD)/paper-timing examples/shear.yaml; \
	  for program in $(CLAIM_PROGRAMS); do $$program; done) >$(PAPER_RESULTS)/claims.txt; \
	  status=$$?; cat $(PAPER_RESULTS)/claims.txt; exit $$status
	@echo "The figures are in $(PAPER_RESULTS)/report.html, and the numbers above in $(PAPER_RESULTS)/claims.txt"
