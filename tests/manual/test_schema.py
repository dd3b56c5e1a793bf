"""`slipfem schema`, read by another validator, agrees with `slipfem check`."""
import copy
import json
import random
import subprocess

import jsonschema

from case_schema import complaints, load, read_schema
from tests.support.cases import CRYSTAL
from tests.support.program import ROOT, ProgramTest

BASE = load(CRYSTAL.read_text())
BASE["regions"][0]["orientation"] = {"bunge": [0, 45, 0]}  # which suits any lattice
BASE["temperature"] = 300
MATERIAL = "materials.copper"
ABSENT = "absent"

# A place in BASE, and its new value.
ACCEPTED = [
    ("title", "2024"), ("solver", "null"), ("boundary", "null"), ("steps.0.increments", "auto"),
    ("solver", "{tolerance: 1e-8, accuracy: 0.1}"), ("output.slip_systems", "true"),
    ("output.variables", "[signed_slip, dissipation]"),
    ("steps.1", "{repeat: 2, steps: [{repeat: 2, steps: [{duration: 1, boundary: [{nodes: all, ux: 0, "
                "uy: 0, uz: 0}]}]}]}"),
    (f"{MATERIAL}.hardening.initial", "[16]"), (f"{MATERIAL}.elasticity", "{E: 1e5, nu: 0.3}"),
    (f"{MATERIAL}.back_stress", "{law: armstrong-frederick, modulus: 1e4, recovery: 500}"),
    (MATERIAL, "{model: elastic, elasticity: {E: 1e5, nu: 0.3, energy: neo-hooke}}"),
    (MATERIAL, "{preset: copper, model: elastic}"),
    (MATERIAL, "{preset: copper, model: kba, resolved_stress: mandel, elasticity: {C44: 70000}}"),
    (MATERIAL, "{preset: copper, hardening: {initial: 40, latent: null}}"),
    (MATERIAL, "{preset: copper, hardening: {law: saturation, initial: 40}}"),
    (MATERIAL, "{preset: copper, hardening: {law: none, initial: 40}}"),
    (MATERIAL, "{preset: copper, lattice: bcc, slip: [110, '112']}"),
    (MATERIAL, "{preset: copper, slip: {plane: [1, 1, 1], direction: [1, -1, 0]}}"),
    (MATERIAL, "{preset: titanium, lattice: hcp, slip: basal}"),
    (MATERIAL, "{preset: titanium, c_over_a: 1.6}"),
    (MATERIAL, "{preset: tin, slip: [100-001, 211-011]}"), (MATERIAL, "{preset: magnesium, twinning: none}"),
    (MATERIAL, "{preset: magnesium, model: elastic}"), (MATERIAL, "{preset: magnesium, twinning: null}"),
    (MATERIAL, "{preset: magnesium, twinning: {systems: tension, reorientation: {threshold: [0.7, 0]}}}"),
    (MATERIAL, "{preset: zirconium, twinning: {reorientation: none, hardening: {latent: 2}}}"),
    (MATERIAL, "{preset: zirconium, twinning: {hardening: {law: none, initial: 90}}}"),
    (MATERIAL, "{preset: zirconium, model: von-mises, elasticity: {E: 1e5, nu: 0.3}, yield: 200}"),
    (MATERIAL, "{preset: iron, non_schmid: [0.5, 0, 0, 0, 0, 0], static_recovery: {rate: 0.1}}"),
    (MATERIAL, "{preset: copper, expansion: 1e-5, heating: {share: 1, capacity: 3}}"),
    (f"{MATERIAL}.hardening.initial", "{temperature: [200, 400], values: [20, [10]]}"),
    (f"{MATERIAL}.twinning", "{systems: 111, flow: {law: sinh, rate: 1, slope: 1}, "
                             "hardening: {law: none, initial: 90}}")]
