"""`slipfem fit` from outside: known parameters, measures, standard errors, verdicts and refusals."""
import json
import math
import random
import signal
import subprocess
from xml.etree import ElementTree

from tests.support.program import PROGRAM, ROOT, ProgramTest
from tests.support.tables import read_numbers, read_rows

EXAMPLE = ROOT / "examples" / "fit" / "copper.yaml"
CASE = """mesh: point
materials:
  metal:
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
    hardening: {law: saturation, initial: 20, saturation: 120, modulus: 300, exponent: 2,
                coplanar: 1, latent: 1.4}
regions: [{material: metal, orientation: {bunge: [0, 0, 0]}}]
steps:
  - duration: 200
    increments: 40
    average: {F: [[x, 0, 0], [0, x, 0], [0, 0, 1.2]], P: &free [[0, x, x], [x, 0, x], [x, x, x]]}
"""
BACK = "  - {duration: 100, increments: 20, average: {F: [[x, 0, 0], [0, x, 0], [0, 0, 1.1]], P: *free}}\n"
CURVE = {"case": "case.yaml", "file": "data.csv", "component": "zz",
         "strain": {"column": "x", "measure": "engineering"}, "stress": {"column": "y", "measure": "true"}}
TRUTH = {"hardening.initial": 20, "hardening.modulus": 300, "hardening.saturation": 120}
GUESSES = {"hardening.initial": {"start": 40}, "hardening.modulus": {"start": 150, "min": 10, "max": 2000},
           "hardening.saturation": {"start": 240}}
ELASTIC = {"analysis": "small-strain",
           "materials.metal": {"model": "elastic", "elasticity": {"E": 500, "nu": 0.3}}}


