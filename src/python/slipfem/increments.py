"""What a callback sees of a run."""
from __future__ import annotations

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import Message, encode, function, require
from .errors import InputError

PROBE_COLUMNS = ("ux", "uy", "uz", "fx", "fy", "fz", "fr")
TOOL_COLUMNS = ("ux", "uy", "uz", "fx", "fy", "fz", "area")


class _Shown(ctypes.Structure):
    """slipfem_increment."""

    _fields_ = [*((name, c_int) for name in ("number", "step", "partial", "probe_count", "node_count")),
                ("time", c_double), ("progress", c_double),
                *((name, c_double * 9) for name in ("F", "P", "cauchy")),
                ("slip", c_double), ("probe_names", POINTER(c_char_p)),
                *((name, POINTER(c_double))
                  for name in ("probes", "coordinates", "displacements", "reactions")),
                ("element_count", c_int), ("internal", c_void_p),
                ("tool_count", c_int), ("tool_names", POINTER(c_char_p)), ("tools", POINTER(c_double))]


def _by_column(count: int, names: Any, columns: tuple[str, ...], values: Any) -> dict[str, float]:
    return {f"{names[k].decode(errors='replace')}_{column}": values[len(columns) * k + c]
            for k in range(count) for c, column in enumerate(columns)}


class Increment:
    """A converged increment. Its attributes can be kept; `increment[name]` works only during the callback.

    Attributes:
        number: 0 is the state at time 0.
        step: from 0, in the order that the steps run.
        time, progress: the latter runs from 0 to 1.
        partial: the analysis is about to fail, and got only so far through this increment.
        F, P, cauchy: the body's mean deformation gradient and stresses, each 3 × 3.
        slip: the mean accumulated slip.
        reactions: the probes' displacements and forces, named as in reactions.csv.
        tools: the tools' displacements, forces and areas of contact, named as in tools.csv.
    """

    def __init__(self, case: c_void_p, shown: _Shown) -> None:
        self._case = case
        self._shown: _Shown | None = shown
        self.number: int = shown.number
        self.step: int = shown.step
        self.time: float = shown.time
        self.progress: float = shown.progress
        self.partial = bool(shown.partial)
        self.slip: float = shown.slip
        self.F: NDArray[np.float64] = np.array(shown.F).reshape(3, 3)
        self.P: NDArray[np.float64] = np.array(shown.P).reshape(3, 3)
        self.cauchy: NDArray[np.float64] = np.array(shown.cauchy).reshape(3, 3)
        self.reactions = _by_column(shown.probe_count, shown.probe_names, PROBE_COLUMNS, shown.probes)
        self.tools = _by_column(shown.tool_count, shown.tool_names, TOOL_COLUMNS, shown.tools)

    def __repr__(self) -> str:
        return f"<Increment {self.number} at time {self.time:g}>"

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        """An array of the frames, such as "cauchy_stress", or a variable: a row for each element or node.

        A variable's components are in the order of grains.csv.
        """
        if self._shown is None:
            raise InputError("an increment's fields can be read only during the callback; keep the arrays")
        shown, key, message = ctypes.addressof(self._shown), encode(name), Message()
        size = function("case_variable_size", c_int, c_void_p, c_char_p)(self._case, key)
        arguments = (c_void_p, c_char_p, c_void_p, c_void_p, POINTER(Message))
        if size > 0:
            values = np.empty((self._shown.element_count, size))
            read, extra = function("increment_variable", c_int, *arguments), None
        else:
            read = function("increment_field", c_int, *arguments)
            shape: Any = (c_int * 2)()
            require(read(shown, key, shape, None, message), message)
            values, extra = np.empty(tuple(shape)), shape
        require(read(shown, key, extra, values.ctypes.data, message), message)
        return values[:, 0] if values.shape[1] == 1 else values
