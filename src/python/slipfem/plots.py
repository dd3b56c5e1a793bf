"""Curves and pole figures, drawn with matplotlib."""
from __future__ import annotations

import importlib
import itertools
import re
from typing import TYPE_CHECKING, Any, Sequence

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

if TYPE_CHECKING:
    from .results import Results

_COMPONENTS = ("11", "22", "33", "12", "13", "23")
_MOST_POLES = 20000
_KERNEL_WIDTH = np.radians(10)  # at half height, as in the report


def _axes(ax: Any) -> Any:
    if ax is not None:
        return ax
    try:
        pyplot = importlib.import_module("matplotlib.pyplot")
    except ImportError as error:
        raise ImportError("plots need matplotlib: pip install matplotlib") from error
    return pyplot.subplots()[1]


def _plain(text: str) -> str:
    """Keeps matplotlib from reading a user's name as mathematics."""
    return text.replace("$", r"\$")


def strain(results: Results) -> NDArray[Any]:
    """ln V of the mean deformation gradient, or in small strain its symmetric part less 1: (rows, 3, 3)."""
    F = results.average.tensor("F")
    if _is_small_strain(results):
        return np.asarray((F + F.swapaxes(1, 2)) / 2 - np.eye(3))
    axes, stretches, _ = np.linalg.svd(F)
    return np.asarray(axes * np.log(stretches)[:, None] @ axes.swapaxes(1, 2))


def _is_small_strain(results: Results) -> bool:
    return bool(re.search(r"^analysis: \W?small-strain", results.case or "", re.MULTILINE))


def curve(results: Results, component: str | None = None, *, ax: Any = None, **style: Any) -> Any:
    """Draws the mean Cauchy stress against `strain`, with tensor shears, and returns the axes.

    Args:
        results: a run; a comparison, for a line for each model; or a fit, for its measured and fitted curves.
        component: ``"11"`` to ``"23"``; by default that with the largest range of stress × range of strain.
            Of a fit, the name of one curve; by default all.
        ax: the axes to draw on; by default those of a new figure.
        style: passed to matplotlib's ``plot``, such as ``label`` or ``color``.
    """
    if "fitted_curves" in results.tables:
        return _fitted_curves(results, component, ax, style)
    runs = {"": results} if "average" in results.tables else results.runs
    if not runs:
        raise InputError("these results have no mean stress and strain to draw")
    component = _main_component(next(iter(runs.values()))) if component is None else str(component)
    if component not in _COMPONENTS:
        raise InputError(f"there is no component {component!r}; give one of {', '.join(_COMPONENTS)}")
    ax = _axes(ax)
    for name, run in runs.items():
        ax.plot(*_points(run, component), **{"label": _plain(name) or None, **style})
        ax.set_xlabel(f"{'strain' if _is_small_strain(run) else 'logarithmic strain'} {component}")
    ax.set_ylabel(f"Cauchy stress {component}")
    if len(runs) > 1 or "label" in style:
        ax.legend()
    return ax


def _points(results: Results, component: str) -> tuple[NDArray[Any], NDArray[Any]]:
    return strain(results)[:, int(component[0]) - 1, int(component[1]) - 1], results.average["s" + component]


def _main_component(results: Results) -> str:
    if not results.average.rows:
        raise InputError("this run has not written its first row yet")
    work = np.ptp(strain(results), axis=0) * np.ptp(results.average.tensor("s"), axis=0) * (2 - np.eye(3))
    return max(_COMPONENTS, key=lambda name: float(work[int(name[0]) - 1, int(name[1]) - 1]))


def _fitted_curves(results: Results, only: str | None, ax: Any, style: dict[str, Any]) -> Any:
    table = results.fitted_curves
    names = list(dict.fromkeys(table["curve"].tolist()))
    if only is not None:
        table = table.where(table["curve"] == only)
    abscissae = [name for name in ("time", "strain", "displacement", "stress", "force")
                 if name in table and not np.isnan(table[name]).all()]
    if len(abscissae) != 1:
        raise InputError(f"name one of the fit's curves to draw: {', '.join(names)}")
    ax = _axes(ax)
    for name in names if only is None else [only]:
        rows = table.where(table["curve"] == name)
        x = rows[abscissae[0]]
        line, = ax.plot(x, rows["fitted"], **{"label": _plain(f"{name}, fitted"), **style})
        ax.plot(x, rows["measured"], "o", color=line.get_color(), fillstyle="none", markersize=4, alpha=0.5,
                label=_plain(f"{name}, measured"))
    ax.set(xlabel=abscissae[0], ylabel="measured and fitted value")
    ax.legend()
    return ax


