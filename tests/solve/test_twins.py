"""Twins, against the geometry of their lattices, closed forms, and what rolled magnesium is known to do."""
import json
import math

import numpy as np

from tests.support.frames import frames, read_grid, tuples
from tests.support.program import ROOT, ProgramTest, settings
from tests.support.tables import read_numbers, read_rows, rotation

POWER = {"law": "power", "reference_rate": 0.001, "rate_sensitivity": 0.2}
C_ALONG_X = {"orientation": {"bunge": [90, 90, 0]}}
RATIO = 1.6235
SHEAR = (3 - RATIO**2) / (math.sqrt(3) * RATIO)
TURN = 2 * math.degrees(math.atan(RATIO / math.sqrt(3)))
EXAMPLE = ROOT / "examples/magnesium.yaml"


def crystal(lattice="hcp", systems=("tension",), c_over_a=RATIO, model="corrector", **twinning):
    """Isotropic in its moduli, and too hard to slip below a stress of about 300."""
    return {"model": model, "lattice": lattice, **({"c_over_a": c_over_a} if lattice == "hcp" else {}),
            "elasticity": {"E": 45000, "nu": 0.3}, "flow": {**POWER, "rate_sensitivity": 0.02},
            "hardening": {"law": "none", "initial": 200},
            "twinning": {"systems": systems, "flow": POWER, "hardening": {"law": "none", "initial": 40},
                         **twinning}}


def stretch(strain, **more):
    return {"duration": 1000 * abs(strain), **more,
            "average": {"F": [[1 + strain, "x", "x"], [0, "x", "x"], [0, 0, "x"]],
                        "P": [["x", 0, 0], ["x", 0, 0], ["x", "x", 0]]}}


def c_axis(row):
    return np.reshape(rotation(row), (3, 3))[:, 2]


def degrees_apart(first, second):
    return math.degrees(math.acos(min(1, abs(first @ second))))


def last(rows):
    return [row for row in rows if row["time"] == rows[-1]["time"]]


