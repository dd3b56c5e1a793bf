"""Temperature against closed forms, its bad input, and what its examples show."""
import json
import math
import unittest

from tests.support.cases import COPPER
from tests.support.program import ROOT, ProgramTest, settings
from tests.support.tables import read_numbers, rotation

X = "x"
FREE = {"F": [[X, 0, 0], [X, X, 0], [X, X, X]], "P": [[0, X, X], [0, 0, X], [0, 0, 0]]}
HELD = {"F": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}
ISOTROPIC = {"E": 100000, "nu": 0.25}
ELASTIC = {"model": "elastic", "elasticity": ISOTROPIC}
CRYSTALS = [{**COPPER, "model": model, "elasticity": ISOTROPIC} for model in ("corrector", "kba")]
CUBE = {"box": {"size": [1, 1, 1], "divisions": [3, 3, 3]}}
GLIDE = {"z": [1, 1, 1], "x": [1, -1, 0]}  # so that F13 is single slip


def table(*values, temperatures=(300, 900)):
    return {"temperature": list(temperatures), "values": list(values)}


def shear(amount):
    return {"F": [[1, 0, amount], [0, 1, 0], [0, 0, 1]]}


def step(average, temperature=None, **keys):
    heat = {"temperature": temperature} if temperature else {}
    return {"duration": 100, "average": average, **heat, **keys}


class Thermal(ProgramTest):
    def run_case(self, material, *steps, status=0, region=None, options=(), **keys):
        case = {"temperature": 300, "mesh": "point", "materials": {"m": material}, "steps": steps,
                "regions": [{"material": "m", **(region or {"orientation": {"bunge": [0, 0, 0]}})}], **keys}
        (self.folder / "case.yaml").write_text("\n".join(f"{k}: {json.dumps(v)}" for k, v in case.items()))
        run = self.slipfem("run", "case.yaml", "--output=out", "--overwrite", "--threads=1", *options,
                           status=status)
        return run.stdout + run.stderr

    def rows(self, name="average"):
        return read_numbers(self.folder / "out" / f"{name}.csv")

    def solve(self, *arguments, **keys):
        self.run_case(*arguments, **keys)
        return self.rows()[-1]

    def glide(self, *arguments, **keys):
        return self.solve(*arguments, region={"orientation": GLIDE}, **keys)

    def charts(self):
        return {path.stem for path in (self.folder / "out").rglob("*.svg")}


class Expansion(Thermal):
    def test_free_expansion_integrates_the_table_and_leaves_no_stress(self):
        expansion = [table(1e-5, 3e-5, 2e-5, temperatures=(300, 500, 900)), -1e-5, 4e-5]
        strains = [200 * 2e-5 + 400 * 2.5e-5, -6e-3, 0.024]
        output = {"variables": ["elastic_strain", "plastic_strain"], "grains": {"every": 1000}}
        for material in (ELASTIC, *CRYSTALS):
            for analysis, stretch in (("finite-strain", math.exp), ("small-strain", lambda e: 1 + e)):
                with self.subTest(model=material["model"], analysis=analysis):
                    end = self.solve({**material, "expansion": expansion}, step(FREE, 900), analysis=analysis,
                                     output=output)
                    for i, strain in enumerate(strains, 1):
                        self.assertAlmostEqual(end[f"F{i}{i}"], stretch(strain), delta=1e-8)
                    self.assertLess(end["mises"], 1e-4)
                    grain = self.rows("grains")[-1]
                    self.assertEqual(list(grain.items())[-1], ("temperature", 900))
                    self.assertLess(max(abs(v) for k, v in grain.items() if "stic_strain" in k), 1e-8)
        self.assertIn("strain-temperature", self.charts())
        self.assertFalse([name for name in self.charts() if name.startswith("stress")])

    def test_free_expansion_with_each_kind_of_body(self):
        material = {**CRYSTALS[0], "expansion": 2e-5}
        grains = {"grains": {"count": 4, "seed": 1}}
        rollers = [{"nodes": f"{axis}min", f"u{axis}": 0} for axis in "xyz"]
        cell = {**CUBE, "element": "hex8r", "periodic": True}
        for steps, keys in (
                ({"duration": 1, "temperature": 800}, {"mesh": CUBE, "boundary": rollers, "region": grains}),
                (step(FREE, 800), {"mesh": cell, "solver": {"linear": "fft"}, "region": grains}),
                (step(FREE, 800), {"region": {"texture": {"count": 5, "seed": 1}}})):
            with self.subTest(keys=keys):
                end = self.solve(material, {**steps, "increments": 2}, **keys)
                self.assertAlmostEqual(end["F22"], math.exp(0.01), delta=1e-8)
                self.assertLess(end["slip"], 1e-9)

    def test_a_held_body_has_the_pressure_of_its_present_moduli(self):
        for material in (ELASTIC, *CRYSTALS):
            elasticity = {"E": table(100000, 40000), "nu": 0.25, "energy": "hencky"}
            if material["model"] == "kba":
                del elasticity["energy"]
            end = self.solve({**material, "expansion": 1e-6, "elasticity": elasticity}, step(HELD, 600))
            self.assertAlmostEqual(end["s11"] / (-70000 / 0.5 * 3e-4), 1, delta=2e-3)
        self.assertIn("stress-temperature", self.charts())

    def test_slip_where_nothing_moves(self):
        """Eight systems of a cube-oriented crystal bear a stress difference of √6 τc."""
        for crystal in CRYSTALS:
            material = {**crystal, "flow": {"law": "rate-independent"}, "expansion": [0, 0, 1e-5]}
            end = self.solve(material, step(HELD, 600), analysis="small-strain")
            self.assertAlmostEqual(end["s11"] - end["s33"], math.sqrt(6) * 16, delta=0.01)

    def test_a_later_step_starts_where_a_limit_has_left_the_temperature(self):
        self.run_case({**ELASTIC, "expansion": 1e-5}, step(FREE, 900, until={"temperature": 440}), step(FREE),
                      step(FREE, 350, increments=2))
        for row, expected in zip(self.rows()[-3:], (440, 395, 350)):
            self.assertAlmostEqual(row["temperature"], expected, delta=0.1)


