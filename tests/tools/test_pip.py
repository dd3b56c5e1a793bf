"""A wheel of the build under test is installed in a virtual environment, and used away from the checkout."""
import os
import re
import sys
import zipfile

from tests.support.program import PROGRAM, ROOT
from tests.tools.installing import BUILD, InScratch, contents, run

OFFLINE = "--no-build-isolation", "--no-index", "--no-deps", "--no-cache-dir"


class Pip(InScratch):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.venv = cls.scratch / "my venv"
        cls.python, cls.command = cls.venv / "bin/python", cls.venv / "bin/slipfem"
        run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", cls.venv)
        run(cls.python, "-m", "pip", "wheel", *OFFLINE, "-w", cls.scratch, ".", SLIPFEM_BUILD=BUILD)
        cls.wheel, = cls.scratch.glob("*.whl")
        run(cls.python, "-m", "pip", "install", *OFFLINE, "--no-compile", cls.wheel)

    def test_the_wheel_has_the_package_and_the_solver_for_any_python(self):
        version = run(PROGRAM, "--version").split()[1]
        self.assertRegex(self.wheel.name, rf"^slipfem-{re.escape(version)}-py3-none-linux_")
        with zipfile.ZipFile(self.wheel) as wheel:
            names = {name for name in wheel.namelist() if ".dist-info/" not in name}
        modules = {name for name in contents(ROOT / "src/python") if name.endswith(".py")}
        self.assertEqual(names, {*modules, "slipfem/py.typed", "slipfem/_bin/slipfem",
                                 "slipfem/_bin/libslipfem.so.0"})

    def test_the_command_solves_as_the_build_does(self):
        self.assert_solves_the_shear_example(self.command, ROOT)

    def test_the_module_has_the_status_and_message_of_the_program(self):
        self.assertEqual(run(self.python, "-m", "slipfem", "run", "no such.yaml", cwd=self.work, status=2),
                         run(PROGRAM, "run", "no such.yaml", cwd=self.work, status=2))

    def test_the_package_loads_its_own_library(self):
        script = "import slipfem; slipfem.version(); print(open('/proc/self/maps').read())"
        mapped = run(self.python, "-c", script, cwd=self.work)
        library, = set(re.findall(r"/.*libslipfem.*", mapped))
        self.assertTrue(library.startswith(str(self.venv)), library)

    def test_a_library_that_is_missing_at_run_time_is_named(self):
        program, = self.venv.glob("lib/*/site-packages/slipfem/_bin/slipfem")
        whole = program.read_bytes()
        self.addCleanup(program.write_bytes, whole)
        program.write_bytes(re.sub(rb"libcminpack\.so\.\d", b"libcminpack.so.0", whole))
        self.assertIn("libcminpack-dev", run(self.command, "--version", cwd=self.work, status=3))

    def test_a_library_that_is_missing_at_build_time_is_named_and_not_installed(self):
        (self.work / "yaml.h").write_text("#error absent\n")
        for name in "sudo", "apt-get":
            (self.work / name).write_text('#!/bin/sh\ntouch "$0.ran"\n')
            (self.work / name).chmod(0o755)
        complaint = run(self.python, "-m", "pip", "install", *OFFLINE, ".", status=1, SLIPFEM_BUILD=BUILD,
                        SLIPFEM_INSTALL="yes", CPPFLAGS=f"-I{self.work}",
                        PATH=f"{self.work}:{os.environ['PATH']}")
        self.assertRegex(complaint, r"Missing: libyaml\.\s+Run: +sudo apt-get install libyaml-dev\n")
        self.assertNotIn("Traceback", complaint)
        self.assertEqual(list(self.work.glob("*.ran")), [])
