"""Taylor aggregates, from the case to the result files."""
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from tests.support.program import PROGRAM, ROOT, ProgramTest, settings
from tests.support.tables import read_numbers, rotation

ROLLING = ROOT / "examples/rolling.yaml"
SHEAR = "steps=[{duration: 100, increments: 10, average: {F: [[1, 0, 0.1], [0, 1, 0], [0, 0, 1]]}}]"
MESH = ("mesh={box: {size: [2, 1, 1], divisions: [3, 1, 1]}, element: hex8}",
        "boundary=[{nodes: xmin, ux: 0, uy: 0, uz: 0}]", "solver={tolerance: 1e-10}",
        "steps=[{duration: 10, increments: 4, boundary: [{nodes: xmax, ux: 0.02}]}]")
STRESSES = ("s11", "s22", "s33", "s12", "s13", "s23", "slip")
ANGLES = ("phi1", "Phi", "phi2")


def misorientation(a, b):
    """In degrees, for a cubic lattice. Exact for small angles, where the nearest axes pair off."""
    turn = [[sum(a[k + i] * b[k + j] for k in (0, 3, 6)) for j in range(3)] for i in range(3)]
    return math.degrees(math.acos(min(1, (sum(max(map(abs, row)) for row in turn) - 1) / 2)))


