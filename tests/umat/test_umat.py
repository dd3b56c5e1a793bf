"""The UMAT, called from Fortran."""
import math
import re
import subprocess
import unittest

from calling import (COMPONENTS, COPPER, DEPVAR, IDENTITY, SAMPLE, XIT_STATUS, attempt, call, changed,
                     determinant, material_point, product, sample_data, strained)
from tests.support.program import PROGRAM

MODELS = {"corrector": 1, "kba": 2}
SECTIONS = "elasticity", "flow", "hardening", "back_stress"
OBLIQUE = 30, 40, 20
STRESSES = "s11", "s22", "s33", "s12", "s13", "s23"


def copper(model, bunge=OBLIQUE):
    return changed(COPPER, 1, MODELS[model], *bunge)


def rotation(axis, angle):
    R = [list(row) for row in IDENTITY]
    i, j = (axis + 1) % 3, (axis + 2) % 3
    R[i][i], R[i][j], R[j][i], R[j][j] = math.cos(angle), -math.sin(angle), math.sin(angle), math.cos(angle)
    return R


def general(t):
    """Every component changes, the volume too, while the body turns about two axes."""
    shape = [[1 + 0.3 * t, 0.4 * t, -0.1 * t], [0, 1 - 0.2 * t * t, 0.2 * math.sin(3 * t)], [0, 0, 1]]
    shape[2][2] = (1 + 0.01 * t) / (shape[0][0] * shape[1][1])
    return product(rotation(0, 0.9 * t), product(rotation(2, 1.5 * t), shape))


def planar(t):
    """As in an axisymmetric element, with a hoop stretch."""
    shape = [[1 + 0.2 * t, 0.3 * t, 0], [0, 1 / (1 + 0.2 * t) / (1 + 0.05 * t), 0], [0, 0, 1 + 0.05 * t]]
    return product(rotation(2, t), shape)


SHEAR = [(10, [[1, 0, 0], [0, 1, 0.01 * k], [0, 0, 1]]) for k in range(1, 101)]
GENERAL = [(5 + k % 3, general(k / 50)) for k in range(1, 51)]
PLANAR = [(5, planar(k / 30)) for k in range(1, 31)]


class Comparing(unittest.TestCase):
    def assert_close(self, actual, expected, share, scale=None):
        self.assertEqual(len(actual), len(expected))
        for a, b in zip(actual, expected):
            self.assertAlmostEqual(a, b, delta=share * (scale or max(map(abs, expected))))

    def assert_as_point(self, props, material, path, **options):
        answers = call(props, path, **options)
        rows, orientation = material_point(material, props[1:4], path, options.get("temp"))
        self.assertEqual(len(rows), len(path))
        for answer, row in zip(answers, rows):
            self.assertEqual(answer.pnewdt, 1e36)
            expected = [row[name] for name in STRESSES[:len(answer.stress)]]
            self.assert_close(answer.stress, expected, 1e-9, row["mises"])
            self.assertAlmostEqual(answer.statev[4], row["slip"], delta=1e-9)
        angles = [orientation[name] for name in ("phi1", "Phi", "phi2")]
        self.assert_close(answers[-1].statev[:3], angles, 1e-9, 360)

    def assert_differences(self, props, path, nshr=3, **options):
        """Central differences of J σ under F ← (I + ε sym(ei⊗ej)) F, over J."""
        (dt, F, *end), step, count = path[-1], 1e-7, 3 + nshr
        probes = [F] + [strained(F, j, sign * step) for j in range(count) for sign in (1, -1)]
        answers = call(props, path[:-1], [(dt, probe, *end) for probe in probes], nshr=nshr,
                       **options)[len(path) - 1:]
        kirchhoff = [[determinant(probe) * s for s in at.stress] for probe, at in zip(probes, answers)]
        differences = [(kirchhoff[1 + 2 * j][i] - kirchhoff[2 + 2 * j][i]) / (2 * step * determinant(F))
                       for i in range(count) for j in range(count)]
        self.assert_close(sum(answers[0].ddsdde, []), differences, 1e-7)
        return answers[0].ddsdde


