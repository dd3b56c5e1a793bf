"""Writes the arrays of a case as the files that the solver reads, so that it checks them like any others."""
from __future__ import annotations

import csv
import hashlib
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .errors import InputError

BUNGE = ["phi1", "Phi", "phi2"]

# What the columns of a plain array are, by the key that has it and by their number.
COLUMNS = {
    "grains": {3: BUNGE, 4: ["q0", "q1", "q2", "q3"], 6: ["x", "y", "z", *BUNGE]},
    "texture": {3: BUNGE, 4: [*BUNGE, "weight"]},
    "history": {2: ["time", "factor"]},
}
GRAIN_COLUMNS = {"grain", "grain_id", "feature_id", "id"}


def store(folder: Path, name: str, content: bytes) -> str:
    """The name has a digest of the content, so that no other file is ever replaced."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder.resolve() / f"{hashlib.sha256(content).hexdigest()[:12]}-{name}"
    path.write_bytes(content)
    return str(path)


def numbers(value: Any, place: str) -> Any:
    """An array of real numbers, of the type that they have."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None
    if array.dtype.kind not in "biuf" or isinstance(value, np.ma.MaskedArray) and value.mask.any():
        raise InputError(f"{place}: give an array of numbers, with none missing")
    return array


def name_columns(table: Any, kind: str, place: str) -> dict[str, Any]:
    names = getattr(getattr(table, "dtype", None), "names", None)
    if names or hasattr(table, "keys"):
        return {str(name): numbers(table[name], f"{place}.{name}") for name in names or table.keys()}
    array = numbers(table, place)
    if kind not in COLUMNS and array.ndim == 2:
        return {f"column_{c + 1}": column for c, column in enumerate(array.T)}
    if array.ndim != 2 or array.shape[1] not in COLUMNS[kind]:
        choices = " or ".join(f"({', '.join(names)})" for names in COLUMNS.get(kind, {}).values())
        raise InputError(f"{place}: the shape is {array.shape}; give rows of {choices or 'numbers'}")
    return dict(zip(COLUMNS[kind][array.shape[1]], array.T))


def write_table(table: Any, kind: str, place: str, folder: Path) -> str:
    """A CSV file of a 2D array, or of named columns: a dict, a structured array or a data frame."""
    columns = name_columns(table, kind, place)
    shapes = {column.shape for column in columns.values()}
    if len(shapes) != 1 or len(min(shapes)) != 1:
        raise InputError(f"{place}: give columns of one length, not of the shapes {sorted(shapes)}")
    if kind == "grains" and not GRAIN_COLUMNS & {name.lower() for name in columns}:
        columns = {"grain": np.arange(min(shapes)[0]), **columns}
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*(column.tolist() for column in columns.values())))
    return store(folder, f"{kind if kind in COLUMNS else 'table'}.csv", text.getvalue().encode())


def grid_of(value: Any, place: str) -> Any:
    grid = numbers(value, place)
    if grid.ndim not in (2, 3) or not grid.size:
        raise InputError(f"{place}: this array has the shape {grid.shape}; give a number for each [x, y, z]")
    if not (grid.min() >= 0 and grid.max() < 2**31 and np.array_equal(grid, grid.astype("<i4"))):
        raise InputError(f"{place}: give whole numbers, from 0 to {2**31 - 1}")
    return np.atleast_3d(grid).astype("<i4")


def spacing_of(size: Any, shape: tuple[int, ...]) -> list[float]:
    lengths = numbers(shape if size is None else size, "mesh.size")
    if lengths.shape != (3,) or not np.all(np.isfinite(lengths) & (lengths > 0)):
        raise InputError("mesh.size: give three lengths above 0")
    return [float(length) / count for length, count in zip(lengths, shape)]


def write_voxels(mesh: Mapping[str, Any], key: str, folder: Path) -> dict[str, Any]:
    """The mesh, with a .vti file in place of its grain numbers under `key`, its `phases` and its `size`."""
    arrays = {"material": grid_of(mesh[key], f"mesh.{key}")}
    shape = arrays["material"].shape
    if "phases" in mesh:
        arrays["Phases"] = grid_of(mesh["phases"], "mesh.phases")
        if arrays["Phases"].shape != shape:
            raise InputError(f"mesh.phases: give the shape of the voxels, {shape}")
    extent = " ".join(f"0 {count}" for count in shape)
    spacing = " ".join(map(repr, spacing_of(mesh.get("size"), shape)))
    tags, data = "", b""
    for name, array in arrays.items():
        tags += f'<DataArray type="Int32" Name="{name}" format="appended" offset="{len(data)}"/>\n'
        data += array.nbytes.to_bytes(8, "little") + array.tobytes(order="F")
    head = ('<?xml version="1.0"?>\n'
            '<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n'
            f'<ImageData WholeExtent="{extent}" Origin="0 0 0" Spacing="{spacing}">\n'
            f'<Piece Extent="{extent}"><CellData>\n{tags}</CellData></Piece>\n</ImageData>\n'
            '<AppendedData encoding="raw">\n_')
    path = store(folder, "voxels.vti", head.encode() + data + b"\n</AppendedData>\n</VTKFile>\n")
    return {"file": path, **{k: value for k, value in mesh.items() if k not in (key, "phases", "size")}}
