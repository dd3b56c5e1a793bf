"""check --output: the mesh is held against a run's first frame, and the page is read back."""
import base64
import fcntl
import json
import math
import os
import zlib
from xml.etree import ElementTree

from tests.support.cases import COPPER, CRYSTAL
from tests.support.frames import by_position, frames, read_grid, tuples
from tests.support.program import ROOT, ProgramTest, settings

SVG = "{http://www.w3.org/2000/svg}"
NAME = '<b>"α" & co'
ALONG_111 = {"z": [1, 1, 1], "x": [1, -1, 0]}
STEPS = [{"duration": 1, "increments": 1, "boundary": [{"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0},
                                                       {"nodes": "zmax", "uz": 1e-6}]}]
# Seen from above: a red quarter on the left, and blue for the rest.
PLATE = {"title": NAME, "mesh": {"box": {"size": [4, 4, 0.5], "divisions": [4, 4, 1]}},
         "materials": {NAME: COPPER, "soft": COPPER}, "steps": STEPS,
         "regions": [{"material": NAME, "orientation": ALONG_111},
                     {"material": "soft", "elements": {"box": [[0, 0, 0], [1, 4, 1]]},
                      "orientation": {"bunge": [0, 0, 0]}}]}


def pixel(figure, across, down):
    """Of its true-colour image, at these shares of the width and height."""
    png = base64.b64decode(next(figure.iter(f"{SVG}image")).get("href").split(",")[1])
    side, rows = int.from_bytes(png[16:20], "big"), zlib.decompress(png[png.index(b"IDAT") + 4:-16])
    start = int(down * side) * (3 * side + 1) + 1 + 3 * int(across * side)
    return tuple(rows[start:start + 3])


def words(element):
    return " ".join("".join(element.itertext()).split())


class Preview(ProgramTest):
    def check(self, case, *changes):
        if isinstance(case, dict):
            (self.folder / "given.yaml").write_text(json.dumps(case, ensure_ascii=False), encoding="utf-8")
            case = "given.yaml"
        self.out = self.folder / "out"
        self.arguments = [case, "--threads=1", "-o", "out", *settings(*changes)]
        return self.slipfem("check", *self.arguments)

    def page(self):
        return ElementTree.parse(self.out / "preview.html").getroot()

    def figures(self, text):
        return [figure for figure in self.page().iter("figure") if text in words(figure)]

    def table(self, index):
        return [[cell.text for cell in row] for row in list(self.page().iter("table"))[index]][1:]

    def files(self):
        return {path: path.read_bytes() for path in self.out.rglob("*") if path.is_file()}

    def test_mesh_is_that_of_the_first_frame(self):
        materials = {"copper": COPPER, "titanium": {**COPPER, "lattice": "hcp", "c_over_a": 1.587,
                                                    "slip": ["basal"], "elasticity": {"E": 1e5, "nu": 0.3}}}
        regions = [{"material": "copper", "grains": {"count": 9, "seed": 1}},
                   {"material": "titanium", "elements": {"grains": [2, 5]}, "grains": {"count": 3}}]
        box = {"size": [1, 2, 3], "divisions": [3, 4, 5]}
        for mesh, name in [({"box": box, "element": "hex8r"}, "preview.vti"),
                           ({"cylinder": {"radius": 1, "height": 2, "divisions": [2, 6, 2]},
                             "element": "hex20r"}, "preview.vtu"),
                           ({"file": str(ROOT / "examples/files/polycrystal.msh")}, "preview.vtu")]:
            with self.subTest(mesh):
                self.check({"mesh": mesh, "materials": materials, "regions": regions, "steps": STEPS})
                self.assertEqual([path.name for path in self.out.glob("*.vt?")], [name])
                self.slipfem("run", *self.arguments, "--overwrite")
                shown, run = (by_position(read_grid(path)) for path in (self.out / name, frames(self.out)[0]))
                for array in "position", "grain", "material", "ipf_z", *["element"] * ("file" in mesh):
                    self.assertEqual(shown["cells", array], run["cells", array], array)
                for ours, theirs in zip(shown["cells", "orientation"], run["cells", "orientation"]):
                    self.assertLess(math.dist(ours, theirs), 1e-3)

    def test_pictures_and_fractions_of_two_phases(self):
        self.check(PLATE)
        grains, phases = self.figures("Grains")[0], self.figures("Phases")[0]
        self.assertEqual([pixel(grains, x, 0.4) for x in (0.22, 0.28)], [(255, 0, 0), (0, 0, 255)])
        key = [tuple(bytes.fromhex(path.get("fill")[1:]))
               for path in phases.iter(f"{SVG}path") if path.get("fill")]
        self.assertEqual([pixel(phases, x, 0.4) for x in (0.28, 0.22)], key)
        self.assertIn(f"75 % {NAME} 25 % soft", words(phases))
        self.assertEqual(self.table(0), [[NAME, "75", "1", "fcc"], ["soft", "25", "1", "fcc"]])
        self.assertEqual(self.page().find("body/h1").text, NAME)
        self.assertEqual([part.tag for part in self.page().iter() if part.tag in ("a", "b", "script")], [])

    def test_one_phase_is_weighted_by_volume(self):
        def peak(figure):
            return float(words(figure.find("figcaption")).split()[1])

        self.check(PLATE)
        whole = peak(self.figures("z in the crystal")[0])
        self.check(PLATE, f"regions.1.material='{NAME}'")
        self.assertAlmostEqual(peak(self.figures("z in the crystal")[0]) / whole, 0.75, 2)
        self.assertEqual(self.figures("Phases"), [])

    def test_sizes(self):
        self.check(PLATE, f"regions.1.material='{NAME}'")
        mean, spread = map(float, self.table(1)[0][2:])
        self.assertAlmostEqual(mean, sum((6 * volume / math.pi) ** (1 / 3) for volume in (6, 2)) / 2, 3)
        self.assertAlmostEqual(spread, math.log(3) / 6, 3)
        for title, ratio in ("By number", 1), ("By volume", 3):
            line = next(path for path in self.figures(title)[0].iter(f"{SVG}path") if "L" in path.get("d"))
            base, *levels = (float(point.split()[1]) for point in line.get("d")[1:].split("L"))
            small, large = [base - y for y in levels if y != base][::2]
            self.assertAlmostEqual(large / small, ratio, 2)

    def test_point_of_an_aggregate(self):
        self.check(ROOT / "examples/rolling.yaml")
        self.assertIn("1000 orientations", words(self.page()))
        self.assertEqual(len(self.figures("Peak")), len(list(self.page().iter("figure"))))
        self.assertEqual(tuples(read_grid(self.out / "preview.vtu").GetCellData(), "ipf_z"), [(160,) * 3])

    def test_notices_are_on_the_page(self):
        told = self.check({**PLATE, "regions": [{"material": "soft", "grains": {"count": 99}}]}).stderr
        self.assertIn("no element falls", told)
        self.assertEqual([part.text for part in self.page().iter("p") if part.get("class") == "notice"],
                         told.splitlines())

    def test_results_are_left_alone(self):
        self.slipfem("check", CRYSTAL)
        self.assertEqual(list(self.folder.iterdir()), [])
        self.check(CRYSTAL)
        self.slipfem("run", *self.arguments)
        (self.out / ".slipfem-draft").write_text("what a run is writing")
        before, lock = self.files(), os.open(self.out, os.O_RDONLY)
        fcntl.flock(lock, fcntl.LOCK_EX)
        self.slipfem("check", *self.arguments, "--overwrite")
        os.close(lock)
        self.assertEqual(self.files(), before)
        for option in "--resume", "--overwrite":
            self.slipfem("run", *self.arguments, option)
        self.assertEqual(len(list(self.out.glob("preview*"))), 2)

    def test_users_files_are_left_alone(self):
        self.check(PLATE)
        (self.out / "preview.html").write_text("mine")
        (self.out / "preview-2.vtu").mkdir()
        before = self.files()
        for _ in range(2):
            self.assertIn("preview-3.html, and preview-3.vti", self.check(PLATE).stdout)
        after = self.files()
        self.assertEqual(({path: after[path] for path in before}, len(after)), (before, len(before) + 2))

    def test_mesh_that_the_case_reads_is_left_alone(self):
        self.check(PLATE)
        before = self.files()
        self.check({**PLATE, "mesh": {"file": "out/preview.vti"}, "title": "again"})
        self.assertEqual({path: self.files()[path] for path in before}, before)

    def test_folder_that_cannot_be_made(self):
        (self.folder / "out").write_text("mine")
        self.assertIn("cannot make this folder", self.slipfem("check", CRYSTAL, "-o", "out", status=3).stderr)
