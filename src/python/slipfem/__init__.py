"""Crystal plasticity by finite elements: run cases, read their results, and update material points."""
from ._library import version
from .errors import AnalysisError, Error, InputError, LibraryError, Notice

__all__ = ["AnalysisError", "Error", "InputError", "LibraryError", "Notice", "version"]
