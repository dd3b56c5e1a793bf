"""Runs cases in this process: one, or a sweep of many at once."""
from __future__ import annotations

import contextlib
import ctypes
import os
import signal
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from ctypes import POINTER, c_char_p, c_int, c_void_p
from pathlib import Path
from typing import Any, Optional

from . import _library
from ._cases import Case, Changes, Plugins, Source, plugin_paths
from ._held import PointResults
from ._library import Message, PathLike, encode, function, strings
from ._progress import Bar
from .errors import AnalysisError, Error, InputError
from .increments import Increment, _Shown
from .results import Results

Callback = Callable[[Increment], Optional[bool]]

_CALLBACK = ctypes.CFUNCTYPE(c_int, c_void_p, POINTER(_Shown))
_OMIT_REPORT, _OMIT_TEXTURES, _OMIT_INNER_FRAMES = 1, 2, 4


def _count(given: int | None, name: str) -> int:
    """Of threads or workers. As in the program, the default is OMP_NUM_THREADS, or else the cores."""
    if given is None:
        asked = os.environ.get("OMP_NUM_THREADS", "").split(",")[0]
        return int(asked) if asked.isdecimal() and int(asked) > 0 else len(os.sched_getaffinity(0))
    if not hasattr(given, "__index__") or not 0 < given < 2**31:
        raise InputError(f"'{name}' is {given!r}; give a whole number from 1")
    return int(given)


class _Watcher:
    """Stands between the solver and Python at each increment. No exception may pass through C, so one is
    kept until the solver has stopped."""

    def __init__(self, callback: Callback | None, bar: Bar, stop: threading.Event) -> None:
        self.callback, self.bar, self.stop = callback, bar, stop
        self.case = c_void_p()
        self.raised: BaseException | None = None
        self.in_callback = False

    def __call__(self, _context: int, pointer: Any) -> bool:
        try:
            shown = pointer.contents
            if self.bar.shown:
                self.bar.update(shown.progress, f"increment {shown.number}, time {shown.time:g}")
            if self.callback and self._ask(self.callback, Increment(self.case, shown)):
                return True
        except BaseException as error:
            self.raised = error
        return self.raised is not None or self.stop.is_set()

    def _ask(self, callback: Callback, increment: Increment) -> bool:
        try:
            self.in_callback = True
            answer = callback(increment)
        finally:
            self.in_callback = False
            increment._shown = None
        # Not any true value: `lambda i: plot(...)` and `lambda i: file.write(...)` mean no stop.
        return type(answer).__name__ in ("bool", "bool_") and bool(answer)

    @contextlib.contextmanager
    def catching_signals(self) -> Iterator[None]:
        """Python runs a handler as the callback is entered, where ctypes would drop what it raises."""
        in_main = threading.current_thread() is threading.main_thread()
        numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM) if in_main else ()
        handlers: dict[int, Any] = {n: signal.getsignal(n) for n in numbers if callable(signal.getsignal(n))}

        def handle(number: int, frame: Any) -> None:
            try:
                handlers[number](number, frame)
            except BaseException as error:
                self.raised = error
                if self.in_callback:
                    raise

        try:
            for number in handlers:
                signal.signal(number, handle)
            yield
        finally:
            for number, handler in handlers.items():
                signal.signal(number, handler)


def _solve(source: Source, plugins: list[str], folder: Path, keep: bool, threads: int | None,
           watcher: _Watcher) -> tuple[int, str, bool]:
    """The status and message of a run, whose results are in `folder`, and whether the case is a point."""
    case, message = watcher.case, Message()
    open_case = function("case_open", c_int, c_char_p, c_void_p, c_void_p, c_void_p, POINTER(Message))
    run_case = function("case_run", c_int, c_void_p, c_char_p, c_int, _CALLBACK, c_void_p, POINTER(Message))
    try:
        status = open_case(encode(source.path), strings(source.overrides), strings(plugins),
                           ctypes.byref(case), message)
        if status != _library.OK:
            raise _library.error_of(status, source.explain(str(message)))
        is_point = function("case_is_point", c_int, c_void_p)(case)
        if not keep:
            brief = _OMIT_REPORT | (0 if source.mentions("fields") else _OMIT_INNER_FRAMES) if is_point else 0
            function("case_omit", None, c_void_p, c_int)(case, _OMIT_TEXTURES | brief)
        count = 1 if is_point and threads is None else _count(threads, "threads")
        with contextlib.closing(watcher.bar), watcher.catching_signals():
            status = run_case(case, encode(folder), count, _CALLBACK(watcher), None, message)
    finally:
        function("case_close", None, c_void_p)(case)
    return status, source.explain(str(message)), bool(is_point)


def _run(case: Case, changes: Changes, output: PathLike | None, threads: int | None, plugins: list[str],
         watcher: _Watcher) -> tuple[Results, list[str]]:
    """The results, and the notices."""
    if output is not None and not encode(output):
        raise InputError("'output' is empty; give a folder, or None to keep no files")
    with tempfile.TemporaryDirectory(prefix="slipfem-") as scratch:
        folder = Path(scratch, "results") if output is None else Path(output).absolute()
        source = Source(case, changes, Path(scratch), None if output is None else folder / "inputs")
        status, message, is_point = _solve(source, plugins, folder, output is not None, threads, watcher)
        if watcher.raised is not None:
            raise watcher.raised
        if status in (_library.BAD_INPUT, _library.SYSTEM):
            raise _library.error_of(status, message)
        if output is None:
            results = PointResults(folder) if is_point else Results(folder).detach()
        else:
            results = Results(folder)
    if status == _library.FAILED:
        raise AnalysisError(message, results)
    return results, message.splitlines()[status == _library.STOPPED:]


