#!/usr/bin/env python3
"""Runs `slipfem anisotropy`, and keeps only its r-values and yield locus, as CSV and SVG in one folder."""
import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PASSED_ON = "strain", "rate", "angles", "directions"
KEPT = "r_values.csv", "yield_locus.csv", "plots/r_values.svg", "plots/yield_locus.svg"


def read_options() -> argparse.Namespace:
    built = Path(__file__).resolve().parents[1] / "build/slipfem"
    program = os.environ.get("SLIPFEM", str(built) if built.exists() else "slipfem")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path, help="gives the material and the texture; its steps are not used")
    parser.add_argument("--output", type=Path, help="default results/CASE-anisotropy")
    for name in PASSED_ON:
        parser.add_argument(f"--{name}", help="as for slipfem anisotropy")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="as for slipfem")
    parser.add_argument("--program", default=program, help="default $SLIPFEM, build/slipfem or slipfem")
    return parser.parse_args()


def measure(options: argparse.Namespace, scratch: Path) -> int:
    given = [f"--{name}={value}" for name in PASSED_ON if (value := getattr(options, name)) is not None]
    command = [options.program, "anisotropy", f"--output={scratch}", *given,
               *(f"--set={setting}" for setting in options.set), "--", str(options.case)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout or ():
            if str(scratch) not in line:
                print(line, end="", flush=True)
    if process.returncode:
        return 1
    folder = options.output or Path("results") / f"{options.case.stem}-anisotropy"
    folder.mkdir(parents=True, exist_ok=True)
    for name in KEPT:
        shutil.copy(scratch / name, folder)
    print(f"r_values and yield_locus, as .csv and .svg, are in {folder}")
    return 0


def main() -> int:
    try:
        with tempfile.TemporaryDirectory(prefix="slipfem-anisotropy-") as scratch:
            return measure(read_options(), Path(scratch))
    except OSError as failure:
        print(failure, file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