class Twins(ProgramTest):
    def run_file(self, path, *options):
        out = self.folder / "out"
        self.slipfem("run", path, "--output", out, "--threads", "1", "--overwrite", *options)
        self.summary = json.loads((out / "summary.json").read_text())
        return out

    def solve(self, material, steps, region=C_ALONG_X, mesh="point", **more):
        case = {"mesh": mesh, "materials": {"m": material}, "regions": [{"material": "m", **region}],
                "steps": steps, **more}
        (self.folder / "case.yaml").write_text(json.dumps(case))
        return self.run_file("case.yaml")

    def twins_of(self, material):
        rows = read_rows(self.solve(material, [stretch(1e-5, increments=1)]) / "twin_systems.csv")
        return [(*(np.array([float(row[f"{v}{i}"]) for i in "123"]) for v in "nd"), float(row["shear"]))
                for row in rows]

    def test_the_shear_maps_the_lattice_onto_its_mirror_image(self):
        """All of a cubic lattice; of a hexagonal one a part, since the other atoms shuffle."""
        cells = [(crystal("fcc", ["111"]), 1 - np.eye(3), 1, 12),
                 (crystal("bcc", ["112"]), 1 - 2 * np.eye(3), 1, 12)]
        for ratio in RATIO, 1.856:
            cells.append((crystal("hcp", ["tension", "compression", "tension2", "compression2"], ratio),
                          np.array([[1, -0.5, 0], [0, math.sqrt(0.75), 0], [0, 0, ratio]]), 12, 24))
        for material, basis, multiple, count in cells:
            twins = self.twins_of(material)
            self.assertEqual(len({tuple(np.outer(d, n).round(6).flat) for n, d, _ in twins}), count)
            for normal, direction, shear in twins:
                mirrored = (np.eye(3) - 2 * np.outer(normal, normal)) @ basis
                misfits = []
                for sense in 1, -1:
                    sheared = (np.eye(3) + sense * shear * np.outer(direction, normal)) @ basis
                    indices = multiple * np.linalg.solve(mirrored, sheared)
                    misfits.append(abs(indices - indices.round()).max())
                self.assertLess(misfits[0], 1e-8)
                self.assertGreater(misfits[1], 0.01)

    def test_the_names_tell_the_strain_along_c_but_for_zinc(self):
        for family, ratio, sign in (("tension", RATIO, 1), ("tension2", RATIO, 1), ("compression", RATIO, -1),
                                    ("compression2", RATIO, -1), ("tension", 1.856, -1)):
            for normal, direction, shear in self.twins_of(crystal("hcp", [family], ratio)):
                self.assertGreater(sign * shear * normal[2] * direction[2], 0)

    def test_the_fraction_saturates_exponentially_at_constant_stress(self):
        def hold(stress, duration, increments):
            return {"duration": duration, "increments": increments,
                    "average": {"F": [["x", "x", "x"], [0, "x", "x"], [0, 0, "x"]],
                                "P": [[stress, 0, 0], ["x", 0, 0], ["x", "x", 0]]}}
        rate = 6 * 0.001 * (70 * math.sin(math.radians(TURN)) / 2 / 40)**5 / SHEAR
        for stress in 70, -70:
            steps = [hold(stress, 1e-6, 1), hold(stress, 100, 400)]
            for row in read_numbers(self.solve(crystal(), steps, analysis="small-strain") / "average.csv"):
                # Backward Euler is off by at most rate × dt/2e.
                self.assertAlmostEqual(row["twin_fraction"], (stress > 0) * -math.expm1(-rate * row["time"]),
                                       delta=rate * 0.25 / 5 if stress > 0 else 1e-12)
                self.assertLess(row["slip"], 1e-12)

    def test_the_fraction_reaches_one_without_a_split(self):
        """Along c, six rate-independent twins that do not harden are an unstable vertex from the start."""
        oblique = {"orientation": {"bunge": [80, 75, 20]}}
        for model in "corrector", "kba":
            for flow, region in (POWER, C_ALONG_X), ({"law": "rate-independent"}, oblique):
                with self.subTest(model=model, flow=flow):
                    out = self.solve(crystal(model=model, flow=flow), [stretch(0.1, increments=50)], region)
                    self.assertEqual(self.summary["splits"], 0)
                    self.assertAlmostEqual(read_numbers(out / "average.csv")[-1]["twin_fraction"], 1, 6)
                    activity = read_numbers(out / "activity.csv")
                    self.assertAlmostEqual(activity[10]["tension_twins"], 1, 6)
                    self.assertAlmostEqual(activity[-1]["tension_twins"], 0, 3)
                    self.assertAlmostEqual(activity[-1]["tension_twins_shear"], SHEAR, 5)

    def test_a_step_ends_on_a_twin_fraction(self):
        out = self.solve(crystal(), [stretch(0.1, increments=7, until={"twin_fraction": 0.4})])
        self.assertAlmostEqual(read_numbers(out / "average.csv")[-1]["twin_fraction"], 0.4, 4)

    def test_reorientation_turns_c_and_keeps_the_stress_of_isotropic_moduli(self):
        for model, analysis in (("corrector", "finite-strain"), ("kba", "finite-strain"),
                                ("kba", "small-strain")):
            material = crystal(model=model, reorientation={"threshold": [0.5, 0]})
            steps = [stretch(0.036, increments=4), {**stretch(0.036, increments=1), "duration": 1e-9}]
            out = self.solve(material, steps, analysis=analysis, output={"orientations": {"every": 1}})
            axes = [c_axis(row) for row in read_numbers(out / "orientations.csv")]
            self.assertAlmostEqual(degrees_apart(axes[0], axes[3]), 0, 2)
            self.assertAlmostEqual(degrees_apart(axes[0], axes[4]), TURN, delta=0.05)
            before, after = read_numbers(out / "average.csv")[-2:]
            for column in "s11", "F22", "F33", "F12", "F13", "twin_fraction":
                self.assertAlmostEqual(before[column], after[column], delta=1e-6 * (1 + before[column]))

    def test_a_partly_reoriented_grain_or_element_has_the_orientation_of_a_real_part(self):
        boundary = [{"nodes": "xmin", "ux": 0, "uy": 0, "uz": 0}, {"nodes": "xmax", "ux": 0.03}]
        out = self.solve(crystal(reorientation={"threshold": [0.4, 0]}),
                         [{"duration": 30, "increments": 15, "boundary": boundary}],
                         mesh={"box": {"size": [1, 1, 1], "divisions": [2, 2, 2]}, "element": "hex8-fbar"})
        points, grain = last(read_numbers(out / "orientations.csv")), read_numbers(out / "grains.csv")[-1]
        self.assertTrue(0.1 < grain["reorientations"] < 0.9, grain)
        self.assertLess(min(degrees_apart(c_axis(grain), c_axis(point)) for point in points), 3)
        self.assertLess(grain["spread"], 3)
        cells = read_grid(list(frames(out).values())[-1]).GetCellData()
        self.assertTrue(any(0.1 < turns < 0.9 for turns, in tuples(cells, "reorientations")))
        self.assertAlmostEqual(np.mean(tuples(cells, "twin_fraction")), grain["twin_fraction"], 5)
        for angles in tuples(cells, "orientation"):
            axis = c_axis(dict(zip(("phi1", "Phi", "phi2"), angles)))
            self.assertLess(min(degrees_apart(axis, c_axis(point)) for point in points), 3)

    def test_the_threshold_keeps_the_reoriented_share_near_the_twin_fraction(self):
        """Points turn from A1 on; but with A2 = 1, none can once the share has caught up."""
        shares = []
        for second in 0, 1:
            material = crystal(reorientation={"threshold": [0.05, second]})
            out = self.solve(material, [stretch(0.03, increments=60)], {"texture": {"count": 100, "seed": 1}})
            points = read_numbers(out / "orientations.csv")
            turned = np.mean([degrees_apart(c_axis(a), c_axis(b)) > 45 for a, b in zip(points, last(points))])
            shares.append(turned / read_numbers(out / "average.csv")[-1]["twin_fraction"])
        self.assertGreater(shares[0], 2)
        self.assertTrue(0.3 < shares[1] < 1, shares)

    def test_rolled_magnesium(self):
        tension = settings("steps.0.average.L.0.0=0.001", "steps.0.duration=10", "steps.0.increments=5")
        pulled = read_numbers(self.run_file(EXAMPLE, *tension) / "average.csv")
        out = self.run_file(EXAMPLE)
        self.assertEqual(self.summary["splits"], 0)
        stress = [-row["s11"] for row in read_numbers(out / "average.csv")]
        self.assertGreater(pulled[5]["s11"], 1.5 * stress[5])
        slopes = np.diff(stress[5::5])
        self.assertGreater(slopes.max(), 3 * max(slopes[0], slopes[-1]))
        points = read_numbers(out / "orientations.csv")
        turns = [degrees_apart(c_axis(a), c_axis(b)) for a, b in zip(points, last(points))]
        self.assertAlmostEqual(np.median(turns), TURN, delta=5)
        self.assertGreater(np.median([abs(c_axis(point)[0]) for point in last(points)]), 0.85)
        for plot in "twin-fraction", "activity":
            self.assertTrue((out / f"plots/{plot}.svg").exists())

    def test_bad_input_is_refused_at_its_line(self):
        for twinning, words in (({"systems": ["tensoin"]}, "tension"), ({"systems": ["111"]}, "unknown twin"),
                                ({"systems": ["tension", "tension"]}, "twice"),
                                ({"hardening": {"law": "none", "initial": [40, 50]}}, "initial"),
                                ({"reorientation": {"threshold": [0, 0.5]}}, "above 0"),
                                ({"reorientation": {"threshold": [0.5]}}, "threshold")):
            material = crystal(**twinning)
            lines = ["mesh: point", "regions: [{material: m}]", f"steps: [{json.dumps(stretch(0.01))}]",
                     "materials:", "  m:"]
            lines += [f"    {key}: {json.dumps(value)}" for key, value in material.items()]
            (self.folder / "bad.yaml").write_text("\n".join(lines))
            message = self.slipfem("check", "bad.yaml", status=2).stderr
            self.assertIn(f"bad.yaml:{len(lines)}:", message)
            self.assertIn(words, message)
