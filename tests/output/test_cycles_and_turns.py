"""Plots and frames of paths that shear, turn and cycle."""
import math

from solving import ELASTIC, Runs, box, deformed_by
from tests.support.cases import COPPER
from tests.support.charts import read_chart
from tests.support.frames import frames
from tests.support.tables import read_numbers

SIDES_FREE = [[0, "x", "x"], [0, 0, "x"], [0, 0, "x"]]


def pull(stretch, increments):
    F = [["x", 0, 0], ["x", "x", 0], ["x", "x", stretch]]
    return {"duration": 1, "increments": increments, "average": {"F": F, "P": SIDES_FREE}}


def point(steps, material=ELASTIC, **region):
    return {"mesh": "point", "materials": {"m": material}, "regions": [{"material": "m", **region}],
            "steps": steps}


class Charts(Runs):
    def curve(self, name="stress-strain-33"):
        return read_chart(self.out / f"plots/{name}.svg")[0]

    def test_a_crystal_that_shears_ends_at_the_true_strain_of_its_pull(self):
        self.solve(point([pull(math.exp(0.3), 30)], COPPER, orientation={"z": [1, 2, 3], "x": [1, 1, -1]}))
        last = read_numbers(self.out / "average.csv")[-1]
        self.assertGreater(math.hypot(last["F31"], last["F32"]), 0.1)
        self.assertAlmostEqual(self.curve()[-1][0], 0.3, delta=3e-4)

    def test_turning_a_stretched_body_adds_no_strain(self):
        def turned(degrees):
            c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
            return {"duration": 1, "increments": 1,
                    "boundary": deformed_by([[c, 0, 1.2 * s], [0, 1, 0], [-s, 0, 1.2 * c]])}
        self.solve(dict(point([turned(angle) for angle in range(0, 130, 10)]), mesh=box([1, 1, 1])))
        self.assertEqual(len(self.curve()), 14)
        for strain, _ in self.curve()[1:]:
            self.assertAlmostEqual(strain, math.log(1.2), delta=3e-4)
        self.assertIn("since the body turns", (self.out / "report.html").read_text())

    def test_a_hundred_loops_stay_open(self):
        self.solve(point([{"repeat": 100, "steps": [pull(1.005, 20), pull(0.995, 20)]}], COPPER,
                         orientation={"bunge": [0, 0, 0]}))

        def at_zero_strain(points):
            return [y0 - x0 * (y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in zip(points, points[1:])
                    if x0 < 1e-3 <= x1 or x1 < -1e-3 <= x0]
        table = [(math.log(row["F33"]), row["s33"]) for row in read_numbers(self.out / "average.csv")]
        drawn, expected = at_zero_strain(self.curve())[1:], at_zero_strain(table)[1:]
        self.assertEqual(len(drawn), 199)
        for found, wanted in zip(drawn, expected):
            self.assertAlmostEqual(found, wanted, delta=0.01 * abs(wanted))


class DefaultFrames(Runs):
    def times(self, steps):
        self.solve(point(steps))
        return list(frames(self.out))

    def test_the_first_and_last_cycles_are_whole_and_the_peaks_alternate_between(self):
        for cycles, increments, stretches in ((100, 2, (1.01, 0.99)), (20, "auto", (1.01, 0.99)),
                                              (60, 1, (1.01, 1.01, 0.99, 0.99)), (40, 3, (1.01, 0.99, 1))):
            cycle = [pull(stretch, increments) for stretch in stretches]
            period, end = len(cycle), len(cycle) * cycles
            for steps in ([{"repeat": cycles, "steps": cycle}], cycle * cycles):
                times = self.times(steps)
                self.assertLessEqual({*range(period + 1), *range(end - period + 1, end + 1)}, set(times))
                self.assertEqual({time % period for time in times[5:-4]}, set(range(period)))
                self.assertLessEqual(len(times), 30)

    def test_each_of_a_few_steps_ends_with_a_frame(self):
        times = self.times([pull(1.01, 97), pull(1, 3)])
        self.assertEqual([round(97 * time) for time in times[:-1]], [*range(0, 97, 5), 97])
        self.slipfem("run", "out/case.yaml", "--output", "again")
        self.assertEqual(list(frames(self.folder / "again")), times)
