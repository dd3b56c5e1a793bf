"""The serial program sends what it cannot do to slipfem-mpi."""
import re

from tests.support.cases import CRYSTAL
from tests.support.program import ProgramTest


class SolverChoice(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "iterative.yaml").write_text(f"solver:\n  linear: iterative\n{CRYSTAL.read_text()}")

    def start(self, *arguments):
        return self.slipfem(*arguments, status=None)

    def test_iterative_is_refused_at_its_line_before_anything_is_written(self):
        for command in "run", "compare":
            result = self.start(command, "iterative.yaml")
            self.assertEqual(result.returncode, 2)
            self.assertRegex(result.stderr, r"^iterative.yaml:2: .*slipfem-mpi.*`make mpi`")
            self.assertFalse((self.folder / "results").exists())

    def test_options_of_petsc_are_refused(self):
        result = self.start("run", CRYSTAL, "-pc_type", "hypre")
        self.assertEqual(result.returncode, 2)
        self.assertRegex(result.stderr, "'-pc_type'.*slipfem-mpi")

    def test_check_advises_a_program(self):
        self.assertRegex(self.start("check", CRYSTAL).stdout, r"program +slipfem;")
        self.assertRegex(self.start("check", "iterative.yaml").stdout, r"program +slipfem-mpi, for 'linear")
        grid = ("check", CRYSTAL, "--set", "mesh.box.divisions=[40, 40, 40]")
        self.assertRegex(self.start(*grid).stdout, r"program +slipfem, with the Fourier")
        large = self.start(*grid, "--set", "mesh.element=hex20r").stdout
        self.assertRegex(large, r"program +slipfem-mpi")
        sizes = re.search(r"about (\S+) (.)B\n +or (\S+) (.)B with the iterative", large)
        direct, iterative = (float(sizes[k]) * {"M": 1e6, "G": 1e9}[sizes[k + 1]] for k in (1, 3))
        self.assertLess(iterative, direct)
