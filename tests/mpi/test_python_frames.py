"""The Python package joins the pieces of several ranks into the serial program's frame."""
import sys

import numpy as np

from tests.mpi import running

sys.path.insert(0, str(running.ROOT / "src/python"))
import slipfem  # noqa: E402

BOX = {"size": [1, 2, 3], "divisions": [3, 4, 5]}


def shuffled_bricks(count):
    """A column in Abaqus's format, whose elements' numbers are in no order."""
    square = ((0, 0), (1, 0), (0, 1), (1, 1))
    nodes = [f"{4 * z + n + 1}, {x}, {y}, {z}" for z in range(count + 1) for n, (x, y) in enumerate(square)]
    bricks = [f"{number + 1}, " + ", ".join(str(4 * z + n) for n in (1, 2, 4, 3, 5, 6, 8, 7))
              for z, number in enumerate(np.random.default_rng(1).permutation(count))]
    return "\n".join(["*NODE", *nodes, "*ELEMENT, TYPE=C3D8", *bricks, "*NSET, NSET=zmin", "1, 2, 3, 4",
                      "*NSET, NSET=zmax, GENERATE", f"{4 * count + 1}, {4 * count + 4}", ""])


class Pieces(running.RanksTest):
    def assert_joined(self, mesh, suffix, ranks=2, **changes):
        case = {"mesh": mesh, "materials": {"copper": {"preset": "copper"}},
                "regions": [{"material": "copper", "grains": {"count": 3, "seed": 1}}],
                "boundary": [{"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0}], "output": {"orientations": False},
                "steps": [{"duration": 1, "increments": 1, "boundary": [{"nodes": "zmax", "uz": 1e-4}]}],
                **changes}
        whole, joined = (slipfem.load(self.solve(n, case, f"on{n}")).frames[-1] for n in (0, ranks))
        self.assertEqual(joined.path.suffix, suffix)
        by_place = np.lexsort(whole.points.T) if "file" in mesh else slice(None)
        np.testing.assert_array_equal(joined.points, whole.points[by_place])
        for expected, actual, order in ((whole.cells, joined.cells, slice(None)),
                                        (whole.nodes, joined.nodes, by_place)):
            self.assertEqual(list(actual), list(expected))
            for name, values in expected.items():
                close = {"atol": 1e-4 * abs(values).max(), "err_msg": name}
                np.testing.assert_allclose(actual[name], values[order], **close)
                np.testing.assert_allclose(actual.grid(name), expected.grid(name), **close)

    def test_a_mesh_keeps_its_order(self):
        (self.folder / "column.inp").write_text(shuffled_bricks(12))
        self.assert_joined({"file": "column.inp"}, ".pvtu")

    def test_a_box_without_numbers_of_elements(self):
        self.assert_joined({"box": BOX, "element": "hex8"}, ".pvtu", ranks=3,
                           output={"orientations": False, "arrays": ["displacement", "cauchy_stress"]})

    def test_an_image(self):
        step = {"duration": 1, "increments": 1, "average": {"F": [[1, 0, 0], [0, 1, 0], [0, 0, 1.0001]]}}
        self.assert_joined({"box": {**BOX, "divisions": [4, 6, 8]}, "element": "hex8r", "periodic": True},
                           ".pvti", boundary=[], steps=[step], solver={"linear": "fft"})
