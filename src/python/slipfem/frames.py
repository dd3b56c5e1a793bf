"""Frames of fields, read an array at a time, with the pieces of several ranks joined."""
from __future__ import annotations

import re
from functools import cached_property
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, Sequence, overload

import numpy as np
from numpy.typing import NDArray

from ._vtk import File, attributes
from .errors import InputError
from .tables import read_table

_CELLS, _NODES = "CellData", "PointData"
_HEXAHEDRA = (12, 25)  # VTK's linear and quadratic ones


class _Image:
    """A full grid, of which each piece is a block."""

    def __init__(self, whole: File, pieces: list[File]) -> None:
        self.pieces = pieces
        self.tag = whole.tags.get("PImageData") or whole.tags["ImageData"]
        x, y, z = (int(word) for word in self.tag["WholeExtent"].split()[1::2])
        self.shape = x, y, z

    def read(self, section: str, name: str) -> NDArray[Any]:
        if len(self.pieces) == 1:
            return self.pieces[0].read(section, name)
        extra, whole = int(section == _NODES), np.empty(0)
        for piece in self.pieces:
            values = piece.read(section, name)
            if piece is self.pieces[0]:
                whole = np.empty((*(n + extra for n in self.shape[::-1]), *values.shape[1:]), values.dtype)
            ends = [int(word) for word in piece.tags["Piece"]["Extent"].split()]
            block = whole[tuple(slice(ends[i], ends[i + 1] + extra) for i in (4, 2, 0))]
            block[...] = values.reshape(block.shape)
        return whole.reshape(-1, *whole.shape[3:])

    def points(self) -> NDArray[Any]:
        origin, spacing = (np.array(self.tag[key].split(), float) for key in ("Origin", "Spacing"))
        indices = np.indices([n + 1 for n in self.shape[::-1]]).reshape(3, -1)[::-1].T
        return np.asarray(origin + spacing * indices)

    def grid(self, section: str, name: str) -> NDArray[Any]:
        values = self.read(section, name)
        counts = (n + (section == _NODES) for n in self.shape[::-1])
        return values.reshape(*counts, *values.shape[1:]).swapaxes(0, 2)


