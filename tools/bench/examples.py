"""Each example's time by phase, iterations and peak memory, on one and two threads."""
from typing import List, Optional

from .running import EXAMPLES, THREADS, Bench
from .tables import Target, at_least, ratio, row, table

PHASES = ("setup", "material", "assembly", "factorisation", "linear_solve", "output", "total")
COUNTS = ("increments", "iterations", "factorisations")
THREADED = ("material", "assembly", "total")


def print_costs(bench: Bench, names: List[str]) -> None:
    table("Examples, in seconds", "example", "threads", *(phase.replace("_", " ") for phase in PHASES),
          *COUNTS, "peak MB")
    for name in names:
        for threads in THREADS:
            run = bench.run(bench.example(name), threads)
            row(name, threads, *map(run.seconds, PHASES), *map(run.count, COUNTS), run.megabytes)


def gain(bench: Bench, name: str, phase: str) -> Optional[float]:
    one, two = (bench.run(bench.example(name), threads).seconds(phase) for threads in THREADS)
    return ratio(one, two)


def measure(bench: Bench) -> List[Target]:
    names = sorted({path.stem for path in EXAMPLES.glob("*.yaml")} - {"large", "voxels"} | {"texture-kba"})
    print_costs(bench, names)
    table("Time on one thread over time on two", "example", *THREADED)
    for name in names:
        row(name, *(gain(bench, name, phase) for phase in THREADED))
    limits = [(name, phase, 1.8) for name in ("texture", "flange-a") for phase in ("material", "assembly")]
    limits += [(name, "total", 1.5) for name in ("flange-a", "flange-c")]
    return [at_least(f"{name}, {phase}, one thread over two", limit, gain(bench, name, phase))
            for name, phase, limit in limits]
