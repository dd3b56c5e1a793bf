"""The VTK files that slipfem writes: a tag on each line, and arrays as blocks of zlib in base64."""
from __future__ import annotations

import base64
import html
import io
import re
import zlib
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

_BLOCKS_AT_ONCE = 64


class _Array(NamedTuple):
    dtype: np.dtype[Any]
    components: int
    size: int  # in bytes, unpacked
    start: int  # of the blocks in the file
    ends: list[int]  # of each packed block, in bytes from the first


def attributes(tag: str) -> dict[str, str]:
    """The attributes of an XML tag."""
    return {key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', tag)}


def _encoded(size: int) -> int:
    return (size + 2) // 3 * 4


class File:
    """The index of one file, made by stepping over its arrays, and each array on request."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.tags: dict[str, dict[str, str]] = {}
        self.sources: list[str] = []
        self.arrays: dict[str, dict[str, _Array]] = {
            section: {} for section in ("Points", "Cells", "PointData", "CellData")}
        self._content: bytes | None = None
        try:
            self._stamp = stamp(path)
            with self._open() as stream:
                self._index(stream)
        except OSError as error:
            raise InputError(f"{path}: this frame cannot be read: {error.strerror}") from None
        except (ValueError, KeyError, TypeError, IndexError, OverflowError):
            raise self._damaged() from None

    def _damaged(self) -> InputError:
        return InputError(f"{self.path}: this frame is damaged, or slipfem did not write it")

    def _open(self) -> BinaryIO:
        if self._content is not None:
            return io.BytesIO(self._content)
        if stamp(self.path) != self._stamp:
            raise InputError(f"{self.path}: this frame has been replaced or removed; load the results again")
        return self.path.open("rb")

    def _index(self, stream: BinaryIO) -> None:
        section = ""
        for line in iter(stream.readline, b""):
            tag = re.match(r"\s*<(/?\w+)", text := line.decode())
            if not tag:
                continue
            found = self.tags[tag[1]] = attributes(text)
            if tag[1] in self.arrays:
                section = tag[1]
            elif tag[1] == "DataArray":
                self.arrays[section][found["Name"]] = self._step_over(stream, found)
            elif "Source" in found:
                self.sources.append(found["Source"])
        if "/VTKFile" not in self.tags or "Piece" not in self.tags:
            raise self._damaged()

    def _step_over(self, stream: BinaryIO, found: dict[str, str]) -> _Array:
        order: Any = ">" if self.tags["VTKFile"]["byte_order"] == "BigEndian" else "<"
        if found["format"] != "binary" or self.tags["VTKFile"]["header_type"] != "UInt64":
            raise self._damaged()
        count, full, last = np.frombuffer(base64.b64decode(stream.read(32)), order + "u8").tolist()
        if self._stamp is None or 8 * count > self._stamp[0]:
            raise self._damaged()
        ends = np.frombuffer(base64.b64decode(stream.read(_encoded(8 * count))), order + "u8").cumsum()
        array = _Array(np.dtype(found["type"].lower()).newbyteorder(order), int(found["NumberOfComponents"]),
                       count * full - (full - last if last else 0), stream.tell(), [0, *ends.tolist()])
        stream.seek(_encoded(array.ends[-1]), io.SEEK_CUR)
        return array

    def read(self, section: str, name: str) -> NDArray[Any]:
        """One array, with a row for each tuple."""
        array = self.arrays[section][name]
        try:
            values = self._unpack(array).view(array.dtype).astype(array.dtype.name, copy=False)
            return values.reshape(-1, array.components) if array.components > 1 else values
        except (ValueError, zlib.error) as error:
            raise error if isinstance(error, InputError) else self._damaged() from None

    def _unpack(self, array: _Array) -> NDArray[np.uint8]:
        values, filled = np.empty(array.size, np.uint8), 0
        with self._open() as stream:
            for first in range(0, len(array.ends) - 1, _BLOCKS_AT_ONCE):
                ends = array.ends[first:first + _BLOCKS_AT_ONCE + 1]
                skipped = ends[0] // 3 * 3
                stream.seek(array.start + _encoded(skipped))
                packed = base64.b64decode(stream.read(_encoded(ends[-1] - skipped)))
                for start, end in zip(ends, ends[1:]):
                    block = zlib.decompress(packed[start - skipped:end - skipped])
                    values[filled:filled + len(block)] = np.frombuffer(block, np.uint8)
                    filled += len(block)
        if filled != array.size:
            raise self._damaged()
        return values

    def detach(self) -> None:
        """Keeps the file in memory, still packed."""
        with self._open() as stream:
            self._content = stream.read()


def stamp(path: Path) -> tuple[int, int] | None:
    """The size and time of a file, which change when it is replaced; None if it is not there."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_size, status.st_mtime_ns
