"""What the tests of `make install`, `make deb` and pip share. They install the build under test."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from tests.support.program import PROGRAM, ROOT
from tests.support.tables import read_rows

BUILD = os.path.relpath(PROGRAM.parent, ROOT)
# Nothing may lead to the checkout, or send an installation outside the scratch folder.
LEFT_OUT = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "PREFIX", "DESTDIR", "SLIPFEM", "LD_LIBRARY_PATH",
            "PYTHONPATH"}
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in LEFT_OUT}


def run(*command, cwd=ROOT, status=0, **variables):
    process = subprocess.run([str(word) for word in command], cwd=cwd, text=True, capture_output=True,
                             env={**ENVIRONMENT, **{name: str(value) for name, value in variables.items()}})
    if process.returncode != status:
        raise AssertionError(f"{command} ended with {process.returncode}:\n{process.stdout}{process.stderr}")
    return process.stdout if status == 0 else process.stderr


def make(*words, **options):
    return run("make", "-s", f"BUILD={BUILD}", *words, SLIPFEM_INSTALL="no", **options)


def contents(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*")}


class InScratch(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.scratch = Path(folder.name).resolve()

    def setUp(self):
        self.work = Path(tempfile.mkdtemp(dir=self.scratch))

    def assert_solves_the_shear_example(self, program, data):
        """As the build does in the checkout, to the last digit."""
        run(program, "run", data / "examples/shear.yaml", "--threads=1", cwd=self.work)
        run(PROGRAM, "run", "examples/shear.yaml", "--threads=1", "-o", self.work / "built")
        rows = read_rows(self.work / "results/shear/average.csv")
        self.assertGreater(float(rows[-1]["s23"]), 10)
        self.assertEqual(rows, read_rows(self.work / "built/average.csv"))
