"""`slipfem check` on a cube of a million hexahedra in a file, against one plain pass over the same text."""
import os
import subprocess
import time
from itertools import product
from pathlib import Path
from typing import Iterator, List, Tuple

from .running import Bench, Failure
from .tables import Target, at_most, row, table

CASE = """mesh: {{file: {name}}}
materials: {{steel: {{model: elastic, elasticity: {{E: 200000, nu: 0.3}}}}}}
regions: [{{material: steel}}]
boundary: [{{nodes: zmin, ux: 0, uy: 0, uz: 0}}]
steps: [{{duration: 1, increments: 1, boundary: [{{nodes: zmax, uz: 0.001}}]}}]
"""


def positions(side: int, separator: str) -> Iterator[str]:
    """Sevenths need all 16 digits, as a mesher's coordinates do."""
    levels = [f"{i / 7:.16g}" for i in range(side + 1)]
    return (separator.join((x, y, z)) for z, y, x in product(levels, repeat=3))


def elements(side: int) -> Iterator[Tuple[int, ...]]:
    """The number of each, then its nodes."""
    line, layer = side + 1, (side + 1) ** 2
    for number, (k, j, i) in enumerate(product(range(side), repeat=3), 1):
        a = 1 + i + line * j + layer * k
        b = a + layer
        yield number, a, a + 1, a + line + 1, a + line, b, b + 1, b + line + 1, b + line


def abaqus(side: int) -> Iterator[str]:
    yield "*Node"
    yield from (f"{number}, {x}" for number, x in enumerate(positions(side, ", "), 1))
    yield "*Element, type=C3D8, elset=cube"
    yield from (", ".join(map(str, element)) for element in elements(side))


def gmsh(side: int) -> Iterator[str]:
    nodes, count = (side + 1) ** 3, side ** 3
    yield f"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 0 1\n1 0 0 0 {side} {side} {side} 1 1 0"
    yield f"$EndEntities\n$Nodes\n1 {nodes} 1 {nodes}\n3 1 0 {nodes}"
    yield from map(str, range(1, nodes + 1))
    yield from positions(side, " ")
    yield f"$EndNodes\n$Elements\n1 {count} 1 {count}\n3 1 5 {count}"
    yield from (" ".join(map(str, element)) for element in elements(side))
    yield "$EndElements"


def best_time(*command: object) -> float:
    times = []
    for _ in range(3):
        start = time.monotonic()
        process = subprocess.run(list(map(str, command)), capture_output=True, text=True,
                                 env={**os.environ, "LC_ALL": "C"})
        times.append(time.monotonic() - start)
        if process.returncode != 0:
            raise Failure(f"{command[0]}: status {process.returncode}: {process.stderr.strip()}")
    return min(times)


def write_case(mesh: Path, lines: Iterator[str]) -> Path:
    with mesh.open("w") as stream:
        stream.writelines(line + "\n" for line in lines)
    case = mesh.with_suffix(".yaml")
    case.write_text(CASE.format(name=mesh.name))
    return case


def measure(bench: Bench) -> List[Target]:
    side = 10 if bench.small else 100
    table("Reading a mesh", "format", "elements", "MB", "`check`, s", "`wc -w`, s", "ratio")
    targets = []
    for extension, lines in ((".inp", abaqus), (".msh", gmsh)):
        mesh = bench.new_folder() / f"cube{extension}"
        check = best_time(bench.build / "slipfem", "check", write_case(mesh, lines(side)))
        words = best_time("wc", "-w", mesh)
        row(extension, side ** 3, mesh.stat().st_size / 1e6, check, words, check / words)
        targets.append(at_most(f"checking a {extension} over counting its words", 5, check / words))
        mesh.unlink()
    return targets