def run(case: Case, set: Changes = None, *, output: PathLike | None = None, threads: int | None = None,
        callback: Callback | None = None, progress: bool | None = None, plugins: Plugins = ()) -> Results:
    """Solves a case, and returns its results.

    Args:
        case: the path of a case file, or its keys as a dict, whose paths start from the working folder.
            A dict may hold arrays:

            - ``mesh: {"voxels": grain numbers [x, y, z], "size": [1, 1, 1]}``, and ``"phases"`` likewise;
            - ``grains``: row g is grain g, from 0, as Bunge angles in degrees, a quaternion, or a seed's
              x, y, z and Bunge angles;
            - ``texture``: rows of Bunge angles, and perhaps a weight;
            - ``history``: rows of time and factor;
            - any table's ``file``: such an array, or named columns as a dict or a data frame.
        set: changes to the case, such as ``{"steps.0.increments": 50}``. None removes a key.
        output: a results folder to keep, with the arrays in its ``inputs``. Without it nothing stays on
            disk, and the results are in memory; a point then has only its first and last frames,
            unless it asks for ``output.fields``.
        threads: by default OMP_NUM_THREADS or else the cores, but one for a point.
        callback: gets an `Increment` at time 0 and after each increment. If it returns True, the run ends
            there with the results so far.
        progress: whether to draw a bar. By default a long run does, in a terminal or a notebook.
        plugins: files with your own laws and materials. Their code is run.

    Raises:
        InputError: the case is wrong.
        AnalysisError: it did not converge. The exception's ``results`` are those so far.
        KeyboardInterrupt: after Ctrl-C, once the increment in hand is done.
    """
    if callback is not None and not callable(callback):
        raise InputError("'callback' must be a function, which takes an increment")
    watcher = _Watcher(callback, Bar(progress), threading.Event())
    results, notices = _run(case, set, output, threads, plugin_paths(plugins), watcher)
    _library.warn(notices)
    return results


@contextlib.contextmanager
def _serial_blas() -> Iterator[None]:
    """A run sets OpenBLAS's threads for the whole process and puts them back, which is safe for several runs
    at once only if all agree on the number."""
    blas = _library.library()
    before = blas.openblas_get_num_threads()
    blas.openblas_set_num_threads(1)
    try:
        yield
    finally:
        blas.openblas_set_num_threads(before)


def _pair(cases: Case | Iterable[Case], changes: Changes | Iterable[Changes]) -> list[tuple[Case, Changes]]:
    one_case = isinstance(cases, (str, os.PathLike, Mapping))
    one_change = changes is None or isinstance(changes, Mapping)
    left: list[Any] = [cases] if one_case else list(cases)  # type: ignore[arg-type]
    right: list[Any] = [changes] if one_change else list(changes or ())
    if not one_case and not one_change and len(left) != len(right):
        raise InputError(f"there are {len(left)} cases and {len(right)} dicts in `set`; give one, or as many")
    return list(zip(left * len(right) if one_case else left, right * len(left) if one_change else right))


def sweep(cases: Case | Iterable[Case], set: Changes | Iterable[Changes] = None, *,
          output: PathLike | None = None, workers: int | None = None, progress: bool | None = None,
          plugins: Plugins = ()) -> list[Results | Error]:
    """Solves many cases at once, each on one thread, as in ``sweep("case.yaml", [{key: 1}, {key: 2}])``.

    Args:
        cases: one case, as `run` takes it, or a list of them.
        set: one dict of changes for all, or a list with a dict for each run.
        output: a folder that keeps the results, in ``0``, ``1`` and so on.
        workers: how many run at a time; by default OMP_NUM_THREADS, or else the cores.
        progress, plugins: as for `run`.

    Returns:
        For each run in order, its results or else its exception, which is not raised; a `Notice` tells of it.
    """
    jobs, paths = _pair(cases, set), plugin_paths(plugins)
    stop, bar = threading.Event(), Bar(progress)

    def attempt(index: int) -> tuple[Results | Error, list[str]]:
        folder = None if output is None else Path(output, str(index))
        try:
            return _run(*jobs[index], folder, 1, paths, _Watcher(None, Bar(False), stop))
        except Exception as cause:
            error = cause if isinstance(cause, Error) else Error(f"{type(cause).__name__}: {cause}")
            return error, [f"failed: {error}"]

    with _serial_blas(), contextlib.closing(bar), ThreadPoolExecutor(_count(workers, "workers")) as pool:
        try:
            futures = [pool.submit(attempt, index) for index in range(len(jobs))]
            for done, _ in enumerate(as_completed(futures), 1):
                bar.update(done / len(jobs), f"{done} of {len(jobs)} cases")
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    outcomes = [future.result() for future in futures]
    _library.warn(f"case {index}: {text}" for index, (_, notices) in enumerate(outcomes) for text in notices)
    return [outcome for outcome, _ in outcomes]
