"""Two runs that each ask for every core, against one alone. Fair sharing takes at most twice as long."""
import os
from concurrent.futures import ThreadPoolExecutor
from typing import List

from .running import Bench, require_completed, shortened
from .tables import Target, at_most, row, table


def measure(bench: Bench) -> List[Target]:
    cores = len(os.sched_getaffinity(0))
    table("Two runs sharing the cores", "threads each", "one alone, s", "the slower of two, s", "ratio")
    case = bench.example("texture")
    if not bench.small:
        case = case.changed(*shortened(40, 200, "uz=0.2"))
    alone = bench.run(case, cores).wall
    with ThreadPoolExecutor(2) as pool:
        runs = pool.map(bench.attempt, [case] * 2, [cores] * 2)
    together = max(require_completed(run).wall for run in runs)
    row(cores, alone, together, together / alone)
    return [at_most("two runs at once over one alone", 2.5, together / alone)]
