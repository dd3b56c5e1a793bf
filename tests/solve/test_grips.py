"""Rotating grips, platens and velocity gradients, against closed forms and plain displacements."""
import json
import math

from tests.support.cases import COPPER
from tests.support.program import ProgramTest, settings
from tests.support.tables import read_numbers

E, G = 200000, 100000
STEEL = {"model": "elastic", "elasticity": {"E": E, "nu": 0}}
HELD = {"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0}
ROLLERS = [{"nodes": f"{axis}min", f"u{axis}": 0} for axis in "xyz"]
SOLVERS = [("solver.linear=cholmod",), ("solver.linear=umfpack", "solver.constraints=elimination"),
           ("solver.linear=fft",)]


def step(*conditions, increments=1):
    return {"duration": 1, "increments": increments, "boundary": list(conditions)}


def turn(angle, nodes="zmax", axis=(0, 0, 1), through=(0, 0, 0), **more):
    return {"nodes": nodes, "rotate": {"axis": axis, "through": through, "angle": angle, **more}}


def block(boundary, *steps, material=STEEL, divisions=(2, 2, 2), **more):
    region = {"material": "m", **({} if material is STEEL else {"grains": {"count": 4, "seed": 1}})}
    return {"mesh": {"box": {"size": [1, 1, 1], "divisions": divisions}}, "materials": {"m": material},
            "regions": [region], "boundary": boundary, "steps": steps, "solver": {"tolerance": 1e-9},
            "output": {"fields": {"every": 1000}, "probes": {
                "top": "zmax", "side": "xmax", "tip": {"at": [1, 0, 1]}, "far": {"at": [0, 1, 1]}}}, **more}


def rod(*steps, **more):
    content = block([HELD], *steps, **more)
    content["mesh"] = {"cylinder": {"radius": 1, "height": 100, "divisions": [1, 8, 12]}, "element": "hex20r"}
    content["output"]["probes"] = {"top": "zmax", "base": "zmin", "tip": {"at": [1, 0, 100]}}
    return content


class Solving(ProgramTest):
    def solve(self, content, *changes, status=0, options=("--overwrite",)):
        """The rows of three tables, side by side."""
        (self.folder / "case.yaml").write_text(json.dumps(content))
        run = self.slipfem("run", "case.yaml", "--threads=1", "-o", "out", *options, *settings(*changes),
                           status=status)
        self.said = run.stdout + run.stderr
        names = ("reactions", "motion", "average") if status == 0 else ()
        tables = [read_numbers(self.folder / f"out/{name}.csv") for name in names]
        return [{**a, **b, **c} for a, b, c in zip(*tables)]

    def assert_row(self, row, tolerance, **expected):
        for name, value in expected.items():
            self.assertAlmostEqual(row[name], value, delta=tolerance * max(1, abs(value)), msg=name)


class Grips(Solving):
    TORQUE = G * math.pi / 2 * math.radians(1) / 100  # G J θ / L, for a degree

    def test_a_whole_turn_in_one_increment(self):
        for increments in (1, "auto"):
            last = self.solve(rod(step(turn(360), increments=increments)), "solver.tolerance=1e-6")[-1]
            self.assert_row(last, 1e-9, tip_ux=0, tip_uy=0, top_twist=360)
            self.assert_row(last, 0.02, top_mz=360 * self.TORQUE, base_mz=-360 * self.TORQUE)
            self.assertNotIn("base_twist", last)

    def test_angles_are_totals_and_a_released_grip_springs_back(self):
        rows = self.solve(rod(step(turn(200)), step(turn(10), increments=2), step(increments=4),
                              step(turn(-40), increments=2)), "mesh.cylinder.divisions=[1, 4, 6]")
        for index, angle in (1, 200), (2, 105), (3, 10), (7, 0), (8, -20), (9, -40):
            self.assert_row(rows[index], 1e-6, top_twist=angle, tip_uy=math.sin(math.radians(angle)),
                            tip_ux=math.cos(math.radians(angle)) - 1)

    def test_under_a_history_and_up_to_a_torque(self):
        steps = [{**step(turn(20), increments=4), "history": {"sine": 1}},
                 {**step(turn(20)), "until": {"top_mz": 10 * self.TORQUE}}, step(turn(30), increments=2)]
        rows = self.solve(rod(*steps))
        stop = rows[5]["top_twist"]
        self.assertAlmostEqual(stop, 10, delta=0.1)
        for row, angle in zip(rows[1:], (20, 0, -20, 0, stop, (stop + 30) / 2, 30), strict=True):
            self.assert_row(row, 1e-9, top_twist=angle, tip_uy=math.sin(math.radians(angle)))

    def test_small_strain_is_linear_and_says_so(self):
        last = self.solve(rod(step(turn(90)), analysis="small-strain"))[-1]
        self.assert_row(last, 1e-9, tip_ux=0, tip_uy=math.pi / 2)
        self.assert_row(last, 0.01, top_mz=90 * self.TORQUE)
        self.assertIn("too large for small strain", self.said)

    def test_a_third_of_a_turn_about_the_diagonal_permutes_the_axes(self):
        held = {"axis": (1, 1, 1), "through": (2, 2, 2)}
        last = self.solve(block([], step(turn(120, "zmin", **held))))[-1]
        self.assert_row(last, 1e-7, F21=1, F32=1, F13=1, F11=0, tip_ux=0, tip_uy=1, tip_uz=-1)
        last = self.solve(block([], step(turn(120, "zmin", **held, axial="free"),
                                         turn(120, {"at": [0, 0, 1]}, **held))))[-1]
        self.assert_row(last, 1e-7, F21=1, F32=1, F13=1, F11=0, tip_ux=0, tip_uy=1, tip_uz=-1)

    def test_along_the_axis(self):
        pull = {"nodes": "zmax", "force": [0, 0, 20]}
        grip = {"through": (0.5, 0.5, 0)}
        rows = self.solve(block([HELD], step({**turn(1, **grip), "uz": 0.001}), step(turn(2, **grip)),
                                step(turn(3, **grip, axial="free"), {**pull, "planar": "z"}),
                                analysis="small-strain"))
        for row, lift in zip(rows[1:], (0.001, 0.001, 20 / E)):
            self.assert_row(row, 1e-10, tip_uz=lift, far_uz=lift)

    def test_the_moment_is_about_the_present_centroid(self):
        load = {"nodes": {"at": [1, 0, 1]}, "force": [300, 500, -900]}
        last = self.solve(block([HELD], step(load, increments=2)))[-1]
        x, y, z = (arm + last[f"tip_u{i}"] - last[f"top_u{i}"] for i, arm in zip("xyz", (0.5, -0.5, 0)))
        self.assert_row(last, 1e-6, top_mx=-900 * y - 500 * z, top_my=300 * z + 900 * x,
                        top_mz=500 * x - 300 * y, tip_mx=0)


class VelocityGradient(Solving):
    def test_it_is_exact_in_time_and_goes_on_from_step_to_step(self):
        stretch = {"nodes": "boundary", "velocity_gradient": [[0.1, 0, 0], [0, -0.1, 0], [0, 0, 0]]}
        spin = {"nodes": "boundary", "velocity_gradient": [[0, -2, 0], [2, 0, 0], [0, 0, 0]]}
        rows = self.solve(block([{"nodes": "all", "uz": 0}], step(stretch, increments=2), step(stretch),
                                step(spin, increments="auto")))
        self.assert_row(rows[1], 1e-9, F11=math.exp(0.05), F22=math.exp(-0.05))
        self.assert_row(rows[-1], 1e-8, F11=math.cos(2) * math.exp(0.2), F12=-math.sin(2) * math.exp(-0.2),
                        mises=rows[3]["mises"])
        rows = self.solve(block([stretch], step(), step(), analysis="small-strain"))
        self.assert_row(rows[-1], 1e-9, F11=1.2, s11=0.2 * E)


class Platens(Solving):
    def test_a_force_gives_back_the_displacement_that_it_was_the_reaction_of(self):
        """In one increment, so that the paths are the same."""
        sides = [{"nodes": "xmax", "planar": "x"}, {"nodes": "ymax", "planar": "y"}]
        for model, analysis in ("corrector", "finite-strain"), ("kba", "finite-strain"), \
                ("corrector", "small-strain"):
            options = {"material": {**COPPER, "model": model}, "divisions": (3, 3, 3), "analysis": analysis}
            moved = self.solve(block(ROLLERS + sides, step({"nodes": "zmax", "uz": 0.001}), **options))[-1]
            self.assertGreater(moved["slip"], 1e-4)
            self.assert_row(moved, 1e-6, side_fx=0)
            self.assert_row(moved, 1e-12, tip_ux=moved["side_ux"])
            platen = {"nodes": "zmax", "planar": "z", "force": [0, 0, moved["top_fz"]]}
            for solver in SOLVERS if analysis == "small-strain" else SOLVERS[:1]:
                loaded = self.solve(block(ROLLERS + sides, step(platen), **options), *solver)[-1]
                self.assert_row(loaded, 1e-8, tip_uz=0.001, far_uz=0.001, side_ux=moved["side_ux"])
                self.assertNotIn("take all of it", self.said)

    def test_it_comes_and_goes(self):
        load = {"nodes": {"at": [1, 0, 1]}, "force": [0, 0, 200]}
        plane = {"nodes": "zmax", "planar": "z"}
        rows = self.solve(block([HELD], step(load), step(load, plane, increments=2), step(load),
                                analysis="small-strain"))
        warps = [row["tip_uz"] - row["far_uz"] for row in rows]
        self.assertGreater(warps[1], 1e-3)
        for found, share in zip(warps[2:], (0.5, 0, 1)):
            self.assertAlmostEqual(found, share * warps[1], delta=1e-10)
        self.assert_row(rows[3], 1e-10, far_uz=200 / E)

    def test_faces_that_touch_are_one_and_a_held_node_holds_all(self):
        halves = [{"nodes": {"box": [[x, 0, 1], [x + 0.5, 1, 1]]}, "planar": "z"} for x in (0, 0.5)]
        for drive in {"uz": 0.001}, {"force": [0, 0, 0.001 * E]}:
            last = self.solve(block([HELD], step(*halves, {"nodes": {"at": [1, 0, 1]}, **drive}),
                                    analysis="small-strain"))[-1]
            self.assert_row(last, 1e-10, far_uz=0.001, top_fz=0.001 * E)

    def test_it_stops_a_tilt(self):
        pivot = [{**HELD, "nodes": {"at": [0, 0, 0]}}, {"nodes": {"at": [1, 0, 0]}, "uy": 0}]
        ends = [{"nodes": "zmin", "planar": "z"}, {"nodes": "zmax", "planar": "z", "force": [0, 0, 20]}]
        for given in ends, ends[1:]:
            last = self.solve(block(pivot, step(*given), analysis="small-strain"))[-1]
            self.assert_row(last, 1e-7, P33=20, tip_uz=last["far_uz"])


class Together(Solving):
    def test_solvers_agree_and_a_run_resumes(self):
        def twist(angle):
            grip = {**turn(angle, through=(0.5, 0.5, 0), axial="free"), "planar": "z", "force": [0, 0, 5]}
            return step(grip, increments=2)
        steps = [twist(0.3), step(), twist(-0.2)]
        content = block([HELD], *steps, material=COPPER)
        whole = self.solve(content)[-1]
        self.assertGreater(whole["slip"], 1e-4)
        expected = {name: whole[name] for name in ("top_mz", "top_twist", "top_uz", "tip_uy", "top_fz")}
        for solver in SOLVERS[1:]:
            self.assert_row(self.solve(content, *solver)[-1], 1e-6, **expected)
        self.solve({**content, "steps": steps[:2]})
        self.assert_row(self.solve(content, options=["--resume"])[-1], 1e-6, **expected)
        self.assertIn("Resuming", self.said)
        self.solve(content, "steps.0.boundary.0.rotate.angle=1", options=["--resume"], status=None)
        self.assertIn("has changed", self.said)

    def test_refusals(self):
        top = {"nodes": "zmax"}
        for conditions, message in (
                ([HELD, turn(5, axis=(0, 0, 0))], "'axis' has no length"),
                ([HELD, {**top, "axial": "free"}], "belongs to a 'rotate'"),
                ([HELD, turn(5), {**top, "uz": 1}], "give it 'axial: free'"),
                ([HELD, turn(5), {"nodes": "xmin", "ux": 0}], "conflicts with a displacement"),
                ([HELD, turn(5), turn(6)], "in different ways"),
                ([turn(5, axial="free")], "translation along z"),
                ([*ROLLERS[:2], {**top, "planar": "z"}], "translation along z"),
                ([HELD, {**top, "planar": "x", "hoop": 0}], "at a slant"),
                ([HELD, {**top, "uz": 1}, {"nodes": "xmax", "planar": "z"}], "make them agree"),
                ([{**top, "velocity_gradient": [[900, 0, 0], [0, 0, 0], [0, 0, 0]]}], "it is a rate")):
            with self.subTest(message):
                (self.folder / "case.yaml").write_text(json.dumps(block([], step(*conditions))))
                run = self.slipfem("check", "case.yaml", status=None)
                self.assertNotEqual(run.returncode, 0)
                self.assertRegex(run.stderr, "case.yaml:1: .*" + message)
