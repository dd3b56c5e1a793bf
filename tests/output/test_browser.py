"""Every kind of page can be read in Chromium, on a phone and on a desk."""
from tests.support.browser import survey
from tests.support.cases import CRYSTAL
from tests.support.program import ROOT, ProgramTest, settings

WIDTHS = 375, 1200
LONG = "a_name_that_goes_on_for_far_longer_than_any_figure_is_wide_" * 2
FAULTY = """<p style="width:500px">wide</p><svg width="100" viewBox="0 0 200 50" font-size="15">
<text x="190" y="20">one</text><text x="192" y="20">two</text></svg>"""


class Browser(ProgramTest):
    def write(self, command, case, output, *changes, status=0):
        self.slipfem(command, case, "-o", output, "--threads=1", *settings(*changes), status=status)

    def test_pages_fit_and_their_text_is_legible(self):
        self.write("run", ROOT / "examples/starter.yaml", "run", "mesh.box.divisions=[2, 2, 2]",
                   "steps.0.increments=3", f"title={LONG}", f"output.probes={{{LONG}: zmax}}",
                   "report={axes: [RD, TD, ND], units: {stress: MPa, length: mm, force: N, time: s}}")
        self.write("run", CRYSTAL, "failed", "steps.0.boundary.1.uz=-4", "mesh.box.divisions=[1, 1, 1]",
                   "output.orientations=false", status=1)
        self.write("compare", ROOT / "examples/measured.yaml", "compared", "steps.0.increments=30",
                   "output.orientations=false")
        self.slipfem("report", "compared", "failed", "-o", "several")
        self.write("fit", ROOT / "examples/fit/copper.yaml", "fit", "steps.0.increments=10")
        self.slipfem("check", ROOT / "examples/dual-phase.yaml", "-o", "preview",
                     *settings("mesh.box.divisions=[4, 4, 4]", "regions.0.grains.count=10"))
        self.write("run", ROOT / "examples/titanium.yaml", "hexagonal", "mesh.box.divisions=[2, 2, 2]",
                   "steps.0.duration=5", "steps.0.increments=2",
                   "report={axes: [rolling, transverse, normal], "
                   "inverse_pole_figures: [[1, 0, 0], [-0.7071, -0.5774, 0.4082], [0, 1, 0]]}")
        self.write("anisotropy", ROOT / "examples/measured.yaml", "sheet")
        (self.folder / "faulty.html").write_text(FAULTY)
        pages = [f"{name}/report.html"
                 for name in ("run", "failed", "compared", "several", "fit", "hexagonal", "sheet")]
        pages.append("preview/preview.html")
        views = survey(self.folder, [*pages, "faulty.html"], WIDTHS)
        self.assertLessEqual({"the page scrolls sideways", "'one' is too small", "'one' is cut off",
                              "'two' lies on another text"}, {*views["faulty.html", 375]["faults"]})
        self.assertNotIn("the page scrolls sideways", views["faulty.html", 1200]["faults"])
        for page in pages:
            for width in WIDTHS:
                with self.subTest(page=page, width=width):
                    self.assertGreater(views[page, width]["pictures"], 1)
                    self.assertEqual(views[page, width]["faults"], [])
