"""What is loaded, what is refused, and that a case loads nothing."""
import shutil

from plugging import (BAD_AT_REST, CUBIC, DENSITY, EXAMPLE, HALF_FILLED, POWER, SATURATION, PluginTest, build,
                      law, material)
from tests.support.cases import CRYSTAL

SKELETON = """
#include <slipfem/plugin.h>
static double rate(const double p[], double x) { return x; }
static void harden(const slipfem_plugin_crystal *c, const slipfem_plugin_step *s, double r[]) {}
static slipfem_plugin_outcome update(const slipfem_plugin_point *p, slipfem_plugin_response *r) { return 0; }
#define KEYS(...) (const slipfem_plugin_parameter[]){__VA_ARGS__}, \\
  sizeof((slipfem_plugin_parameter[]){__VA_ARGS__}) / sizeof(slipfem_plugin_parameter)
#define FLOW(...) 1, .flow_laws = (const slipfem_plugin_flow_law[]){__VA_ARGS__}, 1
#define FLOW_WITH(...) FLOW({{"a", "", KEYS(__VA_ARGS__)}, rate})
#define HARDENING(...) 1, .hardening_laws = (const slipfem_plugin_hardening_law[]){__VA_ARGS__}, 1
#define MATERIAL(...) 1, .materials = (const slipfem_plugin_material[]){__VA_ARGS__}, 1
const slipfem_plugin_table slipfem_plugin = {%s};
"""

MALFORMED = {
    "2, (void *)8, 5": "interface version 2, and this slipfem has 1",
    "1": "is empty",
    "1, .flow_law_count = 1": "list of flow laws does not match its count of 1",
    "FLOW({{0}})": "flow law 1 has no valid name",
    'FLOW({{"a: b", ""}, rate})': "flow law 1 has no valid name",
    'FLOW({{"a"}, rate})': "no 'help'",
    'FLOW({{"a", ""}})': "no function 'rate'",
    'FLOW({{"Power", ""}, rate})': "'Power' is taken by one that is built in",
    'FLOW({{"my-power", ""}, rate})': "'my-power' is taken by one in mine.so",
    'FLOW({{"a", "", 0, 1}, rate})': "does not match its count of 1",
    'FLOW({{"a", "", 0, 13}, rate})': "13 parameters",
    'FLOW_WITH({"a.b", ""})': "no valid key for parameter 1",
    'FLOW_WITH({"law", ""})': "which a case uses itself",
    'FLOW_WITH({"g", ""}, {"G", ""})': "'G' twice",
    'FLOW_WITH({"n"})': "no help for 'n'",
    'FLOW_WITH({"n", "", .low = 1})': "range from 1 to 0",
    'FLOW_WITH({"n", "", SLIPFEM_POSITIVE, .optional = true})': "the default 0",
    'FLOW_WITH({"n", "", .fallback = 2})': "mark it 'optional'",
    'HARDENING({{"a", ""}})': "no function 'harden'",
    'HARDENING({{"a", "", KEYS({"n", ""})}, harden})': "must be the initial resistance",
    'HARDENING({{"a", ""}, harden, .advance = harden})': "no function 'start'",
    'HARDENING({{"a", "", KEYS({"n", "", SLIPFEM_POSITIVE}, SLIPFEM_COPLANAR)}, harden})':
        "list both or neither",
    'MATERIAL({{"a", ""}})': "no function 'update'",
    'MATERIAL({{"a", ""}, 1001, .update = update})': "'state_size' of 1001",
    'MATERIAL({{"a", ""}, .update = update, .kinematics = 3})': "'kinematics' 3",
}


