"""The files of a run on several ranks, against those of the serial program."""
import itertools
import json
import shutil

from running import RanksTest, run
from tests.support.cases import COPPER
from tests.support.frames import by_position, frames, read_grid

ELASTIC = {"model": "elastic", "elasticity": {"E": 100000, "nu": 0.3}}
ONE_CRYSTAL = [{"material": "copper", "orientation": {"bunge": [10, 20, 30]}}]
TENSION = {"L": [["x", 0, 0], ["x", "x", 0], ["x", "x", 0.001]],
           "P": [[0, "x", "x"], [0, 0, "x"], [0, 0, "x"]]}


def case(mesh, regions, steps=1, **loading):
    materials = {"copper": COPPER, "steel": ELASTIC}
    return {"mesh": mesh, "regions": regions, "solver": {"tolerance": 1e-10},
            "materials": {region["material"]: materials[region["material"]] for region in regions},
            "output": {"slip_systems": True, "fields": {"every": 1}},
            "steps": [{"duration": 1, "increments": 2, **loading}] * steps}


def pulled(mesh, regions):
    """Along z, from 0 to 4."""
    content = case(mesh, regions, boundary=[{"nodes": {"z": 0}, "ux": 0, "uy": 0, "uz": 0},
                                            {"nodes": {"z": 4}, "ux": 0.001, "uy": 0, "uz": 0.008}])
    content["output"]["probes"] = {"top": {"z": 4}, "middle": {"z": 2}}
    return content


def layers():
    """An Abaqus file of 3 × 3 × 4 cubes, with a set for each layer and gaps in the elements' numbers."""
    nodes = {place: n for n, place in enumerate(itertools.product(range(4), range(4), range(5)), 1)}
    lines = ["*Node", *(f"{n}, {x}, {y}, {z}" for (x, y, z), n in nodes.items())]
    for z in range(4):
        lines.append(f"*Element, type=C3D8, elset=layer{z}")
        for x, y in itertools.product(range(3), repeat=2):
            corners = (nodes[x + i, y + j, z + k]
                       for k in (0, 1) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1)))
            lines.append(", ".join(map(str, [100 * z + 10 * x + y + 1, *corners])))
    return "\n".join([*lines, ""])


def cell(steps=1):
    return case({"box": {"size": [1, 1, 1], "divisions": [3, 3, 3]}, "periodic": True},
                [{"material": "copper", "grains": {"count": 3, "seed": 1}}], steps, average=TENSION)


def read_fields(path):
    """The cells' shapes and the arrays, element by element, with the nodes of each in turn."""
    grid = read_grid(path)
    cells = sorted(range(grid.GetNumberOfCells()), key=grid.GetCellData().GetArray("element").GetValue)
    nodes = [grid.GetCell(c).GetPointId(a) for c in cells for a in range(grid.GetCell(c).GetNumberOfPoints())]
    assert len(set(nodes)) == grid.GetNumberOfPoints(), "a node has no element"
    assert grid.GetPointData().GetVectors().GetName() == "displacement"
    fields = {}
    for place, data, rows in (("cells", grid.GetCellData(), cells), ("nodes", grid.GetPointData(), nodes)):
        for array in map(data.GetArray, range(data.GetNumberOfArrays())):
            names = tuple(map(array.GetComponentName, range(array.GetNumberOfComponents())))
            fields[place, array.GetName(), names] = [value for row in rows for value in array.GetTuple(row)]
    return [*map(grid.GetCellType, cells), *map(grid.GetPoint, nodes)], fields


