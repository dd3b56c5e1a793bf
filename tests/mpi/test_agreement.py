"""Any number of ranks, with either kind of solver, gives the serial program's results."""
import json

import running
from running import EXAMPLES, settings

COPPER = {"model": "corrector", "lattice": "fcc", "elasticity": {"C11": 170000, "C12": 124000, "C44": 75000},
          "flow": {"law": "power", "reference_rate": 0.001, "rate_sensitivity": 0.05},
          "hardening": {"law": "saturation", "initial": 16, "saturation": 190, "modulus": 250,
                        "exponent": 2.5}}
HELD = {"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0}


def bar(*conditions, increments=4, **solver):
    """A step for each condition on the top of a bar of four grains."""
    return {"mesh": {"box": {"size": [1, 1, 2], "divisions": [3, 2, 4]}}, "materials": {"copper": COPPER},
            "regions": [{"material": "copper", "grains": {"count": 4, "seed": 1}}], "solver": solver,
            "steps": [{"duration": 10, "increments": increments, "boundary": [HELD, {"nodes": "zmax", **top}]}
                      for top in conditions]}


class Agreement(running.RanksTest):
    def agree(self, case, teams, *overrides):
        serial = self.solve(0, case, "serial", *settings(*overrides))
        self.assertGreater(max(running.read_table(serial / "average.csv")["slip"]), 1e-4)
        for ranks, linear in teams:
            with self.subTest(ranks=ranks, linear=linear):
                arguments = settings(*overrides, f"solver.linear={linear}")
                self.assert_tables_agree(serial, self.solve(ranks, case, f"{linear}-{ranks}", *arguments))

    def test_cube(self):
        self.agree(EXAMPLES / "texture.yaml", [(1, "iterative"), (2, "auto"), (3, "iterative")],
                   "mesh.box.divisions=[3, 2, 2]", "steps.0.increments=4", "steps.0.duration=10",
                   "steps.0.boundary.0.uz=0.01")

    def test_flange_with_its_skew_supports(self):
        self.agree(EXAMPLES / "flange-b.yaml", [(1, "auto"), (2, "iterative"), (3, "auto")],
                   "mesh.annulus.divisions=[2, 16, 1]", "steps.0.increments=4",
                   "steps.0.boundary.0.radial=-4")

    def test_cooling_and_heating(self):
        self.agree(EXAMPLES / "cooled-zirconium.yaml", [(2, "auto")], "mesh.box.divisions=[4, 3, 3]",
                   "materials.zirconium.heating={share: 1, capacity: 2}", "solver.accuracy=0.02",
                   "solver.tolerance=1e-9", "steps.0.average.P.2.2=30")

    def test_periodic_cell(self):
        self.agree(EXAMPLES / "periodic.yaml", [(1, "auto"), (2, "iterative"), (3, "umfpack")],
                   "mesh.box.divisions=[4, 3, 3]", "steps.0.increments=4", "steps.0.duration=8")

    def test_twins_that_reorient(self):
        case = EXAMPLES / "magnesium.yaml"
        small = settings("mesh.box.divisions=[4, 3, 3]", "regions.0.grains.count=4", "steps.0.increments=10",
                         "steps.0.duration=30", "solver.tolerance=1e-9",
                         "materials.magnesium.twinning.reorientation.threshold=[0.1, 0.2]")
        serial = self.solve(0, case, "serial", *small)
        turns = running.read_table(serial / "grains.csv")["reorientations"]
        self.assertTrue(any(0 < mean < 1 for mean in turns))
        tables = "average", "activity", "grains"
        self.assert_tables_agree(serial, self.solve(2, case, "two", *small), tables)

    def test_a_cell_with_the_fourier_solver(self):
        self.agree(EXAMPLES / "periodic.yaml", [(2, "fft"), (3, "fft")], "solver.tolerance=1e-9",
                   "mesh.box.divisions=[5, 3, 4]", "steps.0.increments=3", "steps.0.duration=6")

    def test_stress_ratios_in_turned_axes_up_to_a_limit(self):
        self.agree(EXAMPLES / "periodic.yaml", [(2, "fft")], "solver.tolerance=1e-7",
                   "mesh.box.divisions=[2, 2, 3]", "steps.0.increments=2", "steps.0.duration=2",
                   "steps.0.until={slip: 0.003}", "steps.0.average.P=null",
                   "steps.0.average.axes={bunge: [10, 20, 30]}",
                   "steps.0.average.cauchy_ratio=[[0.5, x, x], [0, 0.5, x], [0, 0, 1]]")

    def test_a_sine_of_pressure_up_to_a_limit(self):
        case = bar({"pressure": -48}, {"pressure": -10}, increments=2, tolerance=1e-7)
        case["steps"][0].update(history={"sine": 0.25}, until={"zmax_uz": 0.002})
        self.agree(case, [(2, "auto")])

    def test_a_box_with_the_fourier_solver(self):
        """Of three ranks, the last has a plane of nodes and no voxels."""
        case = bar({"uz": 0.01}, {"pressure": -48}, increments=2, tolerance=1e-9)
        case["mesh"]["box"]["divisions"] = [3, 2, 6]
        case["materials"]["pore"] = {"model": "elastic", "elasticity": {"E": 10, "nu": 0.3}}
        case["regions"].append({"material": "pore", "elements": {"box": [[0, 0, 0.7], [0.3, 0.5, 1.3]]}})
        self.agree(case, [(2, "fft"), (3, "fft")])

    def test_mumps_stands_in_when_multigrid_fails(self):
        case = bar({"uz": 0.01}, linear="iterative")
        serial = self.solve(0, case, "serial", *settings("solver.linear=auto"))
        result = running.run(2, "run", self.write_case(case), "--output", self.folder / "two", "-pc_type",
                             "none", "-ksp_max_it", 1, "-fallback_ksp_converged_reason")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertRegex(result.stdout, "fallback_ solve converged")
        self.assert_tables_agree(serial, self.folder / "two")

    def test_a_grip_on_a_platen_that_is_let_go(self):
        grip = {"rotate": {"axis": [0, 0, 1], "through": [0.5, 0.5, 0], "angle": 1}, "planar": "z"}
        case = bar(grip, {"planar": "z", "force": [0, 0, 10]}, grip, increments=2, tolerance=1e-9)
        self.agree(case, [(2, "iterative"), (3, "auto"), (2, "fft")])

    def test_force_then_follower_pressure(self):
        self.agree(bar({"force": [1, 0, 40]}, {"pressure": -48}), [(3, "auto"), (2, "iterative")])

    def test_elimination_of_skew_supports(self):
        self.agree(bar({"radial": 0.002, "uz": 0.01}, constraints="elimination"),
                   [(2, "cholmod"), (3, "iterative")])

    def test_point_leaves_a_rank_idle(self):
        self.agree(EXAMPLES / "point.yaml", [(2, "auto")],
                   "steps.0.increments=5", "steps.0.duration=20", "steps.1.average.P.2.2=10")

    def test_automatic_step(self):
        # The increments' lengths follow the solver's leftovers, so those must be small.
        self.agree(bar({"uz": 0.004}, increments="auto", tolerance=1e-10), [(2, "auto")])

    def test_failing_analysis(self):
        case = bar({"uz": 0.002}, {"uz": -4}, increments=1)
        case["mesh"]["box"]["divisions"] = [1, 1, 2]
        case["materials"] = {"copper": {"model": "elastic", "elasticity": {"E": 1000, "nu": 0}}}
        case["regions"] = [{"material": "copper"}]
        path = self.write_case(case)
        serial, ranked = (running.run(ranks, "run", path, "-q", "-o", self.folder / str(ranks))
                          for ranks in (0, 2))
        self.assertEqual((serial.returncode, ranked.returncode), (1, 1))
        self.assertEqual(ranked.stderr.count(serial.stderr[:30]), 1, ranked.stderr)
        self.assertEqual(json.loads((self.folder / "2/summary.json").read_text())["status"], "failed")
        self.assert_tables_agree(self.folder / "0", self.folder / "2")
