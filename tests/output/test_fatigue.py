"""cycles.csv and fatigue.csv, against a cube crystal's closed forms and against the other tables."""
import math

from solving import ELASTIC, Runs, box
from tests.support.cases import COPPER
from tests.support.frames import tuples
from tests.support.tables import read_numbers, rotation

IDEAL = {**COPPER, "flow": {"law": "rate-independent"}}
FATIGUE = {"fatigue": {"k": 10, "yield_stress": 100}}
CUBE = {"orientation": {"bunge": [0, 0, 0]}}
YIELD, MODULUS = 16 * math.sqrt(6), 46000 * 418000 / 294000
AMPLITUDE = 0.002 - YIELD / MODULUS  # of plastic strain, which eight systems share


def to(strain, increments=8, **more):
    return {"duration": 1, "increments": increments, **more, "average": {
        "F": [["x", 0, 0], ["x", "x", 0], ["x", "x", 1 + strain]],
        "P": [[0, "x", "x"], [0, 0, "x"], [0, 0, "x"]]}}


def cycles(count, strain=0.002):
    return {"repeat": count, "steps": [to(-strain), to(strain)]}


def point(steps, material=IDEAL, region=CUBE, output=FATIGUE, **more):
    return {"analysis": "small-strain", "mesh": "point", "materials": {"m": material},
            "regions": [{"material": "m", **region}], "steps": steps, "output": output, **more}


