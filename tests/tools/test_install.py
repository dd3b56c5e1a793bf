"""`make install` into scratch folders, and the use of what it put there."""
import csv
import os
import re
import shlex
import shutil
import sys

from installing import InScratch, contents, make, run
from tests.support.cases import SHEARED_POINT
from tests.support.program import ROOT
from tests.support.tables import read_rows


class Installed(InScratch):
    name = "my lab"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.prefix = cls.scratch / cls.name
        make("install", f"PREFIX={cls.prefix}")
        cls.program, cls.data = cls.prefix / "bin/slipfem", cls.prefix / "share/slipfem"

    def shell(self, line):
        return run("sh", "-ec", line, cwd=self.work, PATH=f"{self.prefix}/bin:{os.environ['PATH']}",
                   PKG_CONFIG_PATH=self.prefix / "lib/pkgconfig", OMP_NUM_THREADS=1)

    def shown(self, example, words):
        """The first command with those words in the example's comments."""
        text = (self.data / "examples" / example).read_text()
        return re.search(rf"^(?:#| \*)   (.*{words}.*)", text, re.MULTILINE)[1]


class Examples(Installed):
    def test_one_runs_from_another_folder(self):
        self.assert_solves_the_shear_example(self.program, self.data)

    def test_all_find_their_files(self):
        for example in (ROOT / "examples").glob("*.yaml"):
            if example.stem not in ("large", "voxels"):
                run(self.program, "check", self.data / "examples" / example.name, cwd=self.work)

    def test_their_comments_name_installed_files(self):
        paths = []
        for example in self.data.glob("examples/**/*.yaml"):
            text = example.read_text()
            self.assertNotIn("build/", text, example)
            paths += re.findall(r" ((?:\\ |\S)*(?:examples|docs)/\S*\w)", text)
        self.assertGreater(len(paths), 20)
        for path in paths:
            self.assertTrue((self.work / shlex.split(path)[0]).exists(), path)

    def test_the_commands_in_their_comments_run(self):
        self.shell(self.shown("shear.yaml", "slipfem run"))
        self.assertEqual(float(read_rows(self.work / "results/shear/average.csv")[0]["F33"]), 1)
        self.shell(self.shown("sheet.yaml", "slipfem anisotropy") + " --angles 2 --directions 4")
        self.assertGreater(len(read_rows(self.work / "results/sheet-anisotropy/yield_locus.csv")), 3)

    def test_the_render_script_reaches_paraview(self):
        """Stand-ins for its three programs print the script that pvbatch is given."""
        for name in "pvbatch", "xvfb-run", "xauth":
            (self.work / name).write_text('#!/bin/sh\necho "$4"\n')
            (self.work / name).chmod(0o755)
        (self.work / "fields.pvd").write_text("<DataSet/>")
        script = run(self.data / "tools/render.py", self.work, PATH=f"{self.work}:{os.environ['PATH']}")
        self.assertEqual(script, f"{self.data}/tools/render_scene.py\n")


