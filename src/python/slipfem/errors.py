"""What slipfem raises and warns of. Each carries the program's own message."""
from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .results import Results


class Error(Exception):
    """The base of slipfem's exceptions. As such, it is a refusal by the system, such as a full disk."""


class InputError(Error, ValueError):
    """An argument, the case, or a file that it names is wrong."""


class AnalysisError(Error, RuntimeError):
    """An analysis, or a material point, did not converge. `results` holds what a run had reached, or None."""

    def __init__(self, message: str, results: Results | None = None) -> None:
        super().__init__(message)
        self.results = results


class LibraryError(Error, OSError):
    """slipfem's C library, or one that it needs, cannot be loaded."""


class Notice(UserWarning):
    """Something about a case or its results that the program would have printed as a notice."""
