"""slipfem-mpi as a command: what it prints, how it ends, and the options that it hands to PETSc."""
import json
import os
import re
import shutil
import signal
import time

import running
from running import EXAMPLES, MPIRUN, PARALLEL, run, settings
from tests.support.cases import CRYSTAL

ITERATIVE = settings("solver.linear=iterative")


def messages(result):
    """The lines of standard error, without Open MPI's banners and its log lines, "[host:pid] ..."."""
    return re.sub(r"(?ms)^-{20,}$.*?^-{20,}\n|^\[\S+:\d+\] [^\n]*\n", "", result.stderr).splitlines()


class Command(running.RanksTest):
    def run_here(self, ranks, *arguments, **options):
        return run(ranks, *arguments, cwd=self.folder, **options)

    def with_solver(self, linear):
        """The case, and the place of its `linear`."""
        path = self.folder / "case.yaml"
        path.write_text(f"solver:\n  linear: {linear}\n{CRYSTAL.read_text()}")
        return path, f"{path}:2: "

    def assert_ends(self, result, status, pattern):
        self.assertEqual((result.returncode, len(messages(result))), (status, 1), result.stderr)
        self.assertRegex(messages(result)[0], pattern)

    def test_only_the_leader_speaks_and_in_plain_lines(self):
        path, place = self.with_solver("umfpack")
        result = self.run_here(3, "run", path, *settings("output.probes.near={at: [1, 2, 2.9]}"))
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(len(messages(result)), 2, result.stderr)
        self.assertIn(f"{place}in slipfem-mpi, MUMPS stands in", result.stderr)
        self.assertRegex(result.stdout, r"^[^\n]*; 3 ranks of 1 thread, \w+\n( *\d+%  increment[^\n]*\n){5}"
                                        r"Completed 5 [^\n]*\nResults are in [^\n]*\n$")
        memory = re.search(r"(\S+) MB of memory, at most (\S+) MB", result.stdout)
        total, largest = map(float, memory.groups())
        self.assertTrue(2 * largest < total <= 3 * largest + 2, result.stdout)

    def test_other_commands_print_once(self):
        self.solve(0, CRYSTAL, "done")
        for arguments in ["--help"], ["--version"], ["list"], ["check", CRYSTAL], ["report", "done"]:
            with self.subTest(arguments[0]):
                serial, ranked = self.run_here(0, *arguments), self.run_here(2, *arguments)
                self.assertEqual((ranked.returncode, ranked.stdout, ranked.stderr), (0, serial.stdout, ""))

    def test_preview_is_that_of_one_process(self):
        for ranks in 0, 2:
            self.assertEqual(self.run_here(ranks, "check", CRYSTAL, "-o", f"on-{ranks}").returncode, 0)
        serial, ranked = ({path.name: path.read_bytes() for path in (self.folder / name).iterdir()}
                          for name in ("on-0", "on-2"))
        self.assertEqual((len(ranked), ranked), (2, serial))

    def test_bad_usage(self):
        self.assert_ends(self.run_here(2, "run", CRYSTAL, "-threads", 2), 2, "did you mean '--threads'")

    def test_case_that_only_one_rank_cannot_read(self):
        (self.folder / "elsewhere").mkdir()
        shutil.copy(CRYSTAL, self.folder)
        rank = ["-n", 1, PARALLEL, "run", CRYSTAL.name]
        process = running.launch([*MPIRUN, *rank, ":", "--wdir", "elsewhere", *rank], cwd=self.folder)
        self.assert_ends(running.finish(process), 2, CRYSTAL.name)
        self.assertFalse((self.folder / "results").exists())

    def test_compare_and_fit_take_one_rank(self):
        fit = sorted((EXAMPLES / "fit").glob("*.yaml"))[0]
        self.assert_ends(self.run_here(2, "compare", CRYSTAL), 2, "'compare' works on one rank, not 2")
        self.assert_ends(self.run_here(2, "fit", fit), 2, "'fit' works on one rank, not 2")
        self.assertEqual(self.run_here(0, "compare", CRYSTAL, "-o", "serial").returncode, 0)
        self.assertEqual(self.run_here(1, "compare", CRYSTAL, "-o", "rank", *ITERATIVE).returncode, 0)
        self.assert_tables_agree(self.folder / "serial/kba", self.folder / "rank/kba")

    def test_signal_to_one_rank_stops_all_with_a_checkpoint(self):
        process = running.start(2, "run", CRYSTAL, "-o", "out", *settings("steps.0.increments=100000"),
                                cwd=self.folder)
        self.addCleanup(running.kill, process)
        self.assertIn("2 ranks", process.stdout.readline())
        table = self.folder / "out/reactions.csv"
        while process.poll() is None and not (table.exists() and table.read_text().count("\n") > 3):
            time.sleep(0.01)
        os.kill(running.rank_ids(process)[-1], signal.SIGTERM)
        self.assert_ends(running.finish(process), 143, "interrupted by SIGTERM")
        self.assertEqual(json.loads((self.folder / "out/summary.json").read_text())["status"], "interrupted")
        self.assertTrue((self.folder / "out/checkpoint.bin").exists())

    def test_options_reach_petsc_from_three_places_but_no_petscrc(self):
        (self.folder / "options").write_text("-ksp_converged_reason\n-from_file 1\n")
        for name in "petscrc", ".petscrc":
            (self.folder / name).write_text("-ksp_type unheard_of\n-from_folder\n")
        result = self.run_here(2, "-log_view", "run", "-ksp_monitor", CRYSTAL, "-pc_type", "jacobi",
                               "-ksp_view", "-from_line", "-1", "-options_file", "options", "-memory_view",
                               *ITERATIVE,
                               env={"PETSC_OPTIONS": "-ksp_type bcgs -from_environment",
                                    "OMP_NUM_THREADS": "2"})
        self.assertEqual(result.returncode, 0, result.stderr)
        for text in "KSP Residual norm", "type: jacobi", "type: bcgs", "CONVERGED_", "KSPSolve", "2 threads":
            self.assertIn(text, result.stdout)
        self.assertEqual(sorted(re.sub(r".*nothing used .* (-\w+);.*", r"\1", m) for m in messages(result)),
                         ["-from_environment", "-from_file", "-from_line"])

    def test_bad_options_of_petsc(self):
        for option, value in ("-pc_type", "unheard_of"), ("-options_file", "absent"), ("-ksp_max_it", "many"):
            with self.subTest(option):
                self.assertFalse((self.folder / "results").exists())
                self.assert_ends(self.run_here(2, "run", CRYSTAL, option, value), 2, f"PETSc.*{value}")

    def test_error_of_petsc_on_one_rank_ends_those_that_wait_for_it(self):
        rank = ["-n", 1, PARALLEL, "run", CRYSTAL]
        process = running.launch([*MPIRUN, *rank, ":", *rank, "-ksp_max_it", "many"], cwd=self.folder)
        self.assert_ends(running.finish(process), 2, "PETSc.*many")