class Loading(PluginTest):
    def compiled(self, text):
        (self.folder / "other.c").write_text(text)
        return build(self.folder / "other.c", self.folder / "other.so", "-w").name

    def assert_refused(self, path, message, **environment):
        result = self.program("list", "--plugin", "mine.so", "--plugin", path, status=2, **environment)
        self.assertEqual(result.stdout, "")
        self.assertTrue(result.stderr.startswith(f"{path}: "), result.stderr)
        self.assertIn(message, result.stderr)

    def test_list_shows_every_plugin_once(self):
        build(EXAMPLE / "laws.c", self.folder / "laws.so")
        text = self.program("list", "--plugin=mine.so", "--plugin=laws.so", "--plugin",
                            self.folder / "mine.so").stdout
        self.assertEqual(text.count("my-thermal"), 1)
        flow_laws = text[text.index("(flow.law)"):text.index("(hardening.law)")]
        self.assertRegex(flow_laws, "(?s)my-power .*sinh .*alpha .*> 0; default 1; may differ")
        self.assertNotIn("my-power", self.program("list").stdout)

    def test_files_that_are_no_plugins(self):
        self.assert_refused("absent.so", "No such file")
        self.assert_refused(str(EXAMPLE / "laws.c"), "give a shared object")
        (self.folder / "cut.so").write_bytes((self.folder / "mine.so").read_bytes()[:3000])
        self.assert_refused("cut.so", "cut short")
        self.assert_refused(str(EXAMPLE), "give a shared object")
        self.assert_refused(self.compiled("int answer = 42;"), "must define the table 'slipfem_plugin'")
        self.assert_refused(self.compiled("void lost(void); void f(void) { lost(); }"),
                            "undefined symbol: lost")

    def test_a_bare_name_is_not_searched_for(self):
        elsewhere = self.folder / "elsewhere"
        elsewhere.mkdir()
        shutil.copy(self.folder / "mine.so", elsewhere / "far.so")
        self.assert_refused("far.so", "No such file", LD_LIBRARY_PATH=str(elsewhere))
        (elsewhere / "mine.so").write_text("not this one")
        self.assertIn("my-power",
                      self.program("list", "--plugin", "mine.so", LD_LIBRARY_PATH=str(elsewhere)).stdout)

    def test_malformed_tables(self):
        for table, message in MALFORMED.items():
            with self.subTest(table):
                self.assert_refused(self.compiled(SKELETON % table), message)

    def test_a_case_loads_no_code(self):
        self.compiled('#include <stdio.h>\n'
                      '__attribute__((constructor)) void f(void) { fclose(fopen("ran", "w")); }')
        for key in ("plugin", "Plugins", "materials.copper.plugin", "materials.copper.flow.plugin"):
            with self.subTest(key):
                result = self.program("check", CRYSTAL, f"--set={key}=other.so", status=2)
                self.assertRegex(result.stderr, "must never run their code.*--plugin FILE")
        self.assertFalse((self.folder / "ran").exists())
        self.program("list", "--plugin", "other.so", status=2)
        self.assertTrue((self.folder / "ran").exists())

    def test_an_unknown_name_hints_at_the_option(self):
        self.assertRegex(self.program("check", EXAMPLE / "case.yaml", status=2).stderr,
                         r"case.yaml:\d+: unknown law 'swift'.*--plugin FILE")
        for setting in (material(f"model: my-cubic, {CUBIC}"), law("hardening", "my-density", "strength: 1")):
            result = self.program("check", CRYSTAL, "--set", setting, status=2)
            self.assertRegex(result.stderr, "unknown .* 'my-.*--plugin")

    def test_keys_are_validated_like_any_others(self):
        loose = CRYSTAL.read_text().replace("law: power, reference_rate",
                                            "Law: MY-POWER, Fault: 0, Reference_Rate")
        (self.folder / "loose.yaml").write_text(loose)
        self.plugged("check", case="loose.yaml")
        self.plugged("check", material("model: my-cubic, C11: 170000, C12: -1, C44: 75000"))
        self.plugged("check", material(f"preset: copper, flow: {{law: my-power, {POWER}}}"))
        for setting, message in (
                (law("flow", "my-powr", POWER), "did you mean 'my-power'"),
                (law("flow", "my-power", "reference_rate: 1"), "'rate_sensitivity' (m) is missing"),
                (law("flow", "my-power", "reference_rate: 1, rate_sensitivity: 2"), "up to 1"),
                (law("flow", "my-power", f"{POWER}, falt: 1"), "did you mean 'fault'"),
                (law("flow", "my-power", f"{POWER}, fault: {BAD_AT_REST}"), "slip rate of 1 at no stress"),
                (law("hardening", "my-saturation", SATURATION.replace("190", "9")), "it would soften"),
                (law("hardening", "my-density", f"{DENSITY}, strength: -1"), "the resistance above 0"),
                (law("hardening", "my-density", f"{DENSITY}, strength: 1, latent: 2"),
                 "unknown key 'latent'"),
                (material(f"model: my-cubic, {CUBIC}, elasticity: {{E: 1, nu: 0}}"),
                 "unknown key 'elasticity'"),
                (material(f"model: my-cubic, {CUBIC}, lattice: fcc"), "is no crystal"),
                (material(f"model: my-cubic, {CUBIC}, fault: {BAD_AT_REST}"), "stress that is not finite"),
                (material(f"model: my-cubic, {CUBIC}, fault: {HALF_FILLED}"), "stress that is not symmetric"),
                (material("model: my-maxwell, E: 1, time: 1"), "only for 'analysis: small-strain'")):
            with self.subTest(setting):
                self.assertIn(message, self.plugged("check", setting, status=2).stderr)
