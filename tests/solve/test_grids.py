"""The Fourier solver against the factorisation, and the brick with one point against closed forms."""
import json
import math
import random

from tests.support.program import ProgramTest, settings
from tests.support.tables import read_numbers

ROLLERS = [{"nodes": "xmin", "ux": 0}, {"nodes": "ymin", "uy": 0}, {"nodes": "zmin", "uz": 0}]
STEEL = {"model": "elastic", "elasticity": {"E": 200000, "nu": 0}}
STRESSES = ("s11", "s22", "s33", "s12", "s13", "s23")


def held(nodes):
    return {"nodes": nodes, "ux": 0, "uy": 0, "uz": 0}


def uniaxial(stretch):
    return {"average": {"F": [["x", 0, 0], ["x", "x", 0], ["x", "x", stretch]],
                        "P": [[0, "x", "x"], [0, 0, "x"], [0, 0, "x"]]}}


def polycrystal(divisions, *steps, size=(1, 1, 1), element="hex8r"):
    mesh = {"box": {"size": size, "divisions": divisions}, "element": element}
    return {"mesh": {**mesh, "periodic": "average" in steps[0]}, "materials": {"m": {"preset": "copper"}},
            "regions": [{"material": "m", "grains": {"count": 4, "seed": 1}}],
            "solver": {"tolerance": 1e-9}, "output": {"fields": {"every": 1000}},
            "steps": [{"duration": 2, "increments": 2, **step} for step in steps]}


def with_sphere(content, modulus):
    content["materials"]["sphere"] = {"model": "elastic", "elasticity": {"E": modulus, "nu": 0.3}}
    ball = {"centre": [0.1, 0.5, 0.5], "radius": 0.3}
    content["regions"].append({"material": "sphere", "elements": {"sphere": ball}})
    return content


def pull(*supports, **top):
    return {"boundary": [*supports, top or {"nodes": "zmax", "uz": 0.002}]}


class Solving(ProgramTest):
    def solve(self, content, *changes, threads=1, status=0, options=()):
        (self.folder / "case.yaml").write_text(json.dumps(content))
        run = self.slipfem("run", "case.yaml", "-q", f"--threads={threads}", "-o", "out", *options,
                           *settings(*changes), status=status)
        return read_numbers(self.folder / "out/average.csv") if status == 0 else run.stderr

    def summary(self):
        return json.loads((self.folder / "out/summary.json").read_text())

    def assert_same_stress(self, found, expected, tolerance):
        for name in STRESSES:
            self.assertAlmostEqual(found[name], expected[name], delta=tolerance * expected["mises"])


class Fourier(Solving):
    def agree(self, content, most_per_solve):
        expected = self.solve(content, "solver.linear=cholmod")[-1]
        self.assertGreater(expected["slip"], 1e-4)
        self.assert_same_stress(self.solve(content, "solver.linear=fft")[-1], expected, 1e-6)
        self.assertLess(self.summary()["krylov_iterations"] / self.summary()["iterations"], most_per_solve)

    def test_cells_of_any_counts_and_spacings(self):
        for divisions, size in (([5, 4, 3], [1, 2, 1]), ([9, 1, 7], [1, 0.1, 1]), ([2, 3, 1], [1e-6] * 3)):
            for element in ("hex8r", "hex8-fbar"):
                with self.subTest(divisions=divisions, element=element):
                    self.agree(polycrystal(divisions, uniaxial(1.002), size=size, element=element), 150)

    def test_boxes_with_rollers_and_free_or_clamped_faces(self):
        stretch = [[0.999, 0, 0], [0, 0.999, 0], [0, 0, 1.002]]
        steps = (pull(*ROLLERS), pull(held("xmin"), nodes="xmax", ux=0.002, uy=0.001, uz=0),
                 pull(nodes="boundary", deformation_gradient=stretch),
                 pull(held("ymax"), nodes="ymin", pressure=-45),
                 pull(held("zmin"), nodes="zmax", radial=0.002),
                 pull(*ROLLERS, nodes={"box": [[0, 0, 1], [0.8, 1, 1]]}, uz=-0.002))
        for step in steps:
            with self.subTest(step=step):
                self.agree(polycrystal([9, 4, 5], step), 300)
        self.agree(polycrystal([8, 1, 6], *steps[:2], size=[1, 0.15, 1], element="hex8-fbar"), 300)

    def test_pores_particles_aggregates_and_small_strain(self):
        for modulus in (12, 1.2e6):
            self.agree(with_sphere(polycrystal([6, 6, 6], uniaxial(1.002)), modulus), 400)
        content = {**polycrystal([3, 3, 3], pull(*ROLLERS)), "analysis": "small-strain"}
        content["materials"]["m"]["model"] = "kba"
        content["regions"] = [{"material": "m", "texture": {"count": 3}}]
        self.agree(content, 150)

    def test_a_uniform_body_takes_one_iteration_for_each_five_digits(self):
        """The preconditioner is then the inverse, in single precision."""
        walls = [*ROLLERS, {"nodes": "xmax", "ux": 0}, {"nodes": "ymax", "uy": 0}]
        poke = {"nodes": {"at": [0.4, 0.5, 1]}, "force": [1, 2, 3]}
        for step in ({"boundary": [*walls, poke]}, {"boundary": [*walls, held("zmin"), poke]}, uniaxial(1.1)):
            content = polycrystal([5, 4, 3], {**step, "increments": 1})
            content.update(materials={"m": STEEL}, regions=[{"material": "m"}], analysis="small-strain")
            self.solve(content, "solver.linear=fft", "materials.m.elasticity.nu=0.45")
            self.assertLessEqual(self.summary()["krylov_iterations"], 2 * self.summary()["iterations"])

    def deck(self, shift=0.0):
        """A block of 4³ with a notch. Its nodes and elements are shuffled, and its elements turned."""
        shuffler = random.Random(1)
        places = [(x, y, z) for x in range(5) for y in range(5) for z in range(5)]
        shuffler.shuffle(places)
        lines = [f"{n + 1}, {x + shift * (y == 2)}, {y}, {z}" for n, (x, y, z) in enumerate(places)]
        lines = ["*NODE", *lines, "*ELEMENT, TYPE=C3D8"]
        ring = [(0, 0), (1, 0), (1, 1), (0, 1)]
        for e, (x, y, z) in enumerate(at for at in places if max(at) < 4 and (at[0], at[2]) != (3, 2)):
            turned = (ring * 2)[e % 4:][:4]
            nodes = [places.index((x + i, y + j, z + k)) + 1 for k in (0, 1) for i, j in turned]
            lines.append(f"{e + 1}, {str(nodes)[1:-1]}")
        (self.folder / "block.inp").write_text("\n".join(lines) + "\n")
        content = polycrystal([1, 1, 1], pull(*ROLLERS, nodes="zmax", uz=0.008))
        return {**content, "mesh": {"file": "block.inp", "element": "hex8r"}}

    def test_a_mesh_file_that_is_a_grid(self):
        self.agree(self.deck(), 300)

    def test_another_is_refused_with_the_reason(self):
        self.assertRegex(self.solve(self.deck(0.3), "solver.linear=fft", status=2), "regular grid, but .+")
        content = polycrystal([2, 2, 2], pull(*ROLLERS), element="hex20r")
        self.assertIn("element 1 is a hex20r", self.solve(content, "solver.linear=fft", status=2))

    def test_auto_takes_it_and_threads_change_no_bit(self):
        for step in (uniaxial(1.0003), pull(*ROLLERS, nodes="zmax", uz=0.0003)):
            content = polycrystal([24, 24, 24], {**step, "increments": 1})
            del content["solver"]
            self.assertEqual(self.solve(content, threads=1), self.solve(content, threads=3))
            self.assertIn("Fourier", self.slipfem("check", "case.yaml").stdout)

    def test_a_large_grid_of_the_default_element_is_told_of_the_other(self):
        content = polycrystal([30, 30, 30], uniaxial(1.002), element="hex8-fbar")
        for named in (True, False):
            (self.folder / "case.yaml").write_text(json.dumps(content))
            self.assertEqual("hex8r" in self.slipfem("check", "case.yaml").stderr, not named)
            content["mesh"].pop("element", None)


