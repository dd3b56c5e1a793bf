# The shared library. It has a folder of its own, so that -L$(BUILD) -lslipfem finds the static one.
# Its number goes up only if a program built against an older slipfem.h would no longer run.
SONAME := libslipfem.so.0
SHARED_LIBRARY := $(BUILD)/lib/$(SONAME)
SHARED_LINK := $(BUILD)/lib/libslipfem.so

all test-programs: $(SHARED_LINK)

$(SHARED_LIBRARY): $(call objects,$(wildcard src/api/*.c)) $(BUILD)/libslipfem.a src/api/exports.map
	@mkdir -p $(@D)
	$(CC) -shared -fopenmp $(CFLAGS) $(LDFLAGS) -Wl,-soname,$(SONAME) -Wl,--version-script=src/api/exports.map \
	  -Wl,--no-undefined -Wl,--as-needed $(filter-out %.map,$^) $(LIBRARIES) -o $@

$(SHARED_LINK): $(SHARED_LIBRARY)
	ln -sf $(SONAME) $@