class Fit(ProgramTest):
    def setUp(self):
        super().setUp()
        self.results = self.folder / "results" / "fit"
        (self.folder / "case.yaml").write_text(CASE)

    def write_data(self, points):
        (self.folder / "data.csv").write_text("x,y\n" + "".join(f"{x!r},{y!r}\n" for x, y in points))

    def measure(self, point=lambda row: (row["F33"] - 1, row["s33"])):
        self.slipfem("run", "case.yaml", "-o", "truth", "--threads", "1")
        self.write_data(map(point, read_numbers(self.folder / "truth" / "average.csv")))

    def write_fit(self, parameters, top=None, **changes):
        curve = {key: value for key, value in {**CURVE, **changes}.items() if value is not None}
        fit = {"parameters": parameters, "curves": {"a <pull>, \"one\"": curve}, **(top or {})}
        (self.folder / "fit.yaml").write_text(json.dumps(fit, indent=1))

    def fit(self, parameters, status=0, top=None, **changes):
        self.write_fit(parameters, top, **changes)
        return self.slipfem("fit", "fit.yaml", "--threads", "1", status=status)

    def table(self, name):
        return read_rows(self.results / f"fitted_{name}.csv")

    def column(self, name):
        return {row["parameter"]: row[name] for row in self.table("parameters")}

    def assert_values(self, expected, tolerance=1e-4):
        values = self.column("value")
        for name, value in expected.items():
            self.assertAlmostEqual(float(values[name]) / value, 1, delta=tolerance, msg=name)

    def test_true_strain_is_that_of_the_pull_in_a_crystal_that_shears(self):
        free_to_shear = CASE.replace("bunge: [0, 0, 0]", "z: [1, 2, 3], x: [1, 1, -1]").replace(
            "[0, x, 0], [0, 0, 1.2]", "[x, x, 0], [x, x, 1.2]").replace(
            "[x, 0, x], [x, x, x]", "[0, 0, x], [0, 0, x]")
        (self.folder / "case.yaml").write_text(free_to_shear)
        self.measure(lambda row: (math.log(row["F33"]), row["s33"]))
        self.fit({"hardening.modulus": {"start": 150}}, strain={"column": "x", "measure": "true"})
        self.assert_values({"hardening.modulus": 300})

    def test_recovers_the_parameters_of_damask(self):
        self.slipfem("fit", EXAMPLE, "-o", self.results)
        self.assert_values(dict(zip(TRUTH, (16, 250, 190))), 0.03)
        self.assertEqual(set(self.column("verdict").values()), {"determined"})

    def test_recovers_its_own_parameters_in_every_measure(self):
        strains = {"engineering": lambda row: row["F33"] - 1, "true": lambda row: math.log(row["F33"])}
        stresses = {"engineering": lambda row: row["s33"] * row["F11"] * row["F22"],
                    "true": lambda row: row["s33"]}
        for strain in strains:
            for stress in stresses:
                with self.subTest(strain=strain, stress=stress):
                    self.measure(lambda row: (100 * strains[strain](row), -stresses[stress](row)))
                    self.fit(GUESSES, strain={"column": "x", "measure": strain, "scale": 0.01},
                             stress={"column": "y", "measure": stress, "scale": -1})
                    self.assert_values(TRUTH)

    def test_the_material_block_reproduces_the_fit(self):
        self.measure()
        self.fit(GUESSES)
        block = (self.results / "fitted_material.yaml").read_text()
        (self.folder / "pasted.yaml").write_text("mesh: point\n" + block + CASE[CASE.index("regions"):])
        self.slipfem("run", "pasted.yaml", "-o", "pasted")
        last = read_rows(self.folder / "pasted" / "average.csv")[-1]
        point = self.table("curves")[-1]
        self.assertEqual(point["curve"], "a <pull>, \"one\"")
        self.assertAlmostEqual(float(last["s33"]) / float(point["fitted"]), 1, delta=1e-5)
        plot, = (self.results / "plots").iterdir()
        self.assertIn(point["curve"], "".join(ElementTree.parse(plot).getroot().itertext()))

    def test_a_cyclic_curve_needs_time(self):
        (self.folder / "case.yaml").write_text(CASE + BACK)
        self.measure()
        self.assertRegex(self.fit(GUESSES, status=2).stderr, r"data.csv:43: the strain turns back.*'time'")
        self.measure(lambda row: (row["time"], row["s33"]))
        self.fit(GUESSES, strain=None, time={"column": "x"})
        self.assert_values(TRUTH)

    def test_one_family_of_a_list(self):
        iron = CASE.replace("fcc", "bcc\n    slip: [110, 112]")
        (self.folder / "case.yaml").write_text(iron.replace("initial: 20", "initial: [20, 22]"))
        self.measure()
        (self.folder / "case.yaml").write_text(iron)
        self.fit({"hardening.initial.1": None})
        self.assert_values({"hardening.initial.1": 22})
        self.assertIn("initial: [20, 22]", (self.results / "fitted_material.yaml").read_text())

    def test_a_straight_line_has_the_slope_and_error_of_linear_regression(self):
        noise = random.Random(1)
        points = [(x, 1000 * x + noise.gauss(0, 2)) for x in (0.0061 * k for k in range(1, 31))]
        self.write_data(points)
        self.fit({"elasticity.E": None}, set=ELASTIC)
        squares = sum(x * x for x, _ in points)
        slope = sum(x * y for x, y in points) / squares
        error = math.sqrt(sum((y - slope * x) ** 2 for x, y in points) / (len(points) - 1) / squares)
        self.assert_values({"elasticity.E": slope}, 1e-5)
        self.assertAlmostEqual(float(self.column("standard_error")["elasticity.E"]) / error, 1, delta=1e-4)

    def test_weights_count_curves_and_not_points(self):
        self.write_data((x, 1000 * x) for x in (0.05, 0.1, 0.15, 0.2))
        soft = {**CURVE, "set": ELASTIC, "weight": 3}
        stiff = {**CURVE, "set": ELASTIC, "max": 0.12, "stress": {**CURVE["stress"], "scale": 2}}
        self.fit({"elasticity.E": None}, top={"curves": {"soft": soft, "stiff": stiff}})
        self.assert_values({"elasticity.E": (3 / 1000 + 1 / 2000) / (3 / 1000**2 + 1 / 2000**2)})

    def test_shear_strain_is_gamma(self):
        self.write_data((gamma, 400 * gamma) for gamma in (0.02, 0.05, 0.1))
        shear = {**ELASTIC, "steps.0.average": {"F": [[1, 0.1, 0], [0, 1, 0], [0, 0, 1]]}}
        for measure in ("engineering", "true"):
            self.fit({"elasticity.E": None}, set=shear, component="xy",
                     strain={"column": "x", "measure": measure})
            self.assert_values({"elasticity.E": 2 * 1.3 * 400})

    def test_a_parameter_without_effect_is_named(self):
        self.measure()
        run = self.fit({**GUESSES, "elasticity.C44": None})  # a pull along [001] shears no cube axes
        self.assertIn("do not determine elasticity.C44", run.stderr)
        self.assertEqual(self.column("standard_error")["elasticity.C44"], "")
        self.assertEqual(self.column("verdict")["hardening.initial"], "determined")
        self.assert_values({**TRUTH, "elasticity.C44": 75000}, 1e-3)

    def test_a_combination_without_effect_is_named(self):
        self.measure()  # eight systems slip alike, so only a sum of the two interactions counts
        run = self.fit({"hardening.initial": {"start": 30}, "hardening.coplanar": {"start": 1.5},
                        "hardening.latent": None})
        self.assertRegex(run.stderr, r"change: hardening.coplanar by \+10.0 % and hardening.latent by -")
        self.assertEqual(list(self.column("verdict").values()), ["determined"] + 2 * ["not determined"])

    def test_bounds_hold_and_are_named(self):
        self.measure()
        for bounds, value, side in (({"start": 10, "max": 18}, 18, "upper"),
                                    ({"start": 40, "min": 22}, 22, "lower")):
            run = self.fit({**GUESSES, "hardening.initial": bounds})
            self.assertIn(f"hardening.initial ended on its {side} bound", run.stderr)
            self.assert_values({"hardening.initial": value}, 1e-3)
        self.fit({**GUESSES, "hardening.initial": {"start": 10, "min": 10}})
        self.assert_values(TRUTH)

    def test_a_failed_trial_only_shortens_the_step(self):
        """C12 above C11 is refused as unstable, and the first step goes there."""
        self.write_data((x, (170 - 160) * (170 + 2 * 160) / (170 + 160) * x) for x in (0.1, 0.15, 0.2))
        cubic = {**ELASTIC,
                 "materials.metal": {"model": "elastic", "elasticity": {"C11": 170, "C12": 90, "C44": 75}}}
        self.assertIn("failed and did not count", self.fit({"elasticity.C12": None}, set=cubic).stderr)
        self.assert_values({"elasticity.C12": 160})

    def test_running_out_of_iterations_is_a_failure(self):
        self.measure()
        self.assertIn("did not converge", self.fit(GUESSES, status=1, top={"iterations": 1}).stderr)
        self.assertEqual(set(self.column("verdict").values()), {"not assessed"})

    def test_an_interrupt_keeps_the_best_so_far(self):
        self.measure()
        self.write_fit(GUESSES, set={"steps.0.increments": 10000})
        with subprocess.Popen([PROGRAM, "fit", "fit.yaml"], cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
            best = next(line.split() for line in run.stdout if line.split()[:1] == ["1"])
            run.send_signal(signal.SIGINT)
            run.communicate()
        self.assertEqual(run.returncode, 130)
        self.assert_values(dict(zip(GUESSES, map(float, best[2:]))))
        self.assertIn("did not converge", (self.results / "fitted_material.yaml").read_text())

    def test_refusals(self):
        self.measure()
        mistakes = [({"hardening.intial": None}, {}, "did you mean 'initial'"),
                    ({"hardening.law": None}, {}, "not a number"),
                    ({"hardening.initial.1": None}, {}, "no position"),
                    ({"flow.rate_sensitivity.x.y": None}, {}, "'x'"),
                    ({"hardening.initial": None, "hardening.initial.0": None}, {}, "the same value"),
                    ({"hardening.initial": {"min": 30}}, {}, "between its bounds"),
                    ({"hardening.initial": {"min": 30, "max": 10}}, {}, "below 'max'"),
                    ({"hardening.initial": {"min": -1}}, {}, "its law allows"),
                    (GUESSES, {"top": {"material": "meta"}}, "did you mean 'metal'"),
                    (GUESSES, {"wieght": 2}, "did you mean 'weight'"),
                    (GUESSES, {"time": {"column": "x"}}, "keep one"),
                    (GUESSES, {"stress": {"column": "y"}}, "'measure'"),
                    (GUESSES, {"stress": {"column": "z", "measure": "true"}}, "no column 'z'"),
                    (GUESSES, {"file": "absent.csv"}, "cannot read"),
                    (GUESSES, {"min": 5}, "no point"),
                    (GUESSES, {"max": 0.011}, "more points"),
                    (GUESSES, {"set": {"steps.0.incremnts": 5}}, "did you mean 'increments'"),
                    (GUESSES, {"set": {"materials.metal.hardening.initial": 5}}, "being fitted"),
                    (GUESSES, {"set": {"steps.0.average.F.2.2": 1.1}}, "simulated range, 0 to 0.1;")]
        for parameters, changes, message in mistakes:
            with self.subTest(message):
                refusal = self.fit(parameters, status=2, **changes).stderr
                self.assertRegex(refusal, r"^(fit\.yaml|\./data\.csv):\d+: ")
                self.assertIn(message, refusal)
