"""Geometrically necessary dislocations, against Nye's bent beam and the invariances of their density."""
import itertools
import json
import math

from tests.support.cases import COPPER
from tests.support.frames import frames, read_grid, tuples
from tests.support.program import ROOT, ProgramTest, settings
from tests.support.tables import read_numbers, read_rows

BURGERS, CURVATURE = 2.5e-7, 0.01
EXAMPLE = ROOT / "examples/grain-size.yaml"
SMALL = ("mesh.box.divisions=[4, 4, 4]", "regions.0.grains.count=3", "steps.0.increments=10",
         "output.fields.every=1000", "output.orientations=false")
SOFT = {**COPPER, "hardening": {"law": "none", "initial": 0.2}, "gnd": {"burgers": BURGERS}}
# [001] lies along x and [110] along z, so that slip is plane and has no spin.
SYMMETRIC = {"bunge": [90, 90, 45]}

CUBE = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2)]
HEX = ["01234567"], "01 12 23 30 45 56 67 74 04 15 26 37"
WEDGE = ["012456", "023467"], "01 12 20 34 45 53 03 14 25"
TET = ["0126", "0236", "0376", "0746", "0456", "0516"], "01 12 20 03 13 23"
SHAPES = {"hex8": (HEX, 8), "hex8-fbar": (HEX, 8), "hex8r": (HEX, 8), "hex20": (HEX, 20), "hex20r": (HEX, 20),
          "wedge6": (WEDGE, 6), "wedge15": (WEDGE, 15), "tet4": (TET, 4), "tet10": (TET, 10)}


