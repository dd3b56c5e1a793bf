"""Cauchy stresses and ratios, turned axes, limits and histories, against closed forms and invariances."""
import csv
import json
import math

from tests.support.program import ProgramTest

X = "x"
STEEL = {"model": "elastic", "elasticity": {"E": 200000, "nu": 0.3}}
COPPER = {"model": "corrector", "lattice": "fcc", "elasticity": {"C11": 170000, "C12": 124000, "C44": 75000},
          "flow": {"law": "power", "reference_rate": 0.001, "rate_sensitivity": 0.1},
          "hardening": {"law": "none", "initial": 16}}
CELL = {"box": {"size": [1, 1, 1], "divisions": [4, 4, 4]}, "element": "hex8r", "periodic": True}
CUBE = {"box": {"size": [1, 1, 1], "divisions": [1, 1, 1]}}
ROLLERS = [{"nodes": f"{axis}min", f"u{axis}": 0} for axis in "xyz"]


def diagonal(values, other):
    return [[value if i == j else other for j in range(3)] for i, value in enumerate(values)]


def pull(key, value, stress="P", **more):
    return {key: diagonal([X, X, value], 0), stress: diagonal([0, 0, X], X), **more}


def triaxial(ratio):
    return {"L": diagonal([X, X, 0.001], 0), "cauchy_ratio": diagonal([2 * ratio, 2 * ratio, 2], X)}


def on_top(**condition):
    return [{"nodes": "zmax", **condition}]


class Loading(ProgramTest):
    def solve(self, steps, *flags, material=COPPER, region=None, status=0, **keys):
        """The rows of both tables."""
        region = region or ({} if material is STEEL else {"orientation": {"bunge": [0, 0, 0]}})
        case = {"mesh": "point", "materials": {"m": material}, "regions": [{"material": "m", **region}],
                "steps": steps, "output": {"fields": {"every": 1000}, "orientations": False}, **keys}
        (self.folder / "case.yaml").write_text(json.dumps(case, indent=1))
        self.said = self.slipfem("run", "case.yaml", "--threads=1", "-o", "out", *flags, status=status).stderr
        if status:
            return []
        self.summary = json.loads((self.folder / "out/summary.json").read_text())
        tables = [csv.DictReader((self.folder / f"out/{name}.csv").read_text().splitlines())
                  for name in ("average", "reactions")]
        return [{key: float(value) for key, value in {**a, **b}.items()} for a, b in zip(*tables)]

    def assert_same(self, rows, expected, delta):
        self.assertEqual(len(rows), len(expected))
        for row, other in zip(rows, expected):
            for key in "time", "s11", "s33", "s12", "mises":
                self.assertAlmostEqual(row[key], other[key], delta=delta)


