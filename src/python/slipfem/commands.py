"""The program's other commands, which it carries out in a process of its own."""
from __future__ import annotations

import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import _library
from ._cases import Case, Changes, Plugins, Source, plugin_paths
from ._library import PathLike, encode
from ._progress import Bar
from .errors import AnalysisError, Error, InputError, LibraryError
from .results import Results, load

_CANNOT_LOAD = 127  # the dynamic loader's exit status


def _execute(arguments: Sequence[PathLike], echo: bool) -> tuple[int, str, str]:
    """The program's exit status, its output, and its notices and errors."""
    printed = []
    with tempfile.TemporaryFile() as complaints, subprocess.Popen(
            [encode(word) for word in (_library.program(), *arguments)], stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=complaints, encoding="utf-8", errors="replace") as process:
        try:
            for line in process.stdout or ():
                printed.append(line)
                if echo:
                    print(line, end="", file=sys.stderr, flush=True)
            process.wait()
        except BaseException:
            # The program ends its increment and leaves valid files, unless Ctrl-C comes again.
            process.send_signal(signal.SIGINT)
            try:
                process.communicate()
            finally:
                process.kill()
            raise
        complaints.seek(0)
        return process.returncode, "".join(printed), complaints.read().decode(errors="replace").strip()


def _command(name: str, case: Case, changes: Changes, output: PathLike | None, options: list[str],
             plugins: Plugins, echo: bool = False) -> tuple[Results | None, str]:
    """Carries out a command, and returns its results and what it printed."""
    if output is not None and not encode(output):
        raise InputError("'output' is empty; give a folder, or None to keep no files")
    solves = name != "check"
    with tempfile.TemporaryDirectory(prefix="slipfem-") as scratch:
        folder = Path(scratch, "results") if output is None else Path(output).absolute()
        source = Source(case, changes, Path(scratch), None if output is None else folder / "inputs",
                        "fit" if name == "fit" else "case")
        arguments = [name, f"./{source.path}" if source.path[:1] == "-" else source.path, *options]
        for option, values in (("--set", source.overrides), ("--plugin", plugin_paths(plugins)),
                               ("--output", [str(folder)] if solves or output is not None else [])):
            arguments += [word for value in values for word in (option, value)]
        status, printed, message = _execute(arguments, echo)
        printed, message = source.explain(printed), source.explain(message)
        if status == _CANNOT_LOAD:
            raise LibraryError(_library.explain_loading(message))
        if status not in (_library.OK, _library.FAILED, _library.BAD_INPUT, _library.SYSTEM):
            raise Error(f"{message}\nslipfem {name} was ended by signal {abs(status) % 128}".strip())
        if status > _library.FAILED:
            raise _library.error_of(status, message)
        results = _read(folder, output is None, status == _library.FAILED) if solves else None
    if status == _library.FAILED:
        raise AnalysisError(message if solves else f"{printed}{message}", results)
    _library.warn(message.splitlines())
    return results, printed


def _read(folder: Path, temporary: bool, failed: bool) -> Results | None:
    try:
        return load(folder).detach() if temporary else load(folder)
    except InputError:
        if failed:
            return None
        raise


def _threads(threads: int | None) -> list[str]:
    return [] if threads is None else ["--threads", str(threads)]


def compare(case: Case, set: Changes = None, *, models: Sequence[str] | None = None,
            output: PathLike | None = None, threads: int | None = None, progress: bool | None = None,
            plugins: Plugins = ()) -> Results:
    """Solves a case under two crystal `models`, by default corrector and kba. The rest is as for `run`.

    The results have the table ``comparison``, and each model's own results in ``runs["kba"]`` and so on.
    """
    named = [] if models is None else ["--models", models if isinstance(models, str) else ",".join(models)]
    results, _ = _command("compare", case, set, output, named + _threads(threads), plugins,
                          Bar(progress).shown)
    assert results is not None
    return results


def fit(problem: Case, set: Changes = None, *, output: PathLike | None = None, threads: int | None = None,
        progress: bool | None = None, plugins: Plugins = ()) -> Results:
    """Calibrates a material to measured curves.

    `problem` is the path of a fit file, or its keys as a dict. There a curve's ``case`` may be a dict too,
    and its ``file`` an array or named columns. `set` changes every case, and the rest is as for `run`.

    The results have the tables ``fitted_parameters`` and ``fitted_curves``, and ``fitted_material``. A fit
    that does not converge raises `AnalysisError`, which holds its best values.
    """
    results, _ = _command("fit", problem, set, output, _threads(threads), plugins, Bar(progress).shown)
    assert results is not None
    return results


def check(case: Case, set: Changes = None, *, tangent: bool = False, output: PathLike | None = None,
          plugins: Plugins = ()) -> str:
    """Validates a case without solving it, and returns the program's description of it.

    It raises `InputError` if the case is wrong. With `tangent` it tests each material's derivatives too, and
    raises `AnalysisError` if one is wrong. The folder `output` gets a preview of the grains.
    """
    return _command("check", case, set, output, ["--tangent"] if tangent else [], plugins)[1]
