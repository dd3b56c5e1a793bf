"""Measures slipfem-mpi, one thread to a rank, and prints Markdown tables that end with each target."""
import sys
from typing import Dict, List

from . import agreement, grids
from .examples import PHASES
from .running import Bench, Run
from .sections import Section, main
from .tables import Target, at_least, at_most, ratio, row, table

ITERATING = ("material", "assembly", "factorisation", "linear_solve")
COUNTS = ("unknowns", "increments", "splits", "iterations", "krylov_iterations", "factorisations")
SMALL_DIVISIONS = {20: 3, 43: 6, 48: 7}


def polycrystal(bench: Bench, divisions: int, ranks: int) -> Run:
    divisions = SMALL_DIVISIONS[divisions] if bench.small else divisions
    multigrid = ("mesh.element=hex8-fbar", "solver.linear=iterative", f"mesh.box.divisions={[divisions] * 3}")
    return bench.run(bench.example("large").changed(*multigrid), 1, ranks)


def total_megabytes(run: Run) -> float:
    return run.count("total_memory_bytes") / 1e6


def label(run: Run) -> str:
    return f"{round(run.count('elements') ** (1 / 3))}³ on {run.count('ranks')}"


def print_costs(title: str, *runs: Run) -> None:
    table(title, "elements and ranks", *map(label, runs))
    for key in COUNTS:
        row(key.replace("_", " "), *(run.count(key) for run in runs))
    for phase in PHASES:
        row(f"{phase.replace('_', ' ')}, s", *(run.seconds(phase) for run in runs))
    row("wall time, s", *(run.wall for run in runs))
    row("MB on the largest rank", *(run.megabytes for run in runs))
    row("MB on all ranks", *map(total_megabytes, runs))


def size(bench: Bench) -> List[Target]:
    run = polycrystal(bench, 48, 2)
    print_costs("The large polycrystal", run)
    return [at_most(f"{label(run)} ranks reaches 1 % strain: GB on all ranks", 8, total_megabytes(run) / 1e3)]


def growing_costs(run: Run) -> Dict[str, float]:
    iterations = run.count("iterations")
    return {"seconds per Newton iteration": sum(map(run.seconds, ITERATING)) / iterations,
            "MB on all ranks": total_megabytes(run),
            "Krylov iterations per Newton iteration": run.count("krylov_iterations") / iterations}


def growth(bench: Bench) -> List[Target]:
    runs = [polycrystal(bench, divisions, 2) for divisions in (20, 43)]
    print_costs("Ten times the elements", *runs)
    before, after = map(growing_costs, runs)
    table("Growth", "cost", *map(label, runs), "ratio")
    targets = []
    for name, limit in zip(before, (15, 15, 2)):
        factor = ratio(after[name], before[name])
        row(name, before[name], after[name], factor)
        targets.append(at_most(f"ten times the elements: {name}", limit, factor))
    return targets


def ranks(bench: Bench) -> List[Target]:
    one, two = (polycrystal(bench, 43, count) for count in (1, 2))
    print_costs("One rank and two", one, two)
    return [at_least("wall time, one rank over two", 1.6, one.wall / two.wall),
            at_most("memory of the largest rank, two ranks over one", 0.65, two.megabytes / one.megabytes)]


SECTIONS: Dict[str, Section] = {
    "agreement": agreement.measure,
    "grid": grids.measure_ranks,
    "size": size,
    "growth": growth,
    "ranks": ranks,
}

if __name__ == "__main__":
    sys.exit(main("tools.bench.large", __doc__, SECTIONS))
