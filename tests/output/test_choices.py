"""Compact frames, the choice of arrays, and results without the files that have a row for each point."""
import itertools
import json
import random

from solving import Runs, box, case, deformed_by, rows
from tests.support.cases import COPPER
from tests.support.frames import by_position, frames, read_grid, tuples

F = [[1.001, 0.0005, 0], [0, 1, 0], [0, 0, 0.9995]]


def polycrystal(mesh, steps=1, **output):
    content = case(mesh, deformed_by(F), COPPER, increments=1, grains={"count": 4, "seed": 1})
    return {**content, "steps": content["steps"] * steps, "output": output}


def names(data):
    return [data.GetArrayName(k) for k in range(data.GetNumberOfArrays())]


class Choices(Runs):
    def files(self, series="fields"):
        return [path.name for path in frames(self.out, series).values()]

    def shuffled_voxels(self, missing=0):
        """Off the origin, unequal along the axes, and numbered in no order."""
        shuffle = random.Random(1).sample
        places = list(itertools.product(range(5), range(4), range(3)))
        nodes = {place: n for n, place in enumerate(shuffle(places, len(places)), 1)}
        lines = ["*Node", *(f"{n}, {x / 2 - 1}, {y + 3}, {z / 4}" for (x, y, z), n in nodes.items()),
                 "*Element, type=C3D8"]
        voxels = list(itertools.product(range(4), range(3), range(2)))[missing:]
        for number, (x, y, z) in enumerate(shuffle(voxels, len(voxels)), 1):
            corners = (nodes[x + i, y + j, z + k]
                       for k in (0, 1) for i, j in ((1, 0), (1, 1), (0, 1), (0, 0)))
            lines.append(", ".join(map(str, [3 * number, *corners])))
        (self.folder / "voxels.inp").write_text("\n".join([*lines, ""]))
        return {"file": "voxels.inp", "element": "hex8r"}

    def test_an_image_holds_what_the_unstructured_frame_does(self):
        for mesh in self.shuffled_voxels(), box([17, 13, 14], "hex8r", (1, 2, 3)):
            self.solve(polycrystal(mesh, compact=False, variables=["system_slip"]))
            self.assertEqual(self.files(), ["frame_00000.vtu", "frame_00001.vtu"])
            expected = by_position(self.last_frame())
            self.solve(polycrystal(mesh, variables=["system_slip"]))
            self.assertEqual(self.files(), ["frame_00000.vti", "frame_00001.vti"])
            self.assertEqual(sorted(path.name for path in (self.out / "fields").iterdir()), self.files())
            image = self.last_frame()
            self.assertEqual(image.GetPointData().GetVectors().GetName(), "displacement")
            self.assertTrue(by_position(image) == expected)

    def test_no_file_depends_on_the_threads(self):
        contents = []
        for threads in "1", "3":
            self.solve(polycrystal(box([17, 16, 16], "hex8r")), "--threads", threads)
            paths = [*self.out.glob("fields/*"), *self.out.glob("texture/*"), *self.out.glob("*.csv")]
            contents.append({path.name: path.read_bytes() for path in paths})
        self.assertEqual([name for name in contents[0] if contents[0][name] != contents[1][name]], [])

    def test_other_elements_must_ask_and_missing_voxels_cannot(self):
        self.solve(polycrystal(box([2, 2, 2])))
        self.assertEqual(self.files()[-1], "frame_00001.vtu")
        self.solve(polycrystal(box([2, 2, 2]), compact=True))
        self.assertEqual(self.files()[-1], "frame_00001.vti")
        self.solve(polycrystal(self.shuffled_voxels(missing=1)))
        self.assertEqual((self.files()[-1], self.last_frame().GetNumberOfCells()), ("frame_00001.vtu", 23))
        for mesh in self.shuffled_voxels(missing=1), box([2, 2, 2], "hex20r"):
            self.assertRegex(self.solve(polycrystal(mesh, compact=True), status=2),
                             r"a\.yaml:1: .*compact frames need a grid")

    def test_a_users_image_is_spared(self):
        own = self.out / "fields/frame_00001.vti"
        own.parent.mkdir(parents=True)
        own.write_text("mine")
        self.assertIn("did not write", self.solve(polycrystal(box([2, 2, 2], "hex8r")), status=2))
        self.assertEqual(own.read_text(), "mine")

    def test_each_array_alone_is_as_among_all(self):
        self.solve(polycrystal(box([2, 2, 2])))
        everything, surface = by_position(self.last_frame()), (self.out / "surface.csv").read_text()
        for name in {name for _, name in everything} - {"position"}:
            self.solve(polycrystal(box([2, 2, 2]), arrays=[name]))
            expected = {key: values for key, values in everything.items() if key[1] in (name, "position")}
            self.assertEqual(by_position(self.last_frame()), expected)
            self.assertEqual((self.out / "surface.csv").read_text(), surface)

    def test_variables_need_no_standard_array(self):
        self.solve(polycrystal(box([2, 2, 2], "hex8r"), arrays=[], variables=["dissipation"]))
        frame = self.last_frame()
        self.assertEqual((names(frame.GetPointData()), names(frame.GetCellData())), ([], ["dissipation"]))

    def test_a_wrong_array_is_refused(self):
        for name, remedy in ("von_misses", "von_mises"), ("infinitesimal_strain", "'logarithmic_strain'"):
            self.assertRegex(self.solve(polycrystal(box([1, 1, 1]), arrays=[name]), status=2),
                             rf"a\.yaml:1: .*{remedy}")

    def test_a_comparison_follows_the_choices(self):
        self.solve(polycrystal(box([2, 2, 2], "hex8r"), arrays=["slip", "grain"]), command="compare")
        self.assertEqual(self.files("comparison"), ["frame_00000.vti", "frame_00001.vti"])
        cells = read_grid(frames(self.out, "comparison")[1]).GetCellData()
        self.assertEqual(names(cells), ["slip_corrector", "slip_kba", "slip_difference", "misorientation"])
        alone = read_grid(frames(self.out / "kba")[1]).GetCellData()
        self.assertEqual(tuples(cells, "slip_kba"), tuples(alone, "slip"))

    def test_without_orientations_and_textures_and_resumed_with_other_choices(self):
        mesh, lean = box([2, 2, 2], "hex8r"), {"orientations": False, "textures": False}
        self.solve(polycrystal(mesh))
        self.solve(polycrystal(mesh, **lean))
        self.solve(polycrystal(mesh, 2, **lean), "--resume")
        self.slipfem("report", "out")
        self.assertEqual([*self.out.glob("orientations*"), *self.out.glob("texture*")], [])
        self.assertEqual(json.loads((self.out / "summary.json").read_text())["increments"], 2)
        self.solve(polycrystal(mesh, 3, compact=False, orientations=True), "--resume")
        self.assertEqual([name[-3:] for name in self.files()], ["vti", "vti", "vti", "vtu"])
        self.assertEqual([row["time"] for row in rows(self.out / "orientations.csv")], ["3"] * 8)
        self.assertIn("m, after (time 3)", (self.out / "report.html").read_text())
