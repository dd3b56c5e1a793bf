"""Tables of results: named columns, each a numpy array."""
from __future__ import annotations

import csv
import html
import importlib
import io
import re
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError

_COUNTS = {"increment", "iteration", "element", "point", "grain", "material", "system", "cycle", "rank",
           "component", "face", "first_element", "last_element"}
# A user's name may look like a number, so the columns of text are known and not guessed.
_TEXTS = {"anisotropy": {"quantity"}, "comparison": {"quantity"}, "crystals": {"name", "lattice"},
          "fitted_curves": {"curve"}, "fitted_parameters": {"parameter", "verdict"}, "hill48": {"constant"},
          "measured_curves": {"curve", "component", "abscissa", "abscissa_of", "ordinate", "ordinate_of"},
          **dict.fromkeys(("slip_systems", "twin_systems"), {"name", "family", "plane", "direction"}),
          "texture_components": {"material", "kind", "name"}, "indentation": {"tool", "remarks"}}
# The apostrophe of sf_csv_text, which keeps a spreadsheet from taking a name for a formula.
_GUARD = re.compile(r"""(?<![^;\t\r\n])'(?=[' "]*[-=+@\t\r])""")
_SHOWN_ROWS = 10


class Table(Mapping[str, NDArray[Any]]):
    """Columns of equal length by name, as in ``table["s33"]``.

    Like any mapping, it iterates over and counts its columns; `rows` is their length.
    An empty cell in a column of numbers is NaN.
    """

    def __init__(self, columns: Mapping[str, ArrayLike]) -> None:
        self._columns = {name: _typed(name, np.asarray(values)) for name, values in columns.items()}
        if len({len(values) for values in self._columns.values()}) > 1:
            raise ValueError("the columns of a table must be equally long")

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._columns:
            raise KeyError(f"there is no column {name!r}; the table has {', '.join(self)}")
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mapping) and set(self) == set(other) and all(
            np.array_equal(values, other[name]) for name, values in self.items())

    @property
    def columns(self) -> list[str]:
        """The names of the columns, in order."""
        return list(self)

    @property
    def rows(self) -> int:
        """The number of rows."""
        return len(next(iter(self._columns.values()), ()))

    def where(self, rows: NDArray[Any] | slice) -> Table:
        """The rows that a mask, indices or a slice pick, as in ``grains.where(grains["grain"] == 3)``."""
        return Table({name: values[rows] for name, values in self.items()})

    def tensor(self, letter: str) -> NDArray[Any]:
        """The columns of a tensor, such as ``"F"``, ``"P"`` or ``"s"``, with the shape (rows, 3, 3)."""
        names = [f"{letter}{i}{j}" if f"{letter}{i}{j}" in self else f"{letter}{j}{i}"
                 for i in "123" for j in "123"]
        return np.array([self[name] for name in names]).T.reshape(-1, 3, 3)

    def to_pandas(self) -> Any:
        """A copy as a ``pandas.DataFrame``."""
        try:
            pandas = importlib.import_module("pandas")
        except ImportError as error:
            raise ImportError("data frames need pandas: pip install pandas") from error
        return pandas.DataFrame(self._columns, copy=True)

    def __repr__(self) -> str:
        return f"<Table of {self.rows} rows: {', '.join(self)}>"

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Sequence[Any]) -> str:
            texts = (f"{cell:.6g}" if isinstance(cell, float) else html.escape(str(cell)) for cell in cells)
            return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>"

        half, cut = _SHOWN_ROWS // 2, self.rows > _SHOWN_ROWS
        shown = [*range(half), *range(-half, 0)] if cut else range(self.rows)
        lines = [line("td", [values[row] for values in self.values()]) for row in shown]
        if cut:
            lines.insert(half, line("td", ["…"] * len(self)))
        return f"<table>{line('th', self.columns)}{''.join(lines)}</table><p>{self.rows} rows</p>"


def _typed(name: str, values: NDArray[Any]) -> NDArray[Any]:
    counts = name in _COUNTS and values.dtype.kind == "f" and np.all(values == np.round(values))
    return values.astype(np.int64) if counts else values


def _column(cells: Sequence[str], is_text: bool) -> NDArray[Any]:
    if not is_text:
        return np.array([float(cell or "nan") for cell in cells])
    return np.array([_GUARD.sub("", cell) for cell in cells], dtype=str)


def _read_numbers(data: bytes, header_lines: int, width: int) -> list[NDArray[Any]] | None:
    """The quick way, for a table that has a number in every cell."""
    if data.count(b"\n") <= header_lines:
        return None
    try:
        values = np.loadtxt(io.BytesIO(data), delimiter=",", skiprows=header_lines, comments=None, ndmin=2,
                            encoding="latin1")
    except ValueError:
        return None
    return list(values.T) if values.shape[1] == width else None


def _read_cells(path: Path, reader: Any, names: list[str], texts: set[str]) -> list[NDArray[Any]]:
    rows = []
    for row in reader:
        try:
            if len(row) != len(names):
                raise ValueError(f"this row has {len(row)} values, but the header has {len(names)}")
            for name, cell in zip(names, row):
                if cell and name not in texts:
                    float(cell)
        except ValueError as error:
            raise InputError(f"{path}:{reader.line_num}: {error}; the file is damaged") from None
        rows.append(row)
    return [_column([row[c] for row in rows], name in texts) for c, name in enumerate(names)]


def read_table(path: Path, running: bool = False) -> Table:
    """Reads one of slipfem's CSV files. While it is `running`, an unfinished last row is left out."""
    return parse_table(path.read_bytes(), path, running)


def parse_table(data: bytes, path: Path, running: bool = False) -> Table:
    """The same, for the content of the file at `path`."""
    if not data.endswith(b"\n"):
        if not running:
            line = data.count(b"\n") + 1
            raise InputError(f"{path}:{line}: the last row is cut short; the file is damaged")
        data = data[:data.rfind(b"\n") + 1]
    reader = csv.reader(io.TextIOWrapper(io.BytesIO(data), "utf-8-sig", "replace", newline=""))
    texts = _TEXTS.get(path.stem, set())
    try:
        names = [_GUARD.sub("", name) for name in next(reader, [])]
        columns = None if texts else _read_numbers(data, max(reader.line_num, 1), len(names))
        return Table(dict(zip(names, columns or _read_cells(path, reader, names, texts))))
    except csv.Error as error:
        raise InputError(f"{path}:{reader.line_num}: {error}; the file is damaged") from None


class LazyTables(Mapping[str, Table]):
    """Tables by name, each read when it is first asked for."""

    def __init__(self, names: Iterable[str], read: Callable[[str], Table]) -> None:
        self._tables: dict[str, Table | None] = dict.fromkeys(names)
        self._reader = read

    def __getitem__(self, name: str) -> Table:
        table = self._tables[name]
        if table is None:
            table = self._tables[name] = self._reader(name)
        return table

    def __contains__(self, name: object) -> bool:
        return name in self._tables

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)