def write_beam(path, element, layers):
    """Three cubes long, one thick (three for tet4), and of height 1 about y = 0. Returns its nodes."""
    (pieces, edges), size = SHAPES[element]
    numbers, lines = {}, []
    for i, j, k, piece in itertools.product(range(3), range(layers), range(3 if size == 4 else 1), pieces):
        nodes = [(x + 2 * i, y + 2 * j - layers, z + 2 * k) for x, y, z in (CUBE[int(c)] for c in piece)]
        nodes += [tuple((p + q) // 2 for p, q in zip(nodes[int(a)], nodes[int(b)])) for a, b in edges.split()]
        row = [len(lines) + 1] + [numbers.setdefault(node, len(numbers) + 1) for node in nodes[:size]]
        lines.append(", ".join(map(str, row)))
    places = [", ".join(map(str, [n] + [x / (2 * layers) for x in node])) for node, n in numbers.items()]
    path.write_text("\n".join(["*NODE", *places, f"*ELEMENT, TYPE=C3D{size}", *lines, ""]))
    return [tuple(x / (2 * layers) for x in node) for node in numbers]


def cell(material, *steps, **more):
    box = {"size": [0.01] * 3, "divisions": [3, 3, 3]}
    return {"mesh": {"box": box, "periodic": True, "element": "hex8r"}, "materials": {"m": material},
            "regions": [{"material": "m", "orientation": {"bunge": [10, 20, 30]}}], "steps": steps, **more}


class Solving(ProgramTest):
    def solve(self, case, *arguments, name="out"):
        if isinstance(case, dict):
            (self.folder / "case.yaml").write_text(json.dumps(case))
            case = "case.yaml"
        self.slipfem("run", case, "--output", name, "--overwrite", "--threads", "1", *arguments)
        return read_numbers(self.folder / name / "average.csv")

    def densities(self):
        grid = read_grid(list(frames(self.folder / "out").values())[-1])
        return [value for value, in tuples(grid.GetCellData(), "gnd_density")]

    def beam(self, element, layers=4, material=SOFT, **more):
        """The nodes follow pure, isochoric bending."""
        nodes = write_beam(self.folder / "beam.inp", element, layers)
        boundary = [{"nodes": {"at": [x, y, z]}, "ux": CURVATURE * x * y,
                     "uy": -CURVATURE * (x * x + y * y) / 2, "uz": 0} for x, y, z in nodes]
        return {"mesh": {"file": "beam.inp", "element": element}, "materials": {"m": material},
                "regions": [{"material": "m", "orientation": SYMMETRIC}],
                "steps": [{"duration": 5, "increments": 2, "boundary": boundary}], **more}


class Density(Solving):
    def test_bent_beam_has_curvature_over_burgers(self):
        """Finite strain adds up to 1.5 %. The parasitic shear of tet4 and wedge6 cancels only inside."""
        variants = itertools.cycle([("finite-strain", "corrector"), ("small-strain", "corrector"),
                                    ("finite-strain", "kba"), ("small-strain", "kba")])
        for element, (analysis, model) in zip(SHAPES, variants):
            with self.subTest(element=element):
                self.solve(self.beam(element, material={**SOFT, "model": model}, analysis=analysis))
                ratios = [density * BURGERS / CURVATURE for density in self.densities()]
                inside = {"tet4": slice(96, 102), "wedge6": slice(10, 14)}.get(element)
                delta = 0.025 if inside else 0.02 if analysis == "finite-strain" else 0.005
                for ratio in ratios[inside or slice(None)]:
                    self.assertAlmostEqual(ratio, 1, delta=delta)

    def test_one_layer_of_elements_with_several_points_sees_bending(self):
        case = self.beam("hex20r", layers=1, analysis="small-strain")
        self.assertAlmostEqual(self.solve(case)[-1]["gnd_density"] * BURGERS / CURVATURE, 1, delta=0.005)

    def test_smoothing_keeps_a_linear_field_up_to_grain_boundaries(self):
        case = self.beam("hex8r", 8, {**SOFT, "gnd": {"burgers": BURGERS, "smoothing": 0.5}},
                         analysis="small-strain")
        case["regions"].append({**case["regions"][0], "elements": {"box": [[0, 0, 0], [1, 1, 1]]}})
        self.solve(case)
        for density in self.densities():
            self.assertAlmostEqual(density * BURGERS / CURVATURE, 1, delta=0.005)

    def test_uniform_slip_rotation_and_expansion_give_none(self):
        shear = {"duration": 100, "increments": 10, "temperature": 400,
                 "average": {"L": [[0, 0.003, 0], [-0.001, 0, 0], [0, 0, 0]]}}
        case = cell({**SOFT, "expansion": 1e-6}, shear, temperature=300, solver={"tolerance": 1e-9})
        last = self.solve(case)[-1]
        self.assertGreater(last["slip"], 0.2)
        self.assertLess(last["gnd_density"] * BURGERS * 0.01, 1e-7)

    def test_a_periodic_cell_has_no_seam(self):
        means = []
        for centre in [0.01, 0.01, 0.01], [0, 0.015, 0]:
            regions = [{"material": "copper", "orientation": {"bunge": [0, 0, 0]}},
                       {"material": "copper", "orientation": {"bunge": [30, 40, 50]},
                        "elements": {"sphere": {"centre": centre, "radius": 0.009}}}]
            rows = self.solve(EXAMPLE, *settings(*SMALL, f"regions={json.dumps(regions)}"))
            means.append(rows[-1]["gnd_density"])
        self.assertGreater(means[0], 1e5)
        self.assertAlmostEqual(means[1] / means[0], 1, delta=1e-4)

    def test_reorientation_adds_none(self):
        """The first points turn after their increment, whose stress and density must stay as they were."""
        magnesium = "materials.copper={preset: magnesium, gnd: {burgers: 3.2e-7}%s}"
        for analysis in "finite-strain", "small-strain":
            plain, turning = (self.solve(EXAMPLE, *settings(*SMALL, f"analysis={analysis}", magnesium % more))
                              for more in ("", ", twinning: {reorientation: {threshold: [0.03, 0]}}"))
            parted = next(n for n, row in enumerate(plain) if abs(row["s33"] - turning[n]["s33"]) > 1e-3)
            self.assertAlmostEqual(turning[parted - 1]["gnd_density"] / plain[parted - 1]["gnd_density"], 1)


class Hardening(Solving):
    def test_taylor_relation(self):
        """A beam that bends no further keeps its density, and then flows in tension at √(τ² + (α μ b)² ρ)."""
        stresses = []
        for alpha in 0, 0.3:
            gnd = {"burgers": BURGERS, "alpha": alpha, "shear_modulus": 3000}
            case = self.beam("hex8r", material={**SOFT, "gnd": gnd}, analysis="small-strain")
            pulled = [{**held, "ux": held["ux"] + 0.01 * held["nodes"]["at"][0],
                       "uy": held["uy"] - 0.01 * held["nodes"]["at"][1]}
                      for held in case["steps"][0]["boundary"]]
            case["steps"].append({"duration": 5, "increments": 3, "boundary": pulled})
            last = self.solve(case)[-1]
            stresses.append(last["s11"] - last["s22"])
        taylor = 0.3 * 3000 * math.sqrt(BURGERS * CURVATURE)
        self.assertAlmostEqual(stresses[1] / stresses[0], math.hypot(0.2, taylor) / 0.2, delta=1e-4)

    def test_smaller_grains_are_stronger_and_only_size_over_burgers_counts(self):
        def last(size, burgers=2.56e-7):
            return self.solve(EXAMPLE, *settings(*SMALL, f"mesh.box.size={[size] * 3}",
                                                 f"materials.copper.gnd.burgers={burgers}"))[-1]
        coarse, fine, scaled = last(0.1), last(0.004), last(0.1, 25 * 2.56e-7)
        self.assertGreater(fine["s33"], 1.2 * coarse["s33"])
        self.assertAlmostEqual(scaled["s33"] / fine["s33"], 1, delta=1e-5)
        self.assertAlmostEqual(fine["gnd_density"] / scaled["gnd_density"], 25 ** 2, delta=0.1)
        self.assertEqual(list(read_rows(self.folder / "out/grains.csv")[0])[-1], "gnd_density")

    def test_polycrystal_converges_with_the_mesh(self):
        """Without smoothing, the density grows by a third between these meshes."""
        coarse, fine = (self.solve(EXAMPLE, *settings(
            *SMALL, f"mesh.box.divisions={[n] * 3}", "steps.0.increments=3",
            "materials.copper.gnd.smoothing=0.25"))[-1] for n in (8, 12))
        self.assertAlmostEqual(fine["gnd_density"] / coarse["gnd_density"], 1, delta=0.1)
        self.assertAlmostEqual(fine["s33"] / coarse["s33"], 1, delta=0.02)

    def test_automatic_increments_bound_the_lag(self):
        """Against equal increments, extrapolated to none of their error."""
        few, many, automatic = (
            self.solve(EXAMPLE, *settings(*SMALL, f"steps.0.increments={count}"))[-1]["s33"]
            for count in (40, 80, "auto"))
        self.assertAlmostEqual(automatic / (2 * many - few), 1, delta=0.002)

    def test_resuming_matches_an_unbroken_run(self):
        steps = [{"duration": 5, "increments": 3, "average": {"F": [[1, 0, 0], [0, 1 / F, 0], [0, 0, F]]}}
                 for F in (1.005, 1.01)]
        both = settings(*SMALL, f"steps={json.dumps(steps)}")
        whole = self.solve(EXAMPLE, *both, name="whole")[-1]
        self.solve(EXAMPLE, *settings(*SMALL, f"steps={json.dumps(steps[:1])}"))
        self.slipfem("run", EXAMPLE, "--output", "out", "--resume", "--threads", "2", *both)
        resumed = read_numbers(self.folder / "out/average.csv")[-1]
        for column in "s33", "gnd_density":
            self.assertAlmostEqual(resumed[column] / whole[column], 1, delta=1e-5)


class Checks(ProgramTest):
    def check(self, *assignments, status=0):
        run = self.slipfem("check", EXAMPLE, *settings(*assignments), status=status)
        return run.stdout + run.stderr

    def test_points_without_neighbours_are_refused(self):
        crystal = "regions.0={material: copper, orientation: {bunge: [0, 0, 0]}}"
        self.assertRegex(self.check("mesh=point", crystal, status=2),
                         r"grain-size.yaml:\d+.*'gnd' needs.*'mesh: point'")
        self.assertRegex(self.check("regions.0={material: copper, texture: {count: 5}}", status=2),
                         r"grain-size.yaml:\d+.*'gnd' needs.*Taylor aggregate")

    def test_notices(self):
        self.assertNotRegex(self.check(), "'burgers' is|too few")
        self.assertIn("'burgers' is 0.256", self.check("materials.copper.gnd.burgers=0.256"))
        self.assertIn("too few for 'gnd'", self.check("mesh.box.divisions=[3, 3, 3]"))
