"""slipfem import: DAMASK's three files as a case."""
import itertools
import math

import yaml

from tests.support.program import ProgramTest
from tests.support.tables import read_numbers

GRID = """<VTKFile type="ImageData"><ImageData WholeExtent="0 2 0 1 0 1" Origin="0 0 0" Spacing="1 1 1">
<Piece Extent="0 2 0 1 0 1"><CellData><DataArray type="Int64" Name="material" format="ascii">%s</DataArray>
</CellData></Piece></ImageData></VTKFile>"""
NEXT_ARRAY = '</DataArray><DataArray type="Float64" Name="T" format="ascii">'
MATERIAL = """homogenization:
  SX: {N_constituents: 1, mechanical: {type: pass}}
phase:
  soft:
    lattice: cF
    mechanical:
      output: [F, P]
      elastic: {type: Hooke, C_11: 100.e+9, C_12: 60.e+9, C_44: 30.e+9}
      plastic:
        type: phenopowerlaw
        N_sl: [12]
        a_sl: 2.25
        dot_gamma_0_sl: [0.001]
        h_0_sl-sl: 0
        h_sl-sl: [1, 1, 1.4, 1.4, 1.4, 1.4, 1.4]
        n_sl: [20]
        xi_0_sl: [30.e+6]
        xi_inf_sl: [60.e+6]
  unused: {lattice: cF, mechanical: {plastic: {type: nonlocal}}}
  'hard: "β"':
    lattice: cI
    mechanical:
      elastic: {type: Hooke, C_11: 200.e+9, "C_11,T": 1.e+9, T_ref: 283.15, C_12: 0, C_44: 100.e+9}
material:
  - {homogenization: SX, constituents: [{phase: soft, v: 1.0, O: [1, 0, 0, 0]}]}
  - {homogenization: SX, constituents: [{phase: 'hard: "β"', v: 1.0, O: [1, 0, 0, 0]}]}
"""
FREE_SIDES = "P: [[x, x, x], [x, 0, x], [x, x, 0]]"
PULL = "dot_F: [[1.e-3, 0, 0], [0, x, 0], [0, 0, x]], " + FREE_SIDES
CREEP = "dot_F: [[x, 0, 0], [0, x, 0], [0, 0, x]], dot_P: [[2.e+6, x, x], [x, 0, x], [x, x, 0]]"


def step(mechanical=PULL, discretization="t: 10, N: 20", more=""):
    return (f"- {{boundary_conditions: {{mechanical: {{{mechanical}}}}}, "
            f"discretization: {{{discretization}}}, {more}}}\n")


def with_slip(lattice, counts, coefficients):
    text = MATERIAL.replace("lattice: cF\n", f"lattice: {lattice}\n    c/a: 1.6\n")
    text = text.replace("C_44: 30.e+9", "C_44: 30.e+9, C_13: 50.e+9, C_33: 120.e+9")
    for one in ("[0.001]", "[20]", "[60.e+6]"):
        text = text.replace(one, one[1:-1])
    return (text.replace("[30.e+6]", str([1e6 * (f + 1) for f in range(len(counts))]))
            .replace("[12]", str(counts)).replace("[1, 1, 1.4, 1.4, 1.4, 1.4, 1.4]", str(list(coefficients))))


def with_keys(text, keys):
    """In the first phase's `plastic`, from line 11 or, after a c/a, from line 12."""
    lines = "".join(f"        {key}: {value}\n" for key, value in keys.items())
    return text.replace("        N_sl", lines + "        N_sl")


def with_heat(sources, conductivity=0):
    thermal = f"    rho: 2000\n    thermal: {{C_p: 500, K_11: {conductivity}, source: [{sources}]}}\n"
    return MATERIAL.replace("    mechanical:\n", thermal + "    mechanical:\n")


def are_parallel(a, b):
    return a in (b, [-index for index in b])


