"""A Taylor aggregate at a point, which should cost little more than its material updates."""
from typing import List

from .materials import time_model
from .running import EXAMPLES, Bench, Case
from .tables import Target, at_most, row, table

TENSION = ("steps=[{duration: 500, increments: 100, average: "
           "{F: [[x, 0, 0], [0, x, 0], [0, 0, 1.5]], P: [[0, x, x], [x, 0, x], [x, x, x]]}}]")


def measure(bench: Bench) -> List[Target]:
    members = 16 if bench.small else 1000
    run = bench.run(Case(EXAMPLES / "rolling.yaml", (f"regions.0.texture.count={members}", TENSION)), 1)
    warm = list(time_model(bench, []).values())[-1][0]
    total, material, sweeps = run.seconds("total"), run.seconds("material"), run.count("sweeps")
    table(f"Taylor aggregate of {members} grains, pulled by 50 % in 100 increments on one thread", "total, s",
          "material, s", "output, s", "sweeps", "total over material",
          "total over sweeps × grains × warm update")
    row(total, material, run.seconds("output"), sweeps, total / material,
        total / (1e-6 * sweeps * members * warm))
    return [at_most("Taylor aggregate, total over its material updates", 1.5, total / material)]
