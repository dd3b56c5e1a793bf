"""Rigid tools against closed forms: even pressure, Hertz, a flat punch and Coulomb's law."""
import itertools
import json
import math

import numpy as np

from tests.support.frames import frames, read_grid, tuples
from tests.support.program import ProgramTest
from tests.support.tables import read_numbers

E, NU = 1000, 0.3
STIFFNESS = 2 * E  # of the block, which is 2 × 1 × 1
FLOOR = {"plane": {"through": [0, 0, 0], "normal": [0, 0, 1]}, "touches": "zmin"}
BALL = {"sphere": {"centre": [0, 0, 3], "radius": 2}, "touches": "zmax"}
SIDES = [{"nodes": "xmin", "ux": 0}, {"nodes": "ymin", "uy": 0}]
CLAMP = {"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0}

CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
# How a cube is cut, and the edges of each piece in Abaqus's order.
CUTS = {"hex": (["01234567"], "01 12 23 30 45 56 67 74 04 15 26 37"),
        "wedge": (["012456", "023467"], "01 12 20 34 45 53 03 14 25"),
        "tet": (["0126", "0236", "0376", "0746", "0456", "0516"], "01 12 20 03 13 23")}


def deck(place, counts, cut="hex", quadratic=False):
    """A grid whose node (i, j, k) lies at place(i, j, k)."""
    number, rows = {}, []
    for cell, piece in itertools.product(itertools.product(*map(range, counts)), CUTS[cut][0]):
        places = [np.add(cell, CORNERS[int(c)]) for c in piece]
        places += [(places[int(a)] + places[int(b)]) / 2 for a, b in CUTS[cut][1].split() if quadratic]
        points = [place(*ijk) for ijk in places]
        rows.append([len(rows) + 1, *(number.setdefault(tuple(x), len(number) + 1) for x in points)])
    return "\n".join(["*NODE", *(", ".join(map(str, (n, *x))) for x, n in number.items()),
                      f"*ELEMENT, TYPE=C3D{len(points)}",
                      *(", ".join(map(str, row[:10])) + (",\n" + str(row[10:])[1:-1]) * (len(row) > 10)
                        for row in rows), ""])


def uneven(i, j, k):
    """The block, with faces that are no parallelograms. Edges along the grid are straight."""
    return i + 0.3 * (1 - abs(i - 1)) * (j - 1), 0.5 * j + 0.1 * (1 - abs(j - 1)) * (1 - k), float(k)


def plate(gap=0.0, **more):
    return {"plane": {"through": [0, 0, 1 + gap], "normal": [0, 0, -1]}, "touches": "zmax", **more}


def step(increments=1, more=None, **motion):
    return {"duration": 1, "increments": increments, "tools": {"ram": motion}, **(more or {})}


def block(*steps, ram=None, **changes):
    return {"analysis": "small-strain", "mesh": {"box": {"size": [2, 1, 1], "divisions": [2, 2, 2]}},
            "materials": {"m": {"model": "elastic", "elasticity": {"E": E, "nu": NU}}},
            "regions": [{"material": "m"}], "tools": {"ram": ram or plate()},
            "boundary": [*SIDES, {"nodes": "zmin", "uz": 0}], "steps": steps, **changes}


class ContactTest(ProgramTest):
    def start(self, command, case, *options, status=0):
        """Each key is on a line of its own."""
        (self.folder / "case.yaml").write_text("".join(f"{k}: {json.dumps(v)}\n" for k, v in case.items()))
        run = self.slipfem(command, "case.yaml", *options, status=status)
        self.said = run.stdout + run.stderr

    def solve(self, case, *options, status=0):
        self.start("run", case, "--output=out", "--threads=1", *options, status=status)
        rows = read_numbers(self.folder / "out/tools.csv")
        return {key: np.array([row[key] for row in rows]) for key in rows[0]}

    def last_frame(self):
        return read_grid(max(frames(self.folder / "out").items())[1])

    def assert_near(self, found, expected, share=1e-3):
        np.testing.assert_allclose(found, expected, rtol=0, atol=share * np.abs(expected).max())


class ClosedForms(ContactTest):
    def test_smooth_plates_press_every_element_evenly(self):
        for element in "hex8 hex8-fbar hex8r hex20 hex20r tet4 tet10 wedge6 wedge15".split():
            with self.subTest(element):
                cut = next(cut for cut in CUTS if element.startswith(cut))
                (self.folder / "m.inp").write_text(
                    deck(uneven, (2, 2, 1), cut, element[len(cut)] in "12"))
                tools = self.solve(block(step(uz=-0.01), mesh={"file": "m.inp", "element": element},
                                         tools={"ram": plate(), "floor": FLOOR}, boundary=SIDES))
                self.assert_near([tools[key][-1] for key in ("ram_fz", "floor_fz")], [-20, 20])
                self.assert_near([tools[key][-1] for key in ("ram_area", "floor_area")], [2, 2], 1e-9)
                for stress in tuples(self.last_frame().GetCellData(), "cauchy_stress"):
                    self.assert_near(sorted(stress), [-10] + [0] * (len(stress) - 1))

    def test_the_sides_of_a_body_add_nothing_to_the_area_or_the_pressure(self):
        anywhere = {"plane": plate()["plane"]}
        for element in ("hex20r", "hex8"):
            mesh = {"box": {"size": [2, 1, 1], "divisions": [2, 2, 2]}, "element": element}
            tools = self.solve(block(step(uz=-0.01), ram=anywhere, mesh=mesh), "--overwrite")
            self.assert_near(tools["ram_area"][-1], 2, 1e-9)
        pressures = [p for p, in tuples(self.last_frame().GetPointData(), "contact_pressure") if p > 0]
        self.assert_near(pressures, [10] * 9)

    def half_space(self, shape, depth, radii, depths):
        """The whole force over the plane-strain modulus, from a quarter of a wide cylinder."""
        def place(i, j, k):
            r, z = np.interp(i, range(len(radii)), radii), np.interp(k, range(len(depths)), depths[::-1])
            return r * math.cos(j * math.pi / 4), r * math.sin(j * math.pi / 4), -z

        (self.folder / "m.inp").write_text(deck(place, (len(radii) - 1, 2, len(depths) - 1), quadratic=True))
        tools = self.solve(block(step(uz=-depth), ram={**shape, "touches": "zmax"}, mesh={"file": "m.inp"},
                                 boundary=[*SIDES, CLAMP]))
        return -4 * tools["ram_fz"][-1] * (1 - NU**2) / E

    def test_hertz(self):
        edges = [0, 0.5, 1, 2, 4, 10, 30, 90, 270]
        force = self.half_space({"sphere": {"centre": [0, 0, 100], "radius": 100}}, 0.01, edges, edges)
        self.assert_near(force, 4 / 3 * math.sqrt(100) * 0.01**1.5, 0.02)

    def test_a_flat_punch(self):
        """Boussinesq's 2 a h."""
        force = self.half_space({"punch": {"tip": [0, 0, 0], "radius": 1.01, "edge_radius": 0.01}}, 1e-4,
                                [0, 0.7, 0.95, 1, 1.05, 1.3, 2, 4, 10, 30, 90, 270],
                                [0, 0.05, 0.3, 1, 3, 9, 27, 81, 270])
        self.assert_near(force, 2e-4, 0.03)

    def test_coulomb_sticks_slides_and_turns_round(self):
        tools = self.solve(block(step(uz=-0.01), step(ux=1e-4), step(2, ux=0.06, uy=0.08),
                                 step(4, ux=-0.12, uy=-0.16), ram=plate(friction=0.2), boundary=[CLAMP]))
        ratios = np.array([tools["ram_fx"], tools["ram_fy"]])[:, 1:] / -tools["ram_fz"][1:]
        self.assertLess(np.hypot(*ratios[:, 1]), 0.01)
        self.assert_near(ratios[:, 3], [0.12, 0.16], 0.01)
        self.assert_near(ratios[:, -1], [-0.12, -0.16], 0.01)

    def test_a_tilted_plate_pushes_along_its_normal(self):
        ram = {"plane": {"through": [0, 0, 1], "normal": [0.003, 0.004, -1]}, "touches": "zmax"}
        tools = self.solve(block(step(2, uz=-0.005), ram=ram, boundary=[CLAMP]))
        self.assert_near(np.array([tools["ram_fx"][-1], tools["ram_fy"][-1]]) / tools["ram_fz"][-1],
                         [-0.003, -0.004], 1e-6)
        self.assertTrue(0 < tools["ram_area"][-1] < 2)

    def test_a_turned_block_between_turned_plates(self):
        c, s = math.cos(0.6), math.sin(0.6)
        turn = np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]])
        (self.folder / "m.inp").write_text(deck(lambda *ijk: turn @ uneven(*ijk), (2, 2, 1)))
        planes = {"ram": {"plane": {"through": [s, 0, c], "normal": [-s, 0, -c]}},
                  "floor": {"plane": {"through": [0, 0, 0], "normal": [s, 0, c]}}}
        tools = self.solve(block(step(fz=-20 * c), mesh={"file": "m.inp"}, tools=planes, boundary=[]))
        self.assert_near([tools["ram_fx"][-1], tools["floor_fz"][-1]], [-20 * s, 20 * c])
        self.assert_near(tools["ram_uz"][-1], -0.01 / c)

    def test_skew_supports_and_a_platen(self):
        ring = {"annulus": {"inner_radius": 1, "outer_radius": 2, "thickness": 1, "divisions": [1, 6, 1]}}
        area = 4.5 * math.sqrt(3)
        tools = self.solve(block(step(uz=-0.01), mesh=ring, boundary=[
            {"nodes": "all", "radial": 0, "hoop": 0}, {"nodes": "zmin", "uz": 0}]))
        self.assert_near(tools["ram_fz"][-1], -0.01 * area * E * (1 - NU) / (1 + NU) / (1 - 2 * NU))
        # The ball touches one node, and the platen takes the whole face along.
        platen = [*SIDES, {"nodes": "zmin", "uz": 0}, {"nodes": "zmax", "planar": "z"}]
        self.assert_near(self.solve(block(step(fz=-20), ram=BALL, boundary=platen))["ram_uz"][-1], -0.01)

    def test_no_node_is_a_thousandth_of_an_element_inside_a_ball_on_a_crystal(self):
        box = {"size": [1, 1, 1], "divisions": [4, 4, 2]}
        tools = self.solve(block(step("auto", uz=-0.05), ram={**BALL, "friction": 0.1},
                                 analysis="finite-strain", mesh={"box": box},
                                 materials={"m": {"preset": "copper"}},
                                 regions=[{"material": "m", "orientation": {"bunge": [10, 20, 30]}}]))
        grid = self.last_frame()
        x = np.array([grid.GetPoint(n) for n in range(grid.GetNumberOfPoints())])
        x += tuples(grid.GetPointData(), "displacement")
        gaps = np.linalg.norm(x - [0, 0, 2.95], axis=1) - 2
        self.assertGreater(gaps.min(), -1e-3 * 0.25)
        self.assertGreater(sum(gaps < 1e-3 * 0.25), 2)
        self.assert_near(read_numbers(self.folder / "out/reactions.csv")[-1]["zmin_fz"], -tools["ram_fz"][-1])