class History(Comparing):
    def test_simple_shear(self):
        for model in MODELS:
            self.assert_as_point(copper(model, (0, 0, 0)), f"{{preset: copper, model: {model}}}", SHEAR)

    def test_rotating_path_of_an_oblique_crystal(self):
        for model in MODELS:
            self.assert_as_point(copper(model), f"{{preset: copper, model: {model}}}", GENERAL)

    def test_four_components(self):
        for model in MODELS:
            self.assert_as_point(copper(model), f"{{preset: copper, model: {model}}}", PLANAR, nshr=1)

    def test_options_of_kba(self):
        for numbers, option in ([2, 1], "resolved_stress: mandel"), ([1, 2], "plastic_update: linear"):
            self.assert_as_point(copper("kba") + numbers, f"{{preset: copper, model: kba, {option}}}",
                                 GENERAL[:10])

    def test_every_number_in_the_manual_chooses_its_law(self):
        """Input files hold these numbers, so the catalogue must keep its order."""
        fcc, cubic = (1, 0, [], "lattice: fcc"), (2, dict(C11=170e3, C12=124e3, C44=75e3))
        power = 1, dict(law="power", reference_rate=1e-3, rate_sensitivity=0.05)
        saturating = dict(initial=16, saturation=190, modulus=250)
        latent = dict(coplanar=1.1, latent=1.3)
        cases = [
            ((3, 0, [1.587], "lattice: hcp, c_over_a: 1.587"),
             (3, dict(C11=162e3, C12=90e3, C13=69e3, C33=183e3, C44=45e3)),
             (1, dict(law="power", reference_rate=[1e-3] * 3, rate_sensitivity=[0.05, 0.06, 0.07])),
             (1, dict(law="none", initial=[349, 150, 1107])), None),
            ((2, 21, [], 'lattice: bcc, slip: ["112", "110"]'), (1, dict(E=2e5, nu=0.3)),
             (2, dict(law="rate-independent")), (1, dict(law="none", initial=[100, 95])), None),
            (fcc, (4, dict(C11=170e3, C22=160e3, C33=150e3, C12=90e3, C13=80e3, C23=70e3, C44=60e3, C55=50e3,
                           C66=40e3)),
             (3, dict(law="thermal", attempt_rate=1e6, activation_energy=1, temperature=300, p=0.8, q=1.2,
                      athermal_share=0.3)),
             (3, dict(law="saturation-damask", **saturating, exponent=2, **latent)), None),
            (fcc, cubic, power, (4, dict(law="voce", **saturating, final_modulus=10, **latent)), None),
            (fcc, cubic, power, (5, dict(law="peirce-asaro-needleman", **saturating, **latent)), None),
            (fcc, cubic, power,
             (6, dict(law="kocks-mecking", friction=5, density=1e12, alpha=0.3, shear_modulus=45e3,
                      burgers=2.5e-10, storage=1e8, recovery=10, **latent)),
             (1, dict(law="armstrong-frederick", modulus=1000, recovery=50)))]
        for (lattice, families, parameters, text), *groups in cases:
            props = [1, *OBLIQUE, lattice, families, *(g[0] if g else 0 for g in groups), *parameters]
            for section, (_, keys) in zip(SECTIONS, filter(None, groups)):
                text += f", {section}: {keys}"
                for value in keys.values():
                    props += value if isinstance(value, list) else [] if isinstance(value, str) else [value]
            with self.subTest(text):
                self.assert_as_point(props, f"{{model: corrector, {text}}}", GENERAL[:10], nstatv=69)
                at_rest = call(props, GENERAL[:10], [(0, GENERAL[9][1])], nstatv=69)
                self.assertEqual(at_rest[-1].pnewdt, 1e36)


class Tangent(Comparing):
    def test_against_finite_differences(self):
        for model in MODELS:
            for length in 1, 20, 50:
                tangent = self.assert_differences(copper(model), GENERAL[:length])
            # Otherwise the transpose would pass too.
            self.assertGreater(max(abs(tangent[i][j] - tangent[j][i]) for i, j in COMPONENTS), 1)

    def test_with_four_components(self):
        for model in MODELS:
            self.assert_differences(copper(model), PLANAR, nshr=1)


MAGNESIUM = [1, *OBLIQUE, 3, 12, 3, 1, 1, 0, 1.6235, 59500, 25600, 21500, 61700, 16500,
             1e-3, 1e-3, 0.05, 0.05, 10, 55,
             102, 12, 1, 2, 1e-3, 1e-3, 0.1, 0.1,
             20, 60, 300, 300, 0.5, 0.5, 400, 400, 2, 2, 100, 50, 0, 0, 0, 0, 1, 1]