class _Mesh:
    """Any mesh. Pieces carry no numbers of nodes, so those are matched by where they are."""

    def __init__(self, whole: File, pieces: list[File]) -> None:
        self.path, self.pieces = whole.path, pieces
        crystals = whole.path.parent.parent / "crystals.csv"
        self._crystals = read_table(crystals) if len(pieces) > 1 and crystals.is_file() else None

    def _joined(self, section: str, name: str) -> NDArray[Any]:
        parts = [piece.read(section, name) for piece in self.pieces]
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def _has(self, section: str, name: str) -> bool:
        return name in self.pieces[0].arrays[section]

    @cached_property
    def _cell_order(self) -> Any:
        if len(self.pieces) == 1:
            return slice(None)
        if not self._has(_CELLS, "element"):
            return np.lexsort(self._corners().mean(axis=1).T)
        numbers = self._joined(_CELLS, "element")
        repeated = len(np.unique(numbers)) < len(numbers) and self._has(_CELLS, "material")  # by instances
        order = np.lexsort((numbers, self._joined(_CELLS, "material")) if repeated else (numbers,))
        if self._crystals is not None:  # its ranges are in the model's order, which need not be ascending
            first = self._crystals["first_element"]
            counts = self._crystals["last_element"] - first + 1
            if counts.sum() == len(numbers):
                listed = np.repeat(first - counts.cumsum() + counts, counts) + np.arange(len(numbers))
                materials = np.repeat(self._crystals["material"], counts)
                order[np.lexsort((listed, materials) if repeated else (listed,))] = order.copy()
        return order

    @cached_property
    def _node_order(self) -> Any:
        if len(self.pieces) == 1:
            return slice(None)
        # The two sides of a crack are in one place, but differ in how they move or what they bear.
        marks = [self._joined(_NODES, name) for name in ("reaction", "displacement")
                 if self._has(_NODES, name)]
        keys = np.hstack([*marks, self._joined("Points", "Points")])
        order = np.lexsort(keys.T)
        return order[np.r_[True, np.any(keys[order[1:]] != keys[order[:-1]], axis=1)]]

    def read(self, section: str, name: str) -> NDArray[Any]:
        order = self._cell_order if section == _CELLS else self._node_order
        return np.asarray(self._joined(section, name)[order])

    def points(self) -> NDArray[Any]:
        return self.read("Points", "Points")

    def _corners(self) -> NDArray[Any]:
        """The first eight nodes of each cell, in the order of the files. A wedge repeats its last."""
        parts = []
        for piece in self.pieces:
            ends = piece.read("Cells", "offsets")[:, None]
            places = np.minimum(np.vstack([[0], ends])[:-1] + np.arange(8), ends - 1)
            parts.append(piece.read("Points", "Points")[piece.read("Cells", "connectivity")[places]])
        return np.concatenate(parts)

    @cached_property
    def _voxels(self) -> tuple[list[NDArray[Any]], NDArray[Any]]:
        """The planes of the grid along each axis, and the lowest corner of each cell."""
        if np.isin(self._joined("Cells", "types"), _HEXAHEDRA).all():
            corners = self._corners()[self._cell_order]
            planes = []
            for along in corners.reshape(-1, 3).T:
                values = np.unique(along)
                planes.append(values[np.r_[True, np.diff(values) > 1e-9 * np.ptp(values)]])
            indices = _indices(planes, corners)
            if np.all(np.ptp(indices, axis=2) == 1):
                return list(map(_with_gaps, planes, indices.min(axis=2))), corners.min(axis=1)
        raise InputError(f"{self.path}: this mesh is not a grid along x, y and z")

    @property
    def shape(self) -> tuple[int, int, int]:
        x, y, z = (len(along) - 1 for along in self._voxels[0])
        return x, y, z

    def grid(self, section: str, name: str) -> NDArray[Any]:
        (planes, places), values = self._voxels, self.read(section, name)
        if section == _NODES:
            places = self.points()
            on_planes = [along[index] for along, index in zip(planes, _indices(planes, places))]
            corner = np.all(abs(np.transpose(on_planes) - places) <= 1e-8 * np.ptp(places, axis=0), axis=1)
            places, values = places[corner], values[corner]
        shape = (*(n + (section == _NODES) for n in self.shape), *values.shape[1:])
        whole, empty, at = np.zeros(shape, values.dtype), np.ones(shape, bool), _indices(planes, places)
        whole[tuple(at)], empty[tuple(at)] = values, False
        if not np.array_equal(whole[tuple(at)], values):
            raise InputError(f"{self.path}: this mesh is not a grid, for it has several values in one place")
        masked: Callable[..., NDArray[Any]] = np.ma.MaskedArray
        return masked(whole, empty) if empty.any() else whole


def _indices(planes: list[NDArray[Any]], places: NDArray[Any]) -> NDArray[Any]:
    """Of the nearest plane, with the axis first."""
    return np.array([np.searchsorted((along[1:] + along[:-1]) / 2, places[..., i])
                     for i, along in enumerate(planes)])


def _with_gaps(planes: NDArray[Any], filled: NDArray[Any]) -> NDArray[Any]:
    """Adds the planes between layers that have no voxels, if those that have are equally thick."""
    widths = np.diff(planes)[np.unique(filled)]
    if np.ptp(widths) > 1e-6 * widths[0]:
        return planes
    even = np.linspace(planes[0], planes[-1], round(np.ptp(planes) / widths.mean()) + 1)
    return np.asarray(even if np.isclose(even[1] - even[0], widths[0], rtol=1e-6, atol=0) else planes)


class Arrays(Mapping[str, NDArray[Any]]):
    """The arrays on a frame's cells or nodes, by name. Each access reads that array, and no other."""

    def __init__(self, frame: Frame, section: str) -> None:
        self._frame, self._section = frame, section

    def _checked(self, name: str) -> str:
        if name not in self:
            place = "cells" if self._section == _CELLS else "nodes"
            raise KeyError(f"there is no array {name!r} on the {place}, which have {', '.join(self)}")
        return name

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._frame._body.read(self._section, self._checked(name))

    def __iter__(self) -> Iterator[str]:
        return iter(self._frame._body.pieces[0].arrays[self._section])

    def __len__(self) -> int:
        return len(list(iter(self)))

    def __contains__(self, name: object) -> bool:
        return name in list(self)

    def grid(self, name: str) -> NDArray[Any]:
        """An array indexed ``[x, y, z]``, then by component. Where voxels are missing, it is masked.

        Raises `InputError` if the mesh is no grid.
        """
        return self._frame._body.grid(self._section, self._checked(name))

    def __repr__(self) -> str:
        return f"<Arrays: {', '.join(self)}>"


