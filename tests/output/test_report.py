"""The report from outside: its curves are read back from their pixels and held against the tables."""
import math
from xml.etree import ElementTree

from tests.support.cases import CRYSTAL
from tests.support.charts import SVG, read_chart
from tests.support.program import ROOT, ProgramTest, settings
from tests.support.tables import read_numbers


class Report(ProgramTest):
    def setUp(self):
        super().setUp()
        self.out = self.folder / "out"

    def call(self, *arguments, status=0):
        return self.slipfem(*arguments, status=status).stderr

    def solve(self, *changes, case=CRYSTAL, command="run", output="out", status=0):
        self.slipfem(command, case, "--threads=1", "-o", output, *settings(*changes), status=status)

    def table(self, name):
        return read_numbers(self.out / f"{name}.csv")

    def page(self):
        return ElementTree.parse(self.out / "report.html").getroot()

    def assert_curve(self, name, expected, index=0):
        drawn = read_chart(self.out / "plots" / f"{name}.svg")[index]
        self.assertEqual(len(drawn), len(expected))
        for axis in (0, 1):
            size = max(abs(point[axis]) for point in expected)
            for found, wanted in zip(drawn, expected):
                self.assertAlmostEqual(found[axis], wanted[axis], delta=2e-3 * size)

    def test_compression_is_true_stress_against_logarithmic_strain(self):
        self.solve("steps.0.increments=20", "steps.0.boundary.1.uz=-0.6")
        average, reactions = self.table("average"), self.table("reactions")
        self.assert_curve("stress-strain-33", [(-math.log(row["F33"]), -row["s33"]) for row in average])
        self.assert_curve("force-displacement-top-z", [(-row["top_uz"], -row["top_fz"]) for row in reactions])

    def test_shear_shows_its_own_component_and_turns_only_Phi(self):
        self.solve("steps.0.increments=50", case=ROOT / "examples/shear.yaml")
        self.assertEqual([path.name for path in self.out.glob("plots/stress-strain*")],
                         ["stress-strain-23.svg"])
        self.assert_curve("stress-strain-23", [(row["F23"], row["s23"]) for row in self.table("average")])
        self.assert_curve("bunge-Phi", [(row["time"], -row["Phi"]) for row in self.table("motion")])
        self.assertAlmostEqual(self.table("motion")[-1]["Phi"], self.table("orientations")[-1]["Phi"])
        for _, angle in read_chart(self.out / "plots/bunge-phi1.svg")[0]:
            self.assertAlmostEqual(angle, 0, delta=1e-3)

    def test_a_drawn_rim_shows_radial_force(self):
        self.solve("steps.0.increments=10", "mesh.annulus.divisions=[2, 8, 1]",
                   case=ROOT / "examples/flange-a.yaml")
        expected = [(75 * row["time"], -row["rim_fr"]) for row in self.table("reactions")]
        self.assert_curve("force-displacement-rim-r", expected)

    def test_convergence_tables_hold_the_norms(self):
        self.solve("steps.0.increments=20")
        tables = {table.findtext("caption"): table for table in self.page().iter("table")}
        rows = self.table("convergence")
        for caption, key in (("Residual norm", "residual"), ("Energy norm", "energy")):
            header, *body = [[cell.text for cell in row] for row in tables[caption].iter("tr")]
            self.assertEqual(header[1:], [f"Increment {number}" for number in (1, 4, 8, 12)])
            self.assertEqual([row[3] for row in body if row[3]],
                             [f"{row[key]:.3e}" for row in rows if row["increment"] == 8])

    def test_redrawing_gives_the_same_self_contained_page(self):
        self.solve()
        files = {path: path.read_bytes() for path in [self.out / "report.html", *self.out.glob("plots/*")]}
        for path in files:
            path.unlink()
        self.call("report", "out")
        for path, content in files.items():
            self.assertEqual(path.read_bytes(), content)
            self.assertIn(content, files[self.out / "report.html"])

    def test_titles_and_names_stay_text(self):
        title, probe = '<b>é & "x"</b>', '=<i>,"a/b"'
        self.solve(f"title='{title}'", f"output.probes={{'{probe}': zmax}}")
        self.assertEqual(self.page().findtext("body/h1"), title)
        self.assertIn(probe, [text.text for text in self.page().iter(SVG + "text")])

    def test_older_plots_go_and_the_users_stay(self):
        self.solve()
        (self.out / "plots/mine.svg").write_text("mine")
        self.solve("output.probes={lid: zmax}")
        self.assertEqual(list(self.out.glob("plots/*-top-*")), [])
        self.assertEqual((self.out / "plots/mine.svg").read_text(), "mine")

    def test_a_failed_run_says_so(self):
        self.solve("steps.0.boundary.1.uz=-4", "mesh.box.divisions=[1, 1, 1]", status=1)
        self.assertIn("incomplete", self.page().findtext("body/p[@class='warning']"))

    def test_comparisons_overlay_their_models_and_gather_on_one_page(self):
        self.solve(command="compare")
        for index, model in enumerate(("corrector", "kba")):
            expected = [(row["top_uz"], row["top_fz"]) for row in self.table(f"{model}/reactions")]
            self.assert_curve("force-displacement-top-z", expected, index)
        self.assertIn("top_fz", [cell.text for cell in self.page().iter("td")])
        self.solve("title=Second", output="second")
        self.assertIn("--output", self.call("report", "out", "second", status=2))
        self.call("report", "out", "second", "--output", "both")
        self.out = self.folder / "both"
        self.assertEqual([title.text for title in self.page().iter("h2")], ['A "small" <crystal>', "Second"])
        self.assertEqual(len(read_chart(self.out / "plots/1-stress-strain-33.svg")), 2)
        self.assertEqual(len(read_chart(self.out / "plots/2-stress-strain-33.svg")), 1)

    def test_a_missing_or_damaged_file_is_named_and_the_report_stays(self):
        self.assertIn("nowhere", self.call("report", "nowhere", status=2))
        self.solve()
        report = (self.out / "report.html").read_bytes()
        for name in ("average.csv", "reactions.csv", "convergence.csv", "motion.csv", "summary.json"):
            path = self.out / name
            whole = path.read_text()
            for damaged in ("", whole[:-4], whole + "nan\n", whole.replace("time", "tame", 1)[:60]):
                path.write_text(damaged)
                self.assertIn(name, self.call("report", "out", status=2))
            path.unlink()
            self.assertIn(f"{name}: this file is missing", self.call("report", "out", status=2))
            path.write_text(whole)
        self.assertEqual((self.out / "report.html").read_bytes(), report)

    def test_a_long_table_of_orientations_is_read_to_its_end(self):
        self.solve()
        path = self.out / "orientations.csv"
        report, (header, *rows) = (self.out / "report.html").read_bytes(), path.read_text().splitlines(True)
        half = len(rows) // 2
        between = ["1e-9" + rows[0][1:]] * 100000  # neither the first time nor the last, so not drawn
        whole = "".join([header, *rows[:half], *between, *rows[half:]])
        path.write_text(whole)
        self.call("report", "out")
        self.assertEqual((self.out / "report.html").read_bytes(), report)
        last = whole.count("\n")
        for damaged, line in (("", 1), (whole[:-4], last), (whole + "nan\n", last + 1),
                              (whole.replace("1e-9", "x", 1), half + 2), (whole.replace("time", "tame"), 1)):
            path.write_text(damaged)
            self.assertIn(f"orientations.csv:{line}: ", self.call("report", "out", status=2))