def share_near(members, *angles):
    """Within 15 degrees of a component, or of one of its images in a sheet."""
    centre = rotation(dict(zip(ANGLES, angles)))
    images = [[signs[k // 3] * value for k, value in enumerate(centre)]
              for signs in ((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1))]
    return sum(member["weight"] for member in members
               if any(misorientation(rotation(member), image) < 15 for image in images))


class Rolling(ProgramTest):
    def solve(self, *changes, command="run"):
        output = Path(tempfile.mkdtemp(dir=self.folder))
        self.slipfem(command, ROLLING, f"--output={output}", "--threads=1", *settings(*changes))
        return output

    def orientations(self, *changes):
        return read_numbers(self.solve(*changes) / "orientations.csv")

    def texture(self, text):
        (self.folder / "members").write_bytes(text.encode())
        return f"regions.0.texture={{file: {self.folder / 'members'}}}"

    def assert_same(self, first, second, name, columns):
        for a, b in zip(read_numbers(first / name), read_numbers(second / name), strict=True):
            for column in columns:
                self.assertAlmostEqual(a[column], b[column], delta=1e-5, msg=column)


class Mechanics(Rolling):
    def test_taylor_factor_of_a_random_texture(self):
        """3.067 (Bishop and Hill give 3.06). The factors scatter by 0.39, so this mean does by 0.006."""
        output = self.solve("regions.0.texture.count=4000", "materials.copper.flow.rate_sensitivity=0.002",
                            "materials.copper.hardening={law: none, initial: 16}",
                            "steps=[{duration: 6, increments: 6, average: "
                            "{L: [[-0.0005, 0, 0], [0, -0.0005, 0], [0, 0, 0.001]]}}]")
        rows = read_numbers(output / "average.csv")
        self.assertAlmostEqual(rows[-1]["mises"] / 16, 3.067, delta=0.02)
        self.assertAlmostEqual((rows[-1]["slip"] - rows[-2]["slip"]) / 0.001, 3.067, delta=0.02)

    def test_rolling_strengthens_the_copper_type_components(self):
        rows = self.orientations("steps.0.increments=40")
        before, after = rows[:1000], rows[1000:]
        for copper_or_s in (90, 35.26, 45), (58.98, 36.7, 63.43):
            self.assertGreater(share_near(after, *copper_or_s), 3 * share_near(before, *copper_or_s))
        self.assertLess(share_near(after, 0, 54.74, 45), share_near(before, 0, 54.74, 45) / 3)

    def test_one_member_is_the_single_crystal(self):
        for changes in (SHEAR,), MESH:
            single = self.solve(*changes, "regions=[{material: copper, orientation: {bunge: [10, 20, 30]}}]")
            aggregate = self.solve(*changes, self.texture("phi1 Phi phi2\n10 20 30\n"))
            self.assert_same(single, aggregate, "average.csv", STRESSES)
            self.assert_same(single, aggregate, "orientations.csv", ("point", "grain", "weight", *ANGLES))
            self.assert_same(single, aggregate, "grains.csv", ("spread", *ANGLES))
            self.assert_same(single, aggregate, "motion.csv", ANGLES)

    def test_weights_equal_repetition(self):
        for changes in (SHEAR,), MESH:
            weighted = self.solve(*changes,
                                  self.texture("weight,phi1,Phi,phi2\n4.5,10,20,30\n0,1,2,3\n0.5,70,50,5\n"))
            repeated = self.solve(*changes, self.texture("phi1,Phi,phi2\n70,50,5\n" + 9 * "10,20,30\n"))
            self.assert_same(weighted, repeated, "average.csv", STRESSES)


class Files(Rolling):
    def test_every_member_of_every_point_has_a_row(self):
        output = self.solve(*MESH, "regions.0.texture.count=101")
        rows = [row for row in read_numbers(output / "orientations.csv") if row["time"] > 0]
        self.assertEqual([(row["element"], row["point"], row["grain"]) for row in rows],
                         [(e + 1, p + 1, m + 1) for e in range(3) for p in range(8) for m in range(101)])
        self.assertAlmostEqual(sum(row["weight"] for row in rows), 2)
        for row, line in zip(rows, (output / "texture/vpsc_1.tex").read_text().splitlines()[4:], strict=True):
            *angles, fraction = map(float, line.split())
            self.assertAlmostEqual(fraction, row["weight"] / 2)
            self.assertLess(misorientation(rotation(dict(zip(ANGLES, angles))), rotation(row)), 1e-3)
        self.assertNotIn("phi1", read_numbers(output / "motion.csv")[0])

    def test_results_read_back_as_textures(self):
        output = self.solve(SHEAR, "regions.0.texture.count=5")
        last = read_numbers(output / "orientations.csv")[5:]
        for name in "orientations.csv", "texture/vpsc_1.tex", "texture/mtex_1.txt":
            again = self.orientations(SHEAR, self.texture((output / name).read_text()))
            for a, b in zip(last, (row for row in again if row["time"] == 0), strict=True):
                for column in "weight", *ANGLES:
                    self.assertAlmostEqual(a[column], b[column], delta=1e-4)

    def test_vpsc_conventions(self):
        for convention, angles in ("B", "90 35 40"), ("K", "0 35 50"), ("r", "0, 35, 130"):
            text = f"\r\n# free\r\nphi1\r\n{convention}   2\r\n {angles} 3.D0 9\r\n1 2 3 1\r\n\x1a"
            row = self.orientations(SHEAR, self.texture(text))[0]
            for column, value in zip(("weight", *ANGLES), (0.75, 90, 35, 40)):
                self.assertAlmostEqual(row[column], value)

    def test_the_seed_decides_a_random_texture(self):
        a, b, c = (self.orientations(SHEAR, f"regions.0.texture={{count: 3{seed}}}")
                   for seed in ("", ", seed: 1", ", seed: 2"))
        self.assertEqual(a, b)
        self.assertNotEqual(a, c)

    def test_compare_weighs_every_member(self):
        output = self.solve(SHEAR.replace("0.1]", "0.5]"),
                            self.texture("phi1 Phi phi2 weight\n10 20 30 1\n70 50 5 3\n"), command="compare")
        sides = [read_numbers(output / model / "orientations.csv")[2:] for model in ("corrector", "kba")]
        angles = [misorientation(*map(rotation, pair)) for pair in zip(*sides)]
        last = read_numbers(output / "misorientation.csv")[-1]
        self.assertAlmostEqual(last["largest"] / max(angles), 1, delta=1e-3)
        self.assertAlmostEqual(last["mean"] / (0.25 * angles[0] + 0.75 * angles[1]), 1, delta=1e-3)

    def assert_refused(self, setting, message):
        self.assertIn(message, self.slipfem("check", ROLLING, *settings(setting), status=2).stderr)

    def test_bad_files_are_refused_with_their_line(self):
        for text, message in (("phi1,phi2\n1,2\n", ":1: the column 'Phi' is missing"),
                              ("phi1,Phi,phi2\n", ":1: the texture has no orientations"),
                              ("phi1,Phi,phi2,weight\n1,2,3,1\n1,2,3,-1\n", ":3: the weight is -1"),
                              ("phi1,Phi,phi2,weight\n1,2,3,0\n", ":1: every weight is 0"),
                              ("\n\n\nB 2\n1 2 3 1\n", ":4: the count is 2, but 1"),
                              ("\n\n\nQ 1\n1 2 3 1\n", ":4: the convention is 'Q'"),
                              ("\n\n\nB 1\n1 2 3\n", ":5: this row has 3 values"),
                              ("\r\n\r\n\r\nB 1\r\n\r\n1 nan 3 1", ":6: 'nan' is not a finite number")):
            self.assert_refused(self.texture(text), "members" + message)

    def test_bad_keys_are_refused(self):
        self.assert_refused("regions.0.orientation={bunge: [0, 0, 0]}", "both 'orientation' and 'texture'")
        self.assert_refused("regions.0.grains={count: 3}", "both 'grains' and 'texture'")
        self.assert_refused("regions.0.texture={file: none, seed: 1}", "takes no 'seed'")
        self.assert_refused("regions.0.texture.count=0", "count")


class Anisotropy(ProgramTest):
    def measure(self, *changes):
        process = subprocess.run([sys.executable, ROOT / "tools/anisotropy.py", ROLLING, "--angles=3",
                                  "--directions=4", f"--output={self.folder}", f"--program={PROGRAM}",
                                  *settings(*changes)],
                                 capture_output=True, text=True)
        self.assertEqual(process.returncode, 0, process.stderr)
        return read_numbers(self.folder / "r_values.csv"), read_numbers(self.folder / "yield_locus.csv")

    def test_a_random_texture_is_isotropic(self):
        tests, locus = self.measure("regions.0.texture.count=2000")
        for test in tests:
            self.assertAlmostEqual(test["r"], 1, delta=0.1)
            self.assertAlmostEqual(test["stress"] / tests[0]["stress"], 1, delta=0.02)
        # In plane strain, the stress lies between Tresca's and von Mises's.
        self.assertTrue(1 < locus[0]["s11"] / tests[0]["stress"] < 2 / math.sqrt(3))
        self.assertAlmostEqual(locus[2]["s11"] / locus[0]["s11"], -1, delta=0.01)
        self.assertAlmostEqual(locus[3]["s22"] / locus[1]["s22"], -1, delta=0.01)
        for name in "r_values.svg", "yield_locus.svg":
            self.assertTrue(ElementTree.parse(self.folder / name).findall("{*}circle"))

    def test_a_cube_crystal(self):
        """Along <100> both sides contract alike, and along <110> only the thickness does."""
        tests, _ = self.measure("regions=[{material: copper, orientation: {bunge: [0, 0, 0]}}]")
        for test, r in zip(tests, (1, 0, 1), strict=True):
            self.assertAlmostEqual(test["r"], r, delta=1e-3)
