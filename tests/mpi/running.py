"""Runs slipfem-mpi on ranks of this machine, and holds its tables against those of the serial program."""
import contextlib
import csv
import json
import os
import re
import signal
import subprocess

from tests.support.program import PROGRAM, ROOT, ProgramTest

PARALLEL = os.path.abspath(os.environ.get("SLIPFEM_MPI", "build/slipfem-mpi"))
EXAMPLES = ROOT / "examples"
TIMEOUT = 120

# Shared memory only, and more ranks than cores, which must then yield as they wait.
OPEN_MPI = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_osc": "sm,pt2pt",
            "OMPI_MCA_btl_vader_single_copy_mechanism": "none", "OMPI_MCA_oob_tcp_if_include": "lo",
            "OMPI_MCA_mpi_yield_when_idle": "1"}
MPIRUN = ["mpirun", "--host", "localhost", "--oversubscribe", "--bind-to", "none"]


def launch(command, cwd=None, env=None):
    """Starts a command in a session of its own, by which its ranks can be found."""
    inherited = {name: value for name, value in os.environ.items()
                 if name not in ("OMP_NUM_THREADS", "PETSC_OPTIONS")}
    return subprocess.Popen([str(word) for word in command], cwd=cwd, start_new_session=True, text=True,
                            env={**inherited, **OPEN_MPI, **(env or {})}, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def start(ranks, *arguments, **options):
    """Starts slipfem-mpi on that many ranks, or the serial program for 0. Pass the process to `finish`."""
    return launch([*MPIRUN, "-n", ranks, PARALLEL, *arguments] if ranks else [PROGRAM, *arguments], **options)


def rank_ids(process):
    """The process ids of its ranks, in the order of their start."""
    found = []
    for pid in sorted(int(name) for name in os.listdir("/proc") if name.isdigit()):
        with contextlib.suppress(OSError):
            if pid != process.pid and os.getsid(pid) == process.pid:
                found.append(pid)
    return found


def kill(process):
    process.kill()
    for pid in rank_ids(process):
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


def finish(process, timeout=TIMEOUT):
    """Waits for the end. No rank outlives a timeout, which raises."""
    try:
        out, err = process.communicate(timeout=timeout)
    except BaseException:
        kill(process)
        process.communicate()
        raise
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def run(ranks, *arguments, timeout=TIMEOUT, **options):
    return finish(start(ranks, *arguments, **options), timeout)


def settings(*overrides):
    return [word for override in overrides for word in ("--set", override)]


def read_table(path):
    """Columns by name; numbers where they are numbers."""
    def value(text):
        try:
            return float(text)
        except ValueError:
            return text
    with open(path, newline="") as file:
        header, *rows = csv.reader(file)
    return {name: [value(row[k]) for row in rows] for k, name in enumerate(header)}


def quantity(column):
    """Components of one quantity share a scale, so that a column of noise is not held against itself."""
    probe = re.fullmatch(r".*_([uf])[xyzr]", column)
    return probe[1] if probe else re.sub(r"_?\d+$", "", column)


def differences(expected_path, actual_path):
    """For each column, the largest difference over the largest magnitude of its quantity."""
    expected, actual = read_table(expected_path), read_table(actual_path)
    shapes = [[(name, len(column)) for name, column in table.items()] for table in (expected, actual)]
    if shapes[0] != shapes[1]:
        raise AssertionError(f"{actual_path} has the columns and lengths {shapes[1]}, not {shapes[0]}")
    scales = {}
    for name, column in expected.items():
        sizes = [abs(value) for value in column if isinstance(value, float)]
        scales[quantity(name)] = max([scales.get(quantity(name), 1e-300), *sizes])
    # A moment that vanishes by symmetry is the error of the forces, times a lever of about 1.
    for name in expected:
        if name.endswith(("_mx", "_my", "_mz")):
            scales[quantity(name)] = max(scales[quantity(name)], scales[quantity(name[:-2] + "fx")])

    def gap(a, b, scale):
        comparable = isinstance(a, float) and isinstance(b, float) and b == b
        return abs(a - b) / scale if comparable else 0.0 if a == b else float("inf")
    return {name: max((gap(a, b, scales[quantity(name)]) for a, b in zip(column, actual[name])), default=0.0)
            for name, column in expected.items()}


class RanksTest(ProgramTest):
    def write_case(self, case, name="case.yaml"):
        (self.folder / name).write_text(json.dumps(case))
        return self.folder / name

    def solve(self, ranks, case, name, *arguments, status=0):
        """Runs a case, a path or a dictionary, into the folder `name`, which it returns."""
        path = self.write_case(case) if isinstance(case, dict) else case
        result = run(ranks, "run", path, "--output", self.folder / name, "--threads", 1, *arguments)
        self.assertEqual(result.returncode, status, result.stderr)
        return self.folder / name

    def assert_tables_agree(self, expected, actual, tables=("reactions", "average"), tolerance=1e-5):
        for table in tables:
            for column, gap in differences(expected / f"{table}.csv", actual / f"{table}.csv").items():
                self.assertLessEqual(gap, tolerance, f"{column} in {actual.name}/{table}.csv")
