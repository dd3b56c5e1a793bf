"""Elastic, plastic and lattice strains, against closed forms."""
import itertools
import math

from solving import ELASTIC, Runs, box, case, deformed_by, rows
from tests.support.cases import COPPER
from tests.support.frames import tuples
from tests.support.tables import read_numbers

C11, C12, C44 = (COPPER["elasticity"][key] for key in ("C11", "C12", "C44"))
S11, S12 = (C11 + C12) / (C11 - C12) / (C11 + 2 * C12), -C12 / (C11 - C12) / (C11 + 2 * C12)
S111 = S11 - 2 / 3 * (S11 - S12 - 0.5 / C44)
PARTS = {"variables": ["elastic_strain", "plastic_strain"]}
Z = [0, 0, 1]


def pulled(material, output, stretch=1.02, **region):
    average = {"F": [["x", 0, 0], ["x", "x", 0], ["x", "x", stretch]],
               "P": [[0, "x", "x"], [0, 0, "x"], [0, 0, "x"]]}
    return {"mesh": "point", "materials": {"m": material}, "regions": [{"material": "m", **region}],
            "steps": [{"duration": 20, "increments": 10, "average": average}], "output": output}


class Strains(Runs):
    def last(self, table):
        return read_numbers(self.out / f"{table}.csv")[-1]

    def test_a_flowing_crystal_has_the_elastic_strain_of_its_stress(self):
        output = {**PARTS, "lattice_strains": {"axial": {"plane": [-2, 2, 2], "along": [0, 0, -3]},
                                               "dark": {"plane": [2, 0, 0], "along": Z, "within": 54}}}
        for model, analysis in ("corrector", "finite"), ("kba", "finite"), ("kba", "small"):
            with self.subTest(model=model, analysis=analysis):
                content = pulled({**COPPER, "model": model}, output,
                                 orientation={"z": [1, 1, 1], "x": [1, -1, 0]})
                self.solve({**content, "analysis": f"{analysis}-strain"})
                grain, lattice = self.last("grains"), self.last("lattice_strains")
                elastic = S111 * grain["s33"]
                self.assertAlmostEqual(lattice["axial"] / elastic, 1, delta=1e-3)
                self.assertAlmostEqual(grain["elastic_strain_33"] / elastic, 1, delta=1e-3)
                self.assertAlmostEqual(grain["plastic_strain_33"], grain["e33"] - elastic, delta=1e-6)
                self.assertAlmostEqual(sum(grain[f"plastic_strain_{k}"] for k in (11, 22, 33)), 0, delta=1e-7)
                self.assertEqual([lattice[key] for key in ("axial_volume", "dark", "dark_volume")], [1, 0, 0])
        self.assertIn("No crystal diffracts for dark", (self.out / "report.html").read_text(encoding="utf-8"))
        self.assertTrue((self.out / "plots/lattice-strains.svg").exists())

    def test_an_elastic_body_has_no_other_strain_however_it_turns(self):
        F = [[1.02, 0.3, 0.01], [-0.25, 1, 0.07], [0.02, 0, 0.97]]
        for analysis, whole in (("finite-strain", "logarithmic_strain"),
                                ("small-strain", "infinitesimal_strain")):
            content = case(box([1, 1, 2]), deformed_by(F), orientation={"bunge": [10, 20, 30]})
            self.solve({**content, "analysis": analysis, "output": PARTS})
            cells, grain = self.last_frame().GetCellData(), self.last("grains")
            self.assertLess(math.dist(tuples(cells, "elastic_strain")[0], tuples(cells, whole)[0]), 1e-7)
            self.assertEqual(tuples(cells, "plastic_strain"), [(0,) * 6] * 2)
            for k in 11, 22, 33, 12, 13, 23:
                self.assertAlmostEqual(grain[f"elastic_strain_{k}"], grain[f"e{k}"], delta=1e-10)

    def test_the_share_of_a_random_aggregate_is_the_solid_angle_of_its_poles(self):
        for preset, poles in (("copper", {(2, 0, 0): 3, (1, 1, 1): 4, (2, 2, 0): 6}),
                              ("titanium", {(0, 0, 0, 2): 1, (1, 0, -1, 0): 3, (1, 0, -1, 1): 6})):
            reflections = {f"r{count}": {"plane": plane, "along": Z, "within": 12}
                           for plane, count in poles.items()}
            content = pulled({"preset": preset}, {"lattice_strains": reflections, "orientations": False},
                             texture={"count": 4000, "seed": 1})
            content["steps"] = [{"duration": 1, "increments": 1,
                                 "average": {"F": [[1, 0, 0], [0, 1, 0], [0, 0, 1.00001]]}}]
            self.solve(content)
            row = self.last("lattice_strains")
            for count in poles.values():
                share = count * (1 - math.cos(math.radians(12)))
                self.assertAlmostEqual(row[f"r{count}_volume"], share, delta=3.5 * math.sqrt(share / 4000))
                self.assertAlmostEqual(row[f"r{count}"], 1e-5, delta=1e-9)  # Taylor's strain is uniform

    def test_phases_diffract_apart(self):
        content = case(box([1, 1, 4]), [{"nodes": "zmin", "uz": 0}, {"nodes": "xmin", "ux": 0},
                                        {"nodes": "ymin", "uy": 0}, {"nodes": "zmax", "uz": 0.004}])
        content["materials"] = {"m": COPPER, "hard": {"model": "elastic", "elasticity": COPPER["elasticity"]}}
        content["regions"] = [{"material": name, "orientation": {"bunge": [0, 0, 0]},
                               "elements": {"box": [[0, 0, low], [1, 1, high]]}}
                              for name, low, high in (("m", 0, 0.75), ("hard", 0.75, 1))]
        plane = {"plane": [2, 0, 0], "along": Z}
        content["output"] = {**PARTS, "lattice_strains": {
            "both": plane, "a": {**plane, "material": "m"}, "b": {**plane, "material": "hard"}}}
        self.solve(content)
        row, grains = self.last("lattice_strains"), rows(self.out / "grains.csv", 1)
        for name, grain in zip("ab", grains):
            self.assertAlmostEqual(row[name], grain["elastic_strain_33"], delta=1e-14)
            self.assertEqual(row[f"{name}_volume"], 1)
        self.assertAlmostEqual(row["both"], 0.75 * row["a"] + 0.25 * row["b"], delta=1e-14)

    def test_the_window_follows_the_lattice(self):
        c, s = math.cos(0.1), math.sin(0.1)
        content = pulled(COPPER, {"lattice_strains": {"a": {"plane": [2, 0, 0], "along": Z}}},
                         orientation={"bunge": [0, 0, 0]})
        content["steps"][0]["average"] = {"F": [[1, 0, 0], [0, c, -s], [0, s, c]]}
        self.solve(content)
        shares = [row["a_volume"] for row in read_numbers(self.out / "lattice_strains.csv")]
        self.assertEqual(shares, [1] * 9 + [0] * 2)  # 0.573 degrees in each increment

    def test_refusals(self):
        good = {"plane": [1, 1, 1], "along": Z}
        for material, reflections, message in itertools.chain(
                [(ELASTIC, {"a": good}, "nothing diffracts"), (COPPER, {"time": good}, "another column"),
                 (COPPER, {"a": good, "a_volume": good}, "another column")],
                [(COPPER, {"a": {**good, key: value}}, message) for key, value, message in (
                    ("along", [0, 0, 0], "is zero"), ("plane", [1, 0, -1, 0], "three Miller"),
                    ("within", 0, "within"), ("material", "n", "no material 'n'"))]):
            content = pulled(material, {"lattice_strains": reflections}, orientation={"bunge": [0, 0, 0]})
            self.assertRegex(self.solve(content, status=2), f"a.yaml:1: .*{message}")
