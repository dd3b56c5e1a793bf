"""Grids of voxels with the Fourier solver: time in yardsticks, memory, and the gain from a second core.

The aluminium cell has the material and the increments of DAMASK's own example, with generated grains.
"""
from typing import List

from .running import Bench, Case, Run
from .tables import Target, at_least, at_most, row, table
from .yardstick import one_yardstick

PULL = "average: {{F: [[{}, 0, 0], [0, x, 0], [0, 0, x]], P: [[x, x, x], [x, 0, x], [x, x, 0]]}}"
ALUMINIUM = ("materials.copper={preset: aluminium, model: kba}", "regions.0.grains.count=20",
             "output.fields.every=4", f"steps=[{{duration: 10, increments: 40, {PULL.format(1.01)}}}, "
             f"{{duration: 40, increments: 40, {PULL.format(1.05)}}}]")


def sized(bench: Bench, name: str, count: int) -> Case:
    return bench.example(name).changed(f"mesh.box.divisions={[count // 8 if bench.small else count] * 3}")


def print_run(label: str, cores: str, run: Run, unit: float) -> None:
    row(label, cores, run.count("iterations"), run.count("krylov_iterations"), run.seconds("output"),
        run.wall, run.wall / unit, run.count("total_memory_bytes") / 1e6)


def start_table(unit: float) -> None:
    table(f"Grids, with a yardstick of {unit:.2f} s", "case", "on", "iterations", "Krylov iterations",
          "output, s", "seconds", "yardsticks", "MB")


def measure(bench: Bench) -> List[Target]:
    unit = one_yardstick(bench).wall
    start_table(unit)
    cases = [("aluminium 32³", sized(bench, "voxels", 32).changed(*ALUMINIUM), 2.2, 3.8),
             ("aluminium 64³", sized(bench, "voxels", 64).changed(*ALUMINIUM), 20, 0),
             ("copper 64³", sized(bench, "voxels", 64), 10, 17),
             ("box 48³", sized(bench, "large", 48), 4, 0)]
    targets = []
    for label, case, limit, limit_on_one in cases:
        two = bench.run(case, 2)
        print_run(label, "2 threads", two, unit)
        targets += [at_most(f"{label}, yardsticks on two threads", limit, two.wall / unit),
                    at_most(f"{label}, MB", 800, two.megabytes)]
        if limit_on_one:
            one = bench.run(case, 1)
            print_run(label, "1 thread", one, unit)
            targets += [at_most(f"{label}, yardsticks on one thread", limit_on_one, one.wall / unit),
                        at_least(f"{label}, one thread over two", 1.7, one.wall / two.wall)]
    return targets


def measure_largest(bench: Bench) -> List[Target]:
    unit = one_yardstick(bench).wall
    start_table(unit)
    usual, large = (bench.run(sized(bench, "voxels", count), 2) for count in (64, 128))
    print_run("copper 128³", "2 threads", large, unit)
    return [at_most("copper 128³, time over that of 64³", 12, large.wall / usual.wall),
            at_most("copper 128³, MB", 6500, large.megabytes)]


def measure_ranks(bench: Bench) -> List[Target]:
    unit = one_yardstick(bench).wall
    start_table(unit)
    one, two = (bench.run(sized(bench, "voxels", 64), 1, ranks) for ranks in (1, 2))
    print_run("copper 64³", "1 rank", one, unit)
    print_run("copper 64³", "2 ranks", two, unit)
    return [at_least("copper 64³, one rank over two", 1.7, one.wall / two.wall)]
