"""Material points from Python, against closed forms, finite differences and a run."""
import copy
import sys
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "src/python"))
import slipfem  # noqa: E402

COPPER = {"lattice": "fcc", "model": "corrector", "elasticity": {"C11": 170000, "C12": 124000, "C44": 75000},
          "flow": {"law": "power", "reference_rate": 1e-3, "rate_sensitivity": 0.05},
          "hardening": {"law": "saturation", "initial": 16, "saturation": 190, "modulus": 250,
                        "exponent": 2.5}}
F = np.array([[1, 0.002, 0], [0, 0.999, 0.001], [0, 0, 1.001]])
CASE = {"mesh": "point", "materials": {"copper": COPPER},
        "regions": [{"material": "copper", "orientation": {"bunge": [10, 40, 50]}}],
        "steps": [{"duration": 1, "increments": 1, "average": {"F": F}}]}


class Points(unittest.TestCase):
    def setUp(self):
        self.copper = slipfem.Material(COPPER)
        self.angles = np.random.default_rng(1).uniform(5, 85, (2, 5, 3))
        self.state = self.copper.initial_state(self.angles)

    def test_the_elastic_tangent_has_the_constants(self):
        tangent = self.copper.update(np.eye(3), self.copper.initial_state(), 1).tangent
        assert_allclose([tangent[0, 0, 0, 0], tangent[0, 0, 1, 1], tangent[0, 1, 0, 1]],
                        [170000, 124000, 75000])

    def test_the_plastic_tangent_is_the_derivative(self):
        end = self.copper.update(F, self.state, 1)
        self.assertTrue(np.all(end.state["slip"] > 1e-4))
        step = 1e-7 * np.random.default_rng(2).normal(size=(2, 5, 3, 3))
        above, below = (self.copper.update(F + s, self.state, 1, tangent=False).piola for s in (step, -step))
        assert_allclose(np.einsum("...ijkl,...kl", end.tangent, step), (above - below) / 2, atol=1e-6)

    def test_a_point_answers_as_a_run_does(self):
        material = slipfem.Material.from_case(CASE)
        end = material.update(F, material.initial_state([10, 40, 50]), 1)
        assert_allclose(end.cauchy, slipfem.run(CASE).average.tensor("s")[-1], atol=1e-6)

    def test_the_state_has_names(self):
        assert_allclose(self.state["bunge"], self.angles)
        self.assertEqual(self.state["Fe"].shape, (2, 5, 3, 3))
        self.assertNotIn("signed_slip", self.state)
        self.assertRaisesRegex(KeyError, "there are .*slip", lambda: self.state["slap"])
        signed = slipfem.Material(COPPER, variables=["signed_slip"])
        end = signed.update(F, signed.initial_state(self.angles), 1).state
        assert_allclose(abs(end["signed_slip"]).sum(axis=-1), end["slip"])

    def test_arrays_of_any_layout_serve_and_are_not_kept(self):
        given, before = np.asfortranarray(np.tile(F, (2, 5, 1, 1))), copy.deepcopy(self.state)
        end = self.copper.update(given, self.state, 1)
        assert_array_equal(end.cauchy, self.copper.update(F.tolist(), before, 1).cauchy)
        assert_array_equal(self.state.raw, before.raw)
        given[...] = 0
        assert_array_equal(end.state.F[1, 2], F)

    def test_a_failed_point_raises_or_is_marked(self):
        given = np.tile(F, (2, 5, 1, 1))
        given[1, 2] *= -1
        self.assertRaisesRegex(slipfem.AnalysisError, "point 7", self.copper.update, given, self.state, 1)
        end = self.copper.update(given, self.state, 1, check=False)
        self.assertEqual(np.argwhere(~end.converged).tolist(), [[1, 2]])
        assert_allclose(end.state["bunge"][1, 2], self.angles[1, 2])

    def test_bad_input_is_refused(self):
        for text, call in [("did you mean", lambda: slipfem.Material({"preset": "coper"})),
                           ("shape", lambda: self.copper.update(np.ones(9), self.state, 1)),
                           ("does not fit", lambda: self.copper.update(np.ones((4, 3, 3)), self.state, 1)),
                           ("numbers", lambda: self.copper.update(F * 1j, self.state, 1)),
                           ("'dt' is 0", lambda: self.copper.update(F, self.state, 0)),
                           ("this material", lambda: slipfem.Material(COPPER).update(F, self.state, 1)),
                           ("shape", lambda: slipfem.State(self.copper, F, np.zeros(2)))]:
            with self.subTest(text):
                self.assertRaisesRegex(slipfem.InputError, text, call)


