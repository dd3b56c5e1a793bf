"""Tables of orientations in every spelling, and the phases that a list of grains gives a mesh."""
import math

from tests.support.program import ProgramTest
from tests.support.tables import degrees_between, read_numbers, read_rows

ANGLES = [(20, 40, 30), (200, 100, 310), (75, 160, 5)]
MATERIALS = "materials: {a: {preset: copper}, b: {model: elastic, elasticity: {E: 1000, nu: 0.3}}}\n"
STEPS = "steps: [{duration: 1, increments: 1, average: {F: [[1.00001, 0, 0], [0, 1, 0], [0, 0, 1]]}}]\n"
IMAGE = """<VTKFile type="ImageData"><ImageData WholeExtent="0 4 0 1 0 1" Origin="0 0 0" Spacing="1 1 1">
<Piece Extent="0 4 0 1 0 1"><CellData><DataArray type="Int32" Name="material" format="ascii">%s</DataArray>
</CellData></Piece></ImageData></VTKFile>"""


def radians(angles):
    return [math.radians(angle) for angle in angles]


def quaternion(angles):
    """The product of the turns about z, x and z."""
    first, tilt, last = (angle / 2 for angle in radians(angles))
    return [math.cos(tilt) * math.cos(first + last), math.sin(tilt) * math.cos(first - last),
            math.sin(tilt) * math.sin(first - last), math.cos(tilt) * math.sin(first + last)]


def rodrigues(angles):
    scalar, *vector = quaternion(angles)
    return [part / scalar for part in vector]


def passive_scalar_last(angles):
    scalar, *vector = quaternion(angles)
    return [-part for part in vector] + [scalar]


def rows(spell, separator=" ", numbered=False, ends=("", "", "")):
    return "".join(separator.join(map(str, [n + 1] * numbered + list(spell(angles)))) + ends[n] + "\n"
                   for n, angles in enumerate(ANGLES))


