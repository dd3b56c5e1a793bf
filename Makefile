# make         builds build/slipfem, and all else that is installed
# make demo    installs what is missing, builds, and runs a single crystal and a polycrystal
# make install, make uninstall   in PREFIX (default /usr/local); make deb builds a Debian package (docs/install.md)
# make paper   installs what is missing, builds, and reproduces the paper in results/paper
# make bench   installs what is missing, builds, and times the program (docs/performance.md)
# make mpi     installs what is missing, and builds build/slipfem-mpi, for many ranks; make test-mpi tests it
# make bench-large   measures that program on large cases
# make umat    builds build/libslipfem-umat.so, the crystal models for Abaqus (docs/umat.md)
# make test    installs what is missing, builds, and runs the tests
# make test-clang   builds with Clang, and runs the reference cases
# make sweep   runs the random sweeps of the tests at full length
# make sanitize, make fuzz   look for memory faults and undefined behaviour (docs/development.md)
# make lint    checks the format and runs the static analysers (.ci/run installs them)
# make format  formats the C sources
# BUILD, CC, CFLAGS, CPPFLAGS, LDFLAGS and PYTHON may be set on the command line; SLIPFEM_INSTALL=no installs nothing.
BUILD ?= build
CFLAGS ?= -O2 -g
# The system's interpreter, because it is the one that sees the system's VTK.
PYTHON ?= /usr/bin/python3

# A target that installs packages builds in a second make, which sees the compiler that the first may have lacked.
SET_UP = CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' LDFLAGS='$(LDFLAGS)' PYTHON='$(PYTHON)' tools/setup.sh
IN_PARALLEL = --no-print-directory -s $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc 2>/dev/null || echo 2))

.PHONY: all clean demo
.DELETE_ON_ERROR:
# Trying the built-in rules on every header would take most of the time that make itself needs.
MAKEFLAGS += --no-builtin-rules

all: $(BUILD)/slipfem

demo:
	@$(SET_UP) build
	@echo "Building $(BUILD)/slipfem"
	@$(MAKE) $(IN_PARALLEL) $(BUILD)/slipfem
	$(BUILD)/slipfem run examples/cylinder.yaml
	$(BUILD)/slipfem run examples/periodic.yaml

clean:
	rm -rf $(BUILD)

# Each job has a file in tools/make. The others use the variables of the first.
include tools/make/build.mk $(filter-out tools/make/build.mk,$(sort $(wildcard tools/make/*.mk)))
