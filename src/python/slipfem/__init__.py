"""Crystal plasticity by finite elements: run cases, read their results, and update material points."""
from ._library import version
from .commands import check, compare, fit
from .errors import AnalysisError, Error, InputError, LibraryError, Notice
from .frames import Frame, Frames
from .increments import Increment
from .points import Material, State, System, Update
from .results import Results, load
from .running import run, sweep
from .tables import Table

__all__ = ["AnalysisError", "Error", "Frame", "Frames", "Increment", "InputError", "LibraryError", "Material",
           "Notice", "Results", "State", "System", "Table", "Update", "check", "compare", "fit", "load",
           "run", "sweep", "version"]