class Libraries(Installed):
    """The examples are built by the commands in their comments, in a copy of their folder."""
    # The shell splits what pkg-config prints at every space, escaped or not.
    name = "lab"

    def copy(self, folder):
        shutil.copytree(self.data / "examples" / folder, self.work, dirs_exist_ok=True)

    def curve(self, case):
        run(self.program, "run", case, "--threads=1", "-o", "expected", cwd=self.work)
        return read_rows(self.work / "expected/average.csv")

    def assert_prints(self, output, column, rows, their_column):
        printed = list(csv.DictReader(output.splitlines()))
        self.assertEqual(len(printed), len(rows))
        self.assertGreater(max(float(row[column]) for row in printed), 10)
        for ours, theirs in zip(printed, rows):
            self.assertAlmostEqual(float(ours[column]), float(theirs[their_column]), 5)

    def test_only_the_public_interface_is_there(self):
        self.assertEqual(contents(self.prefix / "include/slipfem"), {"slipfem.h", "plugin.h"})
        self.assertEqual(contents(self.prefix / "lib"), {"libslipfem.so", "libslipfem.so.0", "pkgconfig",
                                                         "pkgconfig/slipfem.pc", "libslipfem-umat.so"})
        version = self.shell("pkg-config --modversion slipfem")
        self.assertEqual(self.shell("slipfem --version"), f"slipfem {version}")

    def test_c_and_python_run_a_case(self):
        self.copy("embed")
        self.shell(self.shown("embed/run_case.c", "cc "))
        self.assertIn(f"{self.prefix}/lib/libslipfem.so.0", self.shell("ldd run_case"))
        case = self.data / "examples/point.yaml"
        expected = self.curve(case)
        self.assert_prints(self.shell(f"./run_case {case}"), "s33", expected, "s33")
        in_python = run(sys.executable, "points.py", case, cwd=self.work, LD_LIBRARY_PATH=self.prefix / "lib")
        self.assert_prints(in_python, "s33", expected, "s33")

    def test_c_and_python_update_points(self):
        self.copy("embed")
        self.shell(self.shown("embed/update_points.c", "cc "))
        (self.work / "shear.yaml").write_text(SHEARED_POINT)
        expected = self.curve("shear.yaml")[1:]
        self.assert_prints(self.shell("./update_points"), "s12_b", expected, "s12")
        in_python = run(sys.executable, "points.py", cwd=self.work, LD_LIBRARY_PATH=self.prefix / "lib")
        self.assert_prints(in_python, "s12_b", expected, "s12")

    def test_the_plug_in_passes_its_checks_and_meets_a_closed_form(self):
        self.copy("plugin")
        for words in "cc ", "slipfem check", "slipfem run":
            self.shell(self.shown("plugin/laws.c", words))
        self.assertAlmostEqual(float(read_rows(self.work / "results/case/average.csv")[-1]["F33"]), 1.05)
        self.shell("slipfem run case.yaml --plugin laws.so --set regions.0.material=steel -o steel")
        # Linear hardening in tension, between Green's strain and the second Piola-Kirchhoff stress.
        stretch, young, yield_stress, modulus = 1.05, 200000, 250, 2000
        stress = (yield_stress + modulus * (stretch**2 - 1) / 2) / (1 + modulus / young)
        last = read_rows(self.work / "steel/average.csv")[-1]
        self.assertAlmostEqual(float(last["P33"]), stretch * stress, 3)

    def test_the_umat_links(self):
        self.copy("umat")
        self.shell(f"${{GFORTRAN:-gfortran}} -shared -fPIC -I{shlex.quote(str(ROOT))}/tests/umat "
                   "umat.f $(pkg-config --libs slipfem) -lslipfem-umat -o job.so")
        self.assertIn(f"{self.prefix}/lib/libslipfem-umat.so", self.shell("ldd job.so"))
        self.assertNotIn("slipfem_umat", self.shell("ldd -r job.so 2>&1"))


