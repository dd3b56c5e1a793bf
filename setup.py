"""Builds the program and the library with make, and bundles them in the Python package's _bin folder.

SLIPFEM_BUILD is make's BUILD, so that a build which is already there is used again.
"""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Tuple

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

BUILD = Path(os.environ.get("SLIPFEM_BUILD", "build"))
BUNDLED = [BUILD / "slipfem", BUILD / "lib/libslipfem.so.0"]
VERSION = re.findall(r'SF_VERSION "(.*)"', Path("include/slipfem/version.h").read_text())[0]


def call(*command: object) -> None:
    """A failure ends with the command's own message, which a traceback would bury."""
    words = [str(word) for word in command]
    if subprocess.call(words, env={**os.environ, "SLIPFEM_INSTALL": "no"}):
        raise SystemExit(f"slipfem was not built: `{' '.join(words)}` failed, as it says above.")


class BuildWithMake(build_py):
    def run(self) -> None:
        call("sh", "tools/setup.sh", "--check", "build")
        jobs = [] if "-j" in os.environ.get("MAKEFLAGS", "") else [f"-j{len(os.sched_getaffinity(0))}"]
        call("make", "-s", *jobs, f"BUILD={BUILD}", *BUNDLED)
        super().run()
        folder = Path("src/python" if self.editable_mode else self.build_lib, "slipfem/_bin")
        # Removed, not overwritten, because a running program may have the old files mapped.
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        for path in BUNDLED:
            if self.editable_mode:
                (folder / path.name).symlink_to(path.resolve())
            else:
                call("strip", "--strip-debug", "-o", folder / path.name, path)


class Compiled(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """ctypes loads the library, so the wheel depends on the platform alone."""

    def get_tag(self) -> Tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


# Staged afresh, so that no module of an earlier build gets into the wheel.
with tempfile.TemporaryDirectory() as staging:
    setup(version=VERSION, package_dir={"": "src/python"}, packages=["slipfem"],
          package_data={"slipfem": ["py.typed"]}, include_package_data=False, distclass=Compiled,
          cmdclass={"build_py": BuildWithMake, "bdist_wheel": WheelForAnyPython},
          options={"build": {"build_base": staging}})
