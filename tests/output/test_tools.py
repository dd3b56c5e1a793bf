"""Contact in the frames, the tables and the report."""
import html
import itertools
import math
from xml.etree import ElementTree

from solving import ELASTIC, Runs, box
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter

from tests.support.cases import COPPER
from tests.support.charts import read_chart
from tests.support.frames import frames, read_grid, tuples
from tests.support.tables import read_numbers, read_rows

NAME = '<b> & "c", d'
BALL = {"sphere": {"centre": [0, 0, 5.01], "radius": 4}}
MIRRORS = [{"nodes": "xmin", "ux": 0}, {"nodes": "ymin", "uy": 0}]
BASE = [{"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0}]
# The nodes of a C3D20, by their coordinates from 0 to 2.
BRICK = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021".split()


def pressed(mesh, tools, boundary, *motions, material=ELASTIC, increments=1):
    return {"mesh": mesh, "materials": {"m": material}, "regions": [{"material": "m"}], "tools": tools,
            "boundary": boundary, "output": {"fields": {"every": 1}},
            "steps": [{"duration": 1, "increments": increments, "tools": {next(iter(tools)): motion}}
                      for motion in motions]}


def graded_quarter(across, down):
    """An Abaqus file of quadratic bricks below z = 0."""
    def halved(ends):
        return sorted([*ends, *((a + b) / 2 for a, b in zip(ends, ends[1:]))])

    x, z, nodes = halved(across), halved([-depth for depth in down]), {}
    corners = itertools.product(*(range(0, len(axis) - 1, 2) for axis in (x, x, z)))
    bricks = [[nodes.setdefault(tuple(a + int(b) for a, b in zip(corner, node)), len(nodes) + 1)
               for node in BRICK] for corner in corners]
    return "\n".join(["*Node", *(f"{n}, {x[i]}, {x[j]}, {z[k]}" for (i, j, k), n in nodes.items()),
                      "*Element, type=C3D20R",
                      *(", ".join(map(str, [e, *brick])) for e, brick in enumerate(bricks, 1)), ""])


def warped(grid):
    return [[x + u for x, u in zip(grid.GetPoint(n), moved)]
            for n, moved in enumerate(tuples(grid.GetPointData(), "displacement"))]


def integral_over_top(grid, name, component):
    """On the deformed faces that started at z = 1, as VTK cuts them into triangles and quadrilaterals."""
    skin = vtkDataSetSurfaceFilter()
    skin.SetInputData(grid)
    centres = vtkCellCenters()
    centres.SetInputConnection(skin.GetOutputPort())
    centres.Update()
    skin, total = skin.GetOutput(), 0
    x, values = warped(skin), tuples(skin.GetPointData(), name)
    for c in range(skin.GetNumberOfCells()):
        ids = [skin.GetCell(c).GetPointId(k) for k in range(skin.GetCell(c).GetNumberOfPoints())]
        area = abs(sum(x[a][0] * x[b][1] - x[a][1] * x[b][0] for a, b in zip(ids, ids[1:] + ids))) / 2
        if centres.GetOutput().GetPoint(c)[2] > 0.999:
            total += area * sum(values[n][component] for n in ids) / len(ids)
    return total


class Frames(Runs):
    def test_the_tractions_add_up_to_the_force(self):
        """The sides of the quarter may be touched too, and must not thin the pressure at the edges."""
        for element, count, tolerance in ("hex8r", 4, 0.01), ("hex20r", 3, 0.04):
            self.solve(pressed(box([count, count, 1], element), {NAME: {**BALL, "friction": 0.02}},
                               MIRRORS + BASE, {"uz": -0.05, "ux": 0.03}))
            last, grid = read_numbers(self.out / "tools.csv")[-1], read_grid(frames(self.out)[1])
            self.assertAlmostEqual(integral_over_top(grid, "contact_pressure", 0) / -last[f"{NAME}_fz"], 1,
                                   delta=tolerance)
            self.assertAlmostEqual(integral_over_top(grid, "contact_friction", 0) / -last[f"{NAME}_fz"], 0.02,
                                   delta=0.002)

    def test_the_tools_move_with_the_frames_and_go_with_their_run(self):
        tools = {NAME: BALL, "floor": {"plane": {"through": [900, 0, 0], "normal": [0, 0, 1]}},
                 "tip": {"vickers": {"tip": [0, 0, 3], "tip_radius": 1e-6}}}
        content = pressed(box([2, 2, 1]), tools, MIRRORS, {"uz": -0.02}, {"uz": -0.03})
        self.solve({**content, "steps": content["steps"][:1]})
        self.solve(content, "--resume")
        series = frames(self.out, "tools")
        self.assertEqual(list(series), list(frames(self.out)))
        grid = read_grid(series[2])
        x, points = warped(grid), {1: [], 2: [], 3: []}
        for c, (tool,) in enumerate(tuples(grid.GetCellData(), "tool")):
            points[tool] += [x[grid.GetCell(c).GetPointId(k)] for k in range(4)]
        self.assertLess(max(abs(math.dist(p, [0, 0, 4.98]) - 4) for p in points[1]), 1e-6)
        self.assertTrue(0.71 < max(math.dist(p, [0.5, 0.5, 0]) for p in points[2]) < 1.5)
        slope = math.tan(math.radians(68))
        self.assertLess(max(abs(max(abs(p[0]), abs(p[1])) - slope * (p[2] - 3)) for p in points[3]), 1e-5)
        self.solve({**content, "tools": {}, "boundary": BASE, "steps": [{"duration": 1, "increments": 1}]})
        self.assertEqual([*self.out.glob("tools*"), *self.out.glob("indent*"), *self.out.glob("pile*")], [])


class Indentation(Runs):
    def test_a_quarter_of_an_elastic_block_gives_its_modulus(self):
        mesh = graded_quarter([0, 0.45, 0.9, 1.5, 4, 14, 60], [0, 0.6, 2.6, 12, 60])
        (self.folder / "a.inp").write_text(mesh)
        held = [{"nodes": {"x": 0}, "ux": 0}, {"nodes": {"y": 0}, "uy": 0}, {"nodes": {"z": -60}, "uz": 0}]
        content = pressed({"file": "a.inp"}, {NAME: {"sphere": {"centre": [0, 0, 101], "radius": 100}}}, held,
                          {"uz": -1.011}, {"fz": -0.1})
        content["steps"][1]["increments"] = 5
        self.solve({**content, "analysis": "small-strain", "output": {}})
        row, = read_rows(self.out / "indentation.csv")
        hertz = 4 / 3 * 1000 / (1 - 0.25 ** 2) * 10 * 0.011 ** 1.5
        self.assertEqual((row["tool"], row["copies"]), (NAME, "4"))
        self.assertAlmostEqual(float(row["depth"]), 0.011)
        self.assertAlmostEqual(float(row["load"]) / hertz, 1, delta=0.03)
        self.assertAlmostEqual(float(row["youngs_modulus"]), 1000, delta=30)
        self.assertAlmostEqual(float(row["material_modulus"]), 1000)
        self.assertAlmostEqual(float(row["poisson"]), 0.25)
        chart, = self.out.glob("plots/load-depth-*")
        self.assertAlmostEqual(max(read_chart(chart)[0])[1] / float(row["load"]), 1, delta=0.01)
        self.assertIn(NAME, "".join(ElementTree.parse(chart).getroot().itertext()))
        page = (self.out / "report.html").read_text()
        self.assertNotIn("<b>", page)
        self.assertIn(f"{NAME}: The model is taken as 1/4", html.unescape(page))
        self.assertEqual([*self.out.glob("plots/stress-*")], [])

    def test_what_is_not_known_is_said(self):
        self.solve(pressed(box([2, 2, 1]), {"tip": BALL}, BASE, {"uz": -0.02}, {"uz": 0}, {"uz": -0.03}))
        lifted, loaded = read_rows(self.out / "indentation.csv")
        self.assertEqual([(row["unloading"], row["hardness"], row["copies"]) for row in (lifted, loaded)],
                         [("1", "", "1"), ("0", "", "1")])
        self.assertRegex(lifted["remarks"], "too few increments.*free edge")
        self.assertIn("not unloaded", loaded["remarks"])

    def test_a_comparison_has_the_tools_and_the_mirrored_surface(self):
        content = pressed(box([2, 2, 1]), {NAME: BALL}, MIRRORS + BASE, {"uz": -0.012}, material=COPPER)
        content["regions"][0]["orientation"] = {"bunge": [0, 0, 0]}
        self.solve(content, command="compare")
        row, = (row for row in read_rows(self.out / "comparison.csv") if row["quantity"] == f"{NAME}_fz")
        self.assertEqual(float(row["kba"]), read_numbers(self.out / "kba/tools.csv")[-1][f"{NAME}_fz"])
        self.assertEqual(len(read_chart(next(self.out.glob("plots/load-depth-*")))), 2)
        self.assertEqual(len([*self.out.glob("plots/pile-up-*")]), 2)
        nodes = read_numbers(self.out / "kba/pile_up.csv")
        places = {(round(node["x"], 6), round(node["y"], 6), node["height"]) for node in nodes}
        self.assertEqual((len(places), {(-x, y, height) for x, y, height in places}), (25, places))
        self.assertAlmostEqual(min(node["height"] for node in nodes), -0.002, delta=1e-4)

    def test_a_punch_that_covers_the_body_has_a_force_and_no_hardness(self):
        punch = {"punch": {"punch": {"tip": [0.5, 0.5, 1], "radius": 0.9, "edge_radius": 0.05}}}
        self.solve(pressed(box([1, 1, 1]), punch, [*MIRRORS, {"nodes": "zmin", "uz": 0}], {"uz": -1e-4}))
        self.assertFalse((self.out / "indentation.csv").exists())
        self.assertAlmostEqual(read_chart(self.out / "plots/tool-travel-punch-z.svg")[0][-1][1], 0.1, 3)


class Cup(Runs):
    def test_the_rim_has_its_height_above_the_bottom(self):
        """A disc is tilted about y, so its rim follows a cosine, and its centre is pulled down."""
        disc = {"disc": {"radius": 10, "thickness": 1, "divisions": [1, 8, 1]}}
        held = [{"nodes": "outer", "deformation_gradient": [[1, 0, 0], [0, 1, 0], [0.05, 0, 1]]},
                {"nodes": "centre", "uz": -2}]
        content = pressed(disc, {"lid": {"plane": {"through": [0, 0, 9], "normal": [0, 0, -1]}}}, held, {})
        self.solve({**content, "analysis": "small-strain"})
        rim = read_numbers(self.out / "cup.csv")
        self.assertEqual([row["angle"] for row in rim], list(range(0, 360, 45)))
        for row in rim:
            self.assertAlmostEqual(row["height"], 3 + 0.5 * math.cos(math.radians(row["angle"])), 5)
        self.assertAlmostEqual(read_chart(self.out / "plots/cup-height.svg")[0][-1][1], 3.5, 2)
