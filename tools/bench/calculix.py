"""Writes CalculiX decks for a box of C3D20R elements, and runs them."""
import os
import re
import subprocess
import time
from itertools import product
from typing import Iterator, List, NamedTuple, Sequence

from .running import Bench, Failure

# A C3D20R element's nodes in half edges along x, y and z: corners, then bottom, top and upright edges.
NODE_PLACES = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021".split()


class Box(NamedTuple):
    size: Sequence[float]
    divisions: Sequence[int]

    def number(self, place: Sequence[int]) -> int:
        along_x, along_y, _ = (2 * count + 1 for count in self.divisions)
        return 1 + place[0] + along_x * (place[1] + along_y * place[2])

    def places(self) -> List[Sequence[int]]:
        """The grid of half edges, without the centres of faces and cells."""
        grid = product(*(range(2 * count + 1) for count in self.divisions))
        return [place for place in grid if sum(index % 2 for index in place) <= 1]

    def node_cards(self) -> Iterator[str]:
        yield "*NODE"
        for place in self.places():
            position = (size * i / (2 * count) for size, i, count in zip(self.size, place, self.divisions))
            yield f"{self.number(place)}, " + ", ".join(f"{x:.12g}" for x in position)

    def element_cards(self) -> Iterator[str]:
        yield "*ELEMENT, TYPE=C3D20R, ELSET=BODY"
        for element, cell in enumerate(product(*map(range, self.divisions)), 1):
            nodes = [str(self.number([2 * index + int(offset) for index, offset in zip(cell, place)]))
                     for place in NODE_PLACES]
            yield f"{element}, {', '.join(nodes[:10])},\n{', '.join(nodes[10:])}"

    def face_cards(self) -> Iterator[str]:
        """The node sets XMIN to ZMAX."""
        for axis, letter in enumerate("XYZ"):
            for end, level in (("MIN", 0), ("MAX", 2 * self.divisions[axis])):
                yield f"*NSET, NSET={letter}{end}"
                yield from (str(self.number(place)) for place in self.places() if place[axis] == level)


class Solution(NamedTuple):
    wall: float
    iterations: int
    printed: str


def solve(bench: Bench, box: Box, analysis: str, threads: int) -> Solution:
    folder = bench.new_folder()
    cards = [*box.node_cards(), *box.element_cards(), *box.face_cards(), analysis]
    (folder / "job.inp").write_text("\n".join(cards))
    # CalculiX's own variables would overrule the thread count.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("CCX_NPROC")}
    environment.update(OMP_NUM_THREADS=str(threads), OPENBLAS_NUM_THREADS=str(threads))
    start = time.monotonic()
    result = subprocess.run(["ccx", "job"], cwd=folder, env=environment, capture_output=True, text=True)
    wall = time.monotonic() - start
    if result.returncode or "Job finished" not in result.stdout:
        raise Failure(f"CalculiX stopped early:\n{result.stdout[-600:]}{result.stderr}")
    iterations = len(re.findall(r"^ *iteration \d+", result.stdout, re.MULTILINE))
    return Solution(wall, iterations, (folder / "job.dat").read_text())


def last_block(solution: Solution, heading: str) -> List[List[float]]:
    """The rows of numbers under the last heading of the .dat file that starts with these words."""
    rows = solution.printed.rsplit(heading, 1)[1].split("\n\n")[1]
    return [[float(word) for word in line.split()] for line in rows.strip().splitlines()]
