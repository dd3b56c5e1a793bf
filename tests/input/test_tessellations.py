"""Neper's .tess and .ori files, from the file to the grain of each element."""
import itertools
import math
import random

from tests.support.frames import frames, read_grid, tuples
from tests.support.program import ProgramTest
from tests.support.tables import degrees_between, read_numbers, rotation

CASE = """mesh: %s
materials:
  a: &cubic {model: elastic, elasticity: {C11: 170000, C12: 124000, C44: 75000}}
  b: *cubic
regions: [%s]
steps: [{duration: 1, increments: 1, boundary: [{nodes: all, deformation_gradient:
  [[1.001, 0.002, 0], [0, 1, 0.0005], [0, 0, 0.999]]}]}]
"""
BOX = "{box: {size: [1, 1, 1], divisions: [7, 6, 5]}, element: hex8r}"
ON_CELLS = "{material: a, grains: {file: cells.tess}}"
ANGLES = {"phi1": 20, "Phi": 50, "phi2": 110}


def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def cross(a, b):
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def words(*numbers):
    return " ".join(map(str, numbers))


def tess(cells, dimension=3, fields="", periods=None, version="3.5", ori=None,
         apex=lambda face: "0 -1 0 0 0"):
    """Each cell is a list of faces, and each face one of points. The seeds mislead on purpose."""
    faces = [face for cell in cells for face in cell]
    number = {x: k + 1 for k, x in enumerate(dict.fromkeys(x for face in faces for x in face))}
    lines = ["***tess", " **format", version, " **general", f"{dimension} standard", " **cell", len(cells),
             fields, " *seed", *(f"{c + 1} 0 0 0 0" for c in range(len(cells))), " *ori",
             ori or "rodrigues:passive" + "\n0.1 0.2 0.3" * len(cells), " **vertex", len(number),
             *(words(k, *x, 0) for x, k in number.items()), " **edge", 1, "1 1 2 0", " **face", len(faces)]
    for k, face in enumerate(faces):
        lines += [words(k + 1, len(face), *map(number.get, face)), words(len(face), *[-1] * len(face)),
                  "0 0 0 1", apex(face)]
    if dimension == 3:
        count = itertools.count(1)
        lines += [" **polyhedron", len(cells)]
        lines += [words(c + 1, len(cell), *(-next(count) for _ in cell)) for c, cell in enumerate(cells)]
    lines += [" **domain", " *general", "cube"]
    if periods:
        lines += [" **periodicity", " *general", words(*(int(p > 0) for p in periods)), words(*periods)]
    return "\n".join(map(str, lines)) + "\n***end\n"


def clip(polygon, normal, level):
    kept = []
    for a, b in zip(polygon, polygon[1:] + polygon[:1]):
        p, q = dot(a, normal) - level, dot(b, normal) - level
        if p <= 0:
            kept.append(a)
        if p * q < 0:
            kept.append(tuple(x + (y - x) * p / (p - q) for x, y in zip(a, b)))
    return kept


