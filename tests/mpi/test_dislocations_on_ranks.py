"""The density of geometrically necessary dislocations, whose patches reach across ranks and ties."""
import running


class Dislocations(running.RanksTest):
    def test_ranks_agree_in_slabs_and_in_parts(self):
        for linear in "fft", "iterative":
            with self.subTest(linear=linear):
                small = running.settings("mesh.box.divisions=[5, 5, 6]", "regions.0.grains.count=5",
                                         "steps.0.increments=8", "materials.copper.gnd.smoothing=0.4",
                                         f"solver.linear={linear}")
                case = running.EXAMPLES / "grain-size.yaml"
                alone = self.solve(0, case, f"alone-{linear}", *small[:-2])
                self.assert_tables_agree(alone, self.solve(2, case, linear, *small), ("average",))
