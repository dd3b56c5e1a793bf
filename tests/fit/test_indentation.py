"""Fits to a load-depth curve as an indenter exports it: in nm and mN, positive, with approach and hold."""
import json

import numpy as np

from tests.support.program import ProgramTest
from tests.support.tables import read_numbers, read_rows

# In µm and µN: a bar of unit size under a plate, whose curve is known.
CASE = """analysis: small-strain
mesh: {box: {size: [1, 1, 1], divisions: [1, 1, 1]}}
materials:
  m: {model: von-mises, elasticity: {E: 7000, nu: 0.3}, yield: {strain: [0, 0.04], values: [70, 200]}}
regions: [{material: m}]
tools: {tip: {plane: {through: [0, 0, 1], normal: [0, 0, -1]}, touches: zmax}}
boundary: [{nodes: xmin, ux: 0}, {nodes: ymin, uy: 0}, {nodes: zmin, uz: 0}]
steps:
  - {duration: 10, increments: 10, tools: {tip: {uz: -0.06}}}
  - {duration: 2, increments: 2}
  - {duration: 5, increments: 2, tools: {tip: {fz: 0}}}
"""
# With E = 10000 and a yield stress of 100, the slope after yield is 2000.
TIMES = np.arange(-3, 17.01, 0.1)
DEPTHS = np.interp(TIMES, [-3, 0, 10, 12, 17], [-0.1, 0, 0.06, 0.06, 0.04])
LOADS = np.interp(TIMES, [0, 10 / 6, 10, 12, 17], [0, 100, 200, 200, 0])
DEPTH = {"column": "Depth", "tool": "tip", "scale": -1e-3}
LOAD = {"column": "Load", "tool": "tip", "scale": -1e3}
CURVE = {"file": "data.txt", "component": "z", "displacement": DEPTH, "force": LOAD}
BY_FORCE = {"steps.0.tools.tip": {"fz": -200}, "steps.1.tools": {"tip": {"fz": -200}}}


class Indentation(ProgramTest):
    def write(self, depths=DEPTHS, loads=LOADS, zero=0):
        (self.folder / "case.yaml").write_text(CASE)
        rows = "".join(f"{t:.1f}\t{1e3 * h + zero:.5f}\t{1e-3 * p:.8f}\n"
                       for t, h, p in zip(TIMES, depths, loads))
        (self.folder / "data.txt").write_text("Time\tDepth\tLoad\ns\tnm\tmN\n" + rows)

    def fit(self, status=0, **curve):
        curve = {"case": "case.yaml", **CURVE, **curve}
        (self.folder / "fit.yaml").write_text(json.dumps({
            "parameters": {"elasticity.E": {}, "yield.values.0": {}},
            "curves": {"c": {key: value for key, value in curve.items() if value is not None}}}))
        run = self.slipfem("fit", "fit.yaml", "-o", "out", "--threads=1", status=status)
        return run.stdout + run.stderr

    def assert_found(self, tolerance):
        values = [float(row["value"]) for row in read_rows(self.folder / "out/fitted_parameters.csv")]
        np.testing.assert_allclose(values, [10000, 100], rtol=tolerance)

    def test_a_noisy_record_with_its_own_zero(self):
        noise = np.random.default_rng(1).normal(size=(2, len(TIMES)))
        self.write(DEPTHS + 5e-5 * noise[0], LOADS + 0.2 * noise[1], zero=37)
        said = self.fit(displacement={**DEPTH, "offset": -0.037})
        self.assert_found(0.01)
        self.assertIn("above the surface", said)
        self.assertIn("at the greatest depth", said)
        self.assertGreater(sum(float(row["measured"]) > -50 for row in
                               read_rows(self.folder / "out/fitted_curves.csv")[-20:]), 10)

    def test_under_load_control_against_depth_and_against_time(self):
        self.write()
        self.fit(set=BY_FORCE)
        self.assert_found(2e-3)
        self.write(np.interp(TIMES, [0, 5, 10, 12, 17], [0, 0.01, 0.06, 0.06, 0.04]))
        self.fit(set=BY_FORCE, time={"column": "Time"}, force=None, min=0)
        self.assert_found(2e-3)

    def test_a_ball_under_load_control_from_a_start_that_goes_too_deep(self):
        self.write()
        ball = {**BY_FORCE, "mesh.box.divisions": [2, 2, 1], "materials.m.yield.values": [70, 1000],
                "tools.tip": {"sphere": {"centre": [0, 0, 11], "radius": 10}}}
        truth = {**ball, "materials.m.elasticity.E": 10000, "materials.m.yield.values": [100, 1000]}
        self.slipfem("run", "case.yaml", "-o", "run", "--threads=1",
                     *(f"--set={key}={json.dumps(value)}" for key, value in truth.items()))
        rows = read_numbers(self.folder / "run/tools.csv")
        self.write([-row["tip_uz"] for row in rows], [-row["tip_fz"] for row in rows])
        self.fit(set=ball)
        self.assert_found(0.01)

    def test_the_first_touch_of_a_ball_and_of_a_cone_and_the_report(self):
        for power in 1.5, 2:
            depths = np.linspace(-0.02, 0.06, len(TIMES))
            noise = np.random.default_rng(2).normal(size=len(TIMES))
            self.write(depths, 200 * np.maximum(depths / 0.06, 0)**power + 0.05 * noise, zero=37)
            report = {"measured": {"c": {**CURVE, "displacement": {**DEPTH, "offset": "auto"}}}}
            self.slipfem("run", "case.yaml", "-o", "run", "--threads=1", f"--set=report={json.dumps(report)}")
            deepest = read_rows(self.folder / "run/measured_curves.csv")[-1]
            self.assertAlmostEqual(float(deepest["x"]), -0.06, delta=5e-4)
            self.assertIn("Force of tip", (self.folder / "run/report.html").read_text())

    def test_refusals(self):
        self.write()
        for curve, message in [({"force": {**LOAD, "scale": 1e3}}, "other sign"),
                               ({"displacement": {**DEPTH, "scale": 1e-3}, "set": BY_FORCE},
                                "outside the simulated"),
                               ({"force": {**LOAD, "tool": "tipp"}}, "did you mean 'tip'"),
                               ({"set": {"steps.2.tools": {}}}, "does not unload")]:
            with self.subTest(message):
                self.assertIn(message, self.fit(2, **curve))
        self.write(np.abs(0.05 * np.sin(TIMES / 3)) * (TIMES > 0) * (1 - TIMES / 100))
        self.assertRegex(self.fit(2), r"data.txt:\d+: the displacement turns back")
