"""A crystal on a file of voxels, and small EBSD maps."""
import math

from tests.support.frames import read_grid
from tests.support.program import ProgramTest
from tests.support.tables import read_numbers

CASE = """mesh: {file: %s}
materials:
  a: &crystal
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: none, initial: 16}
  b: {model: elastic, elasticity: {E: 1000, nu: 0.3}}
regions: [{material: a, grains: %s}%s]
steps:
  - {duration: 1, increments: 1, boundary: [{nodes: %s, ux: 0, uy: 0, uz: 0}]}
"""
EVERY_NODE = "{box: [[-99, -99, -99], [99, 99, 99]]}"


class Specimen(ProgramTest):
    grains = "mesh"

    def call(self, command, mesh, regions="", nodes=EVERY_NODE):
        (self.folder / "case.yaml").write_text(CASE % (mesh, self.grains, regions, nodes))
        options = ["--threads", "1"] if command == "run" else []
        return self.slipfem(command, "case.yaml", *options, status=None, errors="replace")

    def solve(self, mesh, **settings):
        """The first row of each element in orientations.csv."""
        run = self.call("run", mesh, **settings)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.printed = run.stdout + run.stderr
        rows = read_numbers(self.folder / "results/case/orientations.csv")
        return [row for row in rows if row["time"] == 0 and row["point"] == 1]

    def cell_bounds(self):
        grid = read_grid(min(self.folder.glob("results/case/fields/*")))
        return [grid.GetCell(i).GetBounds() for i in range(grid.GetNumberOfCells())]

    def assert_close(self, found, expected):
        self.assertEqual(len(found), len(expected))
        for a, b in zip(found, expected):
            self.assertAlmostEqual(a, b, delta=1e-5, msg=f"{found} is not {expected}")

    def assert_angles(self, row, expected):
        self.assert_close([row["phi1"], row["Phi"], row["phi2"]], expected)

    def assert_refused(self, name, content, message, mesh=None):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        run = self.call("check", mesh or name)
        self.assertEqual(run.returncode, 2, run.stdout + run.stderr)
        self.assertRegex(run.stderr, name + r":\d+: ")
        self.assertRegex(run.stderr, message)


def ang(points, header="# GRID: SqrGrid\r\n# NCOLS_ODD: 3\r\n# NROWS: 2\r\n"):
    """Three points to a row; each is (angles in degrees, confidence, phase)."""
    return header + "\r\n".join(
        " ".join(map(str, [*map(math.radians, angles), i % 3 * 0.5, i // 3 * 0.5, 99, confidence, phase, 1]))
        for i, (angles, confidence, phase) in enumerate(points))


def ctf(phases):
    return ("Channel Text File\nJobMode\tGrid\nXCells\t3\nYCells\t2\nXStep\t0,5\nYStep\t0,5\nPhases\t2\n"
            "3,6;3,6;3,6\t90;90;90\tIron fcc\t11\t225\n2,9;2,9;4,7\t90,0;90,0;120,0\tTi\t9\t194\n"
            "Phase\tX\tY\tBands\tError\tEuler1\tEuler2\tEuler3\tMAD\n" + "".join(
                f"{phase}\t{i % 3 * 0.5}\t{i // 3 * 0.5}\t8\t0\t10.5\t40\t50\t0.3\n".replace(".", ",")
                for i, phase in enumerate(phases)))
