"""Plug-ins in a case that has a temperature."""
import math
import unittest

from plugging import COPIES, PluginTest
from tests.support.tables import read_numbers

CASE = """mesh: point
materials: {m: {preset: copper}}
regions: [{material: m, orientation: {bunge: [90, 0, 0]}}]
steps: [{duration: 10, increments: 1, average: {F: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}}]
output: {grains: {every: 1}}
"""
HEAT = ("temperature=300", "steps.0.temperature=500")


def table(cold, hot):
    return f"{{temperature: [300, 700], values: [{cold}, {hot}]}}"


class Heated(PluginTest):
    source = COPIES.with_name("heated.c")

    def setUp(self):
        (self.folder / "case.yaml").write_text(CASE)

    def grain(self, *settings):
        self.solve(*settings, case="case.yaml")
        return read_numbers(self.folder / "out/grains.csv")[-1]

    def test_a_material_has_tables_expansion_and_the_temperature(self):
        material = f"materials.m={{model: solid, E: {table(3000, 1000)}, expansion: [1e-5, 0, 0]}}"
        for analysis, stretch in (("finite-strain", math.exp(-0.002)), ("small-strain", 0.998)):
            grain = self.grain(*HEAT, material, f"analysis={analysis}", "steps.0.increments=4",
                               "output.variables=[warming, elastic_strain, plastic_strain]")
            self.assertAlmostEqual(grain["s22"], 1000 * (stretch**2 - 1), delta=1e-7)
            self.assertAlmostEqual(grain["s11"], 0, delta=1e-7)
            self.assertEqual((grain["warming"], grain["temperature"]), (200, 500))
            self.assertAlmostEqual(grain["elastic_strain_22"], -0.002, delta=2e-5)
            self.assertAlmostEqual(grain["plastic_strain_22"], 0, delta=2e-5)
        self.plugged("check", *HEAT, material, case="case.yaml", options=["--tangent"])

    def test_a_flow_law_reads_it(self):
        grain = self.grain("temperature=400", "materials.m.flow={law: warm}", "steps.0.increments=20",
                           "materials.m.hardening={law: none, initial: 16}", "steps.0.average.F.0.2=0.004",
                           "regions.0.orientation={z: [1, 1, 1], x: [1, -1, 0]}")
        self.assertAlmostEqual(grain["s13"], 16, delta=0.01)

    def test_a_hardening_law_reads_it_and_the_time_and_a_tabled_interaction(self):
        law = f"materials.m.hardening={{law: ageing, initial: 16, latent: {table(1, 3)}}}"
        grain = self.grain(*HEAT, law, "output.variables=[system_resistance]")
        self.assertAlmostEqual(grain["system_resistance_1"], 16 + 1e-3 * 2 * 500 * 10, delta=1e-6)

    def test_its_own_names_stand_until_they_would_be_confused(self):
        material = "materials.m={model: namesake, E: 1000, expansion: 5}"
        self.assertEqual(self.grain(material, "output.variables=[temperature]")["temperature"], 0)
        self.assertIn("'namesake' has a variable 'temperature'",
                      self.plugged("check", *HEAT, material, case="case.yaml", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
