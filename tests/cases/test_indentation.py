"""Indentations of copper on coarse meshes: the symmetry of the pile-up, and random orientations."""
import cmath
import json
import math
import os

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

    def test_random_orientations_finish_on_defaults(self):
        """`make sweep` runs 50. The tips, friction and the two models take turns."""
        tips = [{"sphere": {"centre": [0, 0, 2], "radius": 2}},
                {"berkovich": {"tip": [0, 0, 0], "tip_radius": 1}},
                {"cone": {"tip": [0, 0, 0], "half_angle": 70.3}}]
        for seed in range(50 if "SLIPFEM_FULL_SWEEP" in os.environ else 2):
            tool = {**tips[seed % 3], "touches": "top", "friction": 0.2 * (seed // 2 % 2)}
            changes = settings(
                "mesh.block={radius: 6, height: 6, core_radius: 1.3, divisions: [2, 12, 2], growth: 3}",
                f"materials.copper.model={('corrector', 'kba')[seed % 2]}", f"tools.tip={json.dumps(tool)}",
                f"regions.0={{material: copper, grains: {{count: 1, seed: {seed + 1}}}}}",
                "steps=[{duration: 10, tools: {tip: {uz: -0.2}}}, {duration: 1, tools: {tip: {fz: 0}}}]")
            with self.subTest(seed):
                self.slipfem("run", ROOT / "examples/indentation.yaml", "--output=out", *changes)
                rows = read_numbers(self.folder / "out/tools.csv")
                self.assertLess(abs(rows[-1]["tip_fz"]), -1e-5 * min(row["tip_fz"] for row in rows))
                self.assertTrue(-0.2 < rows[-1]["tip_uz"] < -0.19, "soft copper recovers little")
