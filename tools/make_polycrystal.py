#!/usr/bin/env python3
"""Print a small polycrystal in Neper's .msh format.

    tools/make_polycrystal.py > examples/files/polycrystal.msh

A unit cube is cut into 10-node tetrahedra, and each joins the nearest of some random seeds. The grain
boundaries are therefore jagged, where Neper's own are flat.
"""
import itertools
import math
import random

CELLS = 4
GRAINS = 12
SIDE = 2 * CELLS + 1
GMSH_EDGES = ((0, 1), (1, 2), (0, 2), (0, 3), (2, 3), (1, 3))

Point = tuple[int, ...]


def node_number(point: Point) -> int:
    return 1 + point[0] + SIDE * (point[1] + SIDE * point[2])


def tetrahedron(origin: Point, axes: Point) -> list[Point]:
    """Walk from a cell's corner to the opposite one, along the axes in the given order."""
    corners = [tuple(x + 2 * (i in axes[:step]) for i, x in enumerate(origin)) for step in range(4)]
    if (axes[1] - axes[0]) % 3 != 1:  # an odd order would give a negative volume
        corners[1], corners[2] = corners[2], corners[1]
    return corners + [tuple((p + q) // 2 for p, q in zip(corners[a], corners[b])) for a, b in GMSH_EDGES]


def element_line(number: int, nodes: list[Point], seeds: list[list[float]]) -> str:
    centre = [sum(node[i] for node in nodes[:4]) / (4 * (SIDE - 1)) for i in range(3)]
    grain = 1 + min(range(GRAINS), key=lambda g: math.dist(centre, seeds[g]))
    return f"{number} 11 3 {grain} {grain} 0 " + " ".join(str(node_number(node)) for node in nodes)


def bunge_angles(generator: random.Random) -> str:
    """Uniform over all rotations."""
    tilt = math.degrees(math.acos(2 * generator.random() - 1))
    return f"{360 * generator.random():.4f} {tilt:.4f} {360 * generator.random():.4f}"


def face_set(points: list[Point], axis: int, end: int) -> str:
    nodes = [str(node_number(point)) for point in points if point[axis] == end * (SIDE - 1)]
    return "\n".join([f"{'xyz'[axis]}{end}", str(len(nodes)), *nodes])


def print_section(name: str, head: object, lines: list[str]) -> None:
    print(f"${name}", head, *lines, f"$End{name}", sep="\n")


def main() -> None:
    generator = random.Random(1)
    seeds = [[generator.random() for _ in range(3)] for _ in range(GRAINS)]
    points = sorted(itertools.product(range(SIDE), repeat=3), key=node_number)
    elements = [tetrahedron(origin, axes) for origin in itertools.product(range(0, SIDE - 1, 2), repeat=3)
                for axes in itertools.permutations(range(3))]
    grains = range(1, GRAINS + 1)
    print_section("MeshFormat", "2.2 0 8", [])
    print_section("MeshVersion", "2.3", [])
    print_section("Nodes", len(points),
                  [f"{node_number(p)} " + " ".join(f"{x / (SIDE - 1):g}" for x in p) for p in points])
    print_section("Elements", len(elements), [element_line(n, e, seeds) for n, e in enumerate(elements, 1)])
    print_section("NSets", 6, [face_set(points, axis, end) for axis in range(3) for end in range(2)])
    print_section("PhysicalNames", GRAINS, [f'3 {g} "poly{g}"' for g in grains])
    print_section("ElsetOrientations", f"{GRAINS} euler-bunge:passive",
                  [f"{g} {bunge_angles(generator)}" for g in grains])


if __name__ == "__main__":
    main()
