"""Raw exports in the layouts of testing machines, with their toes, noise and necks."""
import json
import random

from tests.support.program import ROOT, ProgramTest
from tests.support.tables import read_rows

# Along [001], eight systems yield at √6 times their strength, and E is that of the cube axis.
CASE = """analysis: small-strain
mesh: point
materials:
  m: {model: corrector, lattice: fcc, elasticity: {C11: 170000, C12: 124000, C44: 75000},
      flow: {law: rate-independent}, hardening: {law: none, initial: 30}}
regions: [{material: m, orientation: {bunge: [0, 0, 0]}}]
steps:
  - duration: 1
    increments: 20
    average: {F: [[x, 0, 0], [0, x, 0], [0, 0, 1.02]], P: [[0, x, x], [x, 0, x], [x, x, x]]}
"""
MODULUS, YIELD = 46000 * 418000 / 294000, 50 * 6 ** 0.5
POINTS = [(0.25, 0.001, 65.5), (0.5, 0.005, 122.5), (0.75, 0.01, 122.25), (1.0, 0.015, 122.75)]


def rows(pattern, points=POINTS):
    return "".join(pattern.format(*point) + "\n" for point in points)


def commas(text):
    return text.replace(".", ",")


def stress_at(strain):
    return min(MODULUS * strain, YIELD)


MTS = "\nData Acquisition\t\tTime:\t4.5\tSec\nTime\tStrain\tStress\nSec\tmm/mm\tMPa\n"
BLUEHILL = "\n{},Time,Strain,Stress\n,(s),(mm/mm),(MPa)\n"
SPECIMENS = (BLUEHILL.format(1) + rows(',"{}","{}","7"') + BLUEHILL.format(2) + rows(',"{}","{}","{}"')
             + BLUEHILL.format(3) + rows(',"{}","{}","9"'))
SIDE_BY_SIDE = ('"1 _ 1",,,"1 _ 2",,\n' + ",".join(2 * ['"Time","Strain","Stress"']) + "\n"
                + ",".join(2 * ['"sec","mm/mm","N/mm2"']) + "\n" + rows("{0},{1},{2},{0},{1},3")
                + ",,,2,0.1,3\n")
# The text, the columns that it may be read by, and what a notice says.
LAYOUTS = {
    "Bluehill": ('Results Table 1\n,Strain,Stress\n,(%),(MPa)\n"1","1.5","122"\n' + BLUEHILL.format(1)
                 + rows(',"{}","{}","{}"'), [("Strain", "Stress"), (3, 4), ("strain", 4)],
                 "in (MPa), times 1"),
    "testXpert": (commas('"Dicke"\t1.5\t"mm"\n"Breite"\t20\t"mm"\n"Zeit"\t"Dehnung"\t"Spannung"\n'
                         '"s"\t"1"\t"MPa"\n' + rows("{}\t{}\t{}")),
                  [("Dehnung", "Spannung"), (2, 3)], "'Spannung' in MPa"),
    "MTS": ("MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n" + MTS + rows("{}\t{}\t{}", POINTS[:1]) + MTS
            + rows("{}\t{}\t{}", POINTS[1:]), [("Strain", "Stress"), (2, 3)], "in mm/mm"),
    "Trapezium": (SIDE_BY_SIDE, [(2, 3)], "lack a value are left out: 1"),
    "no header": (rows(" {1:E}  {2} "), [(1, 2)], ""),
    "units in names": ("Strain [-];Stress (MPa)\n" + commas(rows("{1};{2}")),
                       [("Strain", "Stress"), ("Strain [-]", "Stress (MPa)"), (1, 2)], ""),
    "footer": ("t,e,s\n" + rows("{},{},{}") + "Mean,0.008,108\nEnd of test\n", [("e", "s")],
               ":6: curve 't': the table ends"),
    "gaps": ("t,e,s\n0,,0\n" + rows("{},{},{}", POINTS[:2]) + "0.6,NaN,122\n"
             + rows("{},{},{}", POINTS[2:]), [("e", "s"), (2, 3)], "lack a value are left out: 2"),
    "numbers as names": ("e,200,111\n" + rows("{1},{2},{0}"), [("e", 200)], ""),
}


