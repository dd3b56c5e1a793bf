"""`slipfem new`: what it writes is the example, works where it lands, and replaces nothing."""
import re
import resource
import shlex

from tests.support.program import ROOT, ProgramTest

EXAMPLES = ROOT / "examples"
NAMES = [path.stem for path in sorted(EXAMPLES.glob("*.yaml"))]


def without_comments(path):
    return re.sub(r"#.*", "", path.read_text())


class New(ProgramTest):
    def files(self):
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in self.folder.rglob("*")
                if path.is_file()}

    def test_every_example_is_copied_with_its_files_and_the_new_name(self):
        for name in NAMES:
            with self.subTest(name):
                self.slipfem("new", f"{name}/mine", "--from", name)
                case = self.folder / name / "mine.yaml"
                self.assertEqual(without_comments(case), without_comments(EXAMPLES / f"{name}.yaml"))
                opening = re.match(r"(#.*\n)+", case.read_text())[0]
                self.assertRegex(opening, r"slipfem(-mpi)? run mine.yaml\n")
                self.assertNotRegex(opening, rf"examples/{name}\b|results/{name}\b|build/")
                needed = set(re.findall(r"files/\w+\.\w+", case.read_text()))
                self.assertEqual({f"files/{path.name}" for path in case.parent.glob("files/*")}, needed)
                for path in needed:
                    self.assertEqual((case.parent / path).read_text(),
                                     (EXAMPLES / path).read_text().replace("examples/files/", "files/"))
                if needed:
                    self.slipfem("check", case)

    def test_the_printed_and_the_commented_command_run_the_starter(self):
        name = "it's 5 % & more"
        printed = re.search(r"Next: slipfem (.*)", self.slipfem("new", name).stdout)[1]
        self.assertEqual(list(self.files()), [f"{name}.yaml"])
        self.assertIn(f"#   slipfem {printed}\n", (self.folder / f"{name}.yaml").read_text())
        self.slipfem(*shlex.split(printed), "--threads=1", "--set=mesh.box.divisions=[2, 2, 2]")
        self.assertTrue((self.folder / "results" / name / "report.html").exists())

    def test_a_fit_gets_its_case_and_curves(self):
        self.assertIn("Next: slipfem fit mine.yml", self.slipfem("new", "mine.yml", "--from", "fit").stdout)
        self.assertEqual(sorted(self.files()), ["crystal.yaml", "files/damask_compression_011.csv",
                                                "files/damask_tension_001.csv", "mine.yml"])
        text = (self.folder / "mine.yml").read_text()
        self.assertTrue(text.startswith("# slipfem fit mine.yml\n"))
        self.assertLessEqual(set(re.findall(r"(?:case|file): (\S+)", text)), set(self.files()))

    def test_two_cases_share_a_file_until_it_is_edited(self):
        self.assertEqual(self.slipfem("new", "a", "--from", "sheet", "--quiet").stdout, "")
        self.assertIn("Kept files/rolled.tex", self.slipfem("new", "b", "--from", "earing").stdout)
        texture = self.folder / "files/rolled.tex"
        texture.write_text(texture.read_text().replace("1", "2"))
        before = self.files()
        self.assertIn("files/rolled.tex: ", self.slipfem("new", "c", "--from", "sheet", status=2).stderr)
        self.assertEqual(self.files(), before)

    def test_a_refusal_changes_nothing(self):
        (self.folder / "mine.yaml").write_text("my work")
        (self.folder / "link.yaml").symlink_to("absent.yaml")
        for arguments, message in [(["mine", "--from", "notched"], "mine.yaml: this file exists"),
                                   (["link"], "link.yaml: this file exists"),
                                   (["crystal", "--from", "fit"], "another of its files"),
                                   (["a", "--from", "notchd"], "did you mean 'notched'"),
                                   (["a", "--from", "?"], ", ".join(NAMES + ["fit"])),
                                   (["study/"], "no name"), ([".."], "no name"), (["a\nb"], "no name"),
                                   ([], "slipfem new NAME"), (["a", "--overwrite"], "does not apply")]:
            with self.subTest(arguments):
                self.assertIn(message, self.slipfem("new", *arguments, status=2).stderr)
                self.assertEqual(self.files(), {"mine.yaml": b"my work"})

    def test_a_failed_write_leaves_no_file(self):
        def allow_only_the_case():
            resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192))

        run = self.slipfem("new", "a", "--from", "polycrystal", status=3, preexec_fn=allow_only_the_case)
        self.assertIn("files/polycrystal.msh: cannot write", run.stderr)
        self.assertEqual(self.files(), {})
        (self.folder / "plain").write_text("")
        self.assertIn("Not a directory", self.slipfem("new", "plain/a", status=3).stderr)