class Frame(Mapping[str, NDArray[Any]]):
    """The fields at one `time`.

    ``frame[name]`` has a row for each element, or for each node if only they have that array, as with
    ``"displacement"``. `cells` and `nodes` keep the two apart. Symmetric tensors are in the order
    XX, YY, ZZ, XY, YZ, XZ.

    A grid runs along x, then y, then z, on any number of ranks. Of other meshes, the pieces of several
    ranks are joined with the elements in the model's order if all are crystals, and otherwise in that of
    their numbers; without the array ``element``, by position. The nodes come once each, by z, y and x.
    """

    def __init__(self, path: Path, time: float, check: Callable[[], None] | None = None) -> None:
        self.path, self.time, self._check = path, time, check

    @cached_property
    def _body(self) -> _Image | _Mesh:
        if self._check:
            self._check()
        whole = File(self.path)
        pieces = [File(self.path.parent / source) for source in whole.sources] or [whole]
        return _Image(whole, pieces) if self.path.suffix.endswith("vti") else _Mesh(whole, pieces)

    @property
    def cells(self) -> Arrays:
        """The arrays with a row for each element."""
        return Arrays(self, _CELLS)

    @property
    def nodes(self) -> Arrays:
        """The arrays with a row for each of `points`."""
        return Arrays(self, _NODES)

    @property
    def points(self) -> NDArray[Any]:
        """The undeformed positions of the nodes."""
        return self._body.points()

    @property
    def shape(self) -> tuple[int, int, int]:
        """The numbers of voxels along x, y and z. Raises `InputError` if the mesh is no grid."""
        return self._body.shape

    def _place(self, name: str) -> Arrays:
        if name not in self:
            raise KeyError(f"there is no array {name!r}; the frame has {', '.join(self)}")
        return self.cells if name in self.cells else self.nodes

    def grid(self, name: str) -> NDArray[Any]:
        """``frame[name]`` indexed ``[x, y, z]``, then by component; see `Arrays.grid`."""
        return self._place(name).grid(name)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._place(name)[name]

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys([*self.cells, *self.nodes]))

    def __len__(self) -> int:
        return len(list(iter(self)))

    def __contains__(self, name: object) -> bool:
        return name in list(self)

    def __eq__(self, other: object) -> bool:
        return self is other

    def detach(self) -> None:
        """Takes the frame's files into memory, still packed."""
        for piece in self._body.pieces:
            piece.detach()
        self._check = None

    def __repr__(self) -> str:
        return f"<Frame at time {self.time:g}>"


class Frames(Sequence[Frame]):
    """A run's frames in the order of time. None is read until one of its arrays is asked for."""

    def __init__(self, frames: Sequence[Frame] = ()) -> None:
        self._frames = list(frames)

    @overload
    def __getitem__(self, index: int) -> Frame: ...

    @overload
    def __getitem__(self, index: slice) -> Frames: ...

    def __getitem__(self, index: int | slice) -> Frame | Frames:
        if isinstance(index, slice):
            return Frames(self._frames[index])
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no frame {index}; these results have {len(self)}")
        return self._frames[index]

    def __len__(self) -> int:
        return len(self._frames)

    @property
    def times(self) -> NDArray[Any]:
        """The time of each frame."""
        return np.array([frame.time for frame in self])

    def __repr__(self) -> str:
        return f"<{len(self)} frames>"


def read_frames(index: Path, check: Callable[[], None] | None = None) -> Frames:
    """The frames that a ``.pvd`` file lists, all of which are whole. `check` runs before one is opened."""
    text = index.read_text("utf-8", "replace")
    try:
        if "</Collection>" not in text:
            raise ValueError
        entries = [attributes(tag) for tag in re.findall(r"<DataSet [^>]*>", text)]
        return Frames([Frame(index.parent / at["file"], float(at["timestep"]), check) for at in entries])
    except (KeyError, ValueError):
        raise InputError(f"{index}: this list of frames is damaged") from None
