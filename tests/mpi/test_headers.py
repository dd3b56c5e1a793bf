"""src/mpi compiles with the prototypes of old and new PETSc, whichever is installed."""
from tests.support.compiling import HeaderTest
from tests.support.program import ROOT

PETSCSYS = """#pragma once
#pragma GCC system_header
#define PetscErrorMessage installed_PetscErrorMessage
#include_next <petscsys.h>
#undef PetscErrorMessage
PetscErrorCode PetscErrorMessage(PetscErrorCode, const char *[], {detail});
"""


class Petsc(HeaderTest):
    def compile_with(self, detail):
        self.assert_compiles([ROOT / "src/mpi/world.c"], {"petscsys.h": PETSCSYS.format(detail=detail)})

    def test_error_message_of_3_18(self):
        self.compile_with("char **")

    def test_error_message_of_3_25(self):
        self.compile_with("const char **")