REFUSED = [
    (MATERIAL, "{preset: magnesium, twinning: {systems: basal}}"), (f"{MATERIAL}.twinning", "{systems: 111}"),
    (MATERIAL, "{preset: magnesium, twinning: {hardening: {latent: 1}}}"), (f"{MATERIAL}.yield", "200"),
    (MATERIAL, "{preset: magnesium, twinning: {flow: {law: sinh}}}"), (f"{MATERIAL}.non_schmid", "[0.5]"),
    (MATERIAL, "{preset: magnesium, twinning: {reorientation: {}}}"), (f"{MATERIAL}.heating", "{share: 1}"),
    (MATERIAL, "{model: von-mises, elasticity: {E: 1e5, nu: 0.3}}"), (f"{MATERIAL}.twinning", "off"),
    (MATERIAL, "{preset: copper, model: elastic, heating: {share: 1, capacity: 3}}"),
    (f"{MATERIAL}.hardening.initial", "{temperature: [200, 400], values: [20, -10]}"),
    ("mesh", ABSENT), ("mesh", "piont"), ("mesh.box", ABSENT), ("mesh.file", "a.inp"),
    ("mesh.element", "hex9"), ("mesh.periodic", "yes please"), ("mesh.box.divisions", "[2, 2]"),
    ("mesh.box.divisions", "[2, 2, 2.5]"), ("mesh.box.size", "[1, 0, 1]"), ("materials", "{}"),
    ("regions", "[]"), ("regions.0.material", ABSENT), ("steps.0.duration", "-1"),
    ("steps.0.increments", "many"), ("steps.0.boundary.1.fz", "1"), ("steps.0.boundary.1.nodes", ABSENT),
    ("steps.1", "{repeat: 2, steps: [{duratoin: 1}]}"), ("solver", "{tolerance: 1}"),
    ("output.variables", "[disipation]"), ("output.variables", "dissipation"),
    (MATERIAL, "copper"), (f"{MATERIAL}.model", "corector"), (f"{MATERIAL}.model", "elastic"),
    (f"{MATERIAL}.model", ABSENT), (f"{MATERIAL}.lattice", ABSENT), (f"{MATERIAL}.flow", ABSENT),
    (f"{MATERIAL}.elasticity", ABSENT), (f"{MATERIAL}.resolved_stress", "mandel"),
    (f"{MATERIAL}.c_over_a", "1.6"), (f"{MATERIAL}.lattice", "hcp"), (f"{MATERIAL}.slip", "[basal]"),
    (f"{MATERIAL}.elasticity.nu", "0.3"), (f"{MATERIAL}.elasticity.C44", ABSENT),
    (f"{MATERIAL}.elasticity", "{E: 1e5, nu: 0.5}"), (f"{MATERIAL}.elasticity.energy", "hooke"),
    (MATERIAL, "{preset: copper, model: kba, elasticity: {energy: hencky}}"),
    (f"{MATERIAL}.flow.law", ABSENT), (f"{MATERIAL}.flow.rate_sensitivity", ABSENT),
    (f"{MATERIAL}.hardening.initial", "-16"), (f"{MATERIAL}.hardening.initial", "[-16]"),
    (f"{MATERIAL}.hardening.latent", "1"), (f"{MATERIAL}.hardening.law", "voce"),
    (MATERIAL, "{preset: coper}"), (MATERIAL, "{preset: copper, hardening: {initial: -1}}"),
    (MATERIAL, "{preset: copper, hardening: {density: 1}}"),
    (MATERIAL, "{preset: copper, hardening: {law: voce}}"),
    (MATERIAL, "{preset: copper, hardening: {interaction: {coplanar: 1}}}"),
    (MATERIAL, "{preset: copper, back_stress: {modulus: 1}}"),
    (MATERIAL, "{preset: copper, c_over_a: 1.6}"), (MATERIAL, "{preset: iron, slip: [basal]}"),
    (MATERIAL, "{preset: copper, model: elastic, flow: {rate_sensitivity: 0.1}}")]


def changed(path, text):
    case = parent = copy.deepcopy(BASE)
    *parents, last = [int(word) if word.isdigit() else word for word in path.split(".")]
    for word in parents:
        parent = parent[word]
    if text == ABSENT:
        del parent[last]
    elif last == len(parent):
        parent.append(load(text))
    else:
        parent[last] = load(text)
    return case


def shipped_cases():
    paths = [path for pattern in ("examples/*.yaml", "examples/fit/*.yaml", "tests/**/*.yaml")
             for path in sorted(ROOT.glob(pattern))]
    return {path: case for path in paths if "mesh" in (case := load(path.read_text()))}


