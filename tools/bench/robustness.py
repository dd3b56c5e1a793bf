"""The cube's Newton iterations, and two harder forms of it at the default settings."""
from typing import List

from .running import Bench, Run
from .tables import Target, at_most, row, table


def print_run(name: str, run: Run) -> None:
    row(name, run.summary["status"], *map(run.count, ("increments", "splits", "iterations")), run.wall)


def measure(bench: Bench) -> List[Target]:
    table("Harder cubes, on two threads", "cube", "status", "increments", "splits", "iterations", "seconds")
    cube = bench.example("texture")
    default = bench.run(cube, 2)
    print_run("as it is", default)
    targets = [at_most("cube, iterations per increment", 3,
                       default.count("iterations") / default.count("increments"))]
    increments = 3 if bench.small else 50
    for name, override in ((f"in {increments} increments", f"steps.0.increments={increments}"),
                           ("at m = 0.002", "materials.copper.flow.rate_sensitivity=0.002")):
        run = bench.attempt(cube.changed(override), 2)
        print_run(name, run)
        targets.append(Target(f"cube {name}", "completed", run.summary["status"], run.completed))
    return targets
