"""Materials that update arrays of points, for a solver or a study of your own."""
from __future__ import annotations

import ctypes
import itertools
import os
import tempfile
import weakref
from collections.abc import Iterable, Iterator, Mapping
from ctypes import POINTER, c_char_p, c_double, c_int, c_void_p
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library
from ._arrays import numbers
from ._cases import Case, Changes, Plugins, Source, one_line, plugin_paths
from ._library import Message, encode, function, require, strings
from .errors import InputError

Array = NDArray[np.float64]

_MESSAGE = POINTER(Message)
_TENSORS = ("Fe", "rotation")


def _doubles(value: ArrayLike, name: str, *tail: int) -> Array:
    array: Array = numbers(value, name).astype(np.float64, order="C", copy=False)
    if array.shape[-len(tail):] != tail:
        raise InputError(f"{name} has the shape {array.shape}; give (..., {', '.join(map(str, tail))})")
    return array


def _spread(array: Array, shape: tuple[int, ...]) -> Array:
    return array if array.shape == shape else np.ascontiguousarray(np.broadcast_to(array, shape))


def _for_each(value: ArrayLike | None, name: str, shape: tuple[int, ...]) -> Array | None:
    if value is None:
        return None
    given = numbers(value, name)
    try:
        return np.array(np.broadcast_to(given, shape), np.float64, order="C")
    except ValueError:
        raise InputError(f"{name} of shape {given.shape} does not fit points of {shape}") from None


def _count(shape: tuple[int, ...]) -> int:
    count = 1
    for length in shape:
        count *= length
    if count >= 2**31:
        raise InputError(f"{count} points are too many for one call")
    return count


class State(Mapping[str, Array]):
    """The state of an array of points. ``state["slip"]`` works out a variable; ``list(state)`` names them.

    Attributes:
        material: the material that they belong to.
        F: the deformation gradients that led to it, (..., 3, 3).
        raw: the numbers as the solver holds them, which have meaning only for this material and version.
    """

    def __init__(self, material: Material, F: ArrayLike, raw: ArrayLike) -> None:
        self.material = material
        self.F = _doubles(F, "F", 3, 3)
        self.raw = _doubles(raw, "the state", material.state_size)
        if self.F.shape[:-2] != self.shape:
            raise InputError(f"F is for points of {self.F.shape[:-2]}, but the state for {self.shape}")

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the array of points."""
        return self.raw.shape[:-1]

    def __getitem__(self, name: str) -> Array:
        if name not in self:
            raise KeyError(f"there is no variable {name!r}; there are {', '.join(self)}")
        handle, key, message = self.material._handle, encode(name), Message()
        checked = State(self.material, self.F, self.raw)
        size = function("material_output_size", c_int, c_void_p, c_char_p)(handle, key)
        values = np.empty(self.shape + ((3, 3) if name in _TENSORS else () if size == 1 else (size,)))
        output = function("material_output", c_int, c_void_p, c_char_p, c_int, *[c_void_p] * 3, _MESSAGE)
        require(output(handle, key, _count(self.shape), checked.F.ctypes.data, checked.raw.ctypes.data,
                       values.ctypes.data, message), message)
        return values

    def __contains__(self, name: object) -> bool:
        return name in self.material.variables

    def __iter__(self) -> Iterator[str]:
        return iter(self.material.variables)

    def __len__(self) -> int:
        return len(self.material.variables)

    def __repr__(self) -> str:
        return f"<State of points of the shape {self.shape}: {', '.join(self)}>"


class Update(NamedTuple):
    """The end of an increment. In small strain both stresses are σ, and the tangent is ∂σ/∂ε."""

    cauchy: Array
    """Cauchy stress, (..., 3, 3)."""
    piola: Array
    """First Piola stress P, (..., 3, 3)."""
    tangent: Array | None
    """``[..., i, j, k, l]`` is ∂P_ij/∂F_kl, with the old state and dt fixed; None if it was not asked for."""
    state: State
    """The new state."""
    converged: NDArray[np.bool_]
    """For each point. One that failed has its old state, and zeros for its stresses and tangent."""


class System(NamedTuple):
    """A slip system or a twin, with unit vectors in crystal axes. Families count from 0."""

    family: int
    direction: Array
    normal: Array
    shear: float
    """A twin's; 0 for slip."""


