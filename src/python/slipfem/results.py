"""The results of a run, comparison or fit, in a folder or in memory."""
from __future__ import annotations

import html
import json
import os
from functools import cached_property
from pathlib import Path
from typing import Any, Mapping, Sequence

from . import plots
from ._vtk import stamp
from .errors import InputError
from .frames import Frames, read_frames
from .tables import LazyTables, Table, read_table

_TABLES = ("average reactions motion convergence grains orientations crystals slip_systems lattice_strains "
           "twin_systems activity cycles fatigue texture_components measured_curves surface "
           "surface_grains section rim comparison misorientation fitted_parameters fitted_curves "
           "anisotropy r_values yield_locus hill48 tools indentation pile_up cup").split()
# Each command writes one of these last.
_ENDINGS = ("summary.json", "comparison.csv", "fitted_parameters.csv", "anisotropy.csv")


class _Folder(LazyTables):
    """A folder's tables, each read when it is first asked for."""

    def __init__(self, path: Path) -> None:
        if not path.is_dir():
            raise InputError(f"{path}: there is no such folder of results")
        self.path = path
        self._stamps = {name: found for name in _ENDINGS if (found := stamp(path / name))}
        self.summary = _read_summary(path / "summary.json") if "summary.json" in self._stamps else {}
        self.running = not self._stamps or self.summary.get("status") == "running"
        super().__init__((name for name in _TABLES if (path / f"{name}.csv").is_file()), self._read)

    def check(self) -> None:
        """Refuses to mix the files of two runs."""
        if not self.running and any(stamp(self.path / name) != was for name, was in self._stamps.items()):
            raise InputError(f"{self.path}: these results have been replaced or removed since they were "
                             "opened; load them again, or keep them with detach() beforehand")

    def _read(self, name: str) -> Table:
        self.check()
        return read_table(self.path / f"{name}.csv", self.running)


def _read_summary(path: Path) -> dict[str, Any]:
    try:
        summary = json.loads(path.read_text("utf-8", "replace"))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}:{error.lineno}: {error.msg}; the file is damaged") from None
    if not isinstance(summary, dict):
        raise InputError(f"{path}: this is not the summary of a run")
    return summary


class Results:
    """Tables, frames and the report of one run, comparison, fit or test of anisotropy.

    Each table is an attribute with its file's name: ``results.average["s33"]``, and likewise `reactions`,
    `grains`, `orientations`, `fitted_parameters` and the rest. Files are read when first asked for, and
    tables are then kept, so `load` a running analysis again to see more of it.

    Attributes:
        folder: where the files are, or None for results in memory.
        tables: all the tables, by name.
        summary: the content of ``summary.json``; empty for what is not a single run.
    """

    def __init__(self, folder: str | os.PathLike[str] | None, tables: Mapping[str, Table] | None = None,
                 summary: Mapping[str, Any] | None = None) -> None:
        self.folder = None if folder is None else Path(folder).absolute()
        self._files = None if self.folder is None else _Folder(self.folder)
        self.tables: Mapping[str, Table] = dict(tables or {}) if self._files is None else self._files
        self.summary: dict[str, Any] = dict(summary or {}) if self._files is None else self._files.summary

    def __getattr__(self, name: str) -> Table:
        if name not in _TABLES and name not in vars(self).get("tables", ()):
            raise AttributeError(f"'Results' object has no attribute {name!r}")
        if name not in self.tables:
            hint = f"; see also runs[{next(iter(self.runs))!r}]" if self.runs else ""
            raise AttributeError(f"these results have no table {name}, only {', '.join(self.tables)}{hint}")
        return self.tables[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    @property
    def status(self) -> str | None:
        """``completed``, ``failed``, ``interrupted`` or ``running``; None for what is not a single run."""
        return self.summary.get("status")

    @property
    def notices(self) -> list[str]:
        """The run's notices and caveats. Read them before you trust the results."""
        return list(self.summary.get("notices", ()))

    @cached_property
    def frames(self) -> Frames:
        """The frames of fields, as in ``frames[-1]["cauchy_stress"]``; a comparison's have both models."""
        if self._files is not None:
            self._files.check()
            for name in ("fields.pvd", "comparison.pvd"):
                if (self._files.path / name).is_file():
                    return read_frames(self._files.path / name, self._files.check)
        return Frames()

    @cached_property
    def runs(self) -> dict[str, Results]:
        """The runs in folders within this one, by name, such as the two models of a comparison."""
        if self._files is None:
            return {}
        self._files.check()
        folders = sorted(path.parent for path in self._files.path.glob("*/summary.json"))
        return {folder.name: Results(folder) for folder in folders}

    def _text(self, name: str) -> str | None:
        if self._files is None:
            return None
        self._files.check()
        path = self._files.path / name
        return path.read_text("utf-8", "replace") if path.is_file() else None

    @cached_property
    def report(self) -> str | None:
        """The report as a page of HTML, or None if there is none."""
        return self._text("report.html")

    @cached_property
    def case(self) -> str | None:
        """The case as it ran, in YAML, or None if there is none."""
        return self._text("case.yaml")

    @cached_property
    def fitted_material(self) -> str | None:
        """A fit's calibrated material, in YAML, or None if this is no fit."""
        return self._text("fitted_material.yaml")

    def detach(self) -> Results:
        """Reads everything in, so that the folder can be removed or used again. Returns these results."""
        self.tables = dict(self.tables)
        for name in ("report", "case", "fitted_material"):
            getattr(self, name)
        for frame in self.frames:
            frame.detach()
        for run in self.runs.values():
            run.detach()
        self.folder = self._files = None
        return self

    def plot_curve(self, component: str | None = None, *, ax: Any = None, **style: Any) -> Any:
        """Draws mean stress against strain with matplotlib, and returns the axes; see `plots.curve`."""
        return plots.curve(self, component, ax=ax, **style)

    def plot_pole_figure(self, plane: Sequence[int] | None = None, *, material: str | int | None = None,
                         time: float | None = None, density: bool = False, ax: Any = None,
                         **style: Any) -> Any:
        """Draws a pole figure with matplotlib, and returns the axes; see `plots.pole_figure`."""
        return plots.pole_figure(self, plane, material=material, time=time, density=density, ax=ax, **style)

    def __repr__(self) -> str:
        state = f", {self.status}" if self.status else ""
        return f"<Results in {self.folder or 'memory'}{state}: {', '.join([*self.tables, *self.runs])}>"

    def _repr_html_(self) -> str:
        if self.report is None:
            lines = [repr(self), self.summary.get("message", ""), *self.notices]
            text = "".join(f"<p>{html.escape(line)}</p>" for line in lines if line)
            return text + (self.average._repr_html_() if "average" in self.tables else "")
        # The frame keeps the page's styles out of the notebook, and the sandbox keeps it from the kernel.
        return (f'<iframe sandbox="" title="slipfem report" srcdoc="{html.escape(self.report)}" '
                'style="width: 100%; height: 720px; border: 0; background: white"></iframe>')


def load(folder: str | os.PathLike[str]) -> Results:
    """Opens a folder of results: of any release or number of ranks, finished or still running.

    Raises `InputError` if it holds none.
    """
    results = Results(folder)
    if not results.tables and not results.summary and not results.runs:
        raise InputError(f"{folder}: this folder holds no results of slipfem")
    return results
