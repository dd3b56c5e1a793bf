"""A periodic cell gives the same results wherever its sides are drawn."""
import itertools

from tests.support.program import ProgramTest
from tests.support.tables import read_numbers

COUNTS, STEPS = (4, 3, 3), (0.5, 0.4, 0.3)
CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
CASE = """mesh: {file: cell.msh, periodic: true}
materials: {m: {preset: copper}, soft: {model: elastic, elasticity: {E: 1000, nu: 0.3}}}
regions:
  - {material: m, grains: {file: grains.csv}}
  - {material: soft, elements: {sphere: {centre: [0.25, 0.6, 0.15], radius: 0.35}}}
steps: [{duration: 1, increments: 2, average: {F: [[x, 0.001, 0], [0, x, 0], [0, 0, 1.002]],
                                               P: [[5, x, x], [x, 0, x], [x, x, x]]}}]
"""


def flat(i, j, k):
    return i, j, k


def jagged(i, j, k):
    """Takes some voxels to the opposite side."""
    return i + 4 * (i < (j + k) % 3), j + 3 * (j == 0 and i == 2), k - 3 * (k == 2 and i + j == 4)


def mesh(place, pore=None, dented=None, is_stated=False):
    number, elements = {}, []
    for voxel in itertools.product(*map(range, COUNTS)):
        if voxel == pore:
            continue
        nodes = [number.setdefault(tuple(a + b for a, b in zip(place(*voxel), corner)), len(number) + 1)
                 for corner in CORNERS]
        grain = 1 + (voxel[0] + voxel[1] * voxel[2]) % 3
        elements.append(" ".join(map(str, [len(elements) + 1, 5, 2, grain, grain, *nodes])))
    nodes = [f"{n} " + " ".join(str((a + 0.1 * (x == dented)) * step) for a, step in zip(x, STEPS))
             for x, n in number.items()]
    pairs = [f"{number[x]} {number[y]} " + " ".join(map(str, shift))
             for y in number for shift in ((1, 0, 0), (0, -1, 0), (0, 0, 1))
             if (x := tuple(a + s * count for a, s, count in zip(y, shift, COUNTS))) in number]
    stated = ["$Periodicity", str(len(pairs)), *pairs, "$EndPeriodicity"] if is_stated else []
    return "\n".join(["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(len(nodes)), *nodes,
                      "$EndNodes", "$Elements", str(len(elements)), *elements, "$EndElements", *stated, ""])


class Interlocking(ProgramTest):
    def solve(self, text, *options, status=0):
        (self.folder / "cell.msh").write_text(text)
        (self.folder / "grains.csv").write_text("grain,phi1,Phi,phi2\n1,0,0,0\n2,10,20,30\n3,70,50,15\n")
        (self.folder / "case.yaml").write_text(CASE)
        run = self.slipfem("run", "case.yaml", "--output", "out", "--threads", "1", *options, status=status)
        self.said = run.stdout + run.stderr
        return status or [read_numbers(self.folder / f"out/{name}.csv")[-1] for name in ("average", "grains")]

    def assert_same(self, found, expected):
        for row, other in zip(found, expected):
            for key, value in other.items():
                self.assertAlmostEqual(row[key], value, delta=1e-8 if key[0] == "F" else 1e-4, msg=key)

    def test_jagged_sides_change_nothing(self):
        expected = self.solve(mesh(flat))
        self.assert_same(self.solve(mesh(jagged)), expected)
        self.assert_same(self.solve(mesh(jagged, is_stated=True)), expected)

    def test_means_include_the_pores_of_a_file_that_says_it_is_periodic(self):
        expected = self.solve(mesh(flat, pore=(2, 1, 1)))
        self.assert_same(self.solve(mesh(jagged, pore=(2, 1, 1), is_stated=True)), expected)
        self.assertIn("fills 97.22 % of its cell of 2 by 1.2 by 0.9", self.said)
        self.solve(mesh(jagged, pore=(2, 1, 1)), status=2)

    def test_sides_that_do_not_meet_are_refused(self):
        for dented in ((0, 0, 0), (3, 0, 3), (4, 3, 0)):
            self.solve(mesh(jagged, dented=dented, is_stated=True), status=2)
            self.assertRegex(self.said, "do not match|node for node")

    def test_the_fourier_solver_does_not_take_the_box_for_the_cell(self):
        self.solve(mesh(jagged), "--set=solver.linear=fft", status=2)
        self.assertIn("no flat sides", self.said)
