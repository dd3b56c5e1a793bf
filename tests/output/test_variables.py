"""The variables that a case asks for, against closed forms."""
import math
import shutil

from solving import ELASTIC, Runs, box, case, rows
from tests.support.cases import COPPER
from tests.support.frames import frames, read_grid, tuples

MODELS = ("corrector", "kba")
STRENGTH, STORAGE, RECOVERY, DENSITY = 0.3 * 45000 * 2.56e-10, 1.5e8, 10, 1e12
KOCKS_MECKING = {"law": "kocks-mecking", "density": DENSITY, "storage": STORAGE, "recovery": RECOVERY,
                 "alpha": 0.3, "shear_modulus": 45000, "burgers": 2.56e-10}
C, D, SHEAR_MODULUS = 4000, 400, 40000
BACK_STRESS = {"law": "armstrong-frederick", "modulus": C, "recovery": D}
RICH = dict(COPPER, hardening=KOCKS_MECKING, back_stress=BACK_STRESS)
SINGLE_SLIP = dict(COPPER, elasticity={"E": 2.5 * SHEAR_MODULUS, "nu": 0.25},
                   slip={"plane": [0, 1, 0], "direction": [1, 0, 0]})
ALL = ["dislocation_density", "back_stress", "signed_slip", "system_resistance", "dissipation"]
PULLED = [*({"nodes": f"{axis}min", f"u{axis}": 0} for axis in "xyz"), {"nodes": "zmax", "uz": 0.004}]


def sheared(material, shears, variables, increments=50, analysis="small-strain", **region):
    steps = [{"duration": 10, "increments": increments,
              "average": {"F": [[1, shear, 0], [0, 1, 0], [0, 0, 1]]}} for shear in shears]
    return {"mesh": "point", "analysis": analysis, "materials": {"m": material}, "steps": steps,
            "regions": [{"material": "m", **(region or {"orientation": {"bunge": [0, 0, 0]}})}],
            "output": {"variables": variables, "grains": {"every": 1}}}


def systems(row, name):
    return [float(row[f"{name}_{g + 1}"]) for g in range(12)]


def mixed(steps=1):
    """Grains of two crystals, one of which is an aggregate, and an elastic material, in a row of elements."""
    lines, corners = ["*Node"], ((0, 0), (1, 0), (1, 1), (0, 1))
    for z in range(5):
        lines += [f"{4 * z + k + 1}, {x}, {y}, {z / 4}" for k, (x, y) in enumerate(corners)]
    for z in range(4):
        lines += [f"*Element, type=C3D8, elset=e{z}",
                  ", ".join(map(str, [z + 1, *range(4 * z + 1, 4 * z + 9)]))]
    content = {"mesh": {"file": "row.inp"}, "output": {"variables": ALL},
               "materials": {"rich": RICH, "plain": COPPER,
                             "tool": dict(ELASTIC, elasticity={"E": 1e5, "nu": 0.3})},
               "regions": [{"material": "rich", "elements": "e0", "orientation": {"bunge": [10, 20, 30]}},
                           {"material": "rich", "elements": "e1", "texture": {"count": 11, "seed": 1}},
                           {"material": "plain", "elements": "e2", "orientation": {"bunge": [40, 20, 5]}},
                           {"material": "tool", "elements": "e3"}],
               "steps": [{"duration": 1, "increments": 2,
                          "boundary": [*PULLED[:3], {"nodes": "zmax", "uz": 0.004 * (step + 1)}]}
                         for step in range(steps)]}
    return "\n".join([*lines, ""]), content


