"""How time and memory grow with ten times the elements."""
from typing import Dict, List

from .running import Bench, Case, shortened
from .tables import Target, at_most, ratio, row, table

LIMITED = ("material, ms per sweep", "assembly, ms per sweep", "output, ms", "MB without the linear system")


def cube(bench: Bench, divisions: int) -> Case:
    """With a matrix, which a grid would otherwise not have."""
    return bench.example("texture").changed(
        "solver.linear=cholmod", "mesh.element=hex8-fbar", f"mesh.box.divisions={[divisions] * 3}",
        *shortened(2, 2, "uz=0.002"))


def megabytes_without_solver(bench: Bench, divisions: int) -> float:
    """With every node prescribed and eliminated, there is nothing to factorise."""
    stretch = "{nodes: all, deformation_gradient: [[1, 0, 0], [0, 1, 0], [0, 0, 1.002]]}"
    case = cube(bench, divisions).changed("boundary=null", f"steps.0.boundary.0={stretch}",
                                          "solver={constraints: elimination}")
    return bench.run(case, 1).megabytes


def costs(bench: Bench, divisions: int) -> Dict[str, float]:
    run = bench.run(cube(bench, divisions), 1)
    idle = megabytes_without_solver(bench, 1)
    # A larger run reuses the buffers that the idle peak includes; larger meshes make that count less.
    wider = round(divisions * 1.8)
    return {
        "material, ms per sweep": 1e3 * run.seconds("material") / run.count("sweeps"),
        "assembly, ms per sweep": 1e3 * run.seconds("assembly") / run.count("sweeps"),
        "output, ms": 1e3 * run.seconds("output"),
        "MB without the linear system":
            (megabytes_without_solver(bench, wider) - idle) * (divisions / wider) ** 3,
        "factorisation, ms each": 1e3 * run.seconds("factorisation") / run.count("factorisations"),
        "linear solve, ms per iteration": 1e3 * run.seconds("linear_solve") / run.count("iterations"),
        "MB in all": run.megabytes - idle,
    }


def measure(bench: Bench) -> List[Target]:
    coarse, fine = (4, 8) if bench.small else (10, 22)
    table("Scaling, on one thread", "cost", f"{coarse}³ elements", f"{fine}³ elements", "growth per tenfold")
    before, after = costs(bench, coarse), costs(bench, fine)
    targets = []
    for name in before:
        growth = ratio(10 * after[name], before[name] * (fine / coarse) ** 3)
        row(name, before[name], after[name], growth)
        if name in LIMITED:
            targets.append(at_most(f"ten times the elements: {name}", 12, growth))
    return targets
