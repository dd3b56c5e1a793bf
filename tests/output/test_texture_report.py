"""The texture's table and figures, from a case."""
import re

from tests.support.program import ROOT, ProgramTest, settings
from tests.support.tables import read_rows

AT_REST = "steps=[{duration: 1, increments: 1, average: {F: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}}]"


class TextureReport(ProgramTest):
    def solve(self, rows, *changes, status=0):
        (self.folder / "members.csv").write_text("phi1,Phi,phi2,weight\n" + rows)
        self.out = self.folder / "results/rolling"
        texture = f"regions.0.texture={{file: {self.folder}/members.csv}}"
        return self.slipfem("run", ROOT / "examples/rolling.yaml", "--threads=1", status=status,
                            *settings(AT_REST, texture, *changes))

    def plot(self, kind):
        return (self.out / f"plots/{kind}-copper-after.svg").read_text()

    def test_shares_are_by_weight(self):
        self.solve("0,0,0,1\n0,45,0,3\n")
        rows = read_rows(self.out / "texture_components.csv")
        for time in "0", "1":
            shares = {row["name"]: float(row["fraction"]) for row in rows if row["time"] == time}
            self.assertEqual({name: share for name, share in shares.items() if share},
                             {"Cube {001}<100>": 0.25, "Goss {011}<100>": 0.75, "<100> || x (η)": 1,
                              "<100> || y": 0.25, "<100> || z (θ)": 0.25, "<110> || y (τ)": 0.75,
                              "<110> || z (α)": 0.75})
        self.assertIn("made orthotropic", self.plot("odf"))
        self.solve("0,0,0,1\n", "output={orientations: false}")
        self.assertFalse((self.out / "texture_components.csv").exists())

    def test_an_inverse_figure_of_any_axis(self):
        """Turning the crystal and the axis together changes nothing."""
        def peak(angles, axis):
            self.solve(f"{angles},1\n", f"report.inverse_pole_figures=[{axis}]")
            return float(re.search(r"peak ([\d.]+)", self.plot("inverse"))[1])
        along_100 = peak("0,0,0", [1, 0, 0])
        self.assertEqual(peak("45,0,0", [2, 2, 0]), along_100)
        self.assertAlmostEqual(peak("45,0,0", [1, 0, 0]) / along_100, 0.5, delta=0.01)  # 6 <110> to 3 <100>

    def test_a_lopsided_texture_is_not_made_orthotropic(self):
        self.solve("20,30,40,1\n", 'report.axes=["<a>", b, c]')
        self.assertIn("360°", self.plot("odf"))
        self.assertNotIn("<a>", (self.out / "report.html").read_text())

    def test_a_zero_axis_is_refused(self):
        run = self.solve("0,0,0,1\n", "report.inverse_pole_figures=[[0, 0, 0]]", status=2)
        self.assertIn("this is no direction", run.stderr)