class Fatigue(Runs):
    def table(self, name):
        return read_numbers(self.out / f"{name}.csv")

    def assert_row(self, row, tolerance, **expected):
        for key, value in expected.items():
            self.assertAlmostEqual(row[key], value, delta=tolerance * abs(value), msg=key)

    def assert_ideal_loop(self, tolerance):
        work = 4 * AMPLITUDE * YIELD
        self.assert_row(self.table("cycles")[-1], tolerance, component=33, peak_stress=YIELD,
                        valley_stress=-YIELD, strain_range=0.004, plastic_strain_range=2 * AMPLITUDE,
                        energy=work, peak_mises=YIELD)
        slip = AMPLITUDE * math.sqrt(6) / 8
        self.assert_row(self.table("fatigue")[-1], tolerance, fatemi_socie=slip * (1 + YIELD / 30),
                        slip_amplitude=slip, normal_stress=YIELD / 3, slip=32 * slip, dissipation=work)

    def test_the_loop_of_an_ideal_crystal(self):
        for model, analysis, tolerance in (("kba", "small-strain", 1e-5), ("kba", "finite-strain", 3e-3),
                                           ("corrector", "finite-strain", 3e-3)):
            with self.subTest(model=model, analysis=analysis):
                self.solve(point([to(0.002), cycles(2)], {**IDEAL, "model": model}, analysis=analysis))
                self.assert_ideal_loop(tolerance)

    def test_the_loop_area_tends_to_the_energy(self):
        self.solve(point([to(0.002), {"repeat": 1, "steps": [to(-0.002, 100), to(0.002, 100)]}]))
        self.assert_row(self.table("cycles")[0], 1e-3, loop_area=4 * AMPLITUDE * YIELD)

    def test_each_member_of_an_aggregate_is_a_grain(self):
        (self.folder / "t.csv").write_text("phi1,Phi,phi2,weight\n0,0,0,1\n90,90,0,3\n")
        self.solve(point([to(0.002), cycles(1)], region={"texture": {"file": "t.csv"}}))
        self.assert_ideal_loop(1e-5)
        self.assertEqual([(row["grain"], row["volume"]) for row in self.table("fatigue")],
                         [(1, 0.25), (2, 0.75)])

    def test_the_innermost_repeats_are_the_cycles(self):
        block = {"repeat": 2, "steps": [to(0.0001), cycles(2, 0.0001), to(0.0002), cycles(1, 0.0002)]}
        self.solve(point([block, to(0.01)], ELASTIC, output={"cycles": True}))
        self.assertEqual([(row["cycle"], row["time"], round(row["strain_range"], 9), row["energy"])
                          for row in self.table("cycles")],
                         [(n + 1, time, 0.0004 if n % 3 == 2 else 0.0002, 0)
                          for n, time in enumerate((3, 5, 8, 11, 13, 16))])
        self.assertFalse((self.out / "fatigue.csv").exists())
        self.solve(point([block], ELASTIC, output={}))
        self.assertFalse((self.out / "cycles.csv").exists())

    def test_each_period_of_a_sine_is_a_cycle(self):
        self.solve(point([to(0), to(0.002, 40, history={"sine": 2.5})]))
        self.assertEqual([row["time"] for row in self.table("cycles")], [1.4, 1.8])
        self.assert_ideal_loop(1e-5)

    def test_a_period_may_end_between_two_increments(self):
        self.solve(point([to(0.002, 100, history={"sine": 3})]))
        self.assertEqual([round(3 * row["time"], 9) for row in self.table("cycles")], [1, 2, 3])
        self.assert_ideal_loop(5e-3)  # the increments miss the peaks

    def test_a_cycle_whose_steps_end_on_a_value(self):
        steps = [to(0.001, until={"s33": 30}), to(-0.001, until={"s33": -30})]
        for instant in [], steps[1:]:  # which takes no time, since it starts on its value
            self.solve(point([{"repeat": 2, "steps": steps + instant}]))
            self.assertEqual(len(self.table("cycles")), 2)
            self.assert_row(self.table("cycles")[-1], 1e-4, peak_stress=30, valley_stress=-30,
                            time=self.table("average")[-1]["time"])

    def test_a_polycrystal_agrees_with_its_grain_table(self):
        output = {**FATIGUE, "grains": {"every": 1}, "variables": ["signed_slip", "dissipation"]}
        self.solve(point([cycles(2)], COPPER, {"grains": {"count": 4, "seed": 1}}, output,
                         mesh={**box([2, 2, 2]), "periodic": True}))
        history, last = self.table("grains"), [row for row in self.table("fatigue") if row["cycle"] == 2]
        with open(self.out / "slip_systems.csv", encoding="utf-8") as stream:
            normals = [[float(n) for n in line.split(",")[-6:-3]] for line in list(stream)[1:]]
        for row in last:
            own = [record for record in history if record["grain"] == row["grain"]]
            R, own = rotation(own[0]), [record for record in own if record["time"] >= 2]
            parameters = []
            for system, normal in enumerate(normals, 1):
                n = [sum(R[3 * i + j] * normal[j] for j in range(3)) for i in range(3)]
                stress = max(sum(n[i] * n[j] * record[f"s{min(i, j) + 1}{max(i, j) + 1}"]
                                 for i in range(3) for j in range(3)) for record in own)
                slips = [record[f"signed_slip_{system}"] for record in own]
                parameters.append((max(slips) - min(slips)) / 2 * (1 + max(stress, 0) / 10))
            self.assert_row(row, 1e-6, fatemi_socie=max(parameters),
                            system=1 + parameters.index(max(parameters)),
                            **{key: own[-1][key] - own[0][key] for key in ("slip", "dissipation")})
        ranked = sorted(last, key=lambda row: -row["fatemi_socie"])
        self.assertEqual([row["rank"] for row in ranked], list(range(1, len(last) + 1)))
        cells, by_grain = self.last_frame().GetCellData(), {row["grain"]: row for row in last}
        for field in "fatemi_socie", "cycle_slip", "cycle_dissipation":
            for (grain,), (value,) in zip(tuples(cells, "grain"), tuples(cells, field)):
                self.assert_row(by_grain[grain], 1e-6, **{field.removeprefix("cycle_"): value})
        page = (self.out / "report.html").read_text(encoding="utf-8")
        self.assertRegex(page, f"(?s)The worst grains in cycle 2.*>{ranked[0]['fatemi_socie']:.4g}<")

    def test_the_report_of_torsion_draws_no_mean_stress(self):
        grips = [{"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0},
                 {"nodes": "zmax", "rotate": {"axis": [0, 0, 1], "through": [0.5, 0.5, 0], "angle": 0.5}}]
        self.solve(point([{"duration": 8, "increments": 8, "history": {"sine": 1}, "boundary": grips}],
                         COPPER, mesh=box([2, 2, 1])))
        self.assertEqual([path.name for path in self.out.glob("plots/cycles-*")], ["cycles-energy.svg"])

    def test_refusals(self):
        for content, message in ((point([to(0.002)]), "no cycle"),
                                 (point([cycles(1)], ELASTIC), "slip systems"),
                                 (point([cycles(1)], output={**FATIGUE, "cycles": False}), "always comes")):
            self.assertRegex(self.solve(content, status=2), f"a.yaml:1: .*{message}")