class Tables(ProgramTest):
    def call(self, case, status=0):
        (self.folder / "case.yaml").write_text(MATERIALS + STEPS + case + "\noutput: {textures: false}")
        return self.slipfem("run", "case.yaml", "--threads", "1", status=status).stderr

    def texture(self, text, keys="", status=0):
        (self.folder / "t.txt").write_text(text)
        return self.call(f"mesh: point\nregions: [{{material: a, texture: {{file: t.txt, {keys}}}}}]", status)

    def cell(self, name, text, regions, grains="1 2 3 2", status=0):
        (self.folder / name).write_text(text)
        (self.folder / "a.vti").write_text(IMAGE % grains)
        return self.call(f"mesh: {{file: a.vti, periodic: true, element: hex8r}}\nregions: {regions}", status)

    def first_rows(self):
        return [row for row in read_numbers(self.folder / "results/case/orientations.csv") if not row["time"]]

    def assert_orientations(self, expected=ANGLES):
        found = self.first_rows()
        self.assertEqual(len(found), len(expected))
        for row, angles in zip(found, expected):
            self.assertLess(degrees_between(row, dict(zip(("phi1", "Phi", "phi2"), angles))), 1e-4)

    def materials(self):
        grains = read_rows(self.folder / "results/case/grains.csv")
        return {int(row["grain"]): row["material"] for row in grains}

    def test_every_spelling_gives_the_same_texture(self):
        for text, keys, notice in (
                ("q0,q1,q2,q3\n" + rows(quaternion, ","), "", ""),
                ("r1;r2;r3\n" + rows(rodrigues, ";").replace(".", ","), "", ""),
                ("Euler1\tEuler2\tEuler3\n" + rows(radians, "\t"), "angles: radians", ""),
                ("phi1 (rad),Phi (rad),phi2 (rad)\n" + rows(radians, ","), "", ""),
                ("% title\n% phi1 Phi phi2 value\n" + rows(list, ends=[" 2"] * 3), "", ""),
                ("a b c d\n" + rows(quaternion), "", "scalar first"),
                (rows(rodrigues, ", "), "columns: [r1, r2, r3]", ""),
                ("3\ni,j,k,s\n" + rows(lambda a: quaternion(a)[::-1], ","), "columns: [q3, q2, q1, q0]", ""),
                ("alpha beta gamma\n" + rows(lambda a: (a[0] - 90, a[1], a[2] + 90)), "", "Matthies"),
                (rows(rodrigues), "", "'columns: [r1, r2, r3]' is assumed"),
                (rows(list), "", "'columns: [phi1, Phi, phi2], angles: degrees' is assumed"),
                (rows(radians), "", "angles: radians' is assumed"),
                (rows(quaternion, ends=[" 2"] * 3), "", "[q0, q1, q2, q3, weight]"),
                ("AvgQuats_0,AvgQuats_1,AvgQuats_2,AvgQuats_3\n" + rows(passive_scalar_last, ","), "", ""),
                ("\n\n\nB 3\n" + rows(list, ends=[" 1"] * 3) + "9 9 9 1\n", "", ":8: the count on line 4"),
                ("\n\n\nB 3\n" + rows(list, ends=[" 1"] * 3) + "a\nb\nc\nB 1\n9 9 9 1\n", "", "'block: 2'"),
                ("\n\n\nB 1\n9 9 9 1\na\nb\nc\nB 3\n" + rows(list, ends=[" 1"] * 3), "block: 2", "")):
            with self.subTest(text=text):
                printed = self.texture(text, keys)
                self.assertIn(notice, printed)
                self.assertEqual(bool(printed), bool(notice), printed)
                self.assert_orientations()

    def test_a_uniform_density_on_a_grid_is_a_uniform_texture(self):
        grid = "".join(f"0 {tilt} 0 1\n" for tilt in range(0, 91, 5))
        self.assertIn("densities", self.texture("% MTEX ODF\n% phi1 Phi phi2 value\n" + grid))
        kearns = sum(row["weight"] * math.cos(math.radians(row["Phi"])) ** 2 for row in self.first_rows())
        self.assertAlmostEqual(kearns / sum(row["weight"] for row in self.first_rows()), 1 / 3, delta=0.002)

    def test_refusals_have_their_place(self):
        for text, keys, message in (
                ("0.1 0.2 0.3\n", "", "t.txt:1: .*'columns'"),
                ("psi theta phi\n" + rows(list), "", "t.txt:1: .*'columns'"),
                ("q0 q1 q2 q3\n1 0 0 0\n1 1 0 0\n", "", "t.txt:3: the quaternion has the length 1.41"),
                ("1 2 3 4\n", "columns: [r1, r2, r3]", "t.txt:1: this row has 4 values"),
                ("\t2\t3\n1\t2\t3\n", "columns: [r1, r2, r3]", "t.txt:1: this row has 2 values"),
                ("1 nan nan\n1 2 3\n", "columns: [r1, r2, r3]", "t.txt:1: 'r2' is 'nan'"),
                ("1e200 0 0\n", "columns: [r1, r2, r3]", "t.txt:1: .*too large"),
                ("1 2 3\n", "columns: [r1, r2, r4]", "case.yaml:4: 'columns' names no orientation"),
                ("r1 r2 r3\n1 2 3\n", "angles: radians", "case.yaml:4: 'angles' is the unit of Euler"),
                ("phi1_rad Phi_rad phi2_rad\n1 2 3\n", "angles: degrees", "contradicts"),
                ("\n\n\nB 1\n9 9 9 1\n", "block: 2", "case.yaml:4: 'block' is 2")):
            with self.subTest(text=text):
                self.assertRegex(self.texture(text, keys, status=2), message)

    def test_tables_with_phases(self):
        neighbours = "3\nFeature_ID,NumNeighbors,NeighborList\n1,1,2\n2,2,1,3\n3,1,2\n"
        for text in ("3\nFeature_ID,EulerAngles_0,EulerAngles_1,EulerAngles_2,Phases\n"
                     + rows(radians, ",", True, (",1", ",2", ",1")) + neighbours,
                     "**Grain ID, Rodrigues vector r_x, r_y, r_z\n"
                     + rows(rodrigues, "\t", True, (" 1", " 2", " 1"))):
            printed = self.cell("g.txt", text, "[{material: a, grains: {file: g.txt}}]")
            self.assertIn("add a region with 'elements: phase2'", printed)
            self.assert_orientations([ANGLES[g] for g in (0, 1, 2, 1)])
            regions = "[{material: a, grains: {file: g.txt}}, {material: b, elements: phase2}]"
            self.cell("g.txt", text, regions)
            self.assertEqual([grain for grain, name in self.materials().items() if name == "1"], [1, 3])

    def test_damask_phases_are_sets_by_order_and_by_name(self):
        text = "phase: {soft: {}, unused: {}, hard: {}}\nmaterial:\n" + "".join(
            f"- constituents: [{{phase: {phase}, O: [1, 0, 0, 0]}}]\n" for phase in ("hard", "soft", "hard"))
        region = "{material: %s, elements: %s, grains: {file: m.yaml}}"
        for soft, hard in (("phase1", "phase3"), ("soft", "hard")):
            regions = f"[{region % ('a', soft)}, {region % ('b', hard)}]"
            printed = self.cell("m.yaml", text, regions, "0 1 2 1")
            self.assertEqual((printed, self.materials()), ("", {0: "2", 1: "1", 2: "2"}))
        regions = f"[{region % ('a', 'soft')}]"
        self.assertIn("is in no region", self.cell("m.yaml", text, regions, "0 1 2 1", 2))
