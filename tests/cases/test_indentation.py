"""The pile-up of the indentation example, on a coarse mesh, has the symmetry of the indented plane."""
import cmath
import math

from tests.support.program import ROOT, ProgramTest, settings
from tests.support.tables import read_numbers

COARSE = ("mesh.block={radius: 4, height: 3, core_radius: 1.5, core_depth: 1, divisions: [1, 24, 2]}",
          "mesh.block.growth=4",
          "steps=[{duration: 10, increments: 8, tools: {tip: {uz: -0.2}}}]")


class IndentationTest(ProgramTest):
    def check_hills(self, orientation, count, azimuth):
        """The strongest harmonic of the height round the indent, and the direction of one of its crests."""
        self.slipfem("run", ROOT / "examples/indentation.yaml", "--output=out", "--threads=1",
                     *settings(*COARSE, f"regions.0.orientation={orientation}"))
        rows = read_numbers(self.folder / "out/surface.csv")
        hills = {(math.atan2(row["y"], row["x"]), row["z"]) for row in rows if row["z"] > 0}
        harmonics = {n: sum(z * cmath.exp(1j * n * (angle - math.radians(azimuth))) for angle, z in hills)
                     for n in range(1, 6)}
        self.assertEqual(max(harmonics, key=lambda n: abs(harmonics[n])), count, harmonics)
        self.assertAlmostEqual(cmath.phase(harmonics[count]), 0, delta=0.05)
        for n in (n for n in harmonics if n % count):
            self.assertLess(abs(harmonics[n]), 0.2 * abs(harmonics[count]), harmonics)

    def test_001_has_four_hills_along_110(self):
        self.check_hills("{z: [0, 0, 1], x: [1, -1, 0]}", 4, 0)

    def test_011_piles_up_on_the_two_sides_of_100(self):
        self.check_hills("{z: [0, 1, 1], x: [0, 1, -1]}", 2, 90)

    def test_111_has_three_pairs_of_hills_about_112(self):
        self.check_hills("{z: [1, 1, 1], x: [1, -1, 0]}", 3, 30)
