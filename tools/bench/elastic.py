"""A cantilever at large deflection, solved by slipfem and by CalculiX on the same mesh."""
import csv
import json
from statistics import mean
from typing import List, Tuple

from . import calculix
from .running import THREADS, Bench, Case, Failure, Run
from .tables import Target, at_least, at_most, row, table

YOUNG, POISSON, DEFLECTION, INCREMENTS = 120000, 0.34, 3, 5
AGREEMENT = 1e-3
BENDING = f"""\
*MATERIAL, NAME=METAL
*ELASTIC
{YOUNG}, {POISSON}
*SOLID SECTION, ELSET=BODY, MATERIAL=METAL
*BOUNDARY
XMIN, 1, 3
*STEP, NLGEOM
*STATIC, DIRECT
1, {INCREMENTS}
*BOUNDARY
XMAX, 3, 3, {DEFLECTION}
*NODE PRINT, NSET=XMAX, TOTALS=ONLY
RF
*NODE PRINT, NSET=XMAX
U
*END STEP
"""


def write_case(bench: Bench, beam: calculix.Box) -> Case:
    path = bench.new_folder() / "cantilever.yaml"
    path.write_text(json.dumps({
        "mesh": {"box": {"size": beam.size, "divisions": beam.divisions}, "element": "hex20r"},
        "materials": {"metal": {"model": "elastic",
                                "elasticity": {"E": YOUNG, "nu": POISSON, "energy": "green"}}},
        "regions": [{"material": "metal"}],
        "boundary": [{"nodes": "xmin", "ux": 0, "uy": 0, "uz": 0}],
        "steps": [{"duration": INCREMENTS, "increments": INCREMENTS,
                   "boundary": [{"nodes": "xmax", "uz": DEFLECTION}]}],
        "output": {"probes": {"tip": "xmax"}},
    }))
    return Case(path)


def our_tip(run: Run) -> Tuple[float, float]:
    """The force across the beam, and the mean displacement along it."""
    last = list(csv.DictReader((run.folder / "reactions.csv").read_text().splitlines()))[-1]
    return float(last["tip_fz"]), float(last["tip_ux"])


def their_tip(solution: calculix.Solution) -> Tuple[float, float]:
    return (calculix.last_block(solution, "total force")[0][2],
            mean(node[1] for node in calculix.last_block(solution, "displacements")))


def measure(bench: Bench) -> List[Target]:
    beam = calculix.Box([10, 1, 1], [8, 2, 2] if bench.small else [40, 5, 5])
    case = write_case(bench, beam)
    table("Elastic cantilever", "program", "threads", "seconds", "iterations", "tip force", "tip ux")
    targets = []
    differences: List[float] = []
    for threads in THREADS:
        ours = bench.run(case, threads)
        row("slipfem", threads, ours.wall, ours.count("iterations"), *(f"{x:.6g}" for x in our_tip(ours)))
        theirs = calculix.solve(bench, beam, BENDING, threads)
        row("CalculiX", threads, theirs.wall, theirs.iterations, *(f"{x:.6g}" for x in their_tip(theirs)))
        differences += [abs(a / b - 1) for a, b in zip(our_tip(ours), their_tip(theirs))]
        targets.append(at_least(f"cantilever, CalculiX over slipfem, threads: {threads}", 5,
                                theirs.wall / ours.wall))
    if not all(difference <= AGREEMENT for difference in differences):
        raise Failure(f"the answers differ by {max(differences):.2g}, so the times do not compare")
    return targets + [at_most("cantilever, relative difference of the answers", AGREEMENT, max(differences))]
