# The crystal models as an Abaqus UMAT (docs/umat.md).
.PHONY: umat

# It has objects of its own, for one point at a time, and so needs none of the program's libraries to build or to run.
UMAT_SOURCES := $(wildcard src/umat/*.c materials/*.c materials/*/*.c src/base/*_kernel.c) \
                $(addprefix src/base/,error.c rotation.c tensor.c)
# One point is quickest in two lanes. This one build of the kernels goes by the default name, scalar.
UMAT_ISA := $(if $(filter yes,$(VECTORS)),sse2,scalar)
UMAT_FLAGS := $(filter-out -fopenmp -DSF_X86_KERNELS,$(PROJECT_FLAGS)) -fvisibility=hidden \
              $(ISA_FLAGS_$(UMAT_ISA)) -DSF_LIVE_LANES=SF_WIDTH

$(BUILD)/obj/umat/%.o: %.c tools/make/umat.mk
	@mkdir -p $(@D)
	$(CC) $(UMAT_FLAGS) $(CPPFLAGS) $(CFLAGS) $(KERNEL_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libslipfem-umat.so: $(UMAT_SOURCES:%.c=$(BUILD)/obj/umat/%.o)
	$(CC) -shared -pthread -Wl,-soname,$(@F) $(CFLAGS) $(LDFLAGS) $^ $(filter -lm -lmvec,$(LIBRARIES)) -o $@

umat: $(BUILD)/libslipfem-umat.so

# The tests' stand-in for Abaqus. UMAT's signature has arguments that these models do not use.
GFORTRAN ?= gfortran
COMPILE_FORTRAN = $(GFORTRAN) -g -fopenmp -fcheck=bounds -Wall -Werror -Wno-unused-dummy-argument -Itests/umat -c $< -o $@

$(BUILD)/tests/umat/umat.o: examples/umat/umat.f tests/umat/aba_param.inc
	@mkdir -p $(@D)
	$(COMPILE_FORTRAN)

$(BUILD)/tests/umat/caller.o: tests/umat/caller.f90
	@mkdir -p $(@D)
	$(COMPILE_FORTRAN)

$(BUILD)/tests/umat/caller: $(BUILD)/tests/umat/caller.o $(BUILD)/tests/umat/umat.o $(BUILD)/libslipfem-umat.so
	$(CC) -fopenmp $(CFLAGS) $(LDFLAGS) $^ -Wl,-rpath,$(abspath $(BUILD)) -lgfortran -lm -o $@

test-programs: $(BUILD)/tests/umat/caller
