"""Crystal plasticity by finite elements: run cases, read their results, and update material points."""
from ._library import version
from .errors import AnalysisError, Error, InputError, LibraryError, Notice
from .frames import Frame, Frames
from .results import Results, load
from .tables import Table

__all__ = ["AnalysisError", "Error", "InputError", "LibraryError", "Notice", "version"]
__all__ += ["Frame", "Frames", "Results", "Table", "load"]
