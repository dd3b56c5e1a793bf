"""The results of a point, whose files are small and take longer to read and draw than it takes to solve."""
from __future__ import annotations

import os
import tempfile
from functools import cached_property
from pathlib import Path

from ._library import OK, error_of
from .commands import _execute
from .frames import Frames
from .results import Results
from .tables import LazyTables, Table, parse_table


class PointResults(Results):
    """Holds a folder's bytes. Tables are parsed, and the report is drawn, when they are first asked for."""

    def __init__(self, folder: Path) -> None:
        opened = Results(folder)
        super().__init__(None, summary=opened.summary)
        self._contents: dict[str, bytes] = {}
        for parent, _, names in os.walk(folder):
            for path in (os.path.join(parent, name) for name in names):
                with open(path, "rb") as file:
                    self._contents[path[len(str(folder)) + 1:]] = file.read()
        self.tables = LazyTables(opened.tables, self._parse)

    def _parse(self, name: str) -> Table:
        return parse_table(self._contents[f"{name}.csv"], Path(f"{name}.csv"))

    def _unpack(self, with_report: bool) -> Results:
        with tempfile.TemporaryDirectory(prefix="slipfem-") as scratch:
            for name, content in self._contents.items():
                Path(scratch, name).parent.mkdir(exist_ok=True)
                Path(scratch, name).write_bytes(content)
            if with_report:
                status, _, message = _execute(["report", scratch], echo=False)
                if status != OK:
                    raise error_of(status, message)
            return Results(scratch).detach()

    @cached_property
    def _drawn(self) -> Results:
        return self._unpack(with_report=True)

    def _text(self, name: str) -> str | None:
        if name == "report.html":
            return self._drawn.report
        return self._contents[name].decode(errors="replace") if name in self._contents else None

    @cached_property
    def frames(self) -> Frames:
        """The first and the last frame, or those that the case asked for."""
        return self._unpack(with_report=False).frames

    def __getattr__(self, name: str) -> Table:
        # This table is worked out with the report.
        if name == "texture_components" and name in self._drawn.tables:
            return self._drawn.tables[name]
        return super().__getattr__(name)

    def detach(self) -> Results:
        """Returns these results, which need no folder."""
        return self
