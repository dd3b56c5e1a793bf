"""Reading results from Python, against VTK, the program's other files and closed forms."""
import html
import json
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLUnstructuredGridReader

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src/python"))
from slipfem import InputError, Results, Table, load, plots  # noqa: E402

PROGRAM = os.environ.get("SLIPFEM", ROOT / "build/slipfem")
EARLIER = ROOT / "tests/cli/checkpoint-2"
NAME = '=1,"<b>";@é'
CUBE = [{"material": "copper", "orientation": {"bunge": [0, 0, 0]}}]
PULL = [{"duration": 1, "increments": 2, "boundary": [{"nodes": "zmax", "uz": 0.001}]}]


class Scratch(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder, True)

    def solve(self, command="run", element="hex8", divisions=(2, 3, 4), material="copper", **changes):
        case = {"mesh": {"box": {"size": [1, 2, 3], "divisions": divisions}, "element": element},
                "materials": {material: {"preset": "copper"}},
                "regions": [{"material": material, "grains": {"count": 3, "seed": 1}}],
                "boundary": [{"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0}], "steps": PULL, **changes}
        (self.folder / "in.yaml").write_text(json.dumps(case, ensure_ascii=False), "utf-8")
        done = subprocess.run([PROGRAM, command, self.folder / "in.yaml", "-o", self.folder / "out", "-q",
                               "--threads", "1"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return load(self.folder / "out")

    def earlier(self):
        return Path(shutil.copytree(EARLIER, self.folder / "earlier"))


class Frames(Scratch):
    def assert_as_vtk(self, frame):
        reader = vtkXMLImageDataReader() if frame.path.suffix == ".vti" else vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(frame.path))
        reader.Update()
        mesh = reader.GetOutput()
        for ours, theirs in ((frame.cells, mesh.GetCellData()), (frame.nodes, mesh.GetPointData())):
            self.assertEqual(list(ours), [theirs.GetArrayName(a) for a in range(theirs.GetNumberOfArrays())])
            for name in ours:
                assert_array_equal(ours[name], vtk_to_numpy(theirs.GetArray(name)))
        assert_allclose(frame.points, [mesh.GetPoint(n) for n in range(mesh.GetNumberOfPoints())], atol=1e-14)

    def test_an_earlier_release(self):
        results = load(EARLIER)
        assert_array_equal(results.frames.times, [0, 10])
        self.assert_as_vtk(results.frames[-1])
        self.assertEqual(results.frames[-1]["cauchy_stress"].shape, (2, 6))
        self.assertEqual(results.frames[-1]["displacement"].shape, (12, 3))

    def test_an_image_of_many_blocks(self):
        with mock.patch("slipfem._vtk._BLOCKS_AT_ONCE", 1):
            step = {"duration": 1, "increments": 1, "boundary": [{"nodes": "zmax", "uz": 1e-6}]}
            frame = self.solve(element="hex8r", divisions=(11, 12, 13), output={"orientations": False},
                               steps=[step]).frames[-1]
            self.assertEqual(frame.path.suffix, ".vti")
            self.assert_as_vtk(frame)
        self.assertEqual(frame.grid("cauchy_stress").shape, (11, 12, 13, 6))

    def test_a_grid_is_indexed_by_x_y_z_in_either_format(self):
        plain = self.solve().detach().frames[-1]
        compact = self.solve(output={"compact": True}).frames[-1]
        self.assertEqual((plain.path.suffix, compact.path.suffix), (".vtu", ".vti"))
        self.assertEqual((plain.shape, compact.shape), ((2, 3, 4), (2, 3, 4)))
        assert_array_equal(plain.grid("element")[1, 2, 3], 24)
        assert_array_equal(plain.grid("element")[:, 0, 0], [1, 2])
        assert_array_equal(plain.grid("displacement")[:, :, -1, 2], np.float32(0.001))
        for name in plain:
            assert_array_equal(plain.grid(name), compact.grid(name))

    def test_a_quadratic_grid_has_its_corners(self):
        frame = self.solve(element="hex20r", divisions=(1, 1, 2)).frames[-1]
        self.assert_as_vtk(frame)
        self.assertEqual(frame.grid("displacement").shape, (2, 2, 3, 3))
        assert_array_equal(frame.grid("displacement")[:, :, -1, 2], np.float32(0.001))

    def test_missing_voxels_are_masked(self):
        nodes = [f"{1 + x + 4 * y + 8 * z}, {x}, {y}, {z}" for z in (0, 1) for y in (0, 1) for x in range(4)]
        bricks = [f"{x}, " + ", ".join(str(x + n) for n in (0, 1, 5, 4, 8, 9, 13, 12)) for x in (3, 1)]
        (self.folder / "two.inp").write_text("\n".join([
            "*NODE", *nodes, "*ELEMENT, TYPE=C3D8", *bricks, "*NSET, NSET=zmin, GENERATE", "1, 8",
            "*NSET, NSET=zmax, GENERATE", "9, 16", ""]))
        frame = self.solve(mesh={"file": "two.inp"}, regions=CUBE).frames[-1]
        self.assertEqual(frame.grid("element").tolist(), [[[1]], [[None]], [[3]]])

    def test_only_what_is_asked_for_is_read_and_damage_is_named(self):
        folder = self.earlier()
        (folder / "fields/frame_00000.vtu").write_text("<VTKFile")
        path = folder / "fields/frame_00001.vtu"
        lines = path.read_text().split("\n")
        at = 1 + next(n for n, line in enumerate(lines) if 'Name="reaction"' in line)
        lines[at] = lines[at][:60] + "AAAAAAAA" + lines[at][68:]
        path.write_text("\n".join(lines))
        frames = load(folder).frames
        assert_array_equal(frames[1]["element"], [1, 2])
        self.assertRaisesRegex(InputError, "frame_00001.vtu.*damaged", lambda: frames[1]["reaction"])
        self.assertRaisesRegex(InputError, "frame_00000.vtu.*damaged", lambda: frames[0]["element"])
        self.assertRaisesRegex(KeyError, "cauchy_stress", lambda: frames[1]["stress"])


class Folders(Scratch):
    def test_tables_have_the_files_numbers(self):
        results = load(EARLIER)
        for name in ("average", "reactions", "grains", "orientations"):
            expected = np.genfromtxt(EARLIER / f"{name}.csv", delimiter=",", names=True)
            self.assertEqual(tuple(results.tables[name]), expected.dtype.names)
            assert_array_equal(results.tables[name].to_pandas().to_numpy(), expected.tolist())
        self.assertEqual(results.grains["grain"].dtype, np.int64)
        assert_array_equal(results.average.tensor("s")[:, 2, 0], results.average["s13"])
        assert_array_equal(results.average.tensor("F")[:, 2, 0], results.average["F31"])

    def test_names_come_back_as_written(self):
        results = self.solve(material=NAME, output={"probes": {NAME: "zmax", "'-x": "zmin"}})
        self.assertEqual(results.crystals["name"].tolist(), [NAME])
        assert_allclose(results.reactions[NAME + "_uz"], [0, 0.0005, 0.001])
        self.assertIn("'-x_fz", results.reactions)
        self.assertNotIn("<b>", results.crystals._repr_html_() + results.reactions._repr_html_())
        self.assertEqual(self.solve(material="007").crystals["name"].tolist(), ["007"])

    def test_the_tables_that_a_case_asks_for_open(self):
        step = {"duration": 1, "increments": 8, "history": {"sine": 1},
                "average": {"F": [[1, 0.001, 0], [0, 1, 0], [0, 0, 1]]}}
        results = self.solve(mesh="point", boundary=[], regions=CUBE, steps=[step], output={
            "fatigue": {"k": 0.5, "yield_stress": 50}, "variables": ["signed_slip"],
            "lattice_strains": {"name": {"plane": [2, 0, 0], "along": [0, 0, 1]}}})
        self.assertEqual(set(results.tables), {path.stem for path in results.folder.glob("*.csv")})
        results.detach()
        self.assertEqual((results.cycles["component"].tolist(), results.slip_systems.rows), ([12], 12))
        self.assertEqual(results.lattice_strains["name"].dtype, float)

    def test_a_half_written_row_is_damage_unless_the_run_goes_on(self):
        folder = self.earlier()
        (folder / "average.csv").write_bytes((EARLIER / "average.csv").read_bytes()[:-3])
        (folder / "grains.csv").write_text("time,gra")
        (folder / "fields/frame_00002.vtu").write_text("not listed yet")
        self.assertRaisesRegex(InputError, "average.csv:4: ", lambda: load(folder).average)
        (folder / "summary.json").write_text('{"status": "running"}')
        results = load(folder).detach()
        assert_array_equal(results.average["s33"], load(EARLIER).average["s33"][:-1])
        self.assertEqual((results.status, results.grains.rows, len(results.frames)), ("running", 0, 2))

    def test_bad_folders_and_rows_are_named(self):
        self.assertRaisesRegex(InputError, "no such folder", load, self.folder / "none")
        self.assertRaisesRegex(InputError, "no results", load, self.folder)
        for rows in ("0,0\n1,x\n", "0,0\n1\n"):
            (self.folder / "average.csv").write_text("increment,time\n" + rows)
            self.assertRaisesRegex(InputError, "average.csv:3: ", lambda: load(self.folder).average)

    def test_detached_results_outlive_their_folder_and_others_say_so(self):
        folder = self.earlier()
        kept, lazy, expected = pickle.dumps(load(folder).detach()), load(folder), load(EARLIER)
        shutil.rmtree(folder)
        kept = pickle.loads(kept)
        self.assertEqual((kept.average, kept.report), (expected.average, expected.report))
        assert_array_equal(kept.frames[-1]["slip"], expected.frames[-1]["slip"])
        self.assertRaisesRegex(InputError, "replaced or removed", lambda: lazy.average)

    def test_a_comparison_has_both_runs(self):
        results = self.solve("compare", divisions=(1, 1, 2))
        self.assertEqual(list(results.runs), ["corrector", "kba"])
        row = results.comparison.where(results.comparison["quantity"] == "s33")
        assert_array_equal(row["kba"], results.runs["kba"].average["s33"][-1:])
        assert_array_equal(results.frames[-1]["slip_kba"], results.runs["kba"].frames[-1]["slip"])
        self.assertEqual(len(results.plot_curve(ax=Figure().subplots()).lines), 2)

    def test_the_report_is_framed_as_text(self):
        results = load(EARLIER)
        start, page = results._repr_html_().split(' srcdoc="')
        self.assertIn('sandbox=""', start)
        self.assertEqual(html.unescape(page.split('"')[0]), results.report)
        self.assertNotIn("<b>", Results(None, summary={"notices": [NAME]})._repr_html_())


def crystals(lattice, angles, weights):
    count = len(weights)
    return Results(None, tables={
        "crystals": Table({"first_element": [1, 2], "last_element": [1, 2], "material": [1, 2],
                           "name": ["a", "b"], "lattice": [lattice, "fcc"]}),
        "orientations": Table({"time": [0] * (count + 1), "element": [1] * count + [2],
                               "weight": [*weights, 9],
                               **dict(zip(("phi1", "Phi", "phi2"), np.transpose([*angles, (5, 6, 7)])))})})


class Plots(Scratch):
    def test_a_curve_has_the_logarithmic_strain(self):
        results = self.solve(mesh="point", boundary=[], regions=CUBE, steps=[
            {"duration": 1, "increments": 2, "average": {"L": [[0, 0, 0], [0, 0.001, 0], [0, 0, 0]]}}])
        ax = results.plot_curve(ax=Figure().subplots())
        assert_allclose(ax.lines[0].get_xdata(), [0, 0.0005, 0.001], atol=1e-11)
        assert_array_equal(ax.lines[0].get_ydata(), results.average["s22"])

    def test_a_fit_is_drawn_along_what_was_measured(self):
        (self.folder / "fitted_curves.csv").write_text(
            "curve,time,strain,measured,fitted,start\n1,,0.1,5,6,7\ncreep,20,,1,2,3\n")
        results = load(self.folder)
        self.assertRaisesRegex(InputError, "1, creep", results.plot_curve)
        ax = results.plot_curve("creep", ax=Figure().subplots())
        self.assertEqual([line.get_xydata().tolist() for line in ax.lines], [[[20, 2]], [[20, 1]]])

    def test_poles_follow_bunge_and_the_projection_keeps_area(self):
        results = crystals("hcp", [(90, 60, 17)], [1])
        dots = results.plot_pole_figure(material="a", ax=Figure().subplots()).collections[0].get_offsets()
        assert_allclose(dots, [[np.sqrt(2) * np.sin(np.radians(30)), 0]], atol=1e-12)
        self.assertRaisesRegex(InputError, "a, b", results.plot_pole_figure)
        brass = plots.poles(crystals("fcc", [(35.264, 45, 0)], [1]), (1, 1, 2), material=1)[0]
        self.assertEqual(len(brass), 12)
        self.assertAlmostEqual(abs(brass[:, 0]).max(), 1)
        prisms = plots.poles(crystals("hcp", [(0, 0, 0)], [1]), (2, -1, -1, 0), material=1)[0]
        assert_allclose(sorted(abs(prisms[:, 0])), [0.5, 0.5, 1])

    def test_density_is_one_for_random_crystals(self):
        u = np.random.default_rng(1).random((20000, 3))
        angles = np.c_[360 * u[:, 0], np.degrees(np.arccos(2 * u[:, 1] - 1)), 360 * u[:, 2]]
        values = plots._density(*plots.poles(crystals("fcc", angles, np.ones(len(u))), material=1))[2]
        assert_allclose(values, 1, atol=0.15)  # five standard deviations of the sample
        ax = load(EARLIER).plot_pole_figure(density=True, ax=Figure().subplots())
        self.assertEqual(ax.figure.axes[1].get_ylabel(), "multiples of random")

    def test_a_missing_package_is_named(self):
        results = load(EARLIER)
        with mock.patch.dict(sys.modules, {"matplotlib.pyplot": None, "pandas": None}):
            self.assertRaisesRegex(ImportError, "pip install matplotlib", results.plot_curve)
            self.assertRaisesRegex(ImportError, "pip install pandas", results.average.to_pandas)