class OnePoint(Solving):
    def test_one_layer_bends_as_a_beam(self):
        """Here the hourglass modes carry the whole moment. Timoshenko's deflection is F L³/3EI + F L/GA."""
        step = pull(held("xmin"), nodes="xmax", force=[0, 0, 0.01])
        content = polycrystal([20, 1, 1], {"increments": 1, **step}, size=[20, 2, 0.5])
        content.update(materials={"m": STEEL}, regions=[{"material": "m"}])
        self.solve(content)
        expected = 0.01 * (20**3 / (3 * 200000 * 2 * 0.5**3 / 12) + 20 / 100000)
        found = read_numbers(self.folder / "out/reactions.csv")[-1]["xmax_uz"]
        self.assertAlmostEqual(found / expected, 1, delta=0.002)

    def test_the_answer_converges_as_the_increments_shrink(self):
        content = polycrystal([5, 5, 5], {"duration": 20, **uniaxial(1.02)})
        stresses = [self.solve(content, f"steps.0.increments={count}")[-1]["s33"] for count in (10, 40, 160)]
        self.assertLess(abs(stresses[2] - stresses[1]), 0.4 * abs(stresses[1] - stresses[0]))
        self.assertAlmostEqual(stresses[1] / stresses[2], 1, delta=0.001)

    def test_an_unloading_a_hold_and_a_rotation(self):
        """The hold relaxes the stress as with eight points. A rotation too quick for slip changes nothing."""
        def grips(angle, length):
            c, s = math.cos(angle) / math.sqrt(length), math.sin(angle) / math.sqrt(length)
            return pull(nodes="boundary", deformation_gradient=[[c, -s, 0], [s, c, 0], [0, 0, length]])
        turns = [{"duration": 0.001, "increments": 1, **grips(0.005 * k, 1.0195)} for k in range(61)]
        content = polycrystal([4, 4, 4], {"duration": 20, "increments": 8, **grips(0, 1.02)},
                              grips(0, 1.0195), {"duration": 1000, **grips(0, 1.0195)}, *turns)
        full = self.solve(content, "mesh.element=hex8-fbar")
        for linear in ("cholmod", "fft"):
            rows = self.solve(content, f"solver.linear={linear}")
            for row in (8, 10, 12):
                self.assertAlmostEqual(rows[row]["mises"], full[row]["mises"], delta=0.005 * full[8]["mises"])
            relaxed = [run[10]["mises"] - run[12]["mises"] for run in (rows, full)]
            self.assertAlmostEqual(relaxed[0] / relaxed[1], 1, delta=0.1)
            for name in ("mises", "s33", "slip"):
                self.assertAlmostEqual(rows[-1][name] / rows[13][name], 1, delta=1e-5)

    def test_a_resumed_run_has_its_hourglass_stresses(self):
        content = polycrystal([5, 4, 3], uniaxial(1.004), uniaxial(1.0038))
        expected = self.solve(content, "solver.linear=fft")[-1]
        self.solve({**content, "steps": content["steps"][:1]}, "solver.linear=fft")
        found = self.solve(content, "solver.linear=fft", options=["--resume"])[-1]
        self.assert_same_stress(found, expected, 1e-7)
