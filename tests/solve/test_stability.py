"""Buckling, limit loads and crawls: a run follows the stable branch, or says why it does not."""
import json
import math
import re

from tests.support.program import ProgramTest
from tests.support.tables import read_rows

STEEL = {"model": "elastic", "elasticity": {"E": 200000, "nu": 0.3}}
SCHMID = {"preset": "copper", "flow": {"law": "rate-independent"}}
HELD = {"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0}
CLAMPED = [HELD, {"nodes": "zmax", "ux": 0, "uy": 0}]
ROLLERS = [{"nodes": "xmin", "ux": 0}, {"nodes": "ymin", "uy": 0}, {"nodes": "zmin", "uz": 0}]
LENGTH, SHORTENING = 40, 0.4
# Of a clamped unit square, and the share of the step that reaches it. Shear and stiff ends move it by 1 %.
EULER = 4 * math.pi**2 * 200000 / 12 / LENGTH**2
ONSET = EULER / 200000 * LENGTH / SHORTENING


def case(mesh, material, step, boundary=(), bunge=(0, 0, 0)):
    return {"mesh": mesh, "materials": {"m": material}, "steps": [{"duration": 1, **step}],
            "regions": [{"material": "m", "orientation": {"bunge": bunge}}],
            **({"boundary": boundary} if boundary else {})}


def bar(length=LENGTH, count=16):
    return {"box": {"size": [1, 1, length], "divisions": [2, 2, count]}, "element": "hex20r"}


def column(side_load, increments="auto"):
    loads = [{"nodes": "zmax", "uz": -SHORTENING}, {"nodes": {"z": LENGTH / 2}, "force": [side_load, 0, 0]}]
    content = case(bar(), STEEL, {"increments": increments, "boundary": loads}, CLAMPED)
    return {**content, "output": {"probes": {"top": "zmax", "mid": {"z": LENGTH / 2}}}}


def point(material, bunge, stretch=1.5):
    average = {"F": [["x", 0, 0], ["x", "x", 0], ["x", "x", stretch]],
               "P": [[0, "x", "x"], [0, 0, "x"], [0, 0, "x"]]}
    return case("point", material, {"duration": 1000 * (stretch - 1), "average": average}, bunge=bunge)


def cube(count):
    return {"box": {"size": [1, 1, 1], "divisions": [count] * 3}}


class Solving(ProgramTest):
    def solve(self, content, *options, status=0, command="run"):
        (self.folder / "case.yaml").write_text(json.dumps(content))
        arguments = (command, "case.yaml", "-q", "--threads=1", "-o", "out", *options)
        return self.slipfem(*arguments, status=status).stderr

    def last(self, table, name):
        return float(read_rows(self.folder / f"out/{table}.csv")[-1][name])

    def summary(self, folder="out"):
        return json.loads((self.folder / folder / "summary.json").read_text())

    def unstable_time(self, said):
        time, = re.findall(r"unstable at time ([\d.e-]+):", said)
        return float(time)


class Stability(Solving):
    def test_a_column_buckles_towards_its_side_load(self):
        """The bow's slack takes up what shortening is left: δ = π² w² / 4L."""
        bow = 2 / math.pi * math.sqrt(LENGTH * SHORTENING * (1 - ONSET))
        for side_load, options in ((0.5, ()), (-0.002, ()), (0.5, ("--set=solver.linear=umfpack",))):
            with self.subTest(side_load=side_load, options=options):
                self.assertEqual(self.solve(column(side_load), *options), "")
                self.assertAlmostEqual(-self.last("reactions", "top_fz") / EULER, 1, delta=0.02)
                self.assertAlmostEqual(self.last("reactions", "mid_ux"), math.copysign(bow, side_load),
                                       delta=0.02 * bow)

    def test_a_flat_column_does_not_jump_to_the_other_side(self):
        """There it would be stable as well."""
        for shortening in (0.33, 0.4, 0.47, 2):
            content = column(0.5)
            content["mesh"]["box"]["size"][1] = 3
            self.assertEqual(self.solve(content, f"--set=steps.0.boundary.0.uz={-shortening}"), "")
            self.assertGreater(self.last("reactions", "mid_ux"), 1)

    def test_a_perfect_column_gets_one_notice_with_the_time(self):
        said = self.solve(column(0))
        self.assertAlmostEqual(self.unstable_time(said) / ONSET, 1, delta=0.02)
        self.assertEqual(["slipfem: " + notice for notice in self.summary()["notices"]], said.splitlines())
        self.assertIn("unstable at time", (self.folder / "out/report.html").read_text())

    def test_equal_increments_that_step_over_the_buckling_load_get_one_too(self):
        self.assertAlmostEqual(self.unstable_time(self.solve(column(0.01, 8))), math.ceil(8 * ONSET) / 8)

    def test_the_notice_outlasts_a_resume(self):
        content = column(0, 4)
        self.solve(content)
        content["steps"].append({"duration": 1, "increments": 1, "boundary": [{"nodes": "zmax", "uz": 0}]})
        self.assertEqual(self.unstable_time(self.solve(content, "--resume")), 0.25)

    def test_a_crystal_that_never_slips_follows_the_elastica(self):
        """A cantilever whose tip has turned by 60° carries 1.152 times the Euler load, and moves 2k/K(k) L
        = 0.593 L sideways. The load factor is (2 K(k)/π)², with k = sin 30°."""
        load = 1.152 * math.pi**2 * 200000 / 12 / (2 * LENGTH)**2
        step = {"boundary": [{"nodes": "zmax", "force": [1e-3, 0, -load]}]}
        for model in ("corrector", "kba"):
            strong = {"model": model, "lattice": "fcc", "elasticity": {"E": 200000, "nu": 0},
                      "flow": {"law": "power", "reference_rate": 0.001, "rate_sensitivity": 0.02},
                      "hardening": {"law": "none", "initial": 5000}}
            self.assertNotIn("unstable", self.solve(case(bar(count=8), strong, step, [HELD])))
            self.assertAlmostEqual(self.last("reactions", "zmax_ux") / (0.593 * LENGTH), 1, delta=0.01)
            self.assertLess(self.summary()["increments"], 100)

    def test_a_crystal_on_an_axis_of_symmetry_leaves_it_or_says_so(self):
        for material in (SCHMID, {"preset": "copper"}, {"preset": "copper", "model": "kba"}):
            with self.subTest(material=material):
                self.solve(point(material, (0, 45.5, 0.2)))
                tilted = self.last("average", "P33")
                if "unstable" not in self.solve(point(material, (0, 45, 0))):
                    self.assertAlmostEqual(self.last("average", "P33") / tilted, 1, delta=0.02)

    def test_a_tilted_crystal_and_a_polycrystal_get_no_notice(self):
        self.assertEqual(self.solve(point({"preset": "copper"}, (0, 45.5, 0.2))), "")
        for material in (SCHMID, {"preset": "copper"}):
            pull = {"duration": 600, "increments": 60, "boundary": [{"nodes": "zmax", "uz": 0.6}]}
            content = case(cube(3), material, pull, ROLLERS)
            content["regions"] = [{"material": "m", "grains": {"count": 8, "seed": 1}}]
            self.assertNotIn("unstable", self.solve(content))

    def test_a_comparison_names_the_model_that_is_unstable(self):
        said = self.solve(point({"preset": "copper"}, (0, 45, 0), 1.2), command="compare")
        for model in ("corrector", "kba"):
            self.assertIn(f"{model}: the equilibrium is unstable", said)
            self.assertIn("unstable", self.summary(f"out/{model}")["notices"][0])


class Causes(Solving):
    def test_a_load_above_the_limit_fails_and_one_below_does_not(self):
        """Along a cube axis the limit stress is √6 τc. Five cells a side are no longer a small model."""
        perfect = {**SCHMID, "hardening": {"law": "none", "initial": 16}}
        for count, increments, share in ((1, "auto", 1.001), (1, 5, 1.02), (4, 2, 1.002), (4, 2, 0.999)):
            with self.subTest(count=count, share=share):
                load = {"nodes": "zmax", "traction": [0, 0, share * 16 * math.sqrt(6)]}
                content = case(cube(count), perfect, {"increments": increments, "boundary": [load]}, ROLLERS)
                said = self.solve({**content, "analysis": "small-strain"}, status=int(share > 1))
                self.assertEqual("limit load" in said, share > 1)
                self.assertAlmostEqual(self.summary()["time"], min(1, 1 / share), delta=2e-4)
                self.assertLess(self.last("average", "F33"), 1.1)

    def test_schmids_law_is_rounded_within_its_bound_and_tried_again(self):
        """The power law at m = 0.002 is as near to it as the accuracy."""
        bunge = (0, 54.2, 45.3)
        self.solve(point({"preset": "copper", "flow": {"rate_sensitivity": 0.002}}, bunge))
        viscous = self.last("average", "P33")
        overstress, = re.findall(r"more than ([\d.e-]+) % above", self.solve(point(SCHMID, bunge)))
        self.assertLessEqual(float(overstress), 1)
        self.assertAlmostEqual(self.last("average", "P33") / viscous, 1, delta=0.004)
        self.assertLess(self.summary()["iterations"], 8000)

    def test_a_crawl_is_told_and_ends(self):
        """Magnesium without slip along its c axis can only kink."""
        magnesium = {"model": "corrector", "lattice": "hcp", "c_over_a": 1.624,
                     "slip": ["basal", "prismatic"],
                     "elasticity": {"C11": 59400, "C12": 25600, "C13": 21400, "C33": 61600, "C44": 16400},
                     "flow": {"law": "power", "reference_rate": 0.001, "rate_sensitivity": 0.02},
                     "hardening": {"law": "voce", "initial": [10, 100], "saturation": [20, 150],
                                   "modulus": [100, 400]}}
        mesh = {"box": {"size": [1, 1, 2], "divisions": [2, 2, 4]}}
        push = {"duration": 200, "boundary": [{"nodes": "zmax", "uz": -0.2}]}
        said = self.solve(case(mesh, magnesium, push, CLAMPED, (0, 5, 0)), status=1)
        self.assertRegex(said, r"(?s)crawls at time.*crawled")
        self.assertLess(self.summary()["increments"], 1000)

    def test_a_column_that_fails_is_said_to_buckle(self):
        mesh = {"box": {"size": [1, 1, 30], "divisions": [1, 1, 16]}, "element": "hex20r"}
        push = {"duration": 50, "increments": 100, "boundary": [{"nodes": "zmax", "uz": -1.5}]}
        said = self.solve(case(mesh, {"preset": "copper"}, push, CLAMPED), status=1)
        self.assertIn("buckling", said.splitlines()[-1])

    def test_a_crushed_body_is_not(self):
        push = {"increments": 2, "boundary": [{"nodes": "zmax", "uz": -2}]}
        said = self.solve(case(cube(1), {"preset": "copper"}, push, [HELD], (30, 40, 20)), status=1)
        self.assertIn("sign of the prescribed displacements", said.splitlines()[-1])
