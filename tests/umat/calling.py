"""Runs the Fortran caller, and slipfem on `mesh: point` for comparison."""
import math
import os
import re
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

from tests.support.program import PROGRAM, ROOT
from tests.support.tables import read_numbers

SAMPLE = (ROOT / "examples/umat/shear.inp").read_text()
IDENTITY = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
COMPONENTS = (0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)
XIT_STATUS = 7


def sample_data(keyword):
    block = re.search(rf"^\*{keyword}.*\n((?:(?:\*\*|[^*]).*\n)+)", SAMPLE, re.MULTILINE)[1]
    return [[float(word) for word in line.split(",")] for line in block.splitlines() if line[0] != "*"]


COPPER = sum(sample_data("USER MATERIAL"), [])
DEPVAR = int(sample_data("DEPVAR")[0][0])


def changed(props, place, *values):
    """PROPS count from 1."""
    return [*props[:place - 1], *values, *props[place - 1 + len(values):]]


def product(a, b):
    return [[sum(a[i][k] * b[k][j] for k in range(3)) for j in range(3)] for i in range(3)]


def determinant(a):
    return sum(a[0][i] * (a[1][i - 2] * a[2][i - 1] - a[1][i - 1] * a[2][i - 2]) for i in range(3))


def strained(F, component, amount):
    """F after a small engineering strain in one component, with no spin."""
    stretch = [list(row) for row in IDENTITY]
    i, j = COMPONENTS[component]
    stretch[i][j] += amount / 2
    stretch[j][i] += amount / 2
    return product(stretch, F)


def answer(line, ntens):
    numbers = [float(word) for word in line.split()[1:]]
    rows = [numbers[5 + ntens * i:5 + ntens * (i + 1)] for i in range(ntens + 3)]
    return SimpleNamespace(**dict(zip(("pnewdt", "sse", "spd", "rpl", "drpldt"), numbers)), stress=rows[0],
                           ddsddt=rows[1], drplde=rows[2], ddsdde=rows[3:],
                           statev=numbers[5 + ntens * (ntens + 3):])


def attempt(materials, path, probes=(), ndi=3, nshr=3, nstatv=DEPVAR, jstep=(1, 1, 1, 0), turns=True,
            stress=(), statev=(), threads=1, temp=math.nan):
    """`path` and `probes` hold (DTIME, F), and perhaps a temperature.

    Each probe starts from the end of the path.
    """
    lines = [[len(materials), ndi, nshr, nstatv, *jstep, turns, temp]]
    for props in materials:
        lines += [[len(props)], [*props, *stress, *[0] * (ndi + nshr - len(stress)),
                                 *statev, *[0] * (nstatv - len(statev))]]
    lines += [[keep, dt, *sum(F, []), *(end or [temp])]
              for keep, calls in ((True, path), (False, probes)) for dt, F, *end in calls]
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run([PROGRAM.parent / "tests/umat/caller"], cwd=folder, capture_output=True,
                             text=True, input="".join(" ".join(map(str, line)) + "\n" for line in lines),
                             env={**os.environ, "OMP_NUM_THREADS": str(threads)}, timeout=60)
        run.messages = Path(folder, "job.msg").read_text()
    run.answers = [answer(line, ndi + nshr) for line in run.stdout.splitlines() if line[0] == "="]
    return run


def call(props, path, probes=(), **options):
    run = attempt([props], path, probes, **options)
    assert run.returncode == 0 and not run.messages, run.messages + run.stderr
    assert len(run.answers) == len(path) + len(probes)
    return run.answers


def material_point(material, bunge, path, temp=None):
    """The rows of average.csv after the first, and the last orientation."""
    steps = "".join(f"  - {{duration: {dt}, increments: 1, average: {{F: {F}}}"
                    + "".join(f", temperature: {kelvin}" for kelvin in end) + "}\n" for dt, F, *end in path)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.yaml").write_text(
            f"mesh: point\nsolver: {{tolerance: 1e-12}}\nmaterials: {{metal: {material}}}\n"
            f"regions: [{{material: metal, orientation: {{bunge: {list(bunge)}}}}}]\nsteps:\n{steps}"
            + (f"temperature: {temp}\n" if temp else ""))
        run = subprocess.run([PROGRAM, "run", "case.yaml", "--output=out", "--threads=1"], cwd=folder,
                             capture_output=True, text=True, timeout=60)
        assert run.returncode == 0, run.stderr
        out = Path(folder, "out")
        return read_numbers(out / "average.csv")[1:], read_numbers(out / "orientations.csv")[-1]
