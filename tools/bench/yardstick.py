"""The paper's large cases in yardsticks, a unit of time that CalculiX sets on the same computer.

One yardstick is the faster of two runs in which CalculiX, on one thread, pulls the cube's mesh by 0.5 %.
"""
from typing import List

from . import calculix
from .running import THREADS, Bench
from .tables import Target, at_most, row, table

LIMITS = {"texture": 1.1, "flange-a": 3, "flange-c": 3, "texture-kba": 5}
TENSION = """\
*MATERIAL, NAME=METAL
*ELASTIC
120000, 0.34
*PLASTIC
50, 0
400, 1
*SOLID SECTION, ELSET=BODY, MATERIAL=METAL
*BOUNDARY
XMIN, 1, 1
YMIN, 2, 2
ZMIN, 3, 3
*STEP, NLGEOM
*STATIC
1, 5, 1e-5, 1
*BOUNDARY
ZMAX, 3, 3, 0.005
*END STEP
"""


def one_yardstick(bench: Bench) -> calculix.Solution:
    cube = calculix.Box([1, 1, 1], [2 if bench.small else 8] * 3)
    return min(calculix.solve(bench, cube, TENSION, 1) for _ in range(2))


def measure(bench: Bench) -> List[Target]:
    unit = one_yardstick(bench)
    table(f"Yardsticks of {unit.wall:.2f} s ({unit.iterations} iterations of CalculiX)", "example",
          "1 thread", "2 threads")
    targets = []
    for name, limit in LIMITS.items():
        one, two = (bench.run(bench.example(name), threads).wall / unit.wall for threads in THREADS)
        row(name, one, two)
        targets.append(at_most(f"{name}, yardsticks on two threads", limit, two))
    return targets