def section(plane, planes):
    """The part of a plane that lies behind all the others."""
    normal, level = plane
    u = cross(normal, (0.3, 0.5, 0.7))
    u, v = ([9 * x / math.hypot(*w) for x in w] for w in (u, cross(normal, u)))
    polygon = [tuple(level * n / dot(normal, normal) + s * a + t * b for n, a, b in zip(normal, u, v))
               for s, t in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
    for other in planes:
        if polygon and other is not plane:
            polygon = clip(polygon, *other)
    return polygon


def laguerre(dimension, is_periodic):
    """Six weighted cells, and the number of the seed with the least power at a point."""
    draw = random.Random(dimension)
    seeds = [([draw.random() * (i < dimension) for i in range(3)], 0.06 * draw.random()) for _ in range(6)]
    shifts = itertools.product(*[(-1, 0, 1) if is_periodic and i < dimension else (0,) for i in range(3)])
    copies = [([a + b for a, b in zip(x, shift)], w, k + 1)
              for shift in shifts for k, (x, w) in enumerate(seeds)]
    walls = [([s * (i == k) for i in range(3)], max(s, 0))
             for k in range(0 if is_periodic else dimension) for s in (-1, 1)]
    cells = []
    for x, w in seeds:
        near = sorted((math.dist(x, y), y, v) for y, v, _ in copies if y != x)
        planes = walls + [([2 * (b - a) for a, b in zip(x, y)], dot(y, y) - v - dot(x, x) + w)
                          for _, y, v in near]
        faces = [section(plane, planes) for plane in (planes if dimension == 3 else [((0, 0, 1), 0)])]
        cells.append([face for face in faces if face])
    return cells, lambda x: min((math.dist(x[:dimension], y[:dimension])**2 - w, k) for y, w, k in copies)[1]


def prism(outline, low=0, high=1):
    sides = [[(*a, low), (*b, low), (*b, high), (*a, high)]
             for a, b in zip(outline, outline[1:] + outline[:1])]
    return sides + [[(*a, z) for a in outline] for z in (low, high)]


SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
HALVES = [prism(SQUARE, 0, 0.5), prism(SQUARE, 0.5, 1)]


class NeperTest(ProgramTest):
    def solve(self, regions, mesh=BOX, command="run", status=0):
        (self.folder / "case.yaml").write_text(CASE % (mesh, regions))
        options = ["--output", "out", "--threads", "1"] if command == "run" else []
        run = self.slipfem(command, "case.yaml", *options, status=status)
        return run.stdout + run.stderr

    def initial_grains(self):
        return [row for row in read_numbers(self.folder / "out/grains.csv") if row["time"] == 0]


class Tessellations(NeperTest):
    def lay(self, text, regions=ON_CELLS, **options):
        (self.folder / "cells.tess").write_text(text)
        return self.solve(regions, **options)

    def assert_grains(self, expected):
        grid = read_grid(frames(self.folder / "out")[0])
        for cell, (grain,) in enumerate(tuples(grid.GetCellData(), "grain")):
            ends = grid.GetCell(cell).GetBounds()
            centre = [(ends[2 * i] + ends[2 * i + 1]) / 2 for i in range(3)]
            self.assertEqual(grain, expected(centre), centre)

    def test_weighted_cells_hold_the_points_of_least_power(self):
        for dimension, is_periodic in itertools.product((2, 3), (False, True)):
            with self.subTest(dimension=dimension, is_periodic=is_periodic):
                cells, least_power = laguerre(dimension, is_periodic)
                said = self.lay(tess(cells, dimension, periods=is_periodic and (1, 1, dimension - 2)))
                self.assertNotIn("outside", said)
                self.assert_grains(least_power)

    def test_a_cell_need_not_be_convex(self):
        corner = [(0.4, 0.4), (1, 0.4), (1, 1), (0.4, 1)]
        rest = [(1, 0), (1, 0.4), (0.4, 0.4), (0.4, 1), (0, 1), (0, 0)]
        self.lay(tess([prism(rest), prism(corner)], fields="*id\n70 30"))
        self.assert_grains(lambda x: 30 if min(x[:2]) > 0.4 else 70)

    def test_a_regularised_face_is_spanned_from_its_point(self):
        self.lay(tess(HALVES, apex=lambda face: "1 0 0.5 0.5 0.97" if {x[2] for x in face} == {0.5}
                      else "0 -1 0 0 0"))
        self.assert_grains(lambda x: 1 + (x[2] > 0.97 - 0.94 * max(abs(x[0] - 0.5), abs(x[1] - 0.5))))

    def test_centroids_on_a_face_all_go_to_one_side(self):
        self.assertNotIn("outside", self.lay(tess(HALVES)))
        self.assert_grains(lambda x: 1 + (x[2] > 0.49))

    def test_groups_are_element_sets(self):
        text = tess(HALVES, fields="*group\n2 1")
        self.assertIn("2 groups all get this material", self.lay(text, command="check"))
        said = self.lay(text, ON_CELLS + ", {material: b, elements: group2, grains: {file: cells.tess}}")
        self.assertNotIn("no element", said)
        self.assertEqual({(row["grain"], row["material"], round(row["volume"], 9))
                          for row in self.initial_grains()}, {(1, 2, 0.4), (2, 1, 0.6)})

    def test_the_conventions_changed_names_after_format_3_4(self):
        for version, ori in (("2.0", "e\n20 50 110"), ("3.4", "euler-bunge:active\n20 50 110"),
                             ("3.4", "euler-bunge:passive\n70 50 160"),
                             ("3.5", "euler-bunge:passive\n20 50 110"),
                             ("3.6", "euler-bunge:active\n70 50 160")):
            self.lay(tess([prism(SQUARE)], version=version, ori=ori))
            self.assertLess(degrees_between(self.initial_grains()[0], ANGLES), 1e-6, (version, ori))

    def test_a_mesh_beyond_the_cells_is_noticed_or_refused(self):
        said = self.lay(tess(HALVES), mesh=BOX.replace("[1, 1, 1]", "[1.2, 1, 1]"))
        self.assertIn("30 of the 210 elements lie outside", said)
        self.assert_grains(lambda x: 1 + (x[2] > 0.49))
        said = self.lay(tess(HALVES), mesh=BOX.replace("[1, 1, 1]", "[9, 9, 9]"), status=2)
        self.assertIn("case.yaml:5: most elements lie outside", said)

    def test_what_is_not_used_is_noticed(self):
        said = self.lay(tess(HALVES, fields="*crysym\nhexagonal\n*orispread\nnormal(5) none"))
        self.assertIn("*orispread is not used", said)
        self.assertIn("is hexagonal, but the material 'a' is cubic", said)

    def test_damage_is_placed(self):
        text = tess(HALVES, fields="*id\n1 2")
        for old, new, message in (("***end\n", "", "cut short"), ("*id\n1 2", "*id\n1 1", ":9: two cells"),
                                  ("**cell\n2", "**cell\n99999", ":7: the number of cells is 99999"),
                                  ("0.1 0.2 0.3", "0.1 0.2", ":15: this orientation has too few"),
                                  ("\n1 4 1 2", "\n1 4 1 77", "expected a vertex, from 1 to 12"),
                                  ("-1 -2 -3", "-1 -1 -1", "face 1 bounds a third cell"),
                                  (" *ori", " *other", ":6: the cells have no *ori")):
            self.assertIn(old, text)
            self.assertIn(message, self.lay(text.replace(old, new, 1), command="check", status=2))


class OrientationLists(NeperTest):
    def test_every_descriptor_gives_the_same_grain(self):
        R = rotation(ANGLES)
        scalar = math.sqrt(1 + R[0] + R[4] + R[8]) / 2
        vector = [(R[i] - R[j]) / (4 * scalar) for i, j in ((7, 5), (2, 6), (3, 1))]
        axis = [x / math.hypot(*vector) for x in vector]
        (self.folder / "one.inp").write_text(
            "*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n*Element, type=C3D4, elset=poly1\n1,1,2,3,4\n")
        for text, assumed in (
                (words(*(x / scalar for x in vector)), "'rodrigues'"), ("20 50 110", "'euler-bunge'"),
                (words(scalar, *vector), "'quaternion'"), (words(*R[0::3], *R[1::3], *R[2::3]), "'rotmat'"),
                (words(*axis, 2 * math.degrees(math.acos(scalar))), "'axis-angle'"),
                ("# a remark\neuler-bunge:active\n70 50 160\n1 2 3", "from 4.10 on"),
                ("$ElsetOrientations\n2 euler-roe\n5 0 0 0\n1 -70 50 200\n$EndElsetOrientations", "")):
            (self.folder / "list.ori").write_text(text)
            self.assertIn(assumed, self.solve("{material: a, grains: {file: list.ori}}", "{file: one.inp}"))
            self.assertLess(degrees_between(self.initial_grains()[0], ANGLES), 1e-6, text)

    def test_a_texture_is_that_of_the_same_table(self):
        stresses = []
        for name, header in (("list.ori", "euler-bunge"), ("table.ori", "phi1 Phi phi2")):
            (self.folder / name).write_text(header + "\n20 50 110\n200 80 10\n")
            self.solve("{material: a, texture: {file: %s}}" % name)
            stresses.append(read_numbers(self.folder / "out/average.csv")[-1])
        self.assertEqual(*stresses)

    def test_damage_is_placed(self):
        for text, message in (("", ":1: the file has no"),
                              ("1 2 3\n1 2\n", ":2: this orientation has too few"),
                              ("1 2 3 4 5\n", ":1: this line is no orientation"),
                              ("1 2 3\n1 2 x\n", ":2: the file has 'x'"),
                              ("miller\n1 2 3", "expected rodrigues"),
                              ("quaternion\n1 1 1 1\n", ":2: this orientation is no rotation")):
            (self.folder / "list.ori").write_text(text)
            self.assertIn(message, self.solve("{material: a, texture: {file: list.ori}}", status=2))