class Tables(Thermal):
    def test_a_hardened_resistance_keeps_its_share_of_the_way(self):
        hardening = {"law": "saturation", "initial": table(20, 10), "saturation": table(100, 30),
                     "modulus": 800, "exponent": 1}
        for crystal in CRYSTALS:
            material = {**crystal, "flow": {"law": "rate-independent"}, "hardening": hardening}
            unload = {"F": [[1, 0, X], [0, 1, 0], [0, 0, 1]], "P": [[X, X, 0], [X, X, X], [X, X, X]]}
            self.glide(material, step(shear(0.05)), step(unload, increments=2),
                       step(unload, 900, increments=2),
                       output={"variables": ["system_resistance"], "grains": {"every": 1}})
            before, _, after = (row["system_resistance_1"] for row in self.rows("grains")[-3:])
            self.assertGreater(before, 40)
            self.assertAlmostEqual((after - 10) / 20, (before - 20) / 80, delta=1e-6)

    def test_automatic_increments_find_a_narrow_dip_in_strength(self):
        dip = table(50, 50, 10, 50, 50, temperatures=(300, 604, 607, 610, 900))
        material = {**CRYSTALS[0], "flow": {"law": "rate-independent"},
                    "hardening": {"law": "none", "initial": dip}}
        end = self.glide(material, step(shear(0.001)), step(shear(0.001), 900))
        self.assertAlmostEqual(end["s13"], 10, delta=0.02)

    def test_the_thermal_law_follows_the_body_unless_it_has_its_own(self):
        flow = {"law": "thermal", "attempt_rate": 1e7, "activation_energy": 2}
        for crystal in CRYSTALS:
            for own, felt in (({}, 500), ({"temperature": 400}, 400)):
                text = self.run_case({**crystal, "flow": {**flow, **own}}, step(HELD, 500, increments=1),
                                     step(shear(0.01), increments=10), region={"orientation": GLIDE})
                expected = 16 * (1 - 8.617333262e-5 * felt / 2 * math.log(1e7 / 1e-4))
                self.assertAlmostEqual(self.rows()[-1]["s13"], expected, delta=0.02)
                self.assertEqual("keeps its own temperature" in text, bool(own))