def entries(node):
    """Each (mapping, key) within a tree."""
    if isinstance(node, dict):
        yield from ((node, key) for key in node)
    if isinstance(node, (dict, list)):
        for child in node.values() if isinstance(node, dict) else node:
            yield from entries(child)


class Schema(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.schema = read_schema()

    def check(self, case, *options):
        (self.folder / "case.yaml").write_text(json.dumps(case))
        return self.slipfem("check", "case.yaml", *options, status=None)

    def test_it_is_a_schema_of_draft_7(self):
        self.assertIs(jsonschema.validators.validator_for(self.schema, None), jsonschema.Draft7Validator)
        jsonschema.Draft7Validator.check_schema(self.schema)

    def test_it_has_meanings_defaults_ranges_and_words(self):
        solver = self.schema["properties"]["solver"]["properties"]
        self.assertEqual(solver["tolerance"], {"description": "the residual norm over the reaction norm",
                                               "default": 1e-6, "type": "number", "exclusiveMinimum": 0,
                                               "exclusiveMaximum": 1})
        self.assertEqual(solver["newton"]["enum"], ["auto", "plain"])
        latent = [mapping[key].get("default") for mapping, key in entries(self.schema) if key == "latent"]
        self.assertIn(1.4, latent)

    def test_every_case_and_preset_passes(self):
        cases = shipped_cases()
        self.assertGreater(len(cases), 30)
        for path in ROOT.glob("materials/presets/*.yaml"):
            cases[path] = changed(MATERIAL, path.read_text())
        for path, case in cases.items():
            self.assertEqual(complaints(self.schema, case), [], path)

    def test_the_case_among_the_results_passes(self):
        self.slipfem("run", CRYSTAL, "--threads=1", "-q", "-o", self.folder)
        self.assertEqual(complaints(self.schema, load((self.folder / "case.yaml").read_text())), [])

    def test_both_accept(self):
        for change in ACCEPTED:
            with self.subTest(change):
                run = self.check(changed(*change))
                self.assertEqual(run.returncode, 0, run.stderr)
                self.assertEqual(complaints(self.schema, changed(*change)), [])

    def test_both_refuse(self):
        for change in REFUSED:
            with self.subTest(change):
                self.assertEqual(self.check(changed(*change)).returncode, 2)
                self.assertTrue(complaints(self.schema, changed(*change)))

    def test_a_plug_in_adds_its_laws(self):
        plugin = ["--plugin", self.folder / "laws.so"]
        subprocess.run(["cc", "-shared", "-fPIC", f"-I{ROOT}/include", ROOT / "examples/plugin/laws.c", "-lm",
                        "-o", plugin[1]], check=True)
        schema, example = read_schema(*plugin), load((ROOT / "examples/plugin/case.yaml").read_text())
        jsonschema.Draft7Validator.check_schema(schema)
        for case in example, BASE:
            self.assertEqual(complaints(schema, case), [])
        self.assertTrue(complaints(self.schema, example))
        steel = "model: von-mises, E: 200000, nu: 0.3, modulus: 2000"
        for change in [(MATERIAL, f"{{{steel}}}"), (MATERIAL, f"{{{steel}, yield: -1}}"),
                       (MATERIAL, f"{{{steel}, yield: 1, elasticity: {{E: 1, nu: 0}}}}"),
                       (f"{MATERIAL}.yield", "250"), (f"{MATERIAL}.flow.law", "sinh")]:
            with self.subTest(change):
                self.assertEqual(self.check(changed(*change), *plugin).returncode, 2)
                self.assertTrue(complaints(schema, changed(*change)))

    def test_a_misspelt_key_is_refused_anywhere(self):
        generator = random.Random(1)
        for path, case in shipped_cases().items():
            own_names = case["materials"], *map(case.get("output", {}).get, ("probes", "lattice_strains"))
            own_names += tuple(mapping[key] for mapping, key in entries(case) if key in ("tools", "until"))
            keys = [entry for entry in entries(case) if not any(entry[0] is names for names in own_names)]
            for mapping, key in generator.sample(keys, 3):
                mapping[key + "q"] = mapping[key]
                self.assertTrue(complaints(self.schema, case), f"{path}: {key}")
                del mapping[key + "q"]
