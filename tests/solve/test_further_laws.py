"""Threshold flow, static recovery, non-Schmid slip, tin and von-mises, against closed forms."""
import itertools
import json
import math

import numpy as np

from tests.support.program import ProgramTest
from tests.support.tables import read_numbers, read_rows

MODELS = ("corrector", "kba")
SCHMID = 1 / math.sqrt(6)  # of eight systems, along a cube axis
STIFF = {"E": 2e7, "nu": 0.3}  # so that the measures of stress agree
CRYSTAL = {"lattice": "fcc", "elasticity": STIFF, "hardening": {"law": "none", "initial": 20},
           "flow": {"law": "power", "reference_rate": 1e-3, "rate_sensitivity": 0.05}}
STEEL = {"model": "von-mises", "elasticity": {"E": 2e5, "nu": 0.3}, "yield": 200}
SINH = {"law": "sinh", "rate": 1e-4, "slope": 0.3}
OVERSTRESS = {"law": "overstress", "drag": 50, "exponent": 4}
BACK = {"law": "armstrong-frederick", "modulus": 3e4, "recovery": 3000}


def uniaxial(duration, increments, rate="x", force="x", **others):
    return {"duration": duration, "increments": increments, **others,
            "average": {"L": [["x", 0, 0], ["x", "x", 0], ["x", "x", rate]],
                        "P": [[0, "x", "x"], [0, 0, "x"], [0, 0, force]]}}


