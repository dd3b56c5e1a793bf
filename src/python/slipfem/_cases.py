"""Turns a case as Python has it, a path or a dict with changes, into what the solver reads."""
from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np

from . import _arrays
from ._library import PathLike
from .errors import InputError

Case = Union[PathLike, Mapping[str, Any]]
Changes = Optional[Mapping[str, Any]]
Plugins = Union[PathLike, Iterable[PathLike]]
Keys = tuple[str, ...]

PATH_KEYS = ("file", "case")
# Left unquoted, since YAML readers for Python take a number such as 1e-3 for text.
PLAIN = re.compile(r"(?!null$)(?!-$)[-+.]?\w[\w.+-]*", re.IGNORECASE | re.ASCII)
DEEPEST = 64


def is_array(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or hasattr(value, "__array__") and np.ndim(value) > 0


def plugin_paths(plugins: Plugins) -> list[str]:
    return [os.fspath(p) for p in ([plugins] if isinstance(plugins, (str, os.PathLike)) else plugins)]


def scalar(value: Any, keys: Keys) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, (int, float)):
        return repr(value)
    if isinstance(value, str):
        return value if PLAIN.fullmatch(value) else json.dumps(value, ensure_ascii=False)
    raise InputError(f"{'.'.join(keys)}: a case cannot hold a {type(value).__name__}; "
                     "give numbers, text, lists, dicts or arrays")


def lines(value: Any, keys: Keys = (), lead: str = "", tail: str = "") -> Iterator[tuple[str, Keys]]:
    """YAML with a line for each value, so that the line in a message leads back to the keys."""
    if hasattr(value, "__array__"):
        value = np.asanyarray(value).tolist()
    if isinstance(value, Mapping):
        yield lead + "{", keys
        for key, item in value.items():
            yield from lines(item, (*keys, str(key)), f" {scalar(key, keys)}: ", ",")
        yield " }" + tail, keys
    elif isinstance(value, (list, tuple, range)):
        yield lead + "[", keys
        for index, item in enumerate(value):
            yield from lines(item, (*keys, str(index)), " ", ",")
        yield " ]" + tail, keys
    else:
        yield lead + scalar(value, keys) + tail, keys


def one_line(value: Any, keys: Keys = ()) -> str:
    return "".join(line for line, _ in lines(value, keys))


class Source:
    """The `path` and `overrides` for a case. A dict goes to `scratch`, and arrays to the folder `inputs`."""

    def __init__(self, case: Case, changes: Changes, scratch: Path, inputs: Path | None = None,
                 name: str = "case") -> None:
        self._scratch, self._inputs = scratch, inputs or scratch
        self._is_dict = isinstance(case, Mapping)
        self._places: dict[str, list[Keys]] = {}
        self._tables: dict[str, str] = {}
        if isinstance(case, Mapping):
            self.path = self._write(case, name)
        elif isinstance(case, (str, os.PathLike)):
            self.path = os.fspath(case)
        else:
            raise InputError(f"a case is a path or a dict, not a {type(case).__name__}")
        if changes is not None and not isinstance(changes, Mapping):
            raise InputError("`set` is a dict, such as {'steps.0.increments': 50}")
        self.overrides = [self._override(str(key), value) for key, value in (changes or {}).items()]

    def explain(self, message: str) -> str:
        """The message, with the keys of a dict in place of the lines of a file that the user never saw."""
        for path, places in self._places.items():
            def place(found: re.Match[str]) -> str:
                keys = places[min(int(found[1] or 1), len(places)) - 1]
                return ".".join(keys) or Path(path).stem
            message = re.sub(re.escape(path) + r"(?::(\d+))?", place, message)
        for path, name in self._tables.items():
            def row(found: re.Match[str]) -> str:
                return f"{name}[{int(found[1]) - 2}]" if int(found[1] or 1) > 1 else name
            message = re.sub(re.escape(path) + r"(?::(\d+))?", row, message)
        return message

    def mentions(self, key: str) -> bool:
        """False only if neither the case nor a change has that key."""
        if not os.path.isfile(self.path):
            return True
        # Without its zeros, UTF-16 reads as ASCII.
        text = Path(self.path).read_bytes().replace(b"\0", b"").decode("latin-1")
        pattern = re.compile(rf"\b{key}(['\"]?\s*[:=]|\.\w+=)", re.IGNORECASE)
        return any(map(pattern.search, [text, *self.overrides]))

    def _write(self, case: Mapping[str, Any], name: str) -> str:
        text, places = zip(*lines(self._lower(case, ())))
        path = self._scratch.resolve() / f"{name}.yaml"
        path.write_bytes(os.fsencode("\n".join(text)))
        self._places[str(path)] = list(places)
        return str(path)

    def _write_table(self, table: Any, kind: str, keys: Keys) -> str:
        path = _arrays.write_table(table, kind, ".".join(keys), self._inputs)
        self._tables[path] = ".".join(keys)
        return path

    def _override(self, key: str, value: Any) -> str:
        keys = tuple(key.split("."))
        return f"{key}={one_line(self._lower(value, keys), keys)}"

    def _lower(self, value: Any, keys: Keys) -> Any:
        """The value with files in place of tables and voxels, and with paths that hold from any folder."""
        if len(keys) > DEEPEST:
            raise InputError(f"{'.'.join(keys[:4])}: this is nested too deeply, or holds itself")
        parent, key = ("", "", *".".join(keys).lower().split("."))[-2:]
        if isinstance(value, os.PathLike) or isinstance(value, str) and key in PATH_KEYS and self._is_dict:
            return os.path.join(os.getcwd(), os.fspath(value))
        if key == "case" and "curves" in keys and isinstance(value, Mapping) and parent != "curves":
            return self._write(value, f"case-{len(self._places) + 1}")
        if key == "file" and parent == "mesh" and is_array(value):
            return _arrays.write_voxels({key: value}, key, self._inputs)[key]
        if key == "file" and (is_array(value) or self._is_columns(value)):
            return self._write_table(value, parent, keys)
        if key in _arrays.COLUMNS and (is_array(value) or self._is_columns(value, np.ndarray)):
            return {"file": self._write_table(value, key, keys)}
        if isinstance(value, Mapping):
            for voxels in ("voxels", "file") if key == "mesh" else ():
                if is_array(value.get(voxels)):
                    if "voxels" in value and "file" in value:
                        raise InputError("mesh: give either 'voxels' or 'file'")
                    value = _arrays.write_voxels(value, voxels, self._inputs)
            return {name: self._lower(item, (*keys, str(name))) for name, item in value.items()}
        if isinstance(value, (list, tuple)):
            return [self._lower(item, (*keys, str(index))) for index, item in enumerate(value)]
        return value

    @staticmethod
    def _is_columns(value: Any, kind: type = object) -> bool:
        return hasattr(value, "keys") and len(value.keys()) > 0 and "file" not in value.keys() and all(
            isinstance(value[name], kind) and is_array(value[name]) for name in value.keys())
