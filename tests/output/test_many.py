"""Runs with many frames, probes and materials."""
from solving import Runs, box, case, deformed_by
from tests.support.cases import COPPER
from tests.support.charts import read_chart
from tests.support.frames import frames

STRETCH = deformed_by([[1, 0, 0], [0, 1, 0], [0, 0, 1.0001]])


class Many(Runs):
    def test_a_long_index_lists_every_frame_in_the_end(self):
        content = case(box([1, 1, 1]), STRETCH, COPPER, 600, orientation={"bunge": [0, 0, 0]})
        self.solve(dict(content, output={"fields": {"every": 1}}), command="compare")
        for listed in (frames(self.out / "kba"), frames(self.out, "comparison")):
            self.assertEqual([path.name for path in listed.values() if path.exists()],
                             [f"frame_{number:05}.vtu" for number in range(601)])

    def test_probes_whose_names_differ_only_in_case_keep_their_own_curves(self):
        probes = {**{f"p{number}": {"at": [0, 0, 0]} for number in range(500)}, "top": "zmin", "TOP": "zmax"}
        self.solve(dict(case(box([1, 1, 1]), STRETCH), output={"probes": probes}))
        displacement, force = read_chart(self.out / "plots/force-displacement-TOP-z.svg")[0][-1]
        self.assertAlmostEqual(force / displacement, 1200, delta=2)

    def test_many_materials_are_pooled_by_lattice(self):
        for count, names in ((3, {"m0", "m1", "m2"}), (17, {"fcc", "hcp"})):
            content = case(None, STRETCH, increments=1)
            lines = ["*Node", *(f"{4 * z + k + 1}, {int(k in (1, 2))}, {k // 2}, {z}"
                                for z in range(count + 1) for k in range(4))]
            for z in range(count):
                lines += [f"*Element, type=C3D8, elset=e{z}",
                          ", ".join(map(str, [z + 1, *range(4 * z + 1, 4 * z + 9)]))]
            (self.folder / "stack.inp").write_text("\n".join(lines) + "\n")
            content["mesh"] = {"file": "stack.inp"}
            content["materials"] = {f"m{z}": {"preset": "copper" if z else "titanium"} for z in range(count)}
            content["regions"] = [{"material": f"m{z}", "elements": f"e{z}",
                                   "orientation": {"bunge": [z, 0, 0]}} for z in range(count)]
            self.solve(content)
            self.assertEqual({path.name for path in self.out.glob("plots/poles-*-after.svg")},
                             {f"poles-{name}-after.svg" for name in names})
            for z in range(count):
                rows = (self.out / f"texture/mtex_{z + 1}.txt").read_text().splitlines()[1:]
                self.assertEqual([float(row.split()[3]) for row in rows], [0.125] * 8)