def _crystal(results: Results, material: str | int | None) -> tuple[str, str, NDArray[Any]]:
    """A crystal material's name and lattice, and which rows of the orientations are its."""
    if "crystals" not in results.tables or "orientations" not in results.tables:
        raise InputError("a pole figure needs the tables orientations and crystals, which these results lack")
    crystals, table = results.crystals, results.orientations
    names = list(dict.fromkeys(crystals["name"].tolist()))
    if material is not None:
        crystals = crystals.where(crystals["name" if isinstance(material, str) else "material"] == material)
    if len(set(crystals["material"])) != 1:
        raise InputError(f"give a crystal material for the pole figure; there are: {', '.join(names)}")
    if "material" in table:
        rows = table["material"] == crystals["material"][0]
    else:
        begun = np.searchsorted(np.sort(crystals["first_element"]), table["element"], "right")
        rows = begun > np.searchsorted(np.sort(crystals["last_element"]), table["element"], "left")
    return str(crystals["name"][0]), str(crystals["lattice"][0]), rows


def _normals(lattice: str, plane: Sequence[int], c_over_a: float | None) -> NDArray[Any]:
    """The unit normals of a family of planes in crystal axes, of both senses."""
    if lattice not in ("fcc", "bcc", "hcp", "bct"):
        raise InputError(f"the symmetry of the lattice {lattice!r} is not known; see the report's figures")
    four = lattice == "hcp" and len(plane) == 4 and sum(plane[:3]) == 0
    if not (four or len(plane) == 3) or not any(plane):
        raise InputError(f"{tuple(plane)} is no plane of {lattice}")
    h, k, axial = plane[0], plane[1], plane[-1]
    if lattice in ("hcp", "bct") and (h or k) and axial and c_over_a is None:
        raise InputError("a pyramidal plane needs c_over_a: give the lattice's c/a")
    if lattice == "bct":
        family = [(r * a, s * b, t * axial / (c_over_a or 1)) for a, b in ((h, k), (k, h))
                  for r, s, t in itertools.product((1, -1), repeat=3)]
    elif lattice == "hcp":
        family = [(s * a, s * (a + 2 * b) / np.sqrt(3), t * axial / (c_over_a or 1))
                  for a, b, _ in itertools.permutations((h, k, -h - k)) for s in (1, -1) for t in (1, -1)]
    else:
        family = [(r * a, s * b, t * c) for a, b, c in itertools.permutations(plane)
                  for r, s, t in itertools.product((1, -1), repeat=3)]
    normals = np.array(sorted(set(family)), float)
    return np.asarray(normals / np.linalg.norm(normals, axis=1, keepdims=True))


def _default_plane(lattice: str) -> Sequence[int]:
    return {"hcp": (0, 0, 0, 1), "bcc": (1, 1, 0), "bct": (0, 0, 1)}.get(lattice, (1, 1, 1))