class MeanStress(Loading):
    def test_creep_at_a_true_stress_has_a_constant_rate(self):
        hold = {"F": diagonal([X] * 3, 0), "cauchy": diagonal([0, 0, 35], X)}
        rate = 8 / math.sqrt(6) * 0.001 * (35 / math.sqrt(6) / 16) ** 10
        for model in "corrector", "kba":
            rows = self.solve([{"duration": 0.001, "increments": 2, "average": hold},
                               {"duration": 200, "increments": 100, "average": hold}],
                              material={**COPPER, "model": model})
            self.assertAlmostEqual(rows[1]["s33"], 17.5, delta=1e-4)
            self.assertLess(max(abs(row["s33"] - 35) for row in rows[2:]), 1e-4)
            self.assertAlmostEqual(math.log(rows[-1]["F33"] / rows[2]["F33"]) / (200 * rate), 1, delta=0.01)

    def test_the_tangent_is_consistent(self):
        """In large elastic strains, Newton's residual falls quadratically."""
        ratios = [[0.5, 0.2, X], [X, -0.3, X], [X, X, 1]]
        average = {"F": [[X, X, 0.1], [0.1, X, 0], [0, 0, 1.3]], "cauchy_ratio": ratios,
                   "axes": {"bunge": [20, 30, 40]}}
        self.solve([{"duration": 1, "increments": 1, "average": average}], material=STEEL,
                   solver={"tolerance": 1e-12, "newton": "plain"})
        table = csv.DictReader((self.folder / "out/convergence.csv").read_text().splitlines())
        residuals = [float(row["residual"]) / 200000 for row in table]
        pairs = [(a, b) for a, b in zip(residuals, residuals[1:]) if 1e-7 < a < 1e-2]
        self.assertTrue(pairs)
        for before, after in pairs:
            self.assertLess(after, 10 * before ** 2)

    def test_a_ratio_holds_from_the_start_of_its_step(self):
        rows = self.solve([{"duration": 5, "average": pull("L", 0.001)},
                           {"duration": 15, "average": triaxial(0.625)}], analysis="small-strain")
        for row in rows:
            self.assertAlmostEqual(row["s11"], 0.625 * row["s33"] * (row["time"] > 5), delta=1e-3)
        flow = 16 * math.sqrt(6) * (math.sqrt(6) / 8) ** 0.1
        self.assertAlmostEqual(rows[-1]["s33"] * 0.375 / flow, 1, delta=1e-4)

    def test_the_solvers_agree_on_a_cell(self):
        steps = [{"duration": 6, "increments": 3, "average": triaxial(0.4)}]
        first, *others = (self.solve(steps, mesh=CELL, region={"grains": {"count": 5, "seed": 1}},
                                     solver={"linear": linear}) for linear in ("umfpack", "cholmod", "fft"))
        for row in first:
            self.assertAlmostEqual(row["s22"], 0.4 * row["s33"], delta=1e-3)
        for rows in others:
            self.assert_same(rows, first, 1e-3)

    def test_turning_the_axes_with_the_crystal_changes_nothing(self):
        turn = {"bunge": [25, 40, 70]}
        z = [math.sin(math.radians(25)) * math.sin(math.radians(40)),
             -math.cos(math.radians(25)) * math.sin(math.radians(40)), math.cos(math.radians(40))]
        for key, value, mesh in ("F", 1.02, "point"), ("L", 0.001, CELL):
            plain = self.solve([{"duration": 20, "increments": 4, "average": pull(key, value)}])
            rows = self.solve([{"duration": 20, "increments": 4, "average": pull(key, value, axes=turn)}],
                              region={"orientation": turn}, mesh=mesh)
            for row, other in zip(rows, plain):
                for i, j in (0, 0), (0, 1), (1, 2), (2, 2):
                    self.assertAlmostEqual(row[f"s{i + 1}{j + 1}"], other["s33"] * z[i] * z[j], delta=1e-3)


class Limits(Loading):
    def test_cycles_between_two_stresses(self):
        for increments in 3, "auto":
            cycle = [{"duration": 1, "increments": increments, "until": {"s33": 130 * sense},
                      "average": pull("L", 0.002 * sense)} for sense in (1, -1)]
            rows = self.solve([{"repeat": 2, "steps": cycle}], material=STEEL, analysis="small-strain")
            peaks = [row["time"] for row in rows if abs(row["s33"]) > 129.999]
            self.assertEqual([round(time, 6) for time in peaks], [0.325, 0.975, 1.625, 2.275])
            self.assertEqual(self.said, "")

    def test_the_first_of_several_columns_ends_the_step(self):
        for force, column in (30, "zmax_fz"), (99, "slip"):
            until = {"zmax_fz": force, "slip": 0.01}
            rows = self.solve([{"duration": 20, "until": until, "boundary": on_top(uz=0.02)}],
                              mesh=CUBE, boundary=ROLLERS)
            self.assertAlmostEqual(rows[-1][column] / until[column], 1, delta=2e-6)

    def test_a_value_that_is_never_reached_gets_a_notice(self):
        rows = self.solve([{"duration": 2, "until": {"s33": 500}, "average": pull("L", 0.001)}])
        self.assertEqual(rows[-1]["time"], 2)
        self.assertIn("s33 never reached 500 in step 1", self.said)

    def test_a_step_that_starts_on_its_value_takes_no_time(self):
        step = {"duration": 2, "until": {"s33": 20}, "average": pull("L", 0.001)}
        once = self.solve([step])
        self.assertEqual(self.solve([step] * 3), once)
        self.assertTrue((self.folder / "out/checkpoint.bin").exists())