MAGNESIUM_KEYS = """lattice: hcp, c_over_a: 1.6235, slip: [basal, prismatic],
  elasticity: {C11: 59500, C12: 25600, C13: 21500, C33: 61700, C44: 16500},
  flow: {law: power, reference_rate: 1e-3, rate_sensitivity: 0.05}, hardening: {law: none, initial: [10, 55]},
  twinning: {systems: [tension, compression], flow: {law: power, reference_rate: 1e-3, rate_sensitivity: 0.1},
    hardening: {law: damask, initial: [20, 60], by_slip: 300, slip_exponent: 0.5, by_twins: 400,
                twin_exponent: 2, slip_by_twins: [100, 50]}"""
WARMING = [(dt, F, 300 + 8 * k) for k, (dt, F) in enumerate(GENERAL[:10], 1)]
WARM = [101, 300, 106, 1e-5, 2e-5, 3e-5, 109, 11, 3, 250, 340, 500, 175e3, 168e3, 150e3]
WARM_KEYS = """expansion: [1e-5, 2e-5, 3e-5], elasticity: {C12: 124e3, C44: 75e3,
  C11: {temperature: [250, 340, 500], values: [175e3, 168e3, 150e3]}}"""


class Blocks(Comparing):
    def assert_both(self, props, keys, path, **options):
        for model, number in MODELS.items():
            self.assert_as_point(changed(props, 1, number), f"{{model: {model}, {keys}}}", path, nstatv=99,
                                 **options)
            self.assert_differences(changed(props, 1, number), path, nstatv=99, **options)

    def test_twins(self):
        self.assert_both(MAGNESIUM, MAGNESIUM_KEYS + "}", GENERAL[:10])

    def test_reorientation(self):
        props = MAGNESIUM + [103, 0.2, 0]
        self.assert_both(props, MAGNESIUM_KEYS + ", reorientation: {threshold: [0.2, 0]}}", GENERAL[:20])
        twins = call(props, GENERAL[:20], nstatv=72)[-1].statev[33:]
        self.assertGreater(twins[0], sum(twins[1:13]) + 0.2)
        self.assertGreaterEqual(twins[37], 1)

    def test_further_laws(self):
        for number, values, flow in ((4, [20, 3], "overstress, drag: 20, exponent: 3"),
                                     (5, [1e-4, 0.5], "sinh, rate: 1e-4, slope: 0.5")):
            props = [*changed(changed(copper("kba"), 5, 2, 0, 2, number), 14, *values),
                     104, 0.3, 0.1, 0.2, 0, 0, 0, 105, 0.01, 2, 0, 1]
            self.assert_both(props, f"""lattice: bcc, elasticity: {{C11: 170e3, C12: 124e3, C44: 75e3}},
              flow: {{law: {flow}}}, non_schmid: [0.3, 0.1, 0.2, 0, 0, 0],
              hardening: {{law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5}},
              static_recovery: {{rate: 0.01, exponent: 2}}""", GENERAL[:5])

    def test_temperature_with_the_thermal_law_and_heating(self):
        props = changed(copper("kba"), 8, 3)
        props[13:15] = 1e6, 1, 0, 1, 1, 0
        self.assert_both(props + WARM + [107, 0.9, 0.1], f"""lattice: fcc, {WARM_KEYS},
          flow: {{law: thermal, attempt_rate: 1e6, activation_energy: 1}},
          hardening: {{law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5}},
          heating: {{share: 0.9, capacity: 0.1}}""", WARMING, temp=300)

    def test_von_mises(self):
        props = [4, 0, 0, 0, 0, 0, 1, 0, 0, 0, 2e5, 0.3, 1, 110, 2, 0, 0.2, 250, 400,
                 101, 300, 106, *[1e-5] * 3, 109, 13, 2, 250, 500, 1, 0.5]
        rows, _ = material_point("""{model: von-mises, elasticity: {E: 2e5, nu: 0.3}, expansion: 1e-5,
          yield: {strain: [0, 0.2], values: [250, 400]},
          yield_factor: {temperature: [250, 500], values: [1, 0.5]}}""", (0, 0, 0), WARMING, 300)
        for answer, row in zip(call(props, WARMING, temp=300), rows):
            self.assert_close(answer.stress, [row[name] for name in STRESSES], 1e-9)
        self.assert_differences(props, WARMING, temp=300)
        sheared, = call(props[:12] + props[13:19], [(1, strained(IDENTITY, 3, 1e-5))])
        self.assert_close([sheared.sse], [0.5e-10 * 2e5 / 2.6], 1e-6)

    def test_coupling_returns_the_heat_and_the_derivatives(self):
        dt, F, end = WARMING[-1]
        probes = [(dt, F, end + change) for change in (0, 0.1, -0.1)]
        probes += [(dt, strained(F, j, change), end) for j in range(6) for change in (1e-6, -1e-6)]
        props = copper("kba") + [2, 1] + WARM + [108, 0.9, 109, 16, 2, 250, 400, 18, 10]
        before, at, hot, cold, *others = call(props, WARMING[:-1], probes, nstatv=50, temp=300)[-16:]
        self.assert_close([at.rpl * dt * determinant(F)], [0.9 * (at.spd - before.spd)], 1e-12)
        self.assert_close(at.ddsddt, [(a - b) / 0.2 for a, b in zip(hot.stress, cold.stress)], 1e-4)
        self.assert_close([at.drpldt], [(hot.rpl - cold.rpl) / 0.2], 1e-4)
        slopes = [(a.rpl - b.rpl) / 2e-6 for a, b in zip(others[::2], others[1::2])]
        self.assert_close(at.drplde, slopes, 1e-4)