class Help(Installed):
    """The man page and the completions, against --help."""

    def commands(self):
        section = run(self.program, "--help").split("Commands:\n")[1].split("\n\n")[0]
        return {line.split()[0] for line in section.splitlines()}

    def options(self, *command):
        return set(re.findall(r"(?m)^  (?:-\w, )?(--[-\w]+)", run(self.program, *command, "--help")))

    def read(self, name):
        return (self.prefix / "share" / name).read_text()

    def complete(self, *words):
        script = ('. "$0"; COMP_WORDS=(slipfem "$@"); COMP_CWORD=$#; _slipfem; '
                  'for word in "${COMPREPLY[@]}"; do echo "$word"; done')
        completion = self.prefix / "share/bash-completion/completions/slipfem"
        return set(run("bash", "-c", script, completion, *words, cwd=self.work).splitlines())

    def test_the_man_page_has_every_command_and_option(self):
        page = re.sub(r"\\f.|\\(?=-)", "", self.read("man/man1/slipfem.1"))
        entries = re.search(r"(?s)\.SH COMMANDS(.*)\.SH EXIT", page)[1]
        self.assertEqual(set(re.findall(r"\.TP\n(?:-\w, )?(\S+)", entries)), self.commands() | self.options())
        self.assertIn(f'"{self.data}/examples/cylinder.yaml"', page)
        self.assertNotIn("@", page)

    def test_each_shell_offers_the_options_of_each_command(self):
        zsh = self.read("zsh/site-functions/_slipfem")
        fish = self.read("fish/vendor_completions.d/slipfem.fish")
        self.assertIn("run", self.commands())
        self.assertEqual(self.complete(""), self.commands())
        self.assertEqual(self.complete("-"), self.options())
        for command in self.commands():
            options = self.options(command)
            self.assertEqual(self.complete(command, "--"), options)
            for_zsh = re.search(rf"(?s)for_{command}=\((.*?)\n  \)", zsh)[1]
            self.assertEqual(set(re.findall(r"^ *'\*?(--[-\w]+)", for_zsh, re.MULTILINE)), options)
            for_fish = re.findall(rf"from {command}' -l (\S+)", fish)
            self.assertEqual({f"--{name}" for name in for_fish}, options)

    def test_bash_offers_the_right_files(self):
        (self.work / "old runs").mkdir()
        for name in "a case.yaml", "mesh.msh":
            (self.work / name).touch()
        self.assertEqual(self.complete("run", ""), {"a case.yaml", "old runs"})
        self.assertEqual(self.complete("-o", "report", "run", "a"), {"a case.yaml"})
        self.assertEqual(self.complete("run", "--threads", "=", "2", "a"), {"a case.yaml"})
        for words in ("report", ""), ("run", "-o", ""), ("--output", "="), ("run", "--output", "=", "o"):
            self.assertEqual(self.complete(*words), {"old runs"}, words)
        self.assertEqual(self.complete("run", "--threads", ""), set())
        self.assertEqual(self.complete("new", "--from", "fl"), {"flange-a", "flange-b", "flange-c"})


class Places(InScratch):
    def test_destdir_stages_files_that_speak_of_their_final_place(self):
        stage, final = self.work / "stage", self.work / "R&D, it's"
        settings = f"DESTDIR={stage}", f"PREFIX={final}", f"LIBDIR={final}/lib64", f"BINDIR={final}/programs"
        make("install", *settings)
        self.assertFalse(final.exists())
        staged = stage / final.relative_to("/")
        self.assertEqual(sorted(os.listdir(staged)), ["include", "lib64", "programs", "share"])
        for path in stage.rglob("*"):
            self.assertFalse(path.is_file() and bytes(stage) in path.read_bytes(), path)
            self.assertTrue(path.exists(), f"{path} is a broken link")
        flags = run("pkg-config", "--libs", "slipfem", PKG_CONFIG_PATH=staged / "lib64/pkgconfig")
        self.assertIn(f"-L{final}/lib64", shlex.split(flags))
        make("uninstall", *settings)
        self.assertEqual(contents(stage), set())

    def test_uninstall_removes_what_was_installed_and_nothing_else(self):
        (self.work / "include").mkdir()
        (self.work / "bin").mkdir()
        (self.work / "bin/other").touch()
        before = contents(self.work)
        make("install", f"PREFIX={self.work}")
        make("install", f"PREFIX={self.work}")
        mine = "share/slipfem/examples/mine.yaml"
        (self.work / mine).touch()
        make("uninstall", f"PREFIX={self.work}")
        self.assertEqual(contents(self.work) - before,
                         {"share", "share/slipfem", "share/slipfem/examples", mine})
        self.assertLessEqual(before, contents(self.work))
        self.assertIn("give the PREFIX", make("uninstall", f"PREFIX={self.work}", status=2))

    def test_a_tilde_is_the_home_folder(self):
        make("install", "PREFIX=~/.local", HOME=self.work)
        prefix = self.work / ".local"
        self.assertIn(f"prefix={prefix}\n", (prefix / "lib/pkgconfig/slipfem.pc").read_text())
