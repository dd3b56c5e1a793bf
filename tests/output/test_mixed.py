"""Results of a mesh that mixes types of element and materials, in a uniform stretch."""
import itertools
import json
import math

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

from solving import ELASTIC, Runs, deformed_by, rows
from tests.support.cases import COPPER
from tests.support.frames import read_grid, tuples

# How elements fill a cube whose corner x + 2 y + 4 z is at (x, y, z), and their edges in Abaqus's order.
SHAPES = {
    "hexahedra": (["01324576"], "01 12 23 30 45 56 67 74 04 15 26 37"),
    "wedges": (["013457", "032476"], "01 12 20 34 45 53 03 14 25"),
    "tetrahedra": (["0137", "0327", "0267", "0647", "0457", "0517"], "01 12 20 03 13 23")}


def three_cubes(quadratic):
    """An Abaqus file with a cube of each shape, in a row along x."""
    nodes, lines, numbers = {}, [], itertools.count(10, 10)
    for offset, (name, (elements, edges)) in enumerate(SHAPES.items()):
        for index, element in enumerate(elements):
            places = [(offset + c % 2, c // 2 % 2, c // 4) for c in map(int, element)]
            for a, b in edges.split() if quadratic else []:
                places.append(tuple((p + q) / 2 for p, q in zip(places[int(a)], places[int(b)])))
            if index == 0:
                lines.append(f"*Element, type=C3D{len(places)}, elset={name}")
            own = [nodes.setdefault(place, len(nodes) + 1) for place in places]
            lines.append(", ".join(map(str, [next(numbers), *own])))
    return "\n".join(["*Node", *(f"{n}, {x}, {y}, {z}" for (x, y, z), n in nodes.items()), *lines, ""])


class Mixed(Runs):
    def stretch(self, quadratic, second, command="run"):
        (self.folder / "cubes.inp").write_text(three_cubes(quadratic))
        boundary = [dict(deformed_by([[1.01, 0, 0], [0, 1, 0], [0, 0, 1]])[0], nodes="all")]
        tetrahedra = {"material": "second", "elements": "tetrahedra", "orientation": {"bunge": [10, 20, 30]}}
        self.solve({"mesh": {"file": "cubes.inp"}, "materials": {"first": ELASTIC, "second": second},
                    "regions": [{"material": "first"}, tetrahedra],
                    "solver": {"constraints": "elimination"}, "output": {"slip_systems": True},
                    "steps": [{"duration": 1, "increments": 2, "boundary": boundary}]},
                   command=command)

    def test_cells_fill_the_body_and_nodes_get_their_stress(self):
        for quadratic, types in ((False, {10, 12, 73}), (True, {24, 25, 73})):
            self.stretch(quadratic, dict(ELASTIC, elasticity={"E": 2000, "nu": 0.25}))
            grid, sizes = self.last_frame(), vtkCellSizeFilter()
            self.assertEqual({grid.GetCellType(e) for e in range(9)}, types)
            self.assertEqual(tuples(grid.GetCellData(), "element"), [(e,) for e in range(10, 100, 10)])
            sizes.SetInputData(grid)
            sizes.Update()
            volumes = [volume for volume, in tuples(sizes.GetOutput().GetCellData(), "Volume")]
            self.assertLess(math.dist(volumes, [1, 0.5, 0.5] + [1 / 6] * 6), 1e-12)
            nodes = json.loads((self.out / "summary.json").read_text())["nodes"]
            for node, stress in enumerate(tuples(grid.GetPointData(), "cauchy_stress")[:nodes]):
                x, ratio = grid.GetPoint(node)[0], stress[0] / (1200 * math.log(1.01) / 1.01)
                self.assertTrue((2 if x > 2 else 1) - 1e-6 < ratio < (1 if x < 2 else 2) + 1e-6, (x, ratio))
            self.assertTrue((self.out / "plots/shape.svg").exists())

    def test_only_the_crystal_has_slip_and_a_texture(self):
        self.stretch(True, COPPER)
        elastic, crystal = rows(self.out / "grains.csv", 1)
        self.assertEqual([elastic[name] for name in ("material", "volume", "slip", "slip_1")], [1, 2, 0, 0])
        self.assertEqual([crystal[name] for name in ("material", "volume")], [2, 1])
        self.assertGreater(crystal["slip"], 0.01)
        self.assertEqual({path.name for path in self.out.glob("texture/*")}, {"mtex_2.txt", "vpsc_2.tex"})
        self.assertIn("\nB 24\n", (self.out / "texture/vpsc_2.tex").read_text())

    def test_two_models_are_compared(self):
        self.stretch(True, COPPER, command="compare")
        cells = read_grid(max(self.out.glob("comparison/*.vtu"))).GetCellData()
        differences = [value for value, in tuples(cells, "von_mises_difference")]
        self.assertEqual(differences[:3], [0, 0, 0])
        self.assertNotEqual(differences[3], 0)
        self.assertLess(math.dist(differences[3:], [differences[3]] * 6), 1e-4)