class TwinsAndTemperature(unittest.TestCase):
    def test_each_point_has_its_own_temperature(self):
        keys = {"model": "elastic", "expansion": 1e-5,
                "elasticity": {"E": {"temperature": [200, 400], "values": [3e5, 1e5]}, "nu": 0}}
        solid = slipfem.Material(keys, small_strain=True, temperature=300)
        kelvin = np.linspace(210, 390, 11)
        end = solid.update(np.eye(3), solid.initial_state(np.zeros((11, 3))), 1, temperature=kelvin)
        assert_allclose(end.cauchy[:, 0, 0], -(5e5 - 1e3 * kelvin) * 1e-5 * (kelvin - 300), atol=1e-9)
        assert_allclose(solid.update(np.eye(3), end.state, 1).state["temperature"], kelvin)
        hot = solid.update(np.eye(3), end.state, 1, temperature=kelvin + 20, check=False)
        assert_array_equal(hot.converged, kelvin < 380)
        with self.assertRaisesRegex(slipfem.AnalysisError, "point 0.* 200 to 400 K"):
            solid.update(np.eye(3), end.state, 1, temperature=500)
        for material, wrong, words in ((solid, -5, "give kelvin"), (solid, [300] * 2, "does not fit"),
                                       (slipfem.Material(COPPER), 300, "no initial one")):
            with self.assertRaisesRegex(slipfem.InputError, words):
                material.update(F, material.initial_state(), 1, temperature=wrong)

    def test_reorientation_follows_a_run(self):
        keys = {**COPPER, "twinning": {"systems": "111", "flow": COPPER["flow"],
                                       "hardening": {"law": "none", "initial": 8},
                                       "reorientation": {"threshold": [0.02, 0.01]}}}
        metal, end = slipfem.Material(keys), np.eye(3) + 30 * (F - np.eye(3))
        state = metal.initial_state([10, 40, 50])
        for k in range(1, 21):
            state = metal.reorient(metal.update(np.eye(3) + k / 20 * (end - np.eye(3)), state, 1).state)
        results = slipfem.run({**CASE, "materials": {"copper": keys},
                               "steps": [{"duration": 20, "increments": 20, "average": {"F": end}}]})
        self.assertGreater(state["reorientations"], 1)
        assert_allclose(state["twin_fraction"], results.average["twin_fraction"][-1], 1e-6)
        assert_allclose(state["bunge"], [results.orientations[a][-1] for a in ("phi1", "Phi", "phi2")], 1e-6)
        self.assertEqual((state["twin_shear"].shape, len(metal.twins), len(metal.slip_systems)),
                         ((12,), 12, 12))
        assert_allclose(state["twin_shear"].sum() / metal.twins[0].shear, state["twin_fraction"])
        assert_allclose(np.abs(metal.twins[5].normal), 3**-0.5)

    def test_gnd_is_refused_by_name(self):
        with self.assertRaisesRegex(slipfem.InputError, "'gnd' needs"):
            slipfem.Material({**COPPER, "gnd": {"burgers": 2.5e-7, "alpha": 0.3, "shear_modulus": 45e3}})

    def test_results_in_memory_have_the_new_columns_and_arrays(self):
        results = slipfem.run({**CASE, "temperature": 300, "materials": {"copper": {"preset": "magnesium"}},
                               "steps": [{**CASE["steps"][0], "temperature": 320}]})
        assert_allclose(results.average["temperature"], [300, 320])
        assert_allclose(results.frames[-1]["temperature"], 320)
        assert_allclose(results.frames[-1]["twin_fraction"], results.average["twin_fraction"][-1], 1e-6)
        self.assertLessEqual({"activity", "twin_systems"}, set(results.tables))
