# The examples that `slipfem new` writes. They become strings, so that the program needs no files beside it.
EXAMPLE_CASES := $(sort $(wildcard examples/*.yaml))
EXAMPLE_FIT := examples/fit/copper.yaml
EXAMPLE_FILES := $(sort $(filter-out $(EXAMPLE_FIT),$(wildcard examples/files/* examples/fit/*.yaml)))

# A copy has files/ beside it, and is run by the program on the PATH.
EXAMPLE_TEXT = sed -e 's|\.\./files/|files/|g; s|examples/files/|files/|g; s|build/slipfem|slipfem|g' \
                   -e 's/[\\"?]/\\&/g; s/.*/"&\\n"/'
# example_row NAME, COMMAND, PATH
example_row = echo '{"$(1)", "$(2)", "$(3)",'; $(EXAMPLE_TEXT) $(3); echo '},';
example_file_row = echo '{"$(patsubst fit/%,%,$(1:examples/%=%))",'; $(EXAMPLE_TEXT) $(1); echo '},';

$(BUILD)/examples.c: tools/make/examples.mk examples examples/files examples/fit $(EXAMPLE_CASES) $(EXAMPLE_FIT) $(EXAMPLE_FILES)
	@mkdir -p $(@D)
	@(set -e; echo '#include "cli/commands/examples.h"'; echo 'const sf_example sf_examples[] = {'; \
	  $(foreach case,$(EXAMPLE_CASES),$(call example_row,$(basename $(notdir $(case))),run,$(case))) \
	  $(call example_row,fit,fit,$(EXAMPLE_FIT)) \
	  echo '{0}};'; echo 'const sf_example_file sf_example_files[] = {'; \
	  $(foreach file,$(EXAMPLE_FILES),$(call example_file_row,$(file))) \
	  echo '{0}};') >$@

$(BUILD)/obj/examples.o: $(BUILD)/examples.c | $(BUILD)/libraries-found
	@mkdir -p $(@D)
	$(COMPILE)

$(BUILD)/slipfem $(BUILD)/slipfem-mpi: $(BUILD)/obj/examples.o
