"""Which figures a report has for its case, and that they show what the tables and the user's files hold."""
import base64
import csv
import math
import struct
import zlib
from xml.etree import ElementTree

from solving import Runs, box, case
from tests.support.cases import COPPER
from tests.support.charts import SVG, read_chart, read_rings
from tests.support.tables import read_numbers

LABELS = {"axes": ["RD", "TD", "<N&D>"],
          "units": {"length": "mm", "force": "N", "stress": "MPa", "time": "s"}}
SUPPORTS = [{"nodes": f"{axis}min", f"u{axis}": 0} for axis in "xyz"]
STRESS_STRAIN = {"file": "test.csv", "component": "zz", "strain": {"column": "e", "measure": "engineering"},
                 "stress": {"column": "s", "measure": "engineering"}}


def pulled(by, **more):
    return case(box([1, 1, 1], size=(2, 1, 4)), [*SUPPORTS, {"nodes": "zmax", "uz": 4 * by}], **more)


def colours_of(path):
    """Those of a picture's RGB image, as they are stored without a filter."""
    image = ElementTree.parse(path).find(f".//{SVG}image")
    link = next(value for key, value in image.items() if "href" in key)
    png, data, at = base64.b64decode(link.split(",")[1]), b"", 8
    while at < len(png):
        size, kind = struct.unpack_from(">I4s", png, at)
        data += png[at + 8:at + 8 + size] if kind == b"IDAT" else b""
        at += size + 12
    rows = zlib.decompress(data)
    return lambda x, y: tuple(rows[y * 2401 + 1 + 3 * x:][:3])


