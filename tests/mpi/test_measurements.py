"""Lattice strains, cycles and fatigue on several ranks, against the serial program."""
from running import EXAMPLES, RanksTest, settings
from tests.support.frames import by_position, frames, read_grid

SMALL = ("mesh.box.divisions=[4, 4, 4]", "regions.0.grains.count=5", "solver.tolerance=1e-9",
         "solver.linear=fft", "steps.0.increments=3", "steps.1.steps.0.increments=3",
         "steps.1.steps.1.increments=3", "output.variables=[elastic_strain, plastic_strain]",
         "output.lattice_strains={a: {plane: [3, 1, 1], along: [0, 0, 1], within: 15}}")


class Measurements(RanksTest):
    def test_a_serial_run_that_goes_on_over_three_ranks(self):
        def solve(ranks, name, cycles, *more):
            return self.solve(ranks, EXAMPLES / "fatigue.yaml", name,
                              *settings(*SMALL, f"steps.1.repeat={cycles}"), *more)

        serial = solve(0, "serial", 2)
        solve(0, "ranks", 1)
        ranks = solve(3, "ranks", 2, "--resume")
        self.assert_tables_agree(serial, ranks, ("lattice_strains", "cycles", "fatigue"))
        ours, theirs = (by_position(read_grid(max(frames(run).items())[1])) for run in (serial, ranks))
        for name in "fatemi_socie", "cycle_slip", "elastic_strain", "plastic_strain":
            for a, b in zip(ours["cells", name], theirs["cells", name], strict=True):
                self.assertAlmostEqual(a[0], b[0], delta=1e-7)