class Elastic(Comparing):
    def test_cubic_crystal_turned_about_each_axis(self):
        """45 degrees about an axis gives the shear across it (C11 − C12)/2, and the other two keep C44."""
        C11, C12, C44 = COPPER[10:13]
        for model in MODELS:
            for shear, bunge in (3, (45, 0, 0)), (4, (90, 45, 270)), (5, (0, 45, 0)):
                i, j = COMPONENTS[shear]
                expected = [[(C11 if a == b else C12) if max(a, b) < 3 else C44 * (a == b) for b in range(6)]
                            for a in range(6)]
                expected[i][i] = expected[j][j] = (C11 + C12) / 2 + C44
                expected[i][j] = expected[j][i] = (C11 + C12) / 2 - C44
                expected[shear][shear] = (C11 - C12) / 2
                probes = [(0, IDENTITY)] + [(1, strained(IDENTITY, k, 1e-7)) for k in range(6)]
                at_rest, *strains = call(copper(model, bunge), [], probes)
                self.assert_close(sum(at_rest.ddsdde, []), sum(expected, []), 1e-12)
                for k, answer in enumerate(strains):
                    self.assert_close(answer.stress, [1e-7 * value for value in expected[k]], 1e-6)
                    self.assert_close([answer.sse], [0.5e-14 * expected[k][k]], 1e-6)

    def test_nothing_slips_in_no_time(self):
        for model in MODELS:
            F = GENERAL[-1][1]
            last, *instants = call(copper(model), GENERAL, [(0, F), (0, strained(F, 3, 1e-3))])[-3:]
            for instant in instants:
                self.assertEqual(instant.pnewdt, 1e36)
                self.assert_close(instant.statev[3:15], last.statev[3:15], 1e-12)
                self.assertGreater(min(instant.ddsdde[k][k] for k in (3, 4, 5)), 20e3)


