"""Small cases as dictionaries, and runs of them."""
import json

from tests.support.frames import read_grid
from tests.support.program import ProgramTest
from tests.support.tables import read_numbers, read_rows

ELASTIC = {"model": "elastic", "elasticity": {"E": 1000, "nu": 0.25}}  # λ = μ = 400


def box(divisions, element="hex8-fbar", size=(1, 1, 1)):
    return {"box": {"size": size, "divisions": divisions}, "element": element}


def case(mesh, boundary, material=ELASTIC, increments=2, **region):
    return {"mesh": mesh, "materials": {"m": material}, "regions": [{"material": "m", **region}],
            "steps": [{"duration": 1, "increments": increments, "boundary": boundary}]}


def deformed_by(F):
    return [{"nodes": "boundary", "deformation_gradient": F}]


def rows(path, time=None):
    if time is None:
        return read_rows(path)
    return [row for row in read_numbers(path) if row["time"] == time]


class Runs(ProgramTest):
    def setUp(self):
        super().setUp()
        self.out = self.folder / "out"

    def solve(self, content, *options, command="run", status=0):
        (self.folder / "a.yaml").write_text(json.dumps(content))
        return self.slipfem(command, "a.yaml", "--quiet", "--output", "out", "--threads", "1", *options,
                            status=status).stderr

    def last_frame(self):
        return read_grid(max(self.out.glob("fields/*.vt[iu]")))