class Import(ProgramTest):
    def call(self, material=MATERIAL, steps=step(), grains="0 1", status=0, kelvin=None):
        (self.folder / "grid.vti").write_text(GRID % (grains + (NEXT_ARRAY + kelvin if kelvin else "")))
        solver = "mechanical: spectral_basic" + (", thermal: spectral" if kelvin else "")
        (self.folder / "material.yaml").write_text(material, encoding="utf-8")
        (self.folder / "load.yaml").write_text(f"solver: {{{solver}}}\nloadstep:\n" + steps)
        path = self.folder / "new/case.yaml"
        path.unlink(missing_ok=True)
        run = self.slipfem("import", "grid.vti", "material.yaml", "load.yaml", "-o", "new/case.yaml",
                           status=status)
        self.assertEqual(path.exists(), status == 0)
        return run.stderr if status else yaml.safe_load(path.read_text(encoding="utf-8"))

    def test_phases_are_carried_over_and_follow_the_closed_form(self):
        case = self.call(steps=step(PULL, more="f_out: 20"))
        self.assertEqual(case["mesh"], {"file": "../grid.vti", "periodic": True, "element": "hex8r"})
        self.assertEqual(case["materials"]['hard: "β"']["elasticity"]["C11"], 210000)
        self.assertEqual(list(case["materials"]), ["soft", 'hard: "β"'])
        self.call(steps=step(PULL, more="f_out: 20"), grains="0 0")
        self.slipfem("run", "new/case.yaml", "--threads", "1")
        last = read_numbers(self.folder / "results/case/average.csv")[-1]
        slip_rate = 1e-3 / 1.01 * math.sqrt(6) / 8  # along [100], on eight systems
        self.assertAlmostEqual(last["s11"] / (30 * math.sqrt(6) * (slip_rate / 1e-3) ** 0.05), 1, delta=0.003)

    def test_a_file_is_never_replaced(self):
        self.call()
        run = self.slipfem("import", "grid.vti", "material.yaml", "load.yaml", "-o", "load.yaml", status=2)
        self.assertIn("never replaced", run.stderr)
        self.assertIn("loadstep", (self.folder / "load.yaml").read_text())

    def test_each_coefficient_reaches_its_kind_of_pair(self):
        """With its own number for a coefficient, the kinds are those that DAMASK's source names."""
        for lattice, counts, self_types, coplanar, collinear in (
                ("cF", [12, 6], {1}, {2}, {3, 13}),
                ("cI", [12, 12, 24], {1}, {3}, {2, 8, 9, 25, 26, 27}),
                ("hP", [3, 3, 6, 12, 6], {1, 5, 13, 30, 57}, {2, 26, 31, 37},
                 {3, 7, 10, 12, 15, 17, 19, 36, 56, 61})):
            soft = self.call(with_slip(lattice, counts, range(1, 70)))["materials"]["soft"]
            self.assertEqual(soft["hardening"]["initial"], list(range(1, len(counts) + 1)))
            kinds = {}
            for (g, a), (j, b) in itertools.product(enumerate(soft["slip"]), repeat=2):
                kind = are_parallel(a["plane"], b["plane"]), are_parallel(a["direction"], b["direction"])
                kinds.setdefault(kind, set()).add(soft["hardening"]["interaction"][g][j])
            self.assertEqual((kinds[True, True], kinds[True, False]), (self_types, coplanar))
            self.assertEqual(kinds[False, True], collinear)

    def test_usual_coefficients_take_the_short_forms(self):
        soft = self.call(with_slip("cF", [12], [1, 2, 3, 4, 5, 5, 7]))["materials"]["soft"]
        self.assertEqual(soft["hardening"]["interaction"],
                         {"self": 1, "coplanar": 2, "collinear": 3, "hirth": 4, "glissile": 5, "lomer": 7})
        soft = self.call(with_slip("hP", [3, 0, 0, 12], [1] * 46))["materials"]["soft"]
        self.assertEqual((soft["slip"], soft["hardening"]["initial"]), (["basal", "pyramidal-ca"], [1, 4]))

    def test_twins_take_damask_s_order_and_coefficients(self):
        twins = {"N_tw": [6, 0, 6], "xi_0_tw": [4e7, 0, 6e7], "dot_gamma_0_tw": [0.001] * 3,
                 "n_tw": [20, 0, 10], "h_0_tw-tw": [1e6] * 3, "h_0_tw-sl": [1e7] * 3,
                 "f_sat_sl-tw": [3e7, 2e7], "c_1": [2, 2],
                 "h_tw-tw": [2, 2, -1, -1, -1, -1, 2, -1, 3, 3, -1, 3], "h_tw-sl": [4, -1, 5, -1, 4, -1, 5],
                 "h_sl-tw": [6e6, -1, 6e6, -1, 7e6, -1, 7e6]}
        hexagonal = with_slip("hP", [3, 3], [1] * 8)
        found = self.call(with_keys(hexagonal, twins))["materials"]["soft"]["twinning"]
        self.assertEqual((found["systems"], found["flow"]["rate_sensitivity"]),
                         (["tension", "compression"], [0.05, 0.1]))
        self.assertEqual(found["hardening"], dict(
            law="damask", initial=[40, 60], by_twins=[2, 3], by_slip=[40, 50], slip_by_twins=[6, 7],
            slip_exponent=1, twin_exponent=0, slip_saturation=[30, 20], slip_boost=2, slip_boost_exponent=1))
        self.assertIn("20: 'h_tw-tw' cannot be carried over: its values 1 and 2",
                      self.call(with_keys(hexagonal, {**twins, "h_tw-tw": list(range(12))}), status=2))
        zinc = hexagonal.replace("c/a: 1.6", "c/a: 1.856")
        self.assertIn("12: 'N_tw' cannot", self.call(with_keys(zinc, twins), status=2))
        cubic = {**{key: value[:1] for key, value in twins.items()}, "N_tw": [12], "h_tw-tw": [1] * 3,
                 "h_sl-tw": [0] * 3}
        for lattice in "cF", "cI":
            self.assertIn("twinning",
                          self.call(with_keys(with_slip(lattice, [12], [1] * 7), cubic))["materials"]["soft"])

    def test_non_schmid_coefficients(self):
        for keys in {"a_non-Schmid": [[0.6, 0.2], [0, 0]]}, {"a_nonSchmid_110": [0.6, 0.2]}:
            soft = self.call(with_keys(with_slip("cI", [12], [1] * 7), keys))["materials"]["soft"]
            self.assertEqual(soft["non_schmid"], [0.6, 0.2, 0, 0, 0, 0])

    def test_tetragonal_slip(self):
        text = with_slip("tI", [2, 2] + [0] * 9 + [8], range(1, 183)).replace("C_13:", "C_66: 2.e+10, C_13:")
        soft = self.call(text)["materials"]["soft"]
        self.assertEqual([row[:5] for row in soft["hardening"]["interaction"][1:5:3]],
                         [[2, 1, 3, 3, 133], [156, 156, 155, 155, 144]])

    def test_a_cooled_crystal_follows_its_polynomials(self):
        eigen = 'eigen: [{type: thermalexpansion, Alpha_11: 1.e-5, "Alpha_11,T^2": 3.e-10, T_ref: 400}]'
        text = with_heat("{type: externalheat, f: [-1.e+7, -1.e+7], t: [0, 10]}", 100)
        text = text.replace("material:", f"      {eigen}\nmaterial:").replace("283.15", "200")
        held = step("F: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]", "t: 5, N: 1")
        self.call(text, held * 2, "1 1", kelvin="400 400")
        self.slipfem("run", "new/case.yaml", "--threads", "1")
        last = read_numbers(self.folder / "results/case/average.csv")[-1]
        self.assertAlmostEqual(last["temperature"], 300)
        self.assertAlmostEqual(last["s11"] / (300e3 * (1e-3 + 1e-4)), 1, delta=0.002)
        self.assertIn("'T' cannot be carried over", self.call(text, status=2, kelvin="400 410"))
        denser = text.replace("2000", "3000", 1)
        self.assertIn("make them equal", self.call(denser, status=2, kelvin="400 400"))

    def test_dissipation_becomes_heating_only_without_conduction(self):
        source = "{type: dissipation, kappa: 0.9}"
        for conductivity, grains in (0, "0 1"), (100, "0 0"):
            case = self.call(with_heat(source, conductivity), grains=grains, kelvin="300 300")
            self.assertEqual(case["materials"]["soft"]["heating"], {"share": 0.9, "capacity": 1})
        self.assertIn("7: 'K_11' cannot", self.call(with_heat(source, 100), status=2, kelvin="300 300"))
        self.assertNotIn("temperature", self.call(with_heat(source, 100)))

    def test_rates_become_totals(self):
        stretch = "L: [[0.01, 0, 0], [0, x, 0], [0, 0, x]], " + FREE_SIDES
        case = self.call(steps=step(more="f_out: 4") + step(stretch, more="f_out: 10")
                         + step(PULL, "t: 7, N: 3, r: 2", "f_out: none"))
        self.assertEqual([s["duration"] for s in case["steps"]], [10, 10, 1, 2, 4])
        for found, time in zip(case["steps"][2:], (1, 3, 7)):
            self.assertAlmostEqual(found["average"]["F"][0][0], 1.01 * math.exp(0.1) + 1e-3 * time, 12)
        self.assertEqual(case["output"]["fields"]["every"], 2)
        case = self.call(steps=step(CREEP) * 2)
        self.assertEqual([s["average"]["P"][0][0] for s in case["steps"]], [20, 40])

    def test_turned_loads(self):
        average = self.call(steps=step(PULL + ", R: [0, 0, 1, 90]"))["steps"][0]["average"]
        self.assertEqual(average["F"], [["x", 0, 0], [0, 1.01, 0], [0, 0, "x"]])
        turned = step("F: [[1.2, 0, 0], [0, 1, 0], [0, 0, 1]], R: [0, 0, 1, 45]")
        self.assertEqual(self.call(steps=turned)["steps"][0]["average"]["F"][0], [1.1, 0.1, 0])
        mixed = self.call(steps=step(PULL + ", R: [0, 0, 1, 60]"))["steps"][0]["average"]
        self.assertEqual(mixed["F"][0][0], 1.01)
        for found, expected in zip(mixed["axes"]["quaternion"], (math.sqrt(0.75), 0, 0, 0.5)):
            self.assertAlmostEqual(found, expected, 12)

    def test_what_cannot_be_carried_over_is_named(self):
        for old, new, message in (
                ("phenopowerlaw", "dislotwin", "10: the plasticity 'dislotwin'"),
                ("a_sl: 2.25", "N_tw: [3]", "12: 3 twins of a family"),
                ("type: pheno", "a_non-Schmid: [[0, 0.5]]\n        type: pheno", "10: 'a_non-Schmid' cannot"),
                ("a_sl: 2.25", "a_sI: 2.25", "12: the unknown key 'a_sI'"),
                ("a_sl: 2.25", "a_sl: 0.5", "12: 'a_sl' cannot be carried over: .*'exponent'"),
                ("[20]", "[20, 20]", "16: 'n_sl' has 2 values"),
                ("[12]", "[13]", "11: 'N_sl' asks for 13"),
                ("1.4, 1.4]", "1.4]", "15: 'h_sl-sl' has 6 values"),
                ("output: [F, P]", "eigen: [{type: cleavageopening}]", "7: this 'eigen', 'cleavage"),
                ("type: pass", "type: RGC", "2: the homogenization 'RGC'"),
                ("phase: soft", "phase: sift", "25: 'phase' has no entry 'sift'"),
                ("soft, v: 1.0", "soft, V_e: [[2, 0, 0], [0, 1, 0], [0, 0, 1]]", "25: .*'V_e'")):
            self.assertRegex(self.call(MATERIAL.replace(old, new), status=2), "material.yaml:" + message)
        sheared = step("F: [[1, 0, 0], [0.1, 1, 0], [0, 0, 1]]")
        for steps, message in (
                (step(CREEP) + step(), "4: 'dot_F' cannot"),
                (step() + step(CREEP), "4: 'dot_P' cannot"),
                (step() + step(PULL + ", R: [0, 0, 1, 90]"), "4: a change of 'R'"),
                (sheared + step(PULL.replace("dot_F", "L")), "4: this 'L' cannot"),
                (step(PULL.replace("1.e-3", "x")), "3: component 11"),
                (step(PULL, "t: 1, N: 20000, r: 1.0001"), "3: this makes over 10000 steps")):
            self.assertIn("load.yaml:" + message, self.call(steps=steps, status=2))
        self.assertIn("the grid has material 2", self.call(grains="0 2", status=2))
