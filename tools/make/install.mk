# Installing, and the Debian package: see docs/install.md.
.PHONY: deb install install-mpi uninstall

PREFIX ?= /usr/local
# Only the command line sets these, since clusters often have a DATADIR of their own in the environment.
BINDIR = $(PREFIX)/bin
LIBDIR = $(PREFIX)/lib
INCLUDEDIR = $(PREFIX)/include
DATADIR = $(PREFIX)/share
MANDIR = $(DATADIR)/man

VERSION := $(shell sed -n 's/.*SF_VERSION "\(.*\)"/\1/p' include/slipfem/version.h)
WITH_MPI = $(wildcard $(BUILD)/slipfem-mpi)
INSTALLED_PROGRAMS = $(BUILD)/slipfem $(if $(WITH_MPI),$(BUILD)/slipfem-mpi)
INSTALLED_LIBRARIES := $(BUILD)/lib/libslipfem.so $(BUILD)/libslipfem-umat.so
INSTALLED_HEADERS := include/slipfem/slipfem.h include/slipfem/plugin.h
# render.py asks setup.sh whether ParaView is there.
INSTALLED_TOOLS := $(addprefix tools/,anisotropy.py render.py render_scene.py setup.sh packages.txt slurm.sh)
INSTALLED_HELP := $(patsubst tools/%.in,$(BUILD)/%,$(wildcard tools/packaging/*.in))

# Plain `make` builds all of it, so that `sudo make install` leaves no file of root's in the build.
all test-programs: $(INSTALLED_LIBRARIES) $(INSTALLED_HELP)

$(BUILD)/describe: $(call objects,$(wildcard tools/packaging/*.c) $(filter-out src/cli/main.c,$(CLI_SOURCES))) \
                   $(BUILD)/obj/examples.o $(BUILD)/libslipfem.a
	$(LINK)

$(INSTALLED_HELP): $(BUILD)/%: tools/%.in $(BUILD)/describe
	@mkdir -p $(@D)
	$(BUILD)/describe <$< >$@

quoted = '$(subst ','\'',$(1))'
INSTALL_SCRIPT = $(foreach name,DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR MANDIR VERSION,$(name)=$(call quoted,$($(name)))) \
  PROGRAMS='$(INSTALLED_PROGRAMS)' LIBRARIES='$(INSTALLED_LIBRARIES)' HEADERS='$(INSTALLED_HEADERS)' \
  TOOLS='$(INSTALLED_TOOLS)' GENERATED=$(BUILD)/packaging tools/packaging/install.sh

# With `all` or `mpi` as another goal, two makes would otherwise build the same files at once.
install: $(filter all mpi,$(MAKECMDGOALS))
	@$(MAKE) $(IN_PARALLEL) all $(INSTALLED_PROGRAMS)
	@$(INSTALL_SCRIPT) install

install-mpi: mpi
	@$(MAKE) --no-print-directory install WITH_MPI=yes

uninstall:
	@$(INSTALL_SCRIPT) uninstall

DEB_FOLDER ?= $(BUILD)
deb:
	@$(SET_UP) build deb
	@echo "Building the package"
	@$(MAKE) $(IN_PARALLEL) all
	@MAKEFLAGS= MAKE='$(MAKE_COMMAND)' VERSION=$(VERSION) tools/packaging/deb.sh $(call quoted,$(DEB_FOLDER))