class Variables(Runs):
    def history(self, content):
        self.solve(content)
        return [{name: float(value) for name, value in row.items()} for row in rows(self.out / "grains.csv")]

    def mixed(self, steps=1):
        mesh, content = mixed(steps)
        (self.folder / "row.inp").write_text(mesh)
        return content

    def test_the_densities_give_the_resistance_by_taylors_relation(self):
        for model in MODELS:
            for analysis in ("finite-strain", "small-strain"):
                last = self.history(sheared(dict(RICH, model=model), [0.1], ALL, 10, analysis))[-1]
                forest = sum(systems(last, "dislocation_density"))
                self.assertGreater(forest, 2 * 12 * DENSITY)
                for resistance in systems(last, "system_resistance"):
                    self.assertAlmostEqual(resistance / (STRENGTH * math.sqrt(forest)), 1, places=7)

    def test_the_density_of_single_slip(self):
        material = dict(SINGLE_SLIP, hardening=KOCKS_MECKING)
        last = self.history(sheared(material, [0.1], ["dislocation_density"], 400))[-1]
        limit = STORAGE / RECOVERY
        root = limit + (math.sqrt(DENSITY) - limit) * math.exp(-RECOVERY * last["slip"] / 2)
        self.assertAlmostEqual(math.sqrt(last["dislocation_density_1"]) / root, 1, delta=2e-3)

    def test_the_back_stress_saturates_either_way(self):
        for model in MODELS:
            material = dict(SINGLE_SLIP, model=model, back_stress=BACK_STRESS)
            history = self.history(sheared(material, [0.05, -0.05], ["back_stress", "stored_energy"], 50,
                                           "finite-strain"))
            for row, sign in ((history[50], 1), (history[100], -1)):
                self.assertAlmostEqual(row["back_stress_1"], sign * C / D, places=4)
                self.assertAlmostEqual(row["stored_energy"], C / D**2 / 2, places=6)

    def test_signed_slip_is_the_plastic_shear_and_comes_back(self):
        history = self.history(sheared(SINGLE_SLIP, [0.05, 0], ["signed_slip", "system_slip"]))
        for row in history:
            self.assertAlmostEqual(row["signed_slip_1"], 2 * row["e12"] - row["s12"] / SHEAR_MODULUS,
                                   places=9)
        self.assertLess(abs(history[-1]["signed_slip_1"]), 1e-3)
        self.assertAlmostEqual(history[-1]["slip_1"],
                               2 * history[50]["signed_slip_1"] - history[-1]["signed_slip_1"], places=9)

    def test_dissipation_is_the_work_less_what_is_stored(self):
        material = dict(SINGLE_SLIP, back_stress=BACK_STRESS)
        history = self.history(sheared(material, [0.01, 0], ["dissipation", "back_stress"], 400))
        work = sum((a["s12"] + b["s12"]) * (b["e12"] - a["e12"]) for a, b in zip(history, history[1:]))
        last = history[-1]
        stored = last["s12"]**2 / (2 * SHEAR_MODULUS) + last["back_stress_1"]**2 / (2 * C)
        self.assertGreater(stored, 0.03 * work)
        self.assertAlmostEqual(last["dissipation"] / (work - stored), 1, delta=2e-3)

    def test_an_aggregate_has_the_weighted_mean_of_its_members(self):
        members = {(10, 20, 30): 0.25, (70, 50, 5): 0.75}
        (self.folder / "two.csv").write_text(
            "phi1,Phi,phi2,weight\n" + "".join(f"{a},{b},{c},{w}\n" for (a, b, c), w in members.items()))
        both = self.history(sheared(RICH, [0.02], ALL, 4, texture={"file": "two.csv"}))[-1]
        alone = [self.history(sheared(RICH, [0.02], ALL, 4, orientation={"bunge": angles}))[-1]
                 for angles in members]
        for name in ALL[:4]:
            mean = [sum(weight * systems(row, name)[g] for row, weight in zip(alone, members.values()))
                    for g in range(12)]
            self.assertLess(math.dist(systems(both, name), mean), 1e-7 * math.hypot(*mean), name)

    def test_frames_and_grains_agree_with_zeros_where_a_material_lacks_one(self):
        self.solve(self.mixed())
        cells = self.last_frame().GetCellData()
        grains = {grain["grain"]: grain for grain in rows(self.out / "grains.csv", 1)}
        for name, having in zip(ALL, (2, 2, 3, 3, 3)):
            for element, (values, (number,)) in enumerate(zip(tuples(cells, name), tuples(cells, "grain"))):
                expected = [grains[number][name]] if name == "dissipation" else systems(grains[number], name)
                self.assertLessEqual(math.dist(values, expected), 1e-6 * math.hypot(*expected), name)
                self.assertEqual(any(values), element < having, name)
        self.assertEqual(cells.GetArray("back_stress").GetComponentName(11), "12")
        self.assertEqual(len(rows(self.out / "slip_systems.csv")), 24)

    def test_asking_changes_no_other_result(self):
        content, tables = self.mixed(), []
        for variables in ([], [*ALL, "Slip", "back_stress"]):
            self.solve(dict(content, output={"variables": variables}))
            tables.append((self.out / "grains.csv").read_text().splitlines())
        for plain, longer in zip(*tables, strict=True):
            self.assertTrue(longer.startswith(plain + ","))
            self.assertEqual(longer.count(",") - plain.count(","), 4 * 12 + 1)

    def test_a_resumed_run_goes_on_with_the_same_variables_only(self):
        self.solve(self.mixed(2))
        unbroken = rows(self.out / "grains.csv", 2)
        self.solve(self.mixed(1))
        refusal = self.solve(dict(self.mixed(2), output={"variables": ALL[:2]}), "--resume", status=2)
        self.assertIn("the variables, probes or slip systems of 'output'", refusal)
        self.solve(self.mixed(2), "--resume")
        for resumed, expected in zip(rows(self.out / "grains.csv", 2), unbroken, strict=True):
            for name in ALL[:4]:
                self.assertLessEqual(math.dist(systems(resumed, name), systems(expected, name)),
                                     1e-5 * math.hypot(*systems(expected, name)), name)

    def test_a_comparison_has_both_sides_and_their_difference(self):
        content = self.mixed()
        self.solve(content)
        alone = tuples(self.last_frame().GetCellData(), "signed_slip")
        shutil.rmtree(self.out)
        self.solve(content, command="compare")
        cells = read_grid(frames(self.out, "comparison")[1]).GetCellData()
        first, second, difference = (tuples(cells, f"signed_slip_{side}")[0]
                                     for side in (*MODELS, "difference"))
        self.assertEqual(first, alone[0])
        self.assertLess(math.dist(difference, [b - a for a, b in zip(first, second)]), 1e-9)
        self.assertTrue(0 < math.hypot(*difference) < 0.1 * math.hypot(*first))

    def test_a_name_that_no_material_has_is_refused(self):
        content = case(box([1, 1, 1]), PULLED, COPPER, orientation={"bunge": [0, 0, 0]})
        for name, advice in (("disipation", "did you mean 'dissipation'"), ("back_stress", "signed_slip"),
                             ("inverse_Fp", "choices are slip, ")):
            message = self.solve(dict(content, output={"variables": [name]}), status=2)
            self.assertIn(f"a.yaml:1: no material of this case has the variable '{name}'", message)
            self.assertIn(advice, message)

    def test_the_list_shows_each_once(self):
        text = self.slipfem("list").stdout
        text = text[text.index("(output.variables)"):text.index("(mesh.element)")]
        self.assertRegex(text, "(?s)corrector, kba\n.*kocks-mecking\n +dislocation_density")
        self.assertEqual([text.count(f"    {name} ") for name in [*ALL, "inverse_Fp"]], [1] * 5 + [0])