class Laws(ProgramTest):
    def write(self, material, steps, orientation=None, **others):
        region = {"material": "m", "orientation": orientation or {"bunge": [0, 0, 0]}}
        case = {"mesh": "point", "materials": {"m": material}, "regions": [region], "steps": steps, **others}
        case["output"] = {"orientations": False, **case.get("output", {})}
        (self.folder / "case.yaml").write_text(json.dumps(case))

    def solve(self, *arguments, **others):
        self.write(*arguments, **others)
        self.slipfem("run", "case.yaml", "-q", "--threads=1", "-o", "out")
        return read_numbers(self.folder / "out/average.csv")

    def assert_close(self, found, expected, share):
        self.assertAlmostEqual(found, expected, delta=share * abs(expected))

    def test_steady_flow_above_a_threshold(self):
        slip_rate = 1e-3 / (8 * SCHMID)
        laws = (SINH, math.asinh(slip_rate / 1e-4) / 0.3), (OVERSTRESS, 50 * slip_rate**0.25)
        for model, (flow, overstress), back in itertools.product(MODELS, laws, (0, 10)):
            material = {**CRYSTAL, "model": model, "flow": flow, **({"back_stress": BACK} if back else {})}
            last = self.solve(material, [uniaxial(30, 15, 1e-3)])[-1]
            self.assert_close(last["s33"], (20 + back + overstress) / SCHMID, 2e-4)

    def test_a_hold_at_rest_recovers_exponentially(self):
        hardening = {"law": "voce", "initial": 200, "saturation": 260, "modulus": 3000, "final_modulus": 0}
        for model in MODELS:
            material = {**CRYSTAL, "model": model, "flow": OVERSTRESS, "hardening": hardening,
                        "back_stress": BACK, "static_recovery": {"rate": 0.001, "back_stress_rate": 0.002}}
            left = []
            for hold in [], [uniaxial(1000, 100, force=0)], [uniaxial(1000, "auto", force=0)]:
                self.solve(material, [uniaxial(10, 5, 1e-3), uniaxial(1, 2, force=0), *hold],
                           output={"variables": ["resistance", "back_stress"]})
                grain = read_numbers(self.folder / "out/grains.csv")[-1]
                back = max(value for key, value in grain.items() if key.startswith("back_stress"))
                left.append((grain["resistance"] - 200, back))
            for before, after, automatic, rate in zip(*left, (0.001, 0.002)):
                self.assertGreater(before, 5)
                self.assert_close(after / before, math.exp(-1000 * rate), 0.021)  # backward Euler's error
                self.assertAlmostEqual(automatic, before * math.exp(-1000 * rate), delta=0.005 * 200)

    def test_steady_creep_balances_hardening_and_recovery(self):
        """With linear laws, τ − τ0 = K v + 8 H v / rate + c v / back_stress_rate."""
        hardening = {"law": "voce", "initial": 20, "saturation": 20, "modulus": 1e4, "final_modulus": 1e4,
                     "latent": 1}
        slip_rate = (100 * SCHMID - 20) / (1e6 + 8 * 1e4 / 0.01 + 2e5 / 0.02)
        for model in MODELS:
            material = {**CRYSTAL, "model": model, "flow": {"law": "overstress", "drag": 1e6, "exponent": 1},
                        "hardening": hardening, "back_stress": {**BACK, "modulus": 2e5, "recovery": 0},
                        "static_recovery": {"rate": 0.01, "back_stress_rate": 0.02}}
            steps = [uniaxial(1, 1, force=100), uniaxial(1000, "auto", force=100)]
            *_, before, last = self.solve(material, steps)
            rate = math.log(last["F33"] / before["F33"]) / (last["time"] - before["time"])
            stretched = (last["s33"] * SCHMID - 20) / (100 * SCHMID - 20)
            self.assert_close(rate, 8 * SCHMID * slip_rate * stretched, 0.01)

    def test_non_schmid_flow_stress(self):
        """The strain rate along the axis fixes the stress, since every slip rate is a power of it."""
        a = [0.3, 0.1, 0.2, 0.05, 0.04, -0.09]
        planes = {(1, -1, 1): [(0, 1, 1), (1, 0, -1), (-1, -1, 0)],
                  (-1, -1, 1): [(0, -1, -1), (1, 0, 1), (-1, 1, 0)],
                  (1, 1, 1): [(0, 1, -1), (-1, 0, 1), (1, -1, 0)],
                  (-1, 1, 1): [(0, -1, 1), (-1, 0, -1), (1, 1, 0)]}
        axes = ([1, 0, 0], [0, 1, 0]), ([-1, 4, 9], [4, 1, 0])
        for model, (z, x), sign in itertools.product(MODELS, axes, (1, -1)):
            axis, rate = np.array(z) / np.linalg.norm(z), 0
            M = sign * np.outer(axis, axis)
            for direction, sense in itertools.product(planes, (1, -1)):
                for normal in planes[direction]:
                    b, n = sense * np.array(direction) / math.sqrt(3), np.array(normal) / math.sqrt(2)
                    t = np.cross(n, b)
                    turned = n / 2 - math.sqrt(3) / 2 * t
                    terms = (b, turned), (t, n), (np.cross(turned, b), turned), (n, n), (t, t), (b, b)
                    tau = b @ M @ n + sum(share * (u @ M @ v) for share, (u, v) in zip(a, terms))
                    rate += max(tau, 0)**20 * (b @ M @ n)
            material = {**CRYSTAL, "model": model, "lattice": "bcc", "non_schmid": a}
            last = self.solve(material, [uniaxial(0.05, 5, sign * 1e-3)], {"z": z, "x": x})[-1]
            self.assert_close(last["s33"], sign * 20 * rate**-0.05, 5e-4)

    def test_tin_has_a_tetragonal_cell(self):
        """Along c only {011)<01-1] can slip, with a Schmid factor of r/(1 + r²); along [110] C66 counts."""
        r, material = 0.5456, {"preset": "tin", "slip": ["011-011", "100-001"]}
        inviscid = {"flow": {"law": "rate-independent"}, "hardening": {"law": "none", "initial": 5}}
        for model in MODELS:
            last = self.solve({**material, **inviscid, "model": model}, [uniaxial(1, 2, 1e-3)],
                              output={"slip_systems": True})[-1]
            self.assert_close(last["s33"], 5 * (1 + r * r) / r, 1e-3)
        first = read_rows(self.folder / "out/slip_systems.csv")[0]
        self.assertEqual((first["plane"], first["direction"]), ("(0 1 1)", "[0 1 -1]"))
        S = np.linalg.inv([[72900, 59270, 35800], [59270, 72900, 35800], [35800, 35800, 88780]])
        last = self.solve({"preset": "tin", "model": "elastic"}, [uniaxial(1, 1, 1e-6)],
                          {"z": [1, 1, 0], "x": [0, 0, 1]})[-1]
        self.assert_close(last["s33"], 1e-6 / ((S[0, 0] + S[0, 1]) / 2 + 1 / (4 * 24180)), 1e-4)
        self.write(material, [uniaxial(1, 1, 1e-3)], {"z": [1, 0, 1], "y": [0, 1, 0]})
        self.assertIn("z [1 0 1]", self.slipfem("check", "case.yaml").stdout)

    def test_von_mises_follows_its_table_and_then_stays(self):
        table = {"strain": [0, 0.01, 0.02, 0.2], "values": [200, 300, 290, 500]}
        for analysis in "finite-strain", "small-strain":
            steps = [uniaxial(1, 3, 0.024), uniaxial(1, 3, 0.3)]
            for row in self.solve({**STEEL, "yield": table}, steps, analysis=analysis)[1:]:
                finite = analysis == "finite-strain"
                stress = row["s33"] * (row["F11"] * row["F22"] * row["F33"] if finite else 1)
                plastic = (math.log(row["F33"]) if finite else row["F33"] - 1) - stress / 2e5
                self.assert_close(stress, np.interp(plastic, table["strain"], table["values"]), 1e-5)

    def test_von_mises_softens_and_heats(self):
        cold_to_hot = {"temperature": [200, 600], "values": [300, 100]}
        for keys in {"yield": cold_to_hot}, {"yield": 1, "yield_factor": cold_to_hot}:
            rows = self.solve({**STEEL, **keys}, [uniaxial(1, 2, 0.01, temperature=500)], temperature=300,
                              analysis="small-strain")
            self.assert_close(rows[-1]["s33"], 150, 1e-5)
        last = self.solve({**STEEL, "heating": {"share": 0.9, "capacity": 3.6}}, [uniaxial(1, 2, 0.1)],
                          temperature=300, analysis="small-strain")[-1]
        self.assert_close(last["temperature"] - 300, 0.9 * 200 * (last["F33"] - 1.001) / 3.6, 1e-5)

    def test_a_perfectly_plastic_bar_between_grips_needs_no_split(self):
        held = {"ux": 0, "uy": 0}
        step = {"duration": 1, "increments": 5, "boundary": [{"nodes": "zmax", **held, "uz": 0.1}]}
        for element in "hex8-fbar", "hex8r":
            self.solve(STEEL, [step],
                       mesh={"box": {"size": [1, 1, 3], "divisions": [2, 2, 6]}, "element": element},
                       boundary=[{"nodes": "zmin", **held, "uz": 0}])
            self.assertEqual(json.loads((self.folder / "out/summary.json").read_text())["splits"], 0)

    def test_conformance_with_a_changing_temperature(self):
        table = {"temperature": [100, 400], "values": [1.2, 0.8]}
        warm = {"expansion": [1e-5, 1e-5, 2e-5], "heating": {"share": 0.9, "capacity": 3}}
        for material in ({**STEEL, **warm, "yield_factor": table}, {"preset": "zirconium", **warm},
                         {"preset": "iron", "non_schmid": [0.3, 0.1, 0, 0, 0, 0], **warm}):
            self.write(material, [uniaxial(100, 1, 1e-3)], temperature=300)
            self.assertIn("plastic volume", self.slipfem("check", "case.yaml", "--tangent").stdout)

    def test_a_preset_follows_the_chosen_twins(self):
        chosen = {"slip": "pyramidal-ca", "twinning": {"systems": ["compression2", "tension"]}}
        self.solve({"preset": "zirconium", **chosen}, [uniaxial(1, 1, 1e-4)])
        text = "".join((self.folder / "out/case.yaml").read_text().split())
        self.assertIn("initial:[270,102]", text)
        self.assertRegex(text, r"interaction:.?\[2,2\].\[5,10\].\[16,10\]")

    def test_fit_finds_entries_of_lists_and_tables(self):
        table = {"temperature": [200, 400], "values": [30, 10]}
        fits = [({**STEEL, "yield": {"strain": [0, 0.01], "values": [200, 300]}}, "yield.values.1", 300),
                ({"preset": "iron", "non_schmid": [0.3, 0, 0.2, 0, 0, 0]}, "non_schmid.2", 0.2),
                ({"preset": "magnesium"}, "twinning.hardening.initial.0", 40),
                ({"preset": "copper", "hardening": {"initial": table}}, "hardening.initial.values.1", 10),
                ({"preset": "copper", "hardening": {"initial": [table]}}, "hardening.initial.0.values.1", 10)]
        curve = {"case": "case.yaml", "file": "data.csv", "component": "zz",
                 "strain": {"column": "x", "measure": "engineering"},
                 "stress": {"column": "y", "measure": "true"}}
        for material, path, truth in fits:
            rows = self.solve(material, [uniaxial(10, 5, 1e-3)], temperature=300)
            data = "".join(f"{row['F33'] - 1},{row['s33']}\n" for row in rows)
            (self.folder / "data.csv").write_text("x,y\n" + data)
            for entry, status in ({"start": 0.8 * truth}, 0), ({"min": -3}, 2):
                fit = {"parameters": {path: entry}, "curves": {"one": curve}}
                (self.folder / "fit.yaml").write_text(json.dumps(fit))
                run = self.slipfem("fit", "fit.yaml", "-q", "--threads=1", "-o", "fitted", status=status)
            self.assertIn("wider than its law allows", run.stderr)
            fitted = read_rows(self.folder / "fitted/fitted_parameters.csv")[0]
            self.assert_close(float(fitted["value"]), truth, 1e-3)

    def test_refusals_name_their_cause(self):
        for material, words in [
                ({"preset": "copper", "non_schmid": [0] * 6}, "lattice bcc"),
                ({"preset": "iron", "non_schmid": [0.1]}, "a list of 6"),
                ({"preset": "copper", "static_recovery": {"back_stress_rate": 1}}, "no back stress"),
                ({"preset": "tin", "twinning": {"systems": "tension", "flow": SINH,
                                                "hardening": CRYSTAL["hardening"]}}, "no families of twins"),
                ({"preset": "copper", "model": "von-mises", "yield": 1}, "give it E and nu"),
                ({"preset": "magnesium", "twinning": {"systems": "tension2"}}, "own twin families"),
                ({**STEEL, "yield": {"strain": [0.001, 1], "values": [1, 2]}}, "the first is 0"),
                ({**STEEL, "yield": {"strain": [0, 0], "values": [1, 2]}}, "must rise"),
                ({**STEEL, "yield": {"strain": [0, 1], "values": [1]}}, "as many of each"),
                ({**STEEL, "yield": {"strain": [0, 1e-4], "values": [200, 1]}}, "falls faster"),
                ({**STEEL, "back_stress": BACK}, "no crystal")]:
            self.write(material, [uniaxial(1, 1, 1e-3)])
            self.assertIn(words, self.slipfem("check", "case.yaml", status=2).stderr)
