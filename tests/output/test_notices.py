"""Whatever a run says on standard error is also in its files, and in those of `compare` and `fit`."""
import json
import shutil
from xml.etree import ElementTree

from tests.support.cases import CRYSTAL
from tests.support.program import ProgramTest, settings

NAME = '<b>&"é\\].yaml'
LOCKS = "mesh.element=hex8"


class Notices(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copy(CRYSTAL, self.folder / NAME)

    def said(self, command, *changes, case=NAME, status=0):
        run = self.slipfem(command, case, "-q", "--threads=1", "-o", "out", *settings(*changes),
                           status=status)
        return run.stderr.splitlines()

    def listed(self, folder="out"):
        return json.loads((self.folder / folder / "summary.json").read_text())["notices"]

    def shown(self):
        page = ElementTree.parse(self.folder / "out/report.html")
        return [p.text for p in page.findall("body/p[@class='notice']")]

    def test_a_notice_stays_text_in_the_summary_and_the_report(self):
        notice, = self.said("run", case=self.probe_beside_a_node())
        self.assertEqual((self.listed(), self.shown()), ([notice], [notice]))
        self.assertIn(NAME, notice)
        (self.folder / "out/report.html").unlink()
        self.slipfem("report", "out")
        self.assertEqual(self.shown(), [notice])

    def probe_beside_a_node(self):
        path = self.folder / NAME
        path.write_text(path.read_text().replace("{top: zmax}", "{top: {at: [0.01, 0, 3]}}"))
        return NAME

    def test_a_failed_run_keeps_its_notices(self):
        notice, caveat, _ = self.said("run", LOCKS, "steps.0.boundary.1.uz=-4",
                                      "mesh.box.divisions=[1, 1, 2]", status=1)
        self.assertIn("locks", notice)
        kept = [notice, caveat[len("slipfem: "):]]
        self.assertEqual((self.listed(), self.shown()), (kept, kept))

    def test_a_summary_from_before_there_were_notices_is_read(self):
        self.assertEqual((self.said("run"), self.listed(), self.shown()), ([], [], []))
        path = self.folder / "out/summary.json"
        path.write_text(path.read_text().replace('  "notices": [],\n', ""))
        self.slipfem("report", "out")

    def test_a_comparison_says_whose_notice_it_is(self):
        own, shared = self.said("compare", LOCKS, "materials.copper.model=kba",
                                "materials.copper.resolved_stress=mandel")
        self.assertRegex(own, "^corrector: .*resolved_stress")
        self.assertEqual(self.shown(), [own, "Each model: " + shared])
        self.assertEqual(self.listed("out/kba"), [shared])
        self.assertEqual(self.listed("out/corrector"), [own[len("corrector: "):], shared])

    def fit(self, case, rows, parameter):
        (self.folder / "data.csv").write_text("t,s\n" + "".join(f"{t},{s}\n" for t, s in rows))
        curve = {"case": case, "file": "data.csv", "component": "zz", "time": {"column": "t"},
                 "stress": {"column": "s", "measure": "true"}}
        content = {"parameters": parameter, "curves": {"pull": curve}}
        (self.folder / "fit.yaml").write_text(json.dumps(content))
        said = self.said("fit", case="fit.yaml")
        material = (self.folder / "out/fitted_material.yaml").read_text().splitlines()
        self.assertEqual([line[len("# Notice: "):] for line in material if line.startswith("#")], said)
        self.assertEqual(self.shown(), said)
        return said

    def test_a_fit_keeps_the_notices_of_its_case(self):
        notice, = self.fit(self.probe_beside_a_node(), [(4, 50), (6, 50), (10, 50)],
                           {"hardening.initial": {"start": 16}})
        self.assertIn("no node is exactly at", notice)