class Heating(Thermal):
    SOFTENING = {**CRYSTALS[0], "flow": {"law": "rate-independent"}, "heating": {"share": 1, "capacity": 0.1},
                 "hardening": {"law": "none", "initial": table(100, 40)}}

    def test_heat_is_the_share_of_the_dissipation(self):
        for crystal in CRYSTALS:
            material = {**crystal, "heating": {"share": 0.9, "capacity": 3},
                        "back_stress": {"law": "armstrong-frederick", "modulus": 1000, "recovery": 20}}
            end = self.glide(material, step(shear(0.1), increments=20),
                             output={"variables": ["dissipation"], "grains": {"every": 20}})
            self.assertGreater(end["temperature"], 300.5)
            self.assertAlmostEqual(end["temperature"] - 300, 0.3 * self.rows("grains")[-1]["dissipation"],
                                   delta=1e-6)

    def test_automatic_increments_bound_the_lag(self):
        """dτ/dγ = −0.1 dT/dγ = −0.1 τ/0.01"""
        material = {**self.SOFTENING, "heating": {"share": 1, "capacity": 0.01}}
        end = self.glide(material, step(shear(0.05)), analysis="small-strain")
        self.assertAlmostEqual(end["s13"] / (100 * math.exp(-10 * end["slip"])), 1, delta=0.003)
        self.assertIn("temperature-time", self.charts())

    def test_heating_beyond_a_table_ends_at_once(self):
        for increments in ("auto", 40):
            text = self.run_case(self.SOFTENING, step(shear(2), increments=increments), status=1,
                                 region={"orientation": GLIDE}, solver={"accuracy": 0.05})
            self.assertRegex(text, r"'m' reaches 9\d\d\S* K in .*table of 'initial' \(case.yaml:3\)")
            self.assertEqual(json.loads((self.folder / "out/summary.json").read_text())["splits"], 0)


class BadInput(Thermal):
    SOFT = {"model": "elastic", "elasticity": {"E": table(2e11, 1e11), "nu": 0.3}}

    def test_refusals(self):
        sine = {"history": {"sine": 1}}
        for material, steps, words in (
                (self.SOFT, [step(FREE, 901)], "to 901 K, but the table of 'E'"),
                (self.SOFT, [step(FREE, 400), step(FREE, 550, **sine)], "to 250 K, but the table of 'E'"),
                (ELASTIC, [step(FREE, 700, **sine)], "to -100 K; it must stay above 0 K")):
            self.assertRegex(self.run_case(material, *steps, status=2), "case.yaml:4: .*" + words)

    def test_notices(self):
        heat = step(HELD, 400, increments=1)
        self.assertIn("no material depends on it", self.run_case(ELASTIC, heat))
        pascals = {**COPPER, **self.SOFT, "model": "kba", "heating": {"share": 1, "capacity": 3e6},
                   "hardening": {"law": "none", "initial": table(2e7, 1e7)}}
        self.assertNotIn("looks like", self.run_case(pascals, heat))
        self.assertIn("'initial' is 20 beside a modulus 'E' of 2", self.run_case(
            {**pascals, "hardening": {"law": "none", "initial": table(20, 10)}}, heat))
        self.assertIn("'capacity' is 385", self.run_case(
            {**COPPER, "heating": {"share": 1, "capacity": 385}}, heat))


class Examples(Thermal):
    def grains(self, name, *assignments):
        self.slipfem("run", ROOT / f"examples/{name}.yaml", "--output=out", "--overwrite", "--threads=1",
                     *settings("output.grains={every: 100000}", *assignments))
        rows = self.rows("grains")
        return [row for row in rows if row["time"] == rows[-1]["time"]]

    def test_cooled_zirconium_is_in_tension_along_c(self):
        along = 0
        for grain in self.grains("cooled-zirconium", "mesh.box.divisions=[5, 5, 5]", "steps.0.increments=10"):
            c = rotation(grain)[2::3]
            along += grain["volume"] * sum(c[i] * c[j] * grain[f"s{min(i, j) + 1}{max(i, j) + 1}"]
                                           for i in range(3) for j in range(3))
        self.assertTrue(50 < along < 150, along)
        self.assertLess(self.rows()[-1]["mises"], 0.01)

    def test_the_band_needs_the_heat(self):
        small = ("mesh.box.divisions=[1, 1, 20]", "steps.0.increments=60")
        bulk, band = self.grains("shear-band", *small)
        self.assertGreater(band["slip"], 6 * bulk["slip"])
        self.assertGreater(band["temperature"], bulk["temperature"] + 200)
        bulk, band = self.grains("shear-band", *small, "materials.metal.heating.share=0",
                                 "materials.weaker.heating.share=0")
        self.assertLess(band["slip"], 2 * bulk["slip"])


if __name__ == "__main__":
    unittest.main()