class Material:
    """A material, which any number of threads may use at once. You keep the states.

    >>> copper = Material({"preset": "copper"})
    >>> state = copper.initial_state([[0, 0, 0], [10, 40, 50]])
    >>> end = copper.update(np.diag([1, 1, 1.001]), state, dt=1.0)
    >>> end.cauchy.shape, end.tangent.shape, end.state["slip"].shape
    ((2, 3, 3), (2, 3, 3, 3, 3), (2,))

    Args:
        keys: those of a material in a case, as a dict or as YAML text.
        small_strain: F is then I + grad u.
        temperature: the initial one, in kelvin, as at the top of a case.
        variables: those to keep that need extra state, such as "signed_slip".
        plugins: files with your own laws and materials. Their code is run.

    Attributes:
        variables: the names that a `State` answers to.
        state_size: the numbers in one point's state.
        slip_systems, twins: each a `System`, in the order of the variables' components.
    """

    def __init__(self, keys: Mapping[str, Any] | str, *, small_strain: bool = False,
                 variables: Iterable[str] = (), plugins: Plugins = (),
                 temperature: float | None = None) -> None:
        handle, message = c_void_p(), Message()
        parse = function("material_parse_at", c_int, c_char_p, c_int, c_double, c_void_p, c_void_p, _MESSAGE)
        require(parse(encode(keys if isinstance(keys, str) else one_line(keys)), bool(small_strain),
                      float(temperature or 0), strings(plugin_paths(plugins)), ctypes.byref(handle), message),
                message)
        self._adopt(handle, str(message), variables)

    @classmethod
    def from_case(cls, case: Case, name: str | None = None, set: Changes = None, *,
                  variables: Iterable[str] = (), plugins: Plugins = ()) -> Material:
        """The material `name` of a case, or its only one, with that case's kinematics."""
        handle, message = c_void_p(), Message()
        read = function("material_open", c_int, c_char_p, c_void_p, c_void_p, c_char_p, c_void_p, _MESSAGE)
        with tempfile.TemporaryDirectory(prefix="slipfem-") as scratch:
            source = Source(case, set, Path(scratch))
            status = read(encode(source.path), strings(source.overrides), strings(plugin_paths(plugins)),
                          None if name is None else encode(name), ctypes.byref(handle), message)
        if status != _library.OK:
            raise _library.error_of(status, source.explain(str(message)))
        material = cls.__new__(cls)
        material._adopt(handle, source.explain(str(message)), variables)
        return material

    def _adopt(self, handle: c_void_p, notices: str, variables: Iterable[str]) -> None:
        self._handle, message = handle, Message()
        # Not at exit, when another thread may still be updating.
        weakref.finalize(self, function("material_close", None, c_void_p), handle).atexit = False
        request = function("material_request", c_int, c_void_p, c_char_p, _MESSAGE)
        for name in [variables] if isinstance(variables, str) else variables:
            require(request(handle, encode(name), message), message)
        name_at = function("material_output_name", c_char_p, c_void_p, c_int)
        names = itertools.takewhile(bool, (name_at(handle, index) for index in itertools.count()))
        self.variables: tuple[str, ...] = tuple(map(os.fsdecode, names))
        self.state_size: int = function("material_state_size", c_int, c_void_p)(handle)
        self._update = function("material_update_at", c_int, c_void_p, c_int, c_double, *[c_void_p] * 8,
                                _MESSAGE)
        self.slip_systems, self.twins = tuple(self._systems(False)), tuple(self._systems(True))
        _library.warn(notices.splitlines())

    def _systems(self, of_twins: bool) -> Iterator[System]:
        read = function("material_system", c_int, c_void_p, c_int, c_int, *[c_void_p] * 3)
        for index in itertools.count():
            d, n, shear = np.empty(3), np.empty(3), c_double()
            family = read(self._handle, of_twins, index, d.ctypes.data, n.ctypes.data, ctypes.byref(shear))
            if family < 0:
                return
            yield System(family, d, n, shear.value)

    def _raw_of(self, state: State) -> Array:
        if not isinstance(state, State) or state.material is not self:
            raise InputError("give a state of this material, from its initial_state or update")
        return _doubles(state.raw, "the state", self.state_size)

    def __copy__(self) -> Material:
        return self

    def __deepcopy__(self, memo: Any) -> Material:
        """A material is constant, and a copy must not outlive the memory that they would share."""
        return self

    def initial_state(self, bunge: ArrayLike = (0, 0, 0)) -> State:
        """Undeformed points, with Bunge angles in degrees of the shape (..., 3)."""
        angles, message = _doubles(bunge, "bunge", 3), Message()
        shape = angles.shape[:-1]
        raw = np.empty(shape + (self.state_size,))
        init = function("material_init", c_int, c_void_p, c_int, c_void_p, c_void_p, _MESSAGE)
        require(init(self._handle, _count(shape), angles.ctypes.data, raw.ctypes.data, message), message)
        return State(self, _spread(np.eye(3), shape + (3, 3)), raw)

    def update(self, F: ArrayLike, state: State, dt: float, *, tangent: bool = True,
               check: bool = True, temperature: ArrayLike | None = None) -> Update:
        """Takes points through one increment. `state` stays as it is, so call again with it to iterate.

        Args:
            F: the total deformation gradients at the end, (..., 3, 3). They broadcast against the points.
            state: the state at the start.
            dt: the increment's duration.
            tangent: whether to return the tangents.
            check: if False, a point that fails raises nothing, and shows only in ``converged``.
            temperature: that prescribed for the end, for all points or for each; None keeps it.

        Raises:
            AnalysisError: a point is inverted, did not converge, or has left a table of temperature.
        """
        old, given = self._raw_of(state), _doubles(F, "F", 3, 3)
        shape = old.shape[:-1]
        try:
            if given.shape[:-2] != shape:
                shape = np.broadcast_shapes(given.shape[:-2], shape)
        except ValueError:
            raise InputError(f"F has the shape {given.shape}, which does not fit points of {shape}") from None
        count, message = _count(shape), Message()
        # A copy, since the new state keeps it and the caller may go on to change theirs.
        ends, old = np.empty(shape + (3, 3)), _spread(old, shape + (self.state_size,))
        ends[...] = given
        new, cauchy, piola = np.empty(old.shape), np.empty(ends.shape), np.empty(ends.shape)
        tangents = np.empty(shape + (3, 3, 3, 3)) if tangent else None
        statuses = np.empty(shape, np.intc)
        arrays = (ends, _for_each(temperature, "temperature", shape), old, new, cauchy, piola, tangents,
                  statuses)
        status = self._update(self._handle, count, float(dt),
                              *(a if a is None else a.ctypes.data for a in arrays), message)
        converged = np.asarray(statuses == 0)
        if status == _library.FAILED and not check:
            ends = np.where(converged[..., None, None], ends, state.F)
        else:
            require(status, message)
        return Update(cauchy, piola, tangents, State(self, ends, new), converged)

    def reorient(self, state: State, volumes: ArrayLike | None = None) -> State:
        """The state with its lattices turned where twins have passed the threshold of `reorientation`.

        Call it after each increment that you accept. `volumes` weigh the points in the term with A2.
        """
        raw, message = self._raw_of(state).copy(), Message()
        weights = _for_each(volumes, "volumes", state.shape)
        turn = function("material_reorient", c_int, c_void_p, c_int, c_void_p, c_void_p, _MESSAGE)
        require(turn(self._handle, _count(state.shape), weights if weights is None else weights.ctypes.data,
                     raw.ctypes.data, message), message)
        return State(self, state.F, raw)
