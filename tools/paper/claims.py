"""Prints what the runs of `make paper` measure for each claim of the paper. See docs/verification.md.

Usage: claims.py FOLDER
"""
import math
import sys
from pathlib import Path
from typing import List, Sequence

import reading
from reading import Row, Vector

MODELS = ("corrector", "kba")


def compare_curves(case: Path, name: str, key: str) -> None:
    """The gap is kba's excess in magnitude over the corrector."""
    corrector, kba = (reading.column(case / model, name, key) for model in MODELS)
    gaps = [100 * (b / a - 1) for a, b in zip(corrector[1:], kba[1:])]
    along = ", ".join(f"{gaps[max(len(gaps) * share // 100 - 1, 0)]:+.3f}" for share in (10, 25, 50, 100))
    print(f"{case.name}, {key}: ends at {corrector[-1]:.6g} (corrector) and {kba[-1]:.6g} (kba); "
          f"gap {along} % at 10, 25, 50, 100 % of the run; largest {max(gaps, key=abs):+.3f} %")


def axes(point: Row) -> List[Vector]:
    """The sample's x, y and z in crystal axes: the rows of Rz(phi1) Rx(Phi) Rz(phi2)."""
    (c1, s1), (c, s), (c2, s2) = ((math.cos(math.radians(point[key])), math.sin(math.radians(point[key])))
                                  for key in ("phi1", "Phi", "phi2"))
    return [(c1 * c2 - s1 * c * s2, -c1 * s2 - s1 * c * c2, s1 * s),
            (s1 * c2 + c1 * c * s2, -s1 * s2 + c1 * c * c2, -c1 * s),
            (s * s2, s * c2, c)]


def misorientation(a: Row, b: Row) -> float:
    """In degrees, with no symmetry reduction. The chord keeps its digits at small angles."""
    chord = math.dist(sum(axes(a), ()), sum(axes(b), ()))
    return math.degrees(2 * math.asin(min(chord / math.sqrt(8), 1)))


def cylinder(case: Path) -> None:
    compare_curves(case, "average", "s33")
    for model in MODELS:
        run = case / model
        start, end = zip(*reading.nodes(run))
        x, y = (max(p[k] for p in end) / max(p[k] for p in start) for k in (0, 1))
        turn = max(map(misorientation, reading.orientations(run, False), reading.orientations(run, True)))
        low, high = reading.von_mises_range(run)
        print(f"cylinder, {model}: diameters grow by {x:.5f} along x and {y:.5f} along y; the lattice turns "
              f"by {turn:.1e} deg at most; von Mises stress spreads by {high / low - 1:.1e}")


def shear(case: Path) -> None:
    compare_curves(case, "average", "s23")
    for model in MODELS:
        points = reading.table(case / model, "orientations")
        tilt = max(math.dist(axes(point)[0], (1, 0, 0)) for point in points)
        angles = ", ".join(f"{points[-1][key]:.4f}" for key in ("phi1", "Phi", "phi2"))
        print(f"shear, {model}: Bunge angles end at {angles}; [100] leaves x by {tilt:.1e} rad at most")


def ears(run: Path) -> str:
    """Of the outer rim's lower edge. An ear is a local maximum of the radius, named by its first angle."""
    base = [(start, end) for start, end in reading.nodes(run) if start[2] == 0]
    outer = max(math.hypot(*start[:2]) for start, _ in base)
    rim = sorted((round(math.degrees(math.atan2(start[1], start[0])), 6) % 360, math.hypot(*end[:2]))
                 for start, end in base if math.hypot(*start[:2]) > outer * (1 - 1e-6))
    radii = [radius for _, radius in rim]
    peaks = [f"{angle:g} ({radius:.2f})" for k, (angle, radius) in enumerate(rim)
             if radii[k - 1] < radius >= radii[(k + 1) % len(rim)]]
    return f"rim radius {min(radii):.2f} to {max(radii):.2f}; {len(peaks)} ears at {', '.join(peaks)}"


def flange(case: Path) -> None:
    for key in ("rim_fr", "A_fr", "B_fr"):
        compare_curves(case, "reactions", key)
    for model in MODELS:
        low, high = reading.von_mises_range(case / model)
        print(f"{case.name}, {model}: {ears(case / model)}; von Mises stress {low:.1f} to {high:.1f}")


def fibre_shares(points: List[Row]) -> str:
    """The volume whose tensile axis is within 15 degrees of each family of directions."""
    total = sum(point["weight"] for point in points)
    shares = []
    for name, ones in (("<111>", 3), ("<100>", 1), ("<110>", 2)):
        least = math.sqrt(ones) * math.cos(math.radians(15))
        near = sum(point["weight"] for point in points
                   if sum(sorted(abs(x) for x in axes(point)[2])[-ones:]) > least)
        shares.append(f"{name} {100 * near / total:.1f} %")
    return ", ".join(shares)


def texture(case: Path) -> None:
    compare_curves(case, "reactions", "top_fz")
    start = reading.orientations(case / MODELS[0], False)
    ends = [reading.orientations(case / model, True) for model in MODELS]
    for name, points in zip(("start", *MODELS), (start, *ends)):
        print(f"texture, {name}: z within 15 deg of {fibre_shares(points)}")
    for what, pair in (("start to corrector", (start, ends[0])), ("corrector to kba", ends)):
        angles = sorted(map(misorientation, *pair))
        print(f"texture, {what}: median {angles[len(angles) // 2]:.3f} deg, "
              f"95th percentile {angles[len(angles) * 95 // 100]:.3f}, largest {angles[-1]:.3f}")


def convergence(case: Path, increments: Sequence[int]) -> None:
    for model in MODELS:
        totals = reading.summary(case / model)
        print(f"{case.name}, {model}: {totals['iterations']} iterations and {totals['splits']} splits "
              f"in {totals['increments']} increments")
    rows = reading.table(case / MODELS[0], "convergence")
    for key in ("residual", "energy"):
        for increment in increments:
            norms = " ".join(f"{row[key]:.1e}" for row in rows if row["increment"] == increment)
            print(f"{case.name}, corrector, {key} of increment {increment}: {norms}")


def main(arguments: List[str]) -> int:
    if len(arguments) != 1 or not (Path(arguments[0]) / "cylinder").is_dir():
        print("Usage: claims.py FOLDER, where FOLDER is what `make paper` wrote", file=sys.stderr)
        return 2
    folder = Path(arguments[0])
    cylinder(folder / "cylinder")
    shear(folder / "shear")
    for name in ("shear", "shear-free"):
        convergence(folder / name, (1, 50, 200, 400, 600))
    for kind in "abc":
        flange(folder / f"flange-{kind}")
        flange(folder / f"flange-{kind}-fbar")
    convergence(folder / "flange-plain", (1, 50, 150, 250, 350))
    texture(folder / "texture")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