class Output(RanksTest):
    def assert_close(self, expected, actual, what):
        self.assertEqual(len(actual), len(expected), what)
        gap = max(abs(a - b) for a, b in zip(expected, actual))
        self.assertLessEqual(gap, 1e-5 * max(map(abs, expected)), what)

    def assert_frames_agree(self, expected, actual):
        (shapes, fields), (their_shapes, their_fields) = read_fields(expected), read_fields(actual)
        self.assertEqual(their_shapes, shapes)
        self.assertEqual(list(their_fields), list(fields))
        for key, values in fields.items():
            self.assert_close(values, their_fields[key], (actual.name, key))

    def assert_textures_agree(self, expected, actual):
        heading = 4 if expected.suffix == ".tex" else 1
        ours, theirs = (path.read_text().splitlines() for path in (expected, actual))
        self.assertEqual(theirs[:heading], ours[:heading])
        for k in range(4):
            columns = ([float(line.split()[k]) for line in lines[heading:]] for lines in (ours, theirs))
            self.assert_close(*columns, (actual.name, k))

    def compare(self, content, *wanted):
        """Returns the folder of three ranks, which must hold the files that are `wanted`."""
        serial, shared = self.solve(0, content, "serial"), self.solve(3, content, "shared")
        names = [{str(path.relative_to(folder)) for path in folder.rglob("*") if path.parent.name != "fields"}
                 for folder in (serial, shared)]
        self.assertEqual(names[1], names[0])
        self.assertLessEqual({"orientations.csv", "grains.csv", "report.html", *wanted}, names[1])
        tables = [path.stem for path in serial.glob("*.csv") if path.stem != "convergence"]
        self.assert_tables_agree(serial, shared, tables)
        for path in serial.glob("texture/*"):
            self.assert_textures_agree(path, shared / "texture" / path.name)
        self.assertEqual([(time, path.suffix) for time, path in frames(shared).items()],
                         [(0, ".pvtu"), (0.5, ".pvtu"), (1, ".pvtu")])
        for time, path in frames(serial).items():
            self.assert_frames_agree(path, frames(shared)[time])
        return shared

    def test_two_materials_with_grains_and_an_aggregate(self):
        (self.folder / "layers.inp").write_text(layers())
        regions = [{"material": "copper", "grains": {"count": 3, "seed": 1}},
                   {"material": "steel", "elements": "layer0"},
                   {"material": "copper", "elements": "layer3", "texture": {"count": 60, "seed": 2}}]
        content = pulled({"file": "layers.inp"}, regions)
        content["output"]["variables"] = ["signed_slip", "dissipation"]
        shared = self.compare(content, "surface.csv", "surface_grains.csv", "texture/mtex_1.txt",
                              "texture/vpsc_1.tex")
        self.assertIn(f"\nB {18 * 8 + 9 * 8 * 60}\n", (shared / "texture/vpsc_1.tex").read_text())

        alone, summary = (json.loads((self.folder / name / "summary.json").read_text())
                          for name in ("serial", "shared"))
        self.assertEqual((alone["ranks"], summary["ranks"]), (1, 3))
        self.assertEqual(alone["total_memory_bytes"], alone["peak_memory_bytes"])
        self.assertTrue(2 < summary["total_memory_bytes"] / summary["peak_memory_bytes"] <= 3, summary)

        (shared / "report.html").unlink()
        self.assertEqual(run(0, "report", shared).returncode, 0)
        self.assertIn("1 on each of 3 ranks", (shared / "report.html").read_text())

    def test_a_round_single_crystal(self):
        mesh = {"cylinder": {"radius": 1, "height": 4, "divisions": [1, 8, 2]}, "element": "hex20r"}
        shared = self.compare(pulled(mesh, ONE_CRYSTAL), "section.csv")
        self.assertIn(",phi1,Phi,phi2\n", (shared / "motion.csv").read_text())

    def test_a_point_leaves_two_ranks_empty(self):
        self.compare(case("point", ONE_CRYSTAL, average=TENSION), "motion.csv")

    def test_a_periodic_series_goes_on_with_other_numbers_of_ranks(self):
        unbroken = frames(self.solve(0, cell(3), "unbroken"))
        folder = self.solve(0, cell(1), "mixed")
        self.solve(3, cell(2), "mixed", "--resume")
        shutil.copy(folder / "checkpoint.bin", self.folder)
        self.solve(2, cell(3), "mixed", "--resume")
        self.assertEqual([path.suffix for path in frames(folder).values()], [".vtu"] * 3 + [".pvtu"] * 4)
        for time, path in unbroken.items():
            self.assert_frames_agree(path, frames(folder)[time])

        # Frames past the checkpoint go, and one that has lost a piece is no longer listed.
        shutil.copy(self.folder / "checkpoint.bin", folder)
        (folder / "fields/frame_00003_piece_1.vtu").unlink()
        self.solve(0, cell(3), "mixed", "--resume")
        self.assertEqual([path.name for path in frames(folder).values()][2:],
                         ["frame_00002.vtu", "frame_00004.pvtu", "frame_00005.vtu", "frame_00006.vtu"])
        self.assertEqual([path.name for path in folder.glob("fields/frame_00005*")], ["frame_00005.vtu"])

        # A new run leaves only the user's copy.
        shutil.copy(folder / "fields/frame_00004_piece_1.vtu", folder / "fields/frame_00004_1.vtu")
        (folder / "fields/.slipfem-draft-2").write_text("<?xml")
        self.solve(0, cell(1), "mixed")
        self.assertEqual(sorted(path.name for path in (folder / "fields").iterdir()),
                         ["frame_00000.vtu", "frame_00001.vtu", "frame_00002.vtu", "frame_00004_1.vtu"])

    def test_slabs_of_a_grid_join_to_an_image(self):
        """Four layers leave the third rank none."""
        content = cell()
        content["mesh"]["element"], content["mesh"]["box"]["divisions"] = "hex8r", [5, 3, 4]
        content["solver"]["linear"] = "fft"
        serial, shared = self.solve(0, content, "serial"), self.solve(3, content, "shared")
        self.assertEqual(sorted(path.name for path in shared.glob("fields/frame_00002*")),
                         ["frame_00002.pvti", "frame_00002_piece_0.vti", "frame_00002_piece_1.vti"])
        expected, actual = (by_position(read_grid(frames(folder)[1])) for folder in (serial, shared))
        self.assertEqual(list(actual), list(expected))
        for key in expected:
            self.assert_close(*([x for row in side[key] for x in row] for side in (expected, actual)), key)
        content["steps"] *= 2
        self.solve(0, content, "shared", "--resume")
        self.assertEqual([path.suffix for path in frames(shared).values()], [".pvti"] * 3 + [".vti"] * 2)

    def fail_to_solve(self, status, cause):
        result = run(3, "run", self.write_case(cell()), "--output", self.folder / "out", "--threads", 1)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertEqual((result.stdout + result.stderr).count(cause), 1, result.stderr)

    def test_a_piece_that_cannot_be_written_ends_all_ranks(self):
        folder, cause = self.folder / "out", "frame_00001_piece_2.vtu: cannot write"
        (folder / "fields/frame_00001_piece_2.vtu").mkdir(parents=True)
        self.fail_to_solve(3, cause)
        self.assertEqual([path.name for path in frames(folder).values()], ["frame_00000.pvtu"])
        self.assertEqual([path for path in folder.glob("fields/frame_00001*") if path.is_file()], [])
        summary = json.loads((folder / "summary.json").read_text())
        self.assertEqual(summary["status"], "failed")
        self.assertIn(cause, summary["message"])

    def test_a_failure_of_the_leading_rank_alone_ends_all_ranks(self):
        (self.folder / "out/surface.csv").mkdir(parents=True)
        self.fail_to_solve(3, "surface.csv: cannot write")
        summary = json.loads((self.folder / "out/summary.json").read_text())
        self.assertEqual(summary["status"], "failed")
        self.assertGreater(summary["total_memory_bytes"], 2 * summary["peak_memory_bytes"])

    def test_a_users_file_with_the_name_of_a_piece_is_spared(self):
        own = self.folder / "out/fields/frame_00001_piece_2.vtu"
        own.parent.mkdir(parents=True)
        own.write_text("mine")
        self.fail_to_solve(2, "which slipfem did not write")
        self.assertEqual([path for path in (self.folder / "out").rglob("*") if path.is_file()], [own])
        self.assertEqual(own.read_text(), "mine")
