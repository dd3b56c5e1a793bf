"""A plug-in's state in the results, under its own names or under the default ones."""
import json
import math

from plugging import COPIES, DENSITY, EXAMPLE, PluginTest, build, law, material
from tests.support.frames import read_grid, tuples
from tests.support.tables import read_numbers

# It holds plugin.h as the first release installed it, and must never change.
FIRST_RELEASE = COPIES.parent / "first_release"
NAMES = """#include "%s"
static const slipfem_plugin_variable variables[] = {%s};
const slipfem_plugin_variable_table slipfem_plugin_variables = {SLIPFEM_LIST(variables)};
"""
MALFORMED = {
    '{"my-cubic", "a b", "", 1}': "variable 1 has no valid name",
    '{"my-cubic", "slip_1", "", 1}': "no ending like _1",
    '{0, "a", "", 1}': "needs one 'owner'",
    '{"my-saturation", "a", "", 1}': "needs one 'owner'",
    '{"my-cubic", "Volume", "", 1}': "'Volume' is taken",
    '{"my-density", "back_stress", "", 1}': "'back_stress' is taken",
    '{"my-cubic", "a", 0, 1}': "no 'help'",
    '{"my-cubic", "a", ""}': "'count' of 0",
    '{"my-maxwell", "a", "", 9}, {"my-maxwell", "A", "", 1}': "'A' twice",
    '{"my-maxwell", "a", "", 9}': "9 components in all; they must have the 10",
    '{"my-density", "a", "", 12}': "they must have the 1 ",
}
STRENGTH = 3.456e-6
HARDENING = law("hardening", "my-density", f"{DENSITY}, strength: {STRENGTH}")


class Variables(PluginTest):
    def last_grain(self, plugin, *settings, case=None):
        sets = (f"--set={setting}" for setting in settings)
        self.program("run", case or COPIES.parents[2] / "cli" / "crystal.yaml", "--plugin", plugin, *sets,
                     "--output", "out", "--overwrite")
        return read_numbers(self.folder / "out" / "grains.csv")[-1]

    def named(self, variables):
        (self.folder / "named.c").write_text(NAMES % (COPIES, variables))
        return build(self.folder / "named.c", self.folder / "named.so").name

    def assert_densities(self, plugin, name):
        grain = self.last_grain(plugin, HARDENING, "mesh.box.divisions=[1, 1, 1]",
                                "regions.0.orientation.z=[0, 0, 1]", f"output.variables=[{name}, resistance]")
        forest = sum(grain[f"{name}_{g + 1}"] for g in range(12))
        self.assertGreater(forest, 12.1e12)
        self.assertAlmostEqual(grain["resistance"] / (STRENGTH * math.sqrt(forest)), 1, places=6)

    def test_the_examples_plastic_strain_lies_on_its_hardening_line(self):
        build(EXAMPLE / "laws.c", self.folder / "laws.so")
        grain = self.last_grain("laws.so", "regions.0={material: steel}",
                                "output.variables=[plastic_strain, equivalent_strain, elastic_strain]",
                                case=EXAMPLE / "case.yaml")
        # In tension, Green's strain is S/E + p, with S = yield + modulus p.
        expected = ((1.05**2 - 1) / 2 - 250 / 200000) / (1 + 2000 / 200000)
        self.assertAlmostEqual(grain["equivalent_strain"], expected, places=7)
        self.assertAlmostEqual(grain["plastic_strain_9"], expected, places=7)
        kirchhoff = grain["s33"] * grain["current_volume"] / grain["volume"]
        self.assertAlmostEqual(grain["elastic_strain_33"], kirchhoff / 200000, places=7)
        cells = read_grid(max(self.folder.glob("out/fields/*.vtu"))).GetCellData()
        self.assertAlmostEqual(tuples(cells, "plastic_strain")[0][0], -expected / 2, places=7)
        self.assertRegex(self.program("list", "--plugin", "laws.so").stdout, "plastic_strain .*9 components")
        schema = json.loads(self.program("schema", "--plugin", "laws.so").stdout)
        self.assertIn("equivalent_strain",
                      [name["const"] for name in schema["definitions"]["variable"]["anyOf"]])

    def test_a_law_names_its_variable(self):
        self.assert_densities(self.named('{"my-density", "rho", "", 1}'), "rho")

    def test_a_plugin_for_the_first_release_has_default_names(self):
        (self.folder / "old.c").write_text(
            f'#include "{FIRST_RELEASE}/slipfem/plugin.h"\n#include "{COPIES}"\n')
        old = build(self.folder / "old.c", self.folder / "old.so").name
        self.assert_densities(old, "hardening_state")
        grain = self.last_grain(old, material("model: my-maxwell, E: 1000, time: 2"), "analysis=small-strain",
                                "regions.0.orientation={bunge: [0, 0, 0]}", "output.variables=[state]")
        self.assertGreater(grain["s33"], 1)
        self.assertAlmostEqual(grain["state_9"], grain["s33"], places=9)
        self.assertAlmostEqual(grain["state_10"], 1000, places=8)

    def test_malformed_names(self):
        for variables, message in MALFORMED.items():
            with self.subTest(variables):
                complaint = self.program("list", "--plugin", self.named(variables), status=2).stderr
                self.assertTrue(complaint.startswith("named.so: "), complaint)
                self.assertIn(message, complaint)

    def test_no_standard_array_or_column_can_be_named(self):
        columns = self.last_grain("mine.so")
        grid = read_grid(max(self.folder.glob("out/fields/*.vtu")))
        arrays = [data.GetArrayName(k) for data in (grid.GetCellData(), grid.GetPointData())
                  for k in range(data.GetNumberOfArrays())]
        (self.folder / "any.c").write_text(
            "#include <stdlib.h>\n"
            + (NAMES % (COPIES, '{"my-cubic", 0, "", 1}')).replace("static const", "static")
            + '__attribute__((constructor)) static void name(void) { variables[0].name = getenv("NAME"); }\n')
        build(self.folder / "any.c", self.folder / "any.so")
        for name in {*columns, *arrays}:
            self.assertIn("is taken", self.program("list", "--plugin", "any.so", status=2, NAME=name).stderr)