def poles(results: Results, plane: Sequence[int] | None = None, *, material: str | int | None = None,
          time: float | None = None, c_over_a: float | None = None) -> tuple[NDArray[Any], NDArray[Any]]:
    """The unit normals of a family of planes in sample axes, with z ≥ 0, and their shares of the volume.

    It needs no matplotlib. The arguments are those of `pole_figure`.
    """
    _, lattice, rows = _crystal(results, material)
    table = results.orientations
    times = np.unique(table["time"][rows])
    found = times[-1:] if time is None else times[np.isclose(times, time, rtol=1e-9, atol=0)]
    if not len(found):
        raise InputError(f"there are no orientations at that time, only at {times.tolist()}")
    table = table.where(rows & (table["time"] == found[-1]))
    normals = _normals(lattice, _default_plane(lattice) if plane is None else plane, c_over_a)
    x, y, z = normals[len(normals) // 2:].T  # one of each opposite pair, since they are sorted
    phi1, Phi, phi2 = (np.radians(table[name])[:, None] for name in ("phi1", "Phi", "phi2"))
    x, y = _turn(x, y, phi2)
    y, z = _turn(y, z, Phi)
    x, y = _turn(x, y, phi1)
    directions = np.stack([x, y, z], axis=-1).reshape(-1, 3)
    weights = np.repeat(table["weight"], len(normals) // 2)
    return np.where(directions[:, 2:] < 0, -directions, directions), weights / weights.sum()


def _turn(u: NDArray[Any], v: NDArray[Any], angle: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    return u * np.cos(angle) - v * np.sin(angle), u * np.sin(angle) + v * np.cos(angle)


def _density(directions: NDArray[Any], weights: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """Multiples of random on a polar grid of the projection, by a von Mises-Fisher kernel."""
    radius, angle = np.meshgrid(np.linspace(0, 1, 37), np.linspace(0, 2 * np.pi, 145))
    x, y, scale = radius * np.cos(angle), radius * np.sin(angle), np.sqrt(2 - radius**2)
    grid = np.stack([x * scale, y * scale, 1 - radius**2], axis=-1).reshape(-1, 3)
    # Poles within about a degree are merged at their mean, so that the time is bounded.
    bins = np.unique(np.round(directions * 50) @ [1, 128, 128**2], return_inverse=True)[1]
    sums = np.transpose([np.bincount(bins, weights * along) for along in directions.T])
    directions, weights = sums / np.linalg.norm(sums, axis=1, keepdims=True), np.bincount(bins, weights)
    sharpness = np.log(2) / (1 - np.cos(_KERNEL_WIDTH / 2))
    values = np.zeros(len(grid))
    for first in range(0, len(weights), 256):
        cosines = abs(grid @ directions[first:first + 256].T)
        values += sharpness * np.exp(sharpness * (cosines - 1)) @ weights[first:first + 256]
    return x, y, values.reshape(x.shape)


def pole_figure(results: Results, plane: Sequence[int] | None = None, *, material: str | int | None = None,
                time: float | None = None, density: bool = False, c_over_a: float | None = None,
                ax: Any = None, **style: Any) -> Any:
    """Draws an equal-area pole figure of the upper hemisphere, x to the right and y up; returns the axes.

    Args:
        results: a run with crystals.
        plane: Miller indices; by default {111} for fcc, {110} for bcc, {0001} for hcp and {001} for bct.
        material: its name or number, if there are several crystal materials.
        time: one of the times of the orientations, such as 0; by default the last.
        density: contours in multiples of random, with a kernel 10° wide at half height, instead of dots.
            A dot's area shows its volume; beyond 20,000, the dots are a sample drawn by volume.
        c_over_a: the axial ratio, which only the pyramidal planes of hcp and bct need.
        ax: the axes to draw on; by default those of a new figure.
        style: passed to matplotlib's ``scatter`` or ``contourf``.
    """
    directions, weights = poles(results, plane, material=material, time=time, c_over_a=c_over_a)
    name, lattice, _ = _crystal(results, material)
    ax = _axes(ax)
    if density:
        contours = ax.contourf(*_density(directions, weights), **style)
        ax.figure.colorbar(contours, ax=ax, label="multiples of random")
    else:
        if len(weights) > _MOST_POLES:
            directions = directions[np.random.default_rng(0).choice(len(weights), _MOST_POLES, p=weights)]
            weights = np.full(_MOST_POLES, 1 / _MOST_POLES)
        x, y = directions[:, :2].T / np.sqrt(1 + directions[:, 2])
        ax.scatter(x, y, **{"s": weights * min(8000, 30 / weights.max()), "linewidths": 0, **style})
    rim = np.linspace(0, 2 * np.pi, 181)
    ax.plot(np.cos(rim), np.sin(rim), color="black", linewidth=0.8)
    ax.text(1.04, 0, "x", va="center")
    ax.text(0, 1.04, "y", ha="center")
    indices = " ".join(map(str, _default_plane(lattice) if plane is None else plane))
    ax.set(aspect="equal", xlim=(-1.15, 1.15), ylim=(-1.15, 1.15), title=_plain(f"{name} {{{indices}}}"))
    ax.set_axis_off()
    return ax