class Figures(Runs):
    def plots(self):
        page = ElementTree.parse(self.out / "report.html")
        return [link.get("href")[len("plots/"):-len(".svg")] for link in page.iterfind(".//a[@class='plot']")]

    def words(self, name):
        return [text.text for text in ElementTree.parse(self.out / f"plots/{name}.svg").iter(SVG + "text")]

    def assert_points(self, drawn, expected):
        self.assertEqual(len(drawn), len(expected))
        for axis in (0, 1):
            size = max(abs(point[axis]) for point in expected)
            for found, wanted in zip(drawn, expected):
                self.assertAlmostEqual(found[axis], wanted[axis], delta=2e-3 * size)

    def curves(self, name):
        return read_chart(self.out / f"plots/{name}.svg")

    def test_the_engineering_curve_is_force_on_the_first_area(self):
        self.solve({**pulled(0.3), "report": LABELS})
        self.assertEqual(self.plots()[:2], ["stress-strain-33", "engineering-33"])
        reactions = read_numbers(self.out / "reactions.csv")
        self.assert_points(self.curves("engineering-33")[0],
                           [(row["zmax_uz"] / 4, row["zmax_fz"] / 2) for row in reactions])
        self.assertIn("Engineering stress P, <N&D> (MPa)", self.words("engineering-33"))
        self.assertIn("Force along <N&D> (N)", self.words("force-displacement-zmax-z"))
        self.assertLessEqual({*LABELS["axes"], "von Mises stress (MPa)"}, {*self.words("shape")})

    def test_a_flange_opens_with_its_ears_and_has_no_mean_stress(self):
        ring = {"annulus": {"inner_radius": 1, "outer_radius": 1.2, "thickness": 0.1, "divisions": [1, 8, 1]}}
        self.solve(case(ring, [{"nodes": "inner", "radial": -0.01, "hoop": 0, "uz": 0}]))
        self.assertEqual(self.plots()[:3], ["earing", "rim", "force-displacement-inner-r"])
        self.assertEqual([name for name in self.plots() if "stress" in name], [])

    def test_a_bent_beam_opens_with_its_load(self):
        self.solve(case(box([6, 1, 1], "hex20r", (12, 1, 1)),
                        [{"nodes": "xmin", "ux": 0, "uy": 0, "uz": 0}, {"nodes": "xmax", "uz": 0.1}]))
        self.assertEqual(self.plots()[0], "force-displacement-xmax-z")
        self.assertEqual([name for name in self.plots() if "stress" in name], [])

    def test_a_twisted_bar_opens_with_its_torque(self):
        bar = {"cylinder": {"radius": 1, "height": 4, "divisions": [1, 16, 1]}, "element": "hex20"}
        grips = [{"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0},
                 {"nodes": "zmax", "rotate": {"axis": [0, 0, 1], "through": [0, 0, 0], "angle": 1}}]
        self.solve({**case(bar, grips), "report": LABELS})
        self.assertEqual(self.plots()[0], "torque-twist-zmax-z")
        self.assertEqual([name for name in self.plots() if "stress" in name], [])
        stiffness = 400 * math.pi / 2 / 4  # G J / L
        self.assert_points(self.curves("torque-twist-zmax-z")[0],
                           [(angle, stiffness * math.radians(angle)) for angle in (0, 0.5, 1)])
        self.assertIn("Torque about <N&D> (N·mm)", self.words("torque-twist-zmax-z"))

    def test_a_twisted_wire_with_a_free_end_shows_its_change_of_length(self):
        bar = {"cylinder": {"radius": 1, "height": 4, "divisions": [1, 6, 1]}}
        grip = {"axis": [0, 0, 1], "through": [0, 0, 0], "angle": 5, "axial": "free"}
        self.solve(case(bar, [{"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0},
                              {"nodes": "zmax", "rotate": grip}]))
        reactions = read_numbers(self.out / "reactions.csv")
        self.assert_points(self.curves("displacement-time-zmax-z")[0],
                           [(row["time"], row["zmax_uz"]) for row in reactions])

    def test_grains_and_slip_are_painted_where_they_lie(self):
        """A plate is seen face on: on the left a crystal with [001] along z, on the right an elastic half."""
        content = case(box([2, 1, 1], size=(2, 2, 0.1)), [*SUPPORTS, {"nodes": "ymax", "uy": 0.02}], COPPER,
                       orientation={"bunge": [0, 0, 0]})
        content["materials"]["e"] = {"model": "elastic", "elasticity": {"E": 1e5, "nu": 0.3}}
        content["regions"].append({"material": "e", "elements": {"box": [[1, -1, -1], [3, 3, 1]]}})
        self.solve(content)
        grains, slip = (colours_of(self.out / f"plots/{name}.svg") for name in ("grains", "slip"))
        red, green, blue = grains(200, 400)
        self.assertGreater(red, 5 * max(green, blue))
        self.assertEqual(len(set(grains(600, 400))), 1)
        self.assertGreater(slip(200, 400)[1], 8 * slip(600, 400)[1])  # viridis runs from violet to yellow
        by_grain = {row["material"]: row["slip"] for row in read_numbers(self.out / "grains.csv")}
        for face in read_numbers(self.out / "surface_grains.csv"):
            self.assertAlmostEqual(face["slip"], by_grain[face["material"]], delta=1e-7)

        (self.out / "surface_grains.csv").unlink()  # as earlier releases left it
        self.slipfem("report", "out")
        self.assertEqual({"shape", "grains", "slip"} & {*self.plots()}, {"shape"})

    def test_measured_loops_lie_over_the_simulation_without_their_file(self):
        points = [(0, 0), (0.1, 90), (0.2, 160), (0, -30), (-0.2, -150), (0, 20)]
        (self.folder / "test.csv").write_text("e,s\n" + "".join(f"{e},{s}\n" for e, s in points))
        load = {"file": "test.csv", "component": "z",
                "displacement": {"probe": "zmax", "column": "e", "scale": 4},
                "force": {"probe": "zmax", "column": "s", "scale": 2}}
        measured = {"a": STRESS_STRAIN, "b": load, '=c,"<d>': STRESS_STRAIN}
        self.solve({**pulled(0.3), "report": {"measured": measured}})
        (self.folder / "test.csv").unlink()
        self.slipfem("report", "out")
        self.assertEqual(self.plots()[:3], ["measured-a", "measured-b", "stress-strain-33"])
        self.assert_points(read_rings(self.out / "plots/measured-a.svg"), 2 * points)
        self.assert_points(read_rings(self.out / "plots/measured-b.svg"), [(4 * e, 2 * s) for e, s in points])
        self.assert_points(self.curves("measured-a")[0], self.curves("engineering-33")[0])
        self.assert_points(self.curves("measured-b")[0], self.curves("force-displacement-zmax-z")[0])
        self.assertIn('=c,"<d>', self.words("measured-a"))
        with (self.out / "measured_curves.csv").open() as table:
            kept = [(float(row["x"]), float(row["y"])) for row in csv.DictReader(table)]
        self.assertEqual(kept[:6], points)
        self.solve(pulled(0.3), "--overwrite")
        self.assertEqual(list(self.out.glob("**/measured*")), [])

    def test_a_measured_curve_is_checked_before_the_run(self):
        (self.folder / "test.csv").write_text("e,s\n0,0\n1,1\n")
        load = {"file": "test.csv", "component": "z", "time": {"column": "e"},
                "force": {"probe": "zmaks", "column": "s"}}
        for curve, remedy in (load, "zmax"), ({**STRESS_STRAIN, "file": "lost.csv"}, "lost.csv"):
            self.assertRegex(self.solve({**pulled(0.1), "report": {"measured": {"a": curve}}}, status=2),
                             f"a.yaml:1: .*{remedy}")
        self.assertFalse(self.out.exists())
