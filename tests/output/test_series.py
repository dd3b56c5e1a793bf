"""Reads the program's series back with VTK's own reader, and compares it with closed forms."""
import json
import math
import tempfile
from pathlib import Path

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

from solving import box, case, deformed_by
from tests.support.cases import COPPER
from tests.support.frames import frames, read_grid, tuples
from tests.support.program import ProgramTest


class Series(ProgramTest):
    def solve(self, content, *options):
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        (folder / "a.yaml").write_text(json.dumps(content))
        self.slipfem("run", folder / "a.yaml", "--quiet", "--output", folder / "out", *options)
        return frames(folder / "out")

    def assert_close(self, got, expected, tolerance):
        self.assertEqual(len(got), len(expected))
        self.assertLessEqual(max(abs(a - b) for a, b in zip(got, expected)), tolerance, (got, expected))

    def assert_uniform(self, data, name, expected, tolerance):
        for value in tuples(data, name):
            self.assert_close(value, expected, tolerance)

    def test_simple_shear_of_a_hencky_solid(self):
        # Large enough for arrays of several compressed blocks.
        frames = self.solve(case(box([16, 16, 8]), deformed_by([[1, 0, 0.4], [0, 1, 0], [0, 0, 1]])))
        self.assertEqual(list(frames), [0, 0.5, 1])
        for time, path in frames.items():
            grid, shear = read_grid(path), 0.4 * time
            factor = math.asinh(shear / 2) / math.sqrt(4 + shear**2)
            strain = [factor * shear, 0, -factor * shear, 0, 0, 2 * factor]
            self.assert_uniform(grid.GetCellData(), "logarithmic_strain", strain, 1e-6)
            for data in (grid.GetCellData(), grid.GetPointData()):
                self.assert_uniform(data, "cauchy_stress", [800 * e for e in strain], 1e-3)
                self.assert_uniform(data, "von_mises", [800 * math.sqrt(3) * math.asinh(shear / 2)], 1e-3)
            for node, value in enumerate(tuples(grid.GetPointData(), "displacement")):
                self.assert_close(value, [shear * grid.GetPoint(node)[2], 0, 0], 1e-6)
            self.assertEqual(grid.GetCellData().GetArray("cauchy_stress").GetComponentName(5), "XZ")
            self.assertEqual(grid.GetPointData().GetVectors().GetName(), "displacement")

    def test_a_crystal_pulled_along_a_cube_axis(self):
        supports = [{"nodes": f"{axis}min", f"u{axis}": 0} for axis in "xyz"]
        pulled = case(box([2, 2, 2]), [*supports, {"nodes": "zmax", "uz": 0.01}], COPPER, 10,
                      orientation={"bunge": [0, 90, 0]})
        grid = read_grid(self.solve(pulled)[1])
        cells = grid.GetCellData()
        # Eight systems with a Schmid factor of 1/√6 share the strain rate.
        stress = math.sqrt(6) * 16 * (math.sqrt(6) * 0.01 / 1.01 / 8 / 0.001)**0.05
        modulus = (170000 - 124000) * (170000 + 2 * 124000) / (170000 + 124000)
        self.assert_uniform(cells, "cauchy_stress", [0, 0, stress, 0, 0, 0], 0.01)
        self.assert_uniform(cells, "slip", [math.sqrt(6) * (math.log(1.01) - stress / modulus)], 1e-6)
        self.assert_uniform(cells, "slip_resistance", [16], 1e-5)
        self.assert_uniform(cells, "ipf_z", [255, 0, 0], 1)
        self.assertEqual(tuples(cells, "element"), [(e + 1,) for e in range(8)])
        force = sum(value[2] for node, value in enumerate(tuples(grid.GetPointData(), "reaction"))
                    if grid.GetPoint(node)[2] == 1)
        self.assertAlmostEqual(force, stress / 1.01, delta=0.01)

    def test_the_lattice_turns_with_the_body(self):
        c, s = math.cos(math.radians(10)), math.sin(math.radians(10))
        stiff = dict(COPPER, hardening={"law": "none", "initial": 1e5})
        turned = case(box([1, 1, 1]), deformed_by([[c, -s, 0], [s, c, 0], [0, 0, 1]]), stiff, 1,
                      orientation={"bunge": [30, math.degrees(math.acos(3**-0.5)), 45]})
        cells = read_grid(self.solve(turned)[1]).GetCellData()
        self.assert_uniform(cells, "orientation", [40, 54.73561, 45], 1e-4)
        self.assert_uniform(cells, "ipf_z", [0, 0, 255], 1)
        self.assert_uniform(cells, "logarithmic_strain", [0] * 6, 1e-7)

    def test_nodal_stress_recovers_bending_in_one_layer(self):
        ends = [{"nodes": {"at": [2, y, z]}, "ux": 2e-4 * (z - 0.5)}
                for y in (0, 0.5, 1) for z in (0, 0.5, 1) if (y, z) != (0.5, 0.5)]
        holds = [{"nodes": "xmin", "ux": 0}, {"nodes": {"at": [0, 0, 0]}, "uy": 0, "uz": 0},
                 {"nodes": {"at": [0, 1, 0]}, "uz": 0}]
        grid = read_grid(self.solve(case(box([2, 1, 1], "hex20", (2, 1, 1)), ends + holds))[1])
        for node, stress in enumerate(tuples(grid.GetPointData(), "cauchy_stress")):
            self.assert_close(stress, [0.1 * (grid.GetPoint(node)[2] - 0.5), 0, 0, 0, 0, 0], 5e-5)

    def test_collapsed_elements_are_wedges_that_fill_the_cylinder(self):
        # VTK measures a quadratic cell by its straight pieces, which doubles the sides of the polygon.
        for element, types, sides in (("hex8-fbar", {12, 73}, 8), ("hex20r", {25, 73}, 16)):
            mesh = {"cylinder": {"radius": 1, "height": 2, "divisions": [2, 8, 2]}, "element": element}
            grid = read_grid(self.solve(case(mesh, deformed_by([[1, 0, 0], [0, 1, 0], [0, 0, 1.01]])))[1])
            self.assertEqual({grid.GetCellType(e) for e in range(grid.GetNumberOfCells())}, types)
            sizes = vtkCellSizeFilter()
            sizes.SetInputData(grid)
            sizes.Update()
            volumes = [value[0] for value in tuples(sizes.GetOutput().GetCellData(), "Volume")]
            self.assertGreater(min(volumes), 0)
            self.assertAlmostEqual(sum(volumes), sides * math.sin(2 * math.pi / sides), places=9)

    def test_quadratic_wedges_share_the_centres_of_their_faces_which_carry_no_force(self):
        mesh = {"cylinder": {"radius": 1, "height": 2, "divisions": [1, 8, 2]}, "element": "hex20"}
        path = self.solve(case(mesh, deformed_by([[1, 0, 0.1], [0, 1, 0], [0, 0, 1.01]])))[1]
        grid, nodes = read_grid(path), json.loads((path.parents[1] / "summary.json").read_text())["nodes"]
        self.assertEqual(grid.GetNumberOfPoints(), nodes + 2 * (8 + 8))
        self.assertEqual(set(tuples(grid.GetPointData(), "reaction")[nodes:]), {(0, 0, 0)})
        for point, value in enumerate(tuples(grid.GetPointData(), "displacement")):
            z = grid.GetPoint(point)[2]
            self.assert_close(value, [0.1 * z, 0, 0.01 * z], 1e-6)
        # VTK's own parametric coordinates fix the order of the points, whatever its version.
        cell = grid.GetCell(0)
        places, x = cell.GetParametricCoords(), [grid.GetPoint(cell.GetPointId(a)) for a in range(18)]
        for a in (15, 17):
            r, s, t = places[3 * a:3 * a + 3]
            below = next(b for b in range(18) if tuple(places[3 * b:3 * b + 3]) == (r, s, 0))
            self.assert_close(x[a], [p + t * (q - o) for p, q, o in zip(x[below], x[3], x[0])], 1e-12)

    def test_bytes_do_not_depend_on_the_threads(self):
        # The state at time 0 is the one that no linear solver has touched.
        grains = case(box([14, 12, 10]), deformed_by([[1, 0, 0], [0, 1, 0], [0, 0, 1.00001]]), COPPER, 1,
                      grains={"count": 30, "seed": 1})
        one, three = (self.solve(grains, "--threads", count)[0] for count in "13")
        self.assertEqual(one.read_bytes(), three.read_bytes())
        self.assertEqual(*((path.parents[1] / "orientations.csv").read_text().splitlines()[:13441]
                           for path in (one, three)))
        self.assertGreater(len(set(tuples(read_grid(one).GetCellData(), "grain"))), 20)
