"""Finds and loads the C library and the program, and turns their statuses into exceptions."""
from __future__ import annotations

import ctypes
import functools
import os
import re
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Union

from .errors import AnalysisError, Error, InputError, LibraryError, Notice

PathLike = Union[str, "os.PathLike[str]"]

OK, FAILED, BAD_INPUT, SYSTEM, STOPPED = range(5)
LIBRARY = "libslipfem.so.0"
BUNDLE = Path(__file__).resolve().parent / "_bin"

# The Debian package that brings each shared library, whatever its version.
PACKAGES = {
    "libsuitesparse-dev": "amd camd ccolamd cholmod colamd metis suitesparseconfig umfpack",
    "libopenblas-dev": "blas gfortran lapack openblas quadmath",
    "liblapacke-dev": "lapacke tmglib",
    "libfftw3-dev": "fftw3f",
    "libcminpack-dev": "cminpack",
    "libyaml-dev": "yaml-0",
    "libexpat1": "expat",
    "zlib1g": "z",
    "libgomp1": "gomp",
    "libomp-dev": "omp",
}


class Message(ctypes.Structure):
    """slipfem_message."""

    _fields_ = [("text", ctypes.c_char * 4096)]

    def __str__(self) -> str:
        return str(self.text.decode(errors="replace"))


def program() -> Path:
    """The program `slipfem`: the one in the package, or else the one that the variable SLIPFEM names."""
    if (BUNDLE / "slipfem").is_file():
        return BUNDLE / "slipfem"
    named = os.environ.get("SLIPFEM")
    if named and Path(named).is_file():
        return Path(named).resolve()
    raise LibraryError("this copy of the package has no solver in it; install it with `pip install .`, "
                       "or set SLIPFEM to the path of the program, such as build/slipfem")


def explain_loading(complaint: str) -> str:
    """The loader's complaint, with the package to install if it is about a missing library."""
    missing = re.search(r"lib([\w+-]+)\.so[.\d]*: cannot open shared object", complaint)
    for package, libraries in PACKAGES.items():
        if missing and missing[1] in libraries.split():
            return f"{complaint}\nOn Debian or Ubuntu, install it with: sudo apt-get install {package}"
    return complaint


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    """The C library. It is loaded at first use, since reading results does not need it."""
    folder = program().parent
    path = folder / LIBRARY if (folder / LIBRARY).is_file() else folder / "lib" / LIBRARY
    try:
        return ctypes.CDLL(str(path))
    except OSError as error:
        raise LibraryError(explain_loading(f"cannot load slipfem's library: {error}")) from None


@functools.lru_cache(maxsize=None)
def function(name: str, result: Any, *arguments: Any) -> Any:
    """The C function slipfem_`name`, with those types."""
    try:
        return ctypes.CFUNCTYPE(result, *arguments)((f"slipfem_{name}", library()))
    except AttributeError:
        raise LibraryError(f"the library of {program()} is older than this package; rebuild it") from None


def version() -> str:
    """The version of the solver, such as "0.1.0"."""
    return str(function("version", ctypes.c_char_p)().decode())


def encode(text: PathLike) -> bytes:
    """A C string."""
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r} holds a null character")
    return encoded


def strings(texts: Iterable[PathLike]) -> ctypes.Array[ctypes.c_char_p]:
    """A list of C strings that ends with NULL."""
    encoded = [encode(text) for text in texts]
    return (ctypes.c_char_p * (len(encoded) + 1))(*encoded, None)


def error_of(status: int, text: str) -> Error:
    """The exception for a status of the library, which is also the exit status of the program."""
    kinds: dict[int, type[Error]] = {FAILED: AnalysisError, BAD_INPUT: InputError}
    return kinds.get(status, Error)(text)


def warn(notices: Iterable[str]) -> None:
    """Passes on the program's notices."""
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=3)


def require(status: int, message: Message) -> None:
    """Raises unless a call succeeded."""
    if status != OK:
        raise error_of(status, str(message))
