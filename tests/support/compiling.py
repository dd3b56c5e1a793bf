"""Compiles sources as on a system that has other headers."""
import os
import subprocess

from tests.support.program import ROOT, ProgramTest


class HeaderTest(ProgramTest):
    def assert_compiles(self, sources, headers):
        """With the build's own flags, and `headers`, a text by name, found before the system's.
        Every warning is an error, since GCC 14 refuses code that older compilers only warn of."""
        self.assertTrue(sources)
        for name, text in headers.items():
            (self.folder / name).write_text(text)
        build = self.folder / "build"
        run = subprocess.run(
            ["make", "-s", "-k", f"BUILD={build}", f"--old-file={build}/libraries-found",
             f"--old-file={build}/mpi-found", f"CPPFLAGS=-I{self.folder} {os.environ.get('CPPFLAGS', '')}",
             "CFLAGS=-fsyntax-only -Werror",
             *(build / "obj" / source.relative_to(ROOT).with_suffix(".o") for source in sources)],
            cwd=ROOT, env={**os.environ, "MAKEFLAGS": ""}, capture_output=True, text=True, check=False)
        self.assertEqual(run.returncode, 0, run.stderr)
