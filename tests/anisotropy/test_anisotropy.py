"""slipfem anisotropy, against single crystals' closed forms and Hill's own relations."""
import math

from tests.support.program import ROOT, ProgramTest, settings
from tests.support.tables import read_numbers, read_rows

SHEET = ROOT / "examples/sheet.yaml"
STRENGTH = 10
# Nearly rigid and perfectly plastic, so that Schmid's law gives the stresses.
IDEAL = (f"materials.copper.hardening={{law: none, initial: {STRENGTH}}}",
         "materials.copper.flow.rate_sensitivity=0.002")
CELL = "mesh={box: {size: [1, 1, 1], divisions: [2, 2, 2]}, element: hex8r, periodic: true}"


def crystal(*angles):
    return f"regions=[{{material: copper, orientation: {{bunge: {list(angles)}}}}}]"


class Anisotropy(ProgramTest):
    def measure(self, *changes, angles=3, directions=4, status=0, options=()):
        self.out = self.folder / "results/sheet-anisotropy"
        return self.slipfem("anisotropy", SHEET, f"--angles={angles}", f"--directions={directions}",
                            "--threads=1", *settings(*changes), *options, status=status)

    def column(self, table, name):
        rows = [(next(iter(row.values())), row[name]) for row in read_rows(self.out / table)]
        return {key: float(cell) if cell else None for key, cell in rows}

    def test_a_cube_crystal_follows_schmid(self):
        """Every test has the Schmid factor 1/√6, and plane strain lies on a side of Tresca's hexagon."""
        for changes in (), (CELL,), ("materials.copper.model=kba",), (CELL, "analysis=small-strain"):
            run = self.measure(*IDEAL, crystal(0, 0, 0), *changes)
            values = self.column("anisotropy.csv", "value")
            for name, r in ("r0", 1), ("r45", 0), ("r90", 1), ("r_mean", 0.5), ("delta_r", 1):
                self.assertAlmostEqual(values[name], r, delta=1e-3, msg=changes)
            stresses = [values[name] for name in ("stress0", "stress45", "stress90", "biaxial_stress")]
            locus = read_numbers(self.out / "yield_locus.csv")
            for stress in *stresses, locus[0]["s11"], locus[1]["s22"], -locus[2]["s11"]:
                self.assertAlmostEqual(stress / STRENGTH / math.sqrt(6), 1, delta=0.005, msg=changes)
            for source, N in ("from_r", 0.5), ("from_stresses", 1.5):
                hill = self.column("hill48.csv", source)
                for name, value in ("F", 0.5), ("G", 0.5), ("H", 0.5), ("N", N), ("R22", 1), ("R33", 1):
                    self.assertAlmostEqual(hill[name], value, delta=0.01, msg=(source, name, changes))
            self.assertEqual("shapes of its grains" in run.stderr, CELL in changes)

    def test_the_angle_runs_from_x_towards_y(self):
        run = self.measure(crystal(15, 0, 0), angles=7)
        tests = {test["angle"]: test["r"] for test in read_numbers(self.out / "r_values.csv")}
        self.assertAlmostEqual(tests[15], 1, delta=1e-3)
        self.assertAlmostEqual(tests[60], 0, delta=1e-3)
        self.assertIn("not axes of orthotropy", run.stderr)

    def test_the_coefficients_give_back_what_they_were_fitted_to(self):
        """With two angles, so that the test at 45° is an extra one."""
        self.measure(angles=2)
        values = self.column("anisotropy.csv", "value")
        hill = self.column("hill48.csv", "from_r")
        F, G, H, N = (hill[name] for name in "FGHN")
        x, d, y = values["r0"], values["r45"], values["r90"]
        pairs = [(H / G, x), (H / F, y), (N / (F + G) - 0.5, d), (G + H, 1),
                 (hill["R22"] ** 2, y * (x + 1) / (x * (y + 1))), (hill["R33"] ** 2, y * (x + 1) / (x + y)),
                 (hill["R12"] ** 2, 3 * (x + 1) * y / ((2 * d + 1) * (x + y)))]
        F, G, H, N = (self.column("hill48.csv", "from_stresses")[name] for name in "FGHN")
        for name, square in (("stress0", G + H), ("stress90", F + H), ("biaxial_stress", F + G),
                             ("stress45", (F + G + 2 * N) / 4)):
            pairs.append((values["stress0"] / math.sqrt(square), values[name]))
        for found, expected in pairs:
            self.assertAlmostEqual(found / expected, 1, delta=1e-9)

    def test_the_biaxial_stress_is_that_of_compression_through_the_thickness(self):
        """Slip feels no pressure. Compression is read at the same slip, in a run of its own."""
        self.measure()
        slip = read_numbers(self.out / "r_values.csv")[0]["slip"]
        step = ("steps=[{duration: 30, increments: 30, average: {L: [[x, x, x], [0, x, x], [0, 0, -0.001]], "
                "P: [[0, 0, 0], [x, 0, 0], [x, x, x]]}}]")
        self.slipfem("run", SHEET, "--threads=1", *settings(step, "output={orientations: false}"))
        rows = read_numbers(self.folder / "results/sheet/average.csv")
        a, b = next(pair for pair in zip(rows, rows[1:]) if pair[1]["slip"] > slip)
        stress = a["s33"] + (b["s33"] - a["s33"]) * (slip - a["slip"]) / (b["slip"] - a["slip"])
        biaxial = self.column("anisotropy.csv", "value")["biaxial_stress"]
        self.assertAlmostEqual(biaxial / -stress, 1, delta=0.005)

    def test_an_infinite_r_makes_a_coefficient_vanish(self):
        """A Goss crystal pulled along <110> keeps its thickness."""
        for phi1, row, name in (0, 2, "F"), (90, 0, "G"):
            self.measure(crystal(phi1, 45, 0))
            self.assertEqual(read_numbers(self.out / "r_values.csv")[row]["r"], math.inf)
            self.assertEqual(self.column("hill48.csv", "from_r")[name], 0)
            self.assertNotRegex((self.out / "report.html").read_text(), r"\b(nan|inf)\b")

    def test_r_values_of_zero_have_no_hill_surface(self):
        self.assertIn("no closed Hill 48 surface has these r-values", self.measure(crystal(45, 0, 0)).stderr)
        self.assertIsNone(self.column("hill48.csv", "from_r")["F"])

    def test_bad_input_is_refused(self):
        for changes, options, status, message in (
                ([CELL.replace(", periodic: true", "")], [], 2, "sheet.yaml: this is a mesh with free faces"),
                (["materials.copper={model: elastic, elasticity: {E: 1, nu: 0.3}}",
                  "regions=[{material: copper}]"], [], 2, "it must be a crystal"),
                ([], ["--strain=1e-6"], 1, "has not yielded at 0 degrees"),
                ([], ["--rate=0"], 2, "--rate is '0'"), ([], ["--angles=1"], 2, "--angles is '1'")):
            self.assertIn(message, self.measure(*changes, options=options, status=status).stderr)

    def test_it_replaces_only_its_own_files(self):
        for _ in range(2):
            self.measure(crystal(0, 0, 0))
        (self.out / "hill48.csv").write_text("mine")
        self.assertIn("slipfem did not write", self.measure(status=2).stderr)
        self.assertEqual((self.out / "hill48.csv").read_text(), "mine")
