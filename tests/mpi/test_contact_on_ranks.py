"""Contact on two ranks, against the serial program."""
from running import RanksTest, settings
from tests.support.frames import frames, read_grid, tuples

# The points are nodes and centres of faces, on both ranks; one tool is driven by force, and slides.
CASE = {
    "mesh": {"box": {"size": [2, 1, 0.5], "divisions": [4, 2, 1]}, "element": "hex20r"},
    "materials": {"m": {"model": "elastic", "elasticity": {"E": 1000, "nu": 0.3}}},
    "regions": [{"material": "m"}],
    "tools": {"ball": {"sphere": {"centre": [0.9, 0.45, 10.55], "radius": 10}, "friction": 0.1},
              "floor": {"plane": {"through": [0, 0, 0], "normal": [0, 0, 1]}, "friction": 0.5}},
    "steps": [{"duration": 1, "increments": 2, "tools": {"ball": {"fz": -10}}},
              {"duration": 1, "increments": 2, "tools": {"ball": {"ux": 0.05, "fz": -10}}},
              {"duration": 1, "increments": 1, "tools": {"ball": {"fz": -5}}, "until": {"ball_fz": -7}}]}


def pressures(folder):
    """In the last frame, by position; a node that two pieces share must have one value."""
    grid = read_grid([*frames(folder).values()][-1])
    values = tuples(grid.GetPointData(), "contact_pressure")
    return sorted({(grid.GetPoint(n), value) for n, (value,) in enumerate(values)})


class Contact(RanksTest):
    def test_both_solvers_and_a_serial_run_that_goes_on(self):
        serial = self.solve(0, CASE, "serial")
        self.solve(0, {**CASE, "steps": CASE["steps"][:1]}, "resumed")
        for ranks in (self.solve(2, CASE, "resumed", "--resume"),
                      self.solve(2, CASE, "iterative", *settings("solver.linear=iterative"))):
            self.assert_tables_agree(serial, ranks, ("tools", "average"), 1e-4)
            self.assertEqual(list(frames(ranks, "tools")), list(frames(ranks)))
            for (_, expected), (_, actual) in zip(pressures(serial), pressures(ranks), strict=True):
                self.assertAlmostEqual(actual, expected, delta=0.05)
