"""Runs the worked script, and the Python blocks of its page in order, as a reader would."""
import os
import subprocess
import sys

import matplotlib.image
import numpy as np

from tests.manual.pages import blocks_of
from tests.support.program import PROGRAM, ROOT, ProgramTest
from tests.support.tables import read_rows


class Example(ProgramTest):
    def python(self, *arguments):
        environment = {**os.environ, "PYTHONPATH": str(ROOT / "src/python"), "SLIPFEM": str(PROGRAM),
                       "MPLBACKEND": "Agg", "OMP_NUM_THREADS": "1"}
        run = subprocess.run([sys.executable, "-B", *arguments], cwd=self.folder, env=environment,
                             capture_output=True, text=True, check=False)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def columns(self, path, *names):
        rows = read_rows(self.folder / path)
        return [np.array([float(row[name]) for row in rows]) for name in names]

    def test_the_calibrated_cell_follows_the_tensile_test(self):
        self.python(ROOT / "examples/python/calibrate.py")
        strain, measured = self.columns("results/calibrate/fit/fitted_curves.csv", "strain", "measured")
        stretch, stress = self.columns("results/calibrate/cell/average.csv", "F11", "P11")
        plastic = strain > 0.01
        self.assertGreater(plastic.sum(), 50)
        np.testing.assert_allclose(np.interp(strain, stretch - 1, stress)[plastic], measured[plastic],
                                   rtol=0.02)
        picture = matplotlib.image.imread(self.folder / "results/calibrate/figure.png")
        for panel in np.array_split(picture, 3, axis=1):
            self.assertGreater((np.ptp(panel[..., :3], axis=2) > 0.2).sum(), 500)  # coloured pixels

    def test_the_blocks_of_the_page_run(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        script = "".join(block.text for block in blocks_of("docs/python.md") if block.language == "python")
        printed = self.python("-c", script + "assert all(isinstance(run, slipfem.Results) for run in runs)")
        self.assertIn("(2, 3, 3, 3, 3)", printed)
