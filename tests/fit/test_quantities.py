"""Fits to forces at probes and to lattice strains, and on a periodic cell with several threads."""
import json

from tests.support.program import ProgramTest
from tests.support.tables import read_numbers, read_rows

BAR = """analysis: small-strain
mesh: {box: {size: [2, 3, 10], divisions: [1, 1, 2]}}
materials: {m: {model: elastic, elasticity: {E: 500, nu: 0.3}}}
regions: [{material: m}]
boundary: [{nodes: xmin, ux: 0}, {nodes: ymin, uy: 0}, {nodes: zmin, uz: 0}]
steps: [{duration: 2, increments: 2, boundary: [{nodes: zmax, uz: 0.1}]}]
"""
CELL = """mesh: {box: {size: [1, 1, 1], divisions: [2, 2, 2]}, periodic: true}
materials:
  m: {model: corrector, lattice: fcc, elasticity: {C11: 170000, C12: 124000, C44: 75000},
      flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05},
      hardening: {law: voce, initial: 40, saturation: 90, modulus: 900}}
regions: [{material: m, grains: {count: 4, seed: 1}}]
steps:
  - duration: 10
    increments: 6
    average: {F: [[x, 0, 0], [0, x, 0], [0, 0, 1.01]], P: [[0, x, x], [x, 0, x], [x, x, x]]}
output: {lattice_strains: {axial: {plane: [1, 1, 1], along: [0, 0, 1], within: 45}}}
"""


class Quantities(ProgramTest):
    def fit(self, case, points, parameters, curves, threads=1, status=0):
        (self.folder / "case.yaml").write_text(case)
        (self.folder / "data.csv").write_text("".join(",".join(map(repr, row)) + "\n" for row in points))
        curves = {f"c{k}": {"case": "case.yaml", "file": "data.csv", **curve}
                  for k, curve in enumerate(curves)}
        (self.folder / "fit.yaml").write_text(json.dumps({"parameters": parameters, "curves": curves}))
        return self.slipfem("fit", "fit.yaml", "-o", "out", "--threads", str(threads), status=status)

    def values(self):
        return [float(row["value"]) for row in read_rows(self.folder / "out" / "fitted_parameters.csv")]

    def test_the_force_on_a_bar_gives_its_modulus(self):
        points = [(u, 20 * u, 1200 * 6 * u / 10) for u in (0.02, 0.05, 0.1)]
        force = {"component": "z", "force": {"column": 3, "probe": "zmax"}}
        for key, column, abscissa in (("displacement", 0, {"column": 1, "probe": "zmax"}),
                                      ("time", 1, {"column": 2})):
            self.fit(BAR, points, {"elasticity.E": None}, [{**force, key: abscissa}])
            self.assertAlmostEqual(self.values()[0], 1200, delta=0.01)
            fitted = read_rows(self.folder / "out" / "fitted_curves.csv")
            self.assertEqual([float(row[key]) for row in fitted], [point[column] for point in points])

    def test_refusals(self):
        time, force = {"time": {"column": 1}}, {"column": 2, "probe": "zmax"}
        for curve, message in [({**time, "force": force}, "needs a 'component'"),
                               ({**time, "force": force, "component": "xy"}, "such as z"),
                               ({**time, "force": {**force, "probe": "zmx"}, "component": "z"},
                                "did you mean"),
                               ({**time, "lattice_strain": {"column": 2, "name": "a"}},
                                "output.lattice_strains"),
                               (time, "needs an abscissa")]:
            with self.subTest(message):
                run = self.fit(BAR, [(0.5, 3.0), (1.0, 6.0)], {"elasticity.E": None}, [curve], status=2)
                self.assertIn(message, run.stderr)

    def test_a_cell_fits_stress_and_lattice_strain_alike_on_any_threads(self):
        (self.folder / "case.yaml").write_text(CELL)
        self.slipfem("run", "case.yaml", "-o", "truth", "--threads", "1")
        tables = [read_numbers(self.folder / "truth" / f"{name}.csv")
                  for name in ("average", "lattice_strains")]
        points = [(mean["F33"] - 1, mean["s33"], lattice["axial"]) for mean, lattice in zip(*tables)]
        strain, stress = {"column": 1, "measure": "engineering"}, {"column": 2, "measure": "true"}
        curves = [{"component": "zz", "strain": strain, "stress": stress},
                  {"component": "zz", "stress": stress, "max": points[-3][1],
                   "lattice_strain": {"column": 3, "name": "axial"}}]
        guesses = {"hardening.initial": {"start": 45}, "elasticity.C44": {"start": 60000}}
        results = []
        for threads in (1, 3):
            printed = self.fit(CELL, points, guesses, curves, threads).stdout
            results.append([printed] + [path.read_text() for path in sorted(self.folder.glob("out/*.csv"))])
        self.assertEqual(*results)
        for found, value in zip(self.values(), (40, 75000)):
            self.assertAlmostEqual(found / value, 1, delta=1e-4)