class Exports(ProgramTest):
    def fit(self, text, columns=(1, 2), status=0, strain=None, stress=None, **keys):
        (self.folder / "case.yaml").write_text(CASE)
        (self.folder / "data.txt").write_text(text)
        curve = {"case": "case.yaml", "file": "data.txt", "component": "zz", **keys,
                 "strain": {"column": columns[0], "measure": "engineering", **(strain or {})},
                 "stress": {"column": columns[1], "measure": "engineering", **(stress or {})}}
        fit = {"parameters": {"hardening.initial": None}, "curves": {"t": curve}}
        (self.folder / "fit.yaml").write_text(json.dumps(fit))
        return self.slipfem("fit", "fit.yaml", "-o", "out", "--threads", "1", status=status).stderr

    def points(self):
        return [(float(row["strain"]), float(row["measured"]))
                for row in read_rows(self.folder / "out" / "fitted_curves.csv")]

    def parameter(self):
        row, = read_rows(self.folder / "out" / "fitted_parameters.csv")
        return float(row["value"]), row["verdict"]

    def test_every_layout_gives_the_same_points(self):
        for name, (text, choices, notice) in LAYOUTS.items():
            for columns in choices:
                with self.subTest(name, columns=columns):
                    self.assertIn(notice, self.fit(text, columns))
                    self.assertEqual(self.points(), [point[1:] for point in POINTS])

    def test_one_specimen_of_several(self):
        self.fit(SPECIMENS, ("Strain", "Stress"), block=2)
        self.assertEqual(self.points(), [point[1:] for point in POINTS])

    def test_thousands_beside_a_decimal_point(self):
        self.fit("e,s\n-,kPa\n" + rows('"{}","{:,.1f}"', [(e, 1000 * s) for _, e, s in POINTS]),
                 stress={"scale": 0.001})
        self.assertEqual(self.points(), [point[1:] for point in POINTS])

    def test_refusals(self):
        good = rows("{1},{2}")
        for text, columns, keys, message in [
                (SPECIMENS, ("Strain", "Stress"), {}, "data.txt:11: another test begins"),
                (SPECIMENS, ("Strain", "Stress"), {"block": 4}, "no block 4; the file has 3"),
                (SIDE_BY_SIDE, ("Strain", "Stress"), {}, "data.txt:2: the name of a column is repeated"),
                ("", (1, 2), {}, "the table is empty"),
                (good, (1, 3), {}, "no column '3'"),
                (good, (0, 1), {}, "no column '0'"),
                (good + "0.016,12x\n0.017,122\n", (1, 2), {}, "data.txt:5: the column '2' has '12x'"),
                ("e,s\n0.0005,3x\n" + good, ("e", "s"), {}, "data.txt:2: the column 's' has '3x'"),
                ("e,s\n" + commas(good), ("e", "s"), {}, "decimal commas"),
                (good, (1, 2), {"stress": {"offset": "auto"}}, "must be a number"),
                ("0.001,5\n0.002,5\n0.003,5\n", (1, 2), {"strain": {"offset": "auto"}}, "no straight part"),
                (good, (1, 2), {"component": "z"}, "such as zz")]:
            with self.subTest(message):
                self.assertIn(message, self.fit(text, columns, status=2, **keys))

    def test_noise_is_no_reversal_and_no_neck(self):
        noise = random.Random(1)
        strains = [0] * 20 + [k * 2e-5 for k in range(400)]
        points = [(e + noise.gauss(0, 6e-5), stress_at(e) + noise.gauss(0, 2)) for e in strains]
        said = self.fit(rows("{},{}", points))
        self.assertEqual((said, len(self.points())), ("", len(strains)))
        self.assertAlmostEqual(self.parameter()[0], 50, delta=0.2)

    def test_a_yield_point_between_increments_is_not_cut_off(self):
        self.fit(rows("{},{}", [(k / 1e4, stress_at(k / 1e4)) for k in range(40)]),
                 set={"steps.0.increments": 16})
        self.assertAlmostEqual(self.parameter()[0], 50, delta=2e-3)

    def toe(self, seed, sign=1):
        """The grips take up 0.3 % of slack over the first 40 MPa."""
        noise = random.Random(seed)
        exact = [(e + 0.003 * (1 - max(0, 1 - stress_at(e) / 40) ** 2), stress_at(e))
                 for e in (k * 2e-5 for k in range(500))]
        return rows("{},{}", [(sign * e + noise.gauss(0, 5e-6), sign * s + noise.gauss(0, 0.5))
                              for e, s in exact])

    def test_a_toe_is_removed_in_tension_and_compression(self):
        for seed, sign in enumerate((1, 1, -1, -1)):
            said = self.fit(self.toe(seed, sign), strain={"offset": "auto"},
                            set={"steps.0.average.F.2.2": 1 + sign * 0.02})
            self.assertIn("toe is removed", said)
            self.assertAlmostEqual(sign * self.points()[-1][0], 499 * 2e-5, delta=5e-5)
            self.assertAlmostEqual(self.parameter()[0], 50, delta=0.1)
            self.assertEqual(self.parameter()[1], "determined")

    def test_a_toe_that_is_left_makes_the_fit_doubtful(self):
        self.assertRegex(self.fit(self.toe(0)), "systematic.*offset: auto")
        self.assertEqual(self.parameter()[1], "doubtful")
        self.assertIn("systematic", (self.folder / "out" / "report.html").read_text())

    def test_the_neck_and_the_fracture_are_cut(self):
        necked = [(e, stress_at(e) - 4000 * max(0, e - 0.01)) for e in (k / 2000 for k in range(40))]
        broken = necked + [(0.018, 5), (0.01, -3), (-0.02, 0)]
        for measure, points in (("engineering", broken), ("true", [(e, s * (1 + e)) for e, s in broken])):
            said = self.fit(rows("{:.6f},{:.9g}", points), stress={"measure": measure})
            self.assertIn("cut at the maximum load", said)
            self.assertLessEqual(self.points()[-1][0], 0.01)
            self.assertAlmostEqual(self.parameter()[0], 50, delta=0.4)
        self.assertNotIn("cut at", self.fit(rows("{},{}", necked), cut=False))
        self.assertEqual(len(self.points()), len(necked))

    def test_compression_ends_at_its_unloading(self):
        points = [(-e, -stress_at(e)) for e in (k / 1000 for k in range(11))] + [(-0.009, -57), (-0.0082, -4)]
        self.assertIn("final unloading", self.fit(rows("{},{}", points), set={"steps.0.average.F.2.2": 0.98}))
        self.assertAlmostEqual(self.parameter()[0], 50, delta=1e-3)

    def test_the_example_finds_the_values_that_made_it(self):
        self.slipfem("fit", ROOT / "examples" / "fit" / "export.yaml", "-o", "out")
        found = read_rows(self.folder / "out" / "fitted_parameters.csv")
        for row, value in zip(found, (60, 110, 250)):
            self.assertAlmostEqual(float(row["value"]) / value, 1, delta=0.03)
            self.assertEqual(row["verdict"], "determined")
