"""A progress bar, for a terminal or a notebook."""
from __future__ import annotations

import sys
import time

WIDTH = 30
INTERVAL = 0.2  # seconds between drawings


class Bar:
    """With `shown` None, it appears only where someone watches, and only if the work takes a while."""

    def __init__(self, shown: bool | None) -> None:
        watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self.shown = watched if shown is None else shown
        self._start = time.monotonic()
        self._due = self._start + (0 if shown else 0.5)
        self._length = 0
        self._latest = (0.0, "")

    def update(self, fraction: float, text: str) -> None:
        self._latest = (fraction, text)
        if self.shown and time.monotonic() >= self._due:
            self._draw("")

    def close(self) -> None:
        if self._length:
            self._draw("\n")

    def _draw(self, end: str) -> None:
        fraction, text = self._latest
        now = time.monotonic()
        if 0 < fraction < 1 and not end:
            text += f", {(now - self._start) * (1 - fraction) / fraction:.0f} s left"
        line = f"{fraction:4.0%} [{'#' * int(WIDTH * fraction):{WIDTH}}] {text}"
        print(f"\r{line:{self._length}}", end=end, file=sys.stderr, flush=True)
        self._length, self._due = len(line), now + INTERVAL