class Histories(Loading):
    def test_auto_lands_on_the_peaks_of_a_sine(self):
        rows = self.solve([{"duration": 1, "history": {"sine": 7}, "boundary": on_top(force=[0, 0, 50])}],
                          material=STEEL, mesh=CUBE, boundary=ROLLERS, analysis="small-strain")
        for row in rows:
            self.assertAlmostEqual(row["s33"], 50 * math.sin(14 * math.pi * row["time"]), delta=1e-5)
        self.assertEqual(sum(abs(row["s33"]) > 49.9999 for row in rows), 14)

    def test_a_table_is_its_steps_written_out(self):
        (self.folder / "h.csv").write_text("time,factor\n2,1\n5,-0.5\n8,-0.5\n")
        keys = {"mesh": CUBE, "boundary": ROLLERS}
        written = [{"duration": time, "increments": 2 * time, "boundary": on_top(uz=uz)}
                   for time, uz in ((2, 0.002), (3, -0.001), (3, -0.001))]
        step = {"duration": 8, "history": {"file": "h.csv"}, "boundary": on_top(uz=0.002)}
        self.assert_same(self.solve([{**step, "increments": 16}], **keys), self.solve(written, **keys), 1e-3)
        self.assertLessEqual({2, 5, 8}, {row["time"] for row in self.solve([step], **keys)})
        self.solve([{**step, "increments": 5}], **keys)
        self.assertIn("step over turning points", self.said)

    def test_a_pressure_goes_on_from_where_its_step_has_left_it(self):
        """It is the true stress, in strains at which a dead load would be far from that."""
        steps = [{"duration": 1, "increments": 4, "boundary": on_top(pressure=-pressure), **more}
                 for pressure, more in ((20000, {"until": {"s33": 10000}}), (14000, {"history": {"sine": 1}}),
                                        (2000, {}))]
        rows = self.solve(steps, material=STEEL, mesh=CUBE, boundary=ROLLERS)
        self.assertEqual([round(row["s33"] / 1000, 3) for row in rows], [0, 5, 10, 14, 10, 6, 10, 8, 6, 4, 2])

    def test_a_sine_drives_a_grip_and_a_velocity_gradient(self):
        keys = {"material": STEEL, "mesh": CUBE, "analysis": "small-strain"}
        step = {"duration": 2, "increments": 8, "history": {"sine": 1}}
        twist = [{"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0},
                 *on_top(rotate={"axis": [0, 0, 1], "through": [0.5, 0.5, 0], "angle": 0.1})]
        stretch = [{"nodes": "all", "velocity_gradient": diagonal([0, 0, 0.001], 0)}]
        for boundary, column, peak in ((twist, "zmax_mz", 200000 / 2.6 / 6 * math.radians(0.1)),
                                       (stretch, "s33", 200000 * 0.7 / 1.3 / 0.4 * 0.002)):
            for row in self.solve([{**step, "boundary": boundary}], **keys):
                self.assertAlmostEqual(row[column] / peak, math.sin(math.pi * row["time"]), delta=1e-5)

    def test_a_resumed_run_goes_on_alike(self):
        hold = {"F": diagonal([X] * 3, 0), "cauchy": diagonal([0, 0, 30], X)}
        steps = [{"duration": 9, "increments": 9, "until": {"slip": 0.003}, "average": triaxial(0.3)},
                 {"duration": 1, "increments": 4, "history": {"sine": 1}, "until": {"s33": 999},
                  "average": hold},
                 {"duration": 1, "increments": 2, "average": hold}]
        whole = self.solve(steps)
        for count in 1, 2:
            self.solve(steps[:count])
            self.assert_same(self.solve(steps, "--resume"), whole, 1e-3)
            self.assertIn("never reached 999 in step 2, which", self.said)
        steps[0]["until"]["slip"] = 0.004
        self.solve(steps, "--resume", status=2)

    def test_bad_input_is_named(self):
        for name, rows in ("back", "0,0\n2,1\n1,0"), ("short", "0,0\n0.5,1"):
            (self.folder / f"{name}.csv").write_text(f"time,factor\n{rows}\n")
        for keys, message in (
                ({"history": {"file": "back.csv"}}, "back.csv:4: the time 1 is out of order"),
                ({"history": {"file": "short.csv"}}, "short.csv:3: the history ends at time 0.5"),
                ({"until": {"s44": 1}}, r"case.yaml:\d+: a step cannot end on 's44'"),
                ({"average": pull("L", 1, "cauchy_ratio")}, "nothing drives"),
                ({"average": {**triaxial(1), "P": diagonal([0, 0, X], X)}}, "both 'P' and 'cauchy_ratio'"),
                ({"average": {**triaxial(1), "cauchy_ratio": diagonal([1, 1, 0], X)}}, "must not be 0"),
                ({"average": {**triaxial(1), "L": diagonal([X, 1, 1], 0)}}, "only one component may drive")):
            self.solve([{"duration": 1, "average": pull("L", 0.001), **keys}], status=2)
            self.assertRegex(self.said, message)
