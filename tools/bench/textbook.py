"""The cube by plain Newton iterations with a new LU factorisation in each, beside the default.

The run is stopped at PATIENCE times the default's wall time, which makes the ratio a lower bound.
"""
from typing import List

from .running import Bench, Failure
from .tables import Target, cell, row, table

WANTED, PATIENCE = 15, 20
COUNTS = ("increments", "splits", "iterations", "factorisations")


def measure(bench: Bench) -> List[Target]:
    table("The textbook path on the cube, on two threads", "path", "status", *COUNTS, "seconds")
    cube = bench.example("texture")
    default = bench.run(cube, 2)
    row("default", default.summary["status"], *map(default.count, COUNTS), default.wall)
    limit = 0 if bench.full_textbook else PATIENCE * default.wall
    plain = bench.attempt(cube.changed("solver={linear: umfpack, newton: plain}"), 2, limit)
    row("textbook", plain.summary["status"], *map(plain.count, COUNTS), plain.wall)
    if plain.summary["status"] == "failed":
        raise Failure(f"the textbook path did not converge: {plain.summary['message']}")
    ratio = plain.wall / default.wall
    measured = cell(ratio)
    if not plain.completed:
        measured = f"> {measured} (stopped at increment {plain.count('increments')} of " \
                   f"{default.count('increments')})"
    return [Target("cube, textbook path over default", f"≥ {WANTED}", measured, ratio >= WANTED)]