class Motions(ContactTest):
    def assert_spring(self, tools, gap=0.0):
        self.assert_near(tools["ram_fz"], STIFFNESS * np.minimum(tools["ram_uz"] + gap, 0))

    def test_lifting_off_and_touching_again(self):
        tools = self.solve(block(step(3, uz=-0.02), step(3, uz=0.01), step(3, uz=-0.03), ram=plate(0.005)))
        self.assert_spring(tools, 0.005)
        self.assertEqual(list(tools["ram_area"] > 0), list(tools["ram_uz"] < -0.005))

    def test_forces_from_a_gap_to_zero_and_in_turn_with_displacements(self):
        tools = self.solve(block(step(2, fz=-20), step(2, fz=0), step(2, uz=-0.32), step(2, fz=-10), step(),
                                 step(uz=0), step(2, fz=-4), ram=plate(0.3)))
        self.assert_near(tools["ram_fz"], [0, -10, -20, -10, 0, -20, -40, -25, -10, -10, 0, -2, -4])
        self.assert_spring(tools, 0.3)

    def test_a_history_and_a_cycle(self):
        cycle = {"repeat": 2, "steps": [step(fz=-4), step(fz=-10)]}
        tools = self.solve(block(step(fz=-10), step(4, {"history": {"sine": 1}}, fz=-16), cycle))
        self.assert_near(tools["ram_fz"], [0, -10, -16, -10, -4, -10, -4, -10, -4, -10])
        self.assert_spring(tools)

    def test_steps_end_on_a_tools_force_and_travel(self):
        tools = self.solve(block(step(2, {"until": {"ram_fz": -7}}, uz=-0.1),
                                 step(2, {"until": {"ram_uz": -0.03}}, fz=-100),
                                 step(2, {"until": {"ram_fz": -1}}, uz=0.1), ram=plate(0.02)))
        self.assert_near(tools["ram_fz"], [0, -7, -20, -1])
        self.assert_spring(tools, 0.02)

    def test_a_body_that_only_contact_holds(self):
        for friction in 0, 0.3:
            with self.subTest(friction=friction):
                both = {"ram": plate(0.002, friction=friction), "floor": {**FLOOR, "friction": friction}}
                case = block(step(2, uz=-0.012), step(uz=0), step(fz=-20), tools=both, boundary=[])
                tools = self.solve(case, "--set=materials.m.elasticity.nu=0")
                self.assert_spring(tools, 0.002)
                self.assert_near(tools["floor_fz"], -tools["ram_fz"])
                self.assertLess(np.abs(tuples(self.last_frame().GetPointData(), "displacement")).max(), 0.02)

    def test_a_load_pushes_a_free_body_across_a_gap(self):
        push = {"boundary": [{"nodes": "zmin", "force": [0, 0, 20]}]}
        for friction in 0, 0.3:
            with self.subTest(friction=friction):
                case = block(step(2, push), ram=plate(0.4), boundary=[], analysis="finite-strain")
                tools = self.solve(case, f"--set=tools.ram.friction={friction}")
                self.assert_near(tools["ram_fz"], [0, -10, -20])
                self.assert_near(read_numbers(self.folder / "out/reactions.csv")[-1]["zmin_uz"], 0.41, 2e-3)

    def test_a_resumed_run_is_the_unbroken_one(self):
        steps = (step(2, fz=-10), step(2, ux=0.01, fz=-10), step(2, {"until": {"ram_fx": -1}}, ux=-0.1),
                 step(fz=0))
        rough = {"ram": plate(0.1, friction=0.2), "boundary": [CLAMP]}
        whole = self.solve(block(*steps, **rough))
        self.solve(block(*steps[:2], **rough))
        resumed = self.solve(block(*steps, **rough), "--resume")
        for key in "time", "ram_ux", "ram_uz", "ram_fx", "ram_fz", "ram_area":
            self.assert_near(resumed[key], whole[key], 1e-5)
        self.assertNotIn("never", self.said)