class State(Comparing):
    def test_outputs_are_where_the_manual_says(self):
        for model in MODELS:
            first, *_, last = call(copper(model), [(1, IDENTITY)] + GENERAL, nstatv=DEPVAR + 1,
                                   statev=[0] * DEPVAR + [42])
            self.assert_close(first.statev[:5], [*OBLIQUE, 16, 0], 1e-12)
            self.assert_close(first.statev[21:45], [16] * 12 + [0] * 12, 1e-12)
            self.assert_close(last.statev[3:6],
                              [sum(last.statev[21:33]) / 12, sum(last.statev[33:45]), last.spd], 1e-12)
            self.assertEqual(last.statev[DEPVAR], 42)

    def test_energies_add_up_to_the_work(self):
        path = [(0.01, [[1, 0, 0], [0, 1, 1e-5 * k], [0, 0, 1]]) for k in range(1, 301)]
        for model in MODELS:
            answers = call(copper(model), path)
            work = 1e-5 * (sum(answer.stress[5] for answer in answers) - answers[-1].stress[5] / 2)
            self.assertGreater(min(answers[-1].sse, answers[-1].spd), 0.1 * work)
            self.assert_close([answers[-1].sse + answers[-1].spd], [work], 2e-3)

    def test_initial_state_variables_may_hold_the_orientation(self):
        self.assertEqual(call(COPPER, GENERAL, statev=OBLIQUE), call(copper("corrector"), GENERAL))

    def test_points_on_many_threads_do_not_disturb_each_other(self):
        """Some differ only in their angles, and each thread meets more materials than it keeps."""
        materials = [changed(copper(model, (7 * k, 40, 20)), 16, 16 + k // 3)
                     for k in range(30) for model in MODELS]
        together = attempt(materials, GENERAL[:3], threads=3)
        self.assertEqual(together.returncode, 0, together.stderr)
        for k, props in enumerate(materials):
            self.assertEqual(together.answers[k::len(materials)], call(props, GENERAL[:3]))

    def test_failed_update_asks_for_a_smaller_increment_and_changes_nothing(self):
        inverted, undefined = [[1, 0, 0], [0, 1, 0], [0, 0, -1]], [[math.nan] * 3] * 3
        # At the first of these it is the iteration of kba that fails; the corrector's converges.
        too_far = [[[s, s, 0], [0, 1 / s, 0], [0, 0, 1]] for s in (20, 1e4, 1e8, 1e100)]
        for model in MODELS:
            for F in inverted, undefined, *too_far[model == "corrector":]:
                *_, before, failed, after = call(copper(model), GENERAL[:5] + [(1, F), GENERAL[5]])
                self.assertEqual(failed.pnewdt, 0.5)
                for name in "stress", "statev", "sse", "spd":
                    self.assertEqual(getattr(failed, name), getattr(before, name))
                self.assertEqual(after, call(copper(model), GENERAL[:6])[-1])
            first, = call(copper(model), [(1, inverted)])
            self.assertEqual((first.pnewdt, first.statev), (0.5, [0] * DEPVAR))
            self.assertTrue(all(map(math.isfinite, sum(first.ddsdde, []))))


class Refusals(unittest.TestCase):
    def assert_stops(self, words, props=COPPER, dtime=1, **options):
        run = attempt([props], [(dtime, IDENTITY)], **options)
        self.assertEqual((run.returncode, run.answers), (XIT_STATUS, []), run.stderr)
        self.assertRegex(run.messages, r"^ \*\*\*ERROR +slipfem UMAT, material COPPER, element 1, point 3: ")
        self.assertIn(words, run.messages)
        self.assertEqual(run.stdout, run.messages)

    def test_bad_choices(self):
        for place, value, words in (
                (1, 3, "PROPS(1), the model, is 3; give 1 for corrector, 2 for kba, 4 for von-mises\n"),
                (1, 1.5, "the model, is 1.5"), (5, 0, "PROPS(5), the lattice, is 0; give 1 for fcc"),
                (6, 2, "PROPS(6), the slip families, is 2"), (6, 11, "families, is 11"),
                (6, 10, "families, is 10"), (6, -1, "families, is -1"), (6, 1e300, "families, is 1e+300"),
                (7, 9, "PROPS(7), the class of moduli"), (8, math.nan, "PROPS(8), the flow law"),
                (9, -1, "PROPS(9), the hardening law"),
                (10, 7, "give 0 for none, 1 for armstrong-frederick")):
            self.assert_stops(words, changed(COPPER, place, value))

    def test_bad_values(self):
        for place, value, words in (
                (3, math.inf, "Bunge angles are not finite"), (11, math.nan, "PROPS(11), 'C11' of 'cubic'"),
                (12, 180e3, "not positive definite"), (16, 0, "PROPS(16), 'initial' of 'saturation', is 0"),
                (15, 83, "'rate_sensitivity' of 'power', is 83; give a finite number, >= 0.0001, <= 1"),
                (17, 10, "'saturation' (10) is below 'initial' (16)")):
            self.assert_stops(words, changed(COPPER, place, value))
        self.assert_stops("is 0; give 1 for second-piola, 2 for mandel", copper("kba") + [0, 1])

    def test_wrong_number_of_constants(self):
        for props in COPPER[:10], COPPER[:-1], COPPER + [1], COPPER + [1, 1], copper("kba") + [1]:
            self.assert_stops(f"is {len(props)}, but these choices take 21: the first 10, C11, C12", props)
        for props in [], COPPER[:9], changed(COPPER[:10], 5, 3):
            self.assert_stops(f"CONSTANTS is {len(props)};", props)

    def test_bad_blocks(self):
        for tail, words in (
                ([111], "'gnd' needs the gradient"), ([106, 0, 0, 0], "needs the block 'temperature' before"),
                ([101, 300, 101, 300], "given again at PROPS(24)"), ([101, 300, 7], "PROPS(24) is 7, where"),
                ([102, 0, 1, 1, 1e-3], "takes 2 more, reference_rate"), ([102, 2, 1, 1], "families, is 2"),
                ([104, 1, 0, 0, 0, 0, 0], "'non_schmid' acts on"), ([110], "needs the model von-mises"),
                ([101, 300, 107, 1, 3, 108, 1], "count the heat twice"), ([101, 300, 109, 5], "of PROPS(5)"),
                ([101, 300, 109, 11, 2, 400, 200, 1, 1], "PROPS(28), 'temperature' of 'table', is 200"),
                ([101, 300, 109, 16, 2, 200, 400, 1, -1], "PROPS(30), 'initial' of 'table', is -1"),
                ([101] * 2000, "2000 at most")):
            self.assert_stops(words, COPPER + tail)
        self.assert_stops("A2 of 'reorientation', is 0.5", MAGNESIUM + [103, 0.1, 0.5])

    def test_bad_temperatures(self):
        self.assert_stops("TEMP starts at 26.85", COPPER + WARM, nstatv=50, temp=26.85)
        self.assert_stops("is given no TEMP", COPPER + WARM, nstatv=50)
        run = attempt([COPPER + WARM], [(1, IDENTITY, 600)], nstatv=50, temp=300)
        self.assertEqual(run.returncode, XIT_STATUS)
        self.assertIn("range of 250 to 500 K", run.messages)

    def test_bad_state(self):
        for count in 0, DEPVAR - 1:
            self.assert_stops(f"*DEPVAR is {count}, but this material needs {DEPVAR}", nstatv=count)
        self.assert_stops("initial stress", stress=[0, 0, 5])
        self.assert_stops("must start as zero", statev=[0, 0, 0, 20])
        self.assert_stops("must start as zero", statev=[0] * 21 + [20])
        self.assert_stops("set one of them to zero", copper("kba"), statev=OBLIQUE)

    def test_unsupported_analyses(self):
        self.assert_stops("not plane stress", ndi=2, nshr=1)
        self.assert_stops("1 direct and 0 shear", ndi=1, nshr=0)
        self.assert_stops("NLGEOM=YES", jstep=(1, 1, 0, 0))
        self.assert_stops("perturbation", jstep=(2, 41, 1, 1))
        self.assert_stops("DTIME is -1", dtime=-1)

    def test_axes_that_turn_get_one_warning(self):
        run = attempt([COPPER], SHEAR[:3], turns=False)
        self.assertEqual((run.returncode, len(run.answers)), (0, 3))
        self.assertRegex(run.messages, r"^ \*\*\*WARNING .*\*ORIENTATION.*\n$")
        call(COPPER, [(1, strained(IDENTITY, 0, 1e-3))], turns=False)


class Delivery(unittest.TestCase):
    def test_library_exports_its_functions_and_needs_only_the_c_library(self):
        def listing(*command):
            return subprocess.check_output([*command, PROGRAM.parent / "libslipfem-umat.so"], text=True)
        exported = re.findall(r" [A-Z] ([a-z]\w*)", listing("nm", "-D", "--defined-only"))
        self.assertEqual(exported, ["slipfem_umat", "slipfem_umat_thermal"])
        self.assertNotRegex(listing("nm", "-D", "--undefined-only"), "sf_|LAPACK|omp_|GOMP")
        needed = set(re.findall(r"NEEDED.*\[lib(\w+)", listing("readelf", "-d")))
        self.assertEqual(needed - {"asan", "ubsan", "pthread", "mvec"}, {"c", "m"})

    def test_sample_has_eight_constants_to_a_line(self):
        self.assertEqual([len(line) for line in sample_data("USER MATERIAL")], [8, 8, 5])
        self.assertIn(f"CONSTANTS={len(COPPER)},", SAMPLE)
