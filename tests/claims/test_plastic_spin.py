"""Where the two formulations part (docs/verification.md): the corrector leaves out Ee Wp − Wp Ee."""
from tests.support.program import ROOT, ProgramTest, settings
from tests.support.tables import read_numbers

CASE = ROOT / "tests/claims/single-slip.yaml"
RESISTANCE, SHEAR_MODULUS, SHEAR = 50, 40000, 0.1
SLIP = SHEAR - RESISTANCE / SHEAR_MODULUS
CLASSICAL = "materials.crystal.model=kba", "materials.crystal.resolved_stress=mandel"


class PlasticSpin(ProgramTest):
    def last_row(self, *assignments):
        self.slipfem("run", CASE, "--threads", "1", *settings(*assignments))
        return read_numbers(self.folder / "results/single-slip/average.csv")[-1]

    def test_the_corrector_gains_the_normal_stress_of_the_missing_term(self):
        """In single slip the term is diag(−1, 0, 1) Ee13 dγ. Halfway through an increment's return,
        2 G Ee13 is τ + G Δγ / 2."""
        for increments in 100, 1000, 4000:
            with self.subTest(increments=increments):
                row = self.last_row(f"steps.0.increments={increments}")
                expected = SLIP * (RESISTANCE + SHEAR_MODULUS * SHEAR / increments / 2)
                self.assertAlmostEqual(row["s33"] / expected, 1, delta=0.02)
                self.assertAlmostEqual(row["s11"] / expected, -1, delta=0.02)
                self.assertAlmostEqual(row["s13"], RESISTANCE, delta=0.05)

    def test_the_classical_model_has_none_at_any_increment(self):
        """What remains is of second order in the elastic strain: a few times τ² / G = 0.06."""
        for increments in 10, 1000:
            row = self.last_row(*CLASSICAL, f"steps.0.increments={increments}")
            self.assertLess(max(abs(row["s11"]), abs(row["s33"])), 3 * RESISTANCE**2 / SHEAR_MODULUS)
            self.assertAlmostEqual(row["s13"], RESISTANCE, delta=0.05)

    def assert_models_agree(self, *assignments):
        corrector, classical = self.last_row(*assignments), self.last_row(*CLASSICAL, *assignments)
        self.assertGreater(corrector["slip"], 0.09)
        for key in "s11", "s22", "s33", "s12", "s13", "s23":
            self.assertAlmostEqual(corrector[key], classical[key], delta=0.002 * classical["mises"], msg=key)

    def test_the_models_agree_when_the_normal_strains_are_free(self):
        self.assert_models_agree("steps.0.average={F: [[x, 0, 0.1], [0, x, 0], [0, 0, x]],"
                                 " P: [[0, x, x], [x, 0, x], [x, x, 0]]}")

    def test_the_models_agree_when_the_spins_of_the_systems_cancel(self):
        self.assert_models_agree("regions.0.orientation={z: [0, 0, 1], x: [1, 0, 0]}",
                                 "materials.crystal.elasticity.energy=green",
                                 "steps.0.average={L: [[-0.0005, 0, 0], [0, -0.0005, 0], [0, 0, 0.001]]}")