class Messages(ContactTest):
    def test_check_describes_the_tools(self):
        tip = {"berkovich": {"tip": [0, 0, 1.25]}, "touches": "zmax", "friction": 0.1}
        self.start("check", block(step(uz=-1), tools={"ram": tip, "floor": FLOOR}))
        self.assertRegex(self.said, r"ram +berkovich with a tip radius of 0.125, friction 0.1; "
                                    r"may touch 4 faces, and starts 0.25 away\n"
                                    r" +floor +plane, friction 0;.* in contact")

    def test_refusals_name_the_line(self):
        def profile(*corners):
            return block(step(), ram={"revolution": {"through": [0, 0, 5], "profile": corners}})

        upside_down = {"plane": {"through": [0, 0, 1], "normal": [0, 0, 1]}}
        for case, line, words in [
                (block(step(), ram=upside_down), 5, "normal points to the body"),
                (block(step(), ram=plate(-0.2)), 5, "starts 0.2 deep"),
                (profile([1, 1], [1, 0], [0, 0]), 5, "on its left"),
                (profile([0, 0], [1, 0, 2], [1, 1]), 5, "does not fit"),
                (profile([0, 0], [2, 0], [2, 1], [1, -1], [0, 3]), 5, "crosses itself"),
                (profile([1, 0], [2, 0], [2, 1], [1, 1], [1, 0]), 5, "crosses itself"),
                (profile([0, 0], [2, 0], [2, 2], [1, 2], [1, 1]), 5, "crosses itself"),
                (block(step(), tools={"rams": plate()}), 7, "did you mean 'rams'"),
                (block(step(uz=-1, fz=-1)), 7, "keep one"),
                (block(step(uz=-0.01, fx=1)), 7, "give it 'friction'"),
                (block(step(fz=1)), 7, "change its sign"),
                (block(step(fz=1), ram={**BALL, "friction": 0.5}), 7, "change its sign"),
                (block(step(1, {"until": {"ram_area": 1}})), 7, "such as ram_fz"),
                (block(step(1, {"until": {"ram_fz": 1}}), output={"probes": {"ram": "zmax"}}), 7, "of both")]:
            with self.subTest(words):
                self.start("check", case, status=2)
                self.assertRegex(self.said, f"case.yaml:{line}: .*{words}")
        self.start("anisotropy", block(step()), status=2)
        self.assertIn("'tools'", self.said)

    def test_a_tool_that_never_touches(self):
        self.solve(block(step(uz=0.1)))
        self.assertIn("the tool 'ram' never pressed", (self.folder / "out/summary.json").read_text())

    def test_a_force_that_misses_the_body(self):
        self.solve(block(step(fz=-1), ram={"sphere": {"centre": [9, 9, 3], "radius": 1}}), status=1)
        self.assertIn("'ram' finds nothing to press on", self.said)

    def test_a_support_that_fights_a_tool(self):
        self.solve(block(step(uz=-0.01), boundary=[CLAMP, {"nodes": {"at": [2, 1, 1]}, "uz": 0}]), status=1)
        self.assertIn("'ram' cannot be kept out of the body at [2, 1, 1]", self.said)
