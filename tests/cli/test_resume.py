"""Stopped runs are resumed, and held against unbroken ones."""
import json
import math
import os
import resource
import shutil
import signal
import struct
import subprocess
import threading
import time
import zlib
from pathlib import Path

from tests.support.cases import COPPER
from tests.support.program import PROGRAM, ProgramTest
from tests.support.tables import read_numbers, read_rows

FIXTURE = Path(__file__).resolve().with_name("checkpoint-1")
TABLES = ("reactions", "average", "motion", "orientations", "grains")
SATURATION = {"law": "saturation", "initial": 16, "saturation": 190, "modulus": 250, "exponent": 2.5}
KOCKS = {"law": "kocks-mecking", "density": 1.0e12, "alpha": 0.3, "shear_modulus": 45000, "burgers": 2.56e-10,
         "storage": 1.5e8, "recovery": 10}
STEEL = {"model": "elastic", "elasticity": {"E": 200000, "nu": 0.3}}
TWINNING = {"preset": "magnesium", "twinning": {"reorientation": {"threshold": [0.02, 0.01]}}}
BOX = {"box": {"size": [1, 1, 1], "divisions": [3, 2, 2]}}
HELD = {"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0}


def pull(uz):
    return {"boundary": [HELD, {"nodes": "zmax", "uz": uz}]}


def press(pressure):
    return {"boundary": [HELD, {"nodes": "zmax", "pressure": pressure}]}


def flow(rate):
    return {"average": {"L": [["x", 0, 0], ["x", "x", 0], ["x", "x", rate]],
                        "P": [[0, "x", "x"], [0, 0, "x"], [0, 0, "x"]]}}


def case(loads=(pull(0.02), pull(-0.01)), mesh=BOX, region=None, increments=60, **material):
    return {"mesh": mesh, "materials": {"copper": {**COPPER, "hardening": SATURATION, **material}},
            "regions": [{"material": "copper", **(region or {"grains": {"count": 4, "seed": 1}})}],
            "steps": [{"duration": 20, "increments": increments, **load} for load in loads],
            "solver": {"tolerance": 1e-9},
            "output": {"fields": {"every": 7}, "orientations": {"every": 25}}}


CASES = {
    "corrector": case(),
    "kba": case(model="kba"),
    "rate-independent": case(flow={"law": "rate-independent"},
                             region={"orientation": {"bunge": [5, 20, 35]}}),
    "back stress": case(back_stress={"law": "armstrong-frederick", "modulus": 10000, "recovery": 500}),
    "kocks-mecking": case(hardening=KOCKS),
    "aggregate": case((flow(0.001), flow(-0.001)), "point", {"texture": {"count": 43, "seed": 2}}),
    "periodic": case((flow(0.001), flow(-0.001)), {**BOX, "periodic": True}),
    "pressure": case((press(30), press(-30))),
    "elastic": {**case(region={"orientation": {"bunge": [5, 20, 35]}}), "materials": {"copper": STEEL}},
    "small strain": {**case(), "analysis": "small-strain"},
    "aggregates in a mesh": case(mesh={"box": {"size": [1, 1, 1], "divisions": [1, 1, 1]}},
                                 region={"texture": {"count": 11, "seed": 2}}),
    "hexagonal": {**case(), "materials": {"copper": {"preset": "titanium"}}},
    "reorienting twins": {**case(), "materials": {"copper": TWINNING}},
    "heated": {**case(({**pull(0.02), "temperature": 400}, {**pull(-0.01), "temperature": 350}),
                      expansion=1e-5, heating={"share": 1, "capacity": 0.1},
                      hardening={**SATURATION, "initial": {"temperature": [300, 500], "values": [16, 8]}}),
               "temperature": 300},
    "dropped support": case((pull(0.02), {"boundary": [HELD]})),
}


class Resume(ProgramTest):
    def setUp(self):
        super().setUp()
        self.out, self.whole = self.folder / "out", self.folder / "whole"
        self.checkpoint = self.out / "checkpoint.bin"

    def arguments(self, content, folder, *options):
        path = self.folder / "input.yaml"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return ["run", path, "--output", folder, "--threads=1", *options]

    def solve(self, content, *options, folder=None, **keywords):
        run = self.slipfem(*self.arguments(content, folder or self.out, *options), **keywords)
        return run.stdout + run.stderr

    def hold_at(self, content, rows, *options):
        """Starts a run and suspends it once it has written some rows."""
        shutil.rmtree(self.out, ignore_errors=True)
        process = subprocess.Popen([PROGRAM, *self.arguments(content, self.out, "-q", *options)],
                                   stderr=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        table = self.out / "average.csv"
        while True:
            process.send_signal(signal.SIGSTOP)
            if process.poll() is not None or table.exists() and table.read_text().count("\n") > rows:
                return process
            process.send_signal(signal.SIGCONT)
            time.sleep(0.0005)

    def stop_at(self, content, rows, number, *options):
        process = self.hold_at(content, rows, *options)
        process.send_signal(number)
        process.send_signal(signal.SIGCONT)
        process.wait()

    def contents(self):
        return {path: path.read_bytes() for path in self.out.rglob("*") if path.is_file()}

    def assert_same_table(self, name, columns=None):
        ours, theirs = ((top / f"{name}.csv").read_text().splitlines() for top in (self.out, self.whole))
        theirs = [",".join(row.split(",")[:columns]) for row in theirs]
        self.assertEqual({row.count(",") for row in ours}, {theirs[0].count(",")}, name)
        self.assertEqual((ours[0], len(ours)), (theirs[0], len(theirs)), name)
        for our_row, their_row in zip(ours[1:], theirs[1:]):
            for column, a, b in zip(ours[0].split(","), our_row.split(","), their_row.split(",")):
                if a != b:
                    self.assertAlmostEqual(float(a), float(b), delta=1e-5 * (1 + abs(float(b))), msg=column)

    def assert_unbroken(self):
        for name in TABLES:
            self.assert_same_table(name)
        if (self.whole / "activity.csv").exists():
            self.assert_same_table("activity")
        self.assertEqual((self.out / "fields.pvd").read_text(), (self.whole / "fields.pvd").read_text())
        ours, theirs = ({path.relative_to(top) for path in top.rglob("*")} for top in (self.out, self.whole))
        self.assertEqual(ours, theirs)
        ours, theirs = (json.loads((top / "summary.json").read_text()) for top in (self.out, self.whole))
        for key in ("status", "time", "increments"):
            self.assertEqual(ours[key], theirs[key])

    def test_a_killed_run_of_each_kind_on_other_threads(self):
        for index, (name, content) in enumerate(CASES.items()):
            with self.subTest(name):
                self.solve(content, folder=self.whole)
                self.stop_at(content, (20, 75, 60)[index % 3], signal.SIGKILL, "--checkpoint=0")
                self.assertIn("Resuming", self.solve(content, "--resume", "--threads=2"))
                self.assert_unbroken()

    def test_a_kill_in_the_middle_of_a_cycle(self):
        content = case(increments=30)
        content["steps"] = [{"repeat": 2, "steps": content["steps"]}]
        content["output"] = {"fatigue": {"k": 1, "yield_stress": 50}, "variables": ["plastic_strain"],
                             "lattice_strains": {"a": {"plane": [3, 1, 1], "along": [0, 0, 1], "within": 20}}}
        self.solve(content, folder=self.whole)
        self.stop_at(content, 95, signal.SIGKILL, "--checkpoint=0")
        self.assertIn("has changed", self.solve(content, "--resume", "--set=output.fatigue.k=2", status=2))
        self.assertIn("Resuming", self.solve(content, "--resume"))
        self.assert_unbroken()
        for name in "lattice_strains", "cycles", "fatigue":
            self.assert_same_table(name)

    def test_a_kill_while_the_checkpoint_is_written(self):
        """A pipe in place of the draft holds the run in the middle of that write."""
        content = {**case((flow(0.001),), "point", {"texture": {"count": 1000, "seed": 2}}),
                   "output": {"fields": {"every": 1000}}}
        self.solve(content, folder=self.whole)
        process = self.hold_at(content, 5, "--checkpoint=0")
        draft = self.out / ".slipfem-draft"
        while os.waitid(os.P_PID, process.pid, os.WSTOPPED | os.WEXITED) and draft.exists():
            process.send_signal(signal.SIGCONT)
            time.sleep(0.0005)
            process.send_signal(signal.SIGSTOP)
        os.mkfifo(draft)
        process.send_signal(signal.SIGCONT)
        with draft.open("rb", buffering=0) as pipe:
            written = pipe.read(4096)
            process.kill()
            self.assertEqual(process.wait(), -signal.SIGKILL)
        self.assertTrue(written.startswith(b"slipfem checkpoint"))
        draft.unlink()
        draft.write_bytes(written)
        self.assertIn("Resuming", self.solve(content, "--resume"))
        self.assert_unbroken()

    def rows(self, folder):
        return read_numbers(folder / "average.csv")

    def assert_same_at_equal_times(self, times):
        """Between them, automatic increments may fall a little differently after a resume."""
        ours, theirs = self.rows(self.out), self.rows(self.whole)
        self.assertEqual([row["increment"] for row in ours], list(range(len(ours))))
        self.assertEqual([row["time"] for row in ours], sorted({row["time"] for row in ours}))
        peak = max(abs(row["s33"]) for row in theirs)
        for moment in times:
            [a], [b] = ([row["s33"] for row in rows if row["time"] == moment] for rows in (ours, theirs))
            self.assertAlmostEqual(a, b, delta=1e-5 * peak)
        self.assertEqual((self.out / "fields.pvd").read_text(), (self.whole / "fields.pvd").read_text())
        summary = json.loads((self.out / "summary.json").read_text())
        self.assertEqual((summary["status"], summary["increments"]), ("completed", len(ours) - 1))

    def test_inside_a_step_of_automatic_increments(self):
        for content in (case(increments="auto"),
                        case((flow(0.001), flow(-0.001)), {**BOX, "periodic": True}, increments="auto")):
            self.solve(content, folder=self.whole)
            between = [int(row["increment"]) for row in self.rows(self.whole) if row["time"] % 1]
            for row, number in ((between[1], signal.SIGKILL), (between[len(between) // 2], signal.SIGTERM)):
                with self.subTest(row=row, signal=number):
                    self.stop_at(content, row + 1, number, "--checkpoint=0")
                    self.assertIn("Resuming", self.solve(content, "--resume", "--threads=2"))
                    self.assert_same_at_equal_times(range(41))

    def test_rows_and_frames_past_the_checkpoint_are_dropped(self):
        self.solve(case(), folder=self.whole)
        self.stop_at(case(), 30, signal.SIGTERM)
        early = self.checkpoint.read_bytes()
        self.solve(case(), "--resume")
        self.assert_unbroken()
        self.checkpoint.write_bytes(early)
        with (self.out / "average.csv").open("a") as table:
            table.write("121,4")
        self.solve(case(), "--resume", env={**os.environ, "SLIPFEM_ISA": "scalar"})
        self.assert_unbroken()

    def test_without_a_checkpoint_it_starts_over(self):
        self.solve(case(), "--resume", folder=self.whole)
        self.stop_at(case(), 10, signal.SIGKILL)
        self.checkpoint.unlink(missing_ok=True)
        self.assertIn("starting over", self.solve(case(), "--resume"))
        self.assert_unbroken()

    def test_after_a_full_disk(self):
        content = case((flow(0.001),), "point", {"orientation": {"bunge": [5, 20, 35]}}, 300)
        self.solve(content, folder=self.whole)
        self.solve(content, "--checkpoint=0", status=3,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40000, 40000)))
        self.assertIn("Resuming", self.solve(content, "--resume"))
        self.assert_unbroken()

    def test_frames_deleted_to_free_space_leave_the_series(self):
        self.solve(case(increments=14), folder=self.whole)
        self.solve(case((pull(0.02),), increments=14))
        (self.out / "fields/frame_00001.vtu").unlink()
        self.solve(case(increments=14), "--resume")
        ours, theirs = ((top / "fields.pvd").read_text().splitlines() for top in (self.out, self.whole))
        self.assertEqual(ours, [line for line in theirs if "frame_00001" not in line])

    def test_steps_are_appended_to_a_finished_run(self):
        self.solve(case(), folder=self.whole)
        self.solve(case((pull(0.02),)))
        self.solve(case(), "--resume")
        self.assert_unbroken()

    def test_a_finished_run_stays_as_it_is(self):
        for increments in (5, 7):
            self.solve(case(increments=increments))
            before = self.contents()
            self.solve(case(increments=increments), "--resume")
            changed = {path.name for path, data in self.contents().items() if before.get(path) != data}
            self.assertLessEqual(changed, {"summary.json", "report.html"})

    def test_a_run_that_ended_inside_an_increment_keeps_one_last_row(self):
        content = case((pull(-2),), increments=3)
        self.solve(content, status=1)
        numbers = [row.split(",")[0] for row in (self.out / "average.csv").read_text().splitlines()]
        self.solve(content, "--resume", status=1)
        self.assertEqual([row.split(",")[0] for row in (self.out / "average.csv").read_text().splitlines()],
                         numbers)

    def test_a_changed_model_is_refused_by_name(self):
        self.solve(case(increments=3))
        before = self.contents()
        for change, name in (("mesh.box.size.0=2", "'mesh'"), ("steps.1.duration=3", "'steps'"),
                             ("materials.copper.hardening.initial=17", "'materials'"),
                             ("regions.0.grains.seed=2", "'regions'"), ("output.probes.a=xmax", "probes")):
            self.assertIn(name, self.solve(case(increments=3), "--resume", "--set", change, status=2))
        self.assertIn("'steps'", self.solve(case((pull(0.02),), increments=3), "--resume", status=2))
        self.assertEqual(self.contents(), before)

    def test_a_changed_average_is_refused(self):
        mean = {"F": [["x", 0, 0], [0, "x", 0], [0, 0, 1.01]], "P": [[0, "x", "x"], ["x", 0, "x"], ["x"] * 3]}
        for mesh in ("point", {**BOX, "periodic": True}):
            content = case(({"average": mean},), mesh, {"orientation": {"bunge": [5, 20, 35]}}, 3)
            self.solve(content)
            for change in ("average.F.2.2=1.02", "average.P.0.0=5", "increments=auto"):
                self.assertIn("'steps'", self.solve(content, "--resume", f"--set=steps.0.{change}", status=2))

    def test_damage_is_refused_by_name(self):
        content = case(increments=3)
        self.solve(content)
        good = self.checkpoint.read_bytes()
        newer = good[:19] + struct.pack("d", 4) + good[27:-4]
        for bad, word in ((b"", "damaged"), (good[:-9], "damaged"), (good + b"\0", "damaged"),
                          (good[:999] + bytes([good[999] ^ 1]) + good[1000:], "damaged"),
                          (newer + struct.pack("I", zlib.crc32(newer)), "version 4")):
            self.checkpoint.write_bytes(bad)
            self.assertRegex(self.solve(content, "--resume", status=2), f"checkpoint.bin: .*{word}")
        self.checkpoint.write_bytes(good)
        os.truncate(self.out / "grains.csv", 300)
        self.assertIn("grains.csv: this table has lost rows", self.solve(content, "--resume", status=2))
        self.solve(content, "--overwrite")

    def test_impossible_numbers_are_refused_despite_their_checksum(self):
        content = case(increments=3)
        self.solve(content)
        good = self.checkpoint.read_bytes()
        numbers = struct.unpack(f"{(len(good) - 23) // 8}d", good[19:-4])
        length, row_time, frames = 8, 14, 18
        step = frames + 1 + int(numbers[frames])
        self.assertEqual(numbers[step:step + 7], (1, 6, 0, 0, 20, 1, 40))
        for index in (length, row_time, frames, step, step + 1, *range(step + 4, step + 15)):
            values = {row_time: (math.nan, math.inf), frames: (math.nan, -1, 1e300, 1.2e9)}
            for value in values.get(index, (math.nan, -1, 1e300)):
                with self.subTest(index=index, value=value):
                    bad = good[:19 + 8 * index] + struct.pack("d", value) + good[27 + 8 * index:-4]
                    self.checkpoint.write_bytes(bad + struct.pack("I", zlib.crc32(bad)))
                    expected = "no run leaves such results" if index == frames else "the checkpoint"
                    self.assertIn(expected, self.solve(content, "--resume", status=2))

    def test_a_folder_in_use_and_an_interrupted_run_are_spared(self):
        endless = case(increments=100000)
        process = self.hold_at(endless, 5)
        self.assertIn("another run is using", self.solve(endless, "--overwrite", status=2))
        process.terminate()
        process.send_signal(signal.SIGCONT)
        process.wait()
        before = self.contents()
        self.assertRegex(self.solve(endless, status=2), "--resume.* --overwrite")
        self.assertIn("contradict", self.solve(endless, "--resume", "--overwrite", status=2))
        self.assertEqual(self.contents(), before)
        self.solve(case(increments=2))

    def test_a_resume_waits_for_the_lock_of_a_dying_run(self):
        content = case(increments=400)
        process = self.hold_at(content, 5, "--checkpoint=0")
        threading.Timer(1, process.kill).start()
        self.assertIn("Resuming", self.solve(content, "--resume"))

    def test_a_checkpoint_of_version_1_in_an_automatic_step(self):
        """The increments that follow are not those of an unbroken run, so the ends are compared."""
        fixture = FIXTURE.with_name("checkpoint-1-auto")
        content = (fixture / "input.yaml").read_text()
        self.solve(content, folder=self.whole)
        shutil.copytree(fixture, self.out, ignore=shutil.ignore_patterns("input.yaml"))
        self.assertIn("Resuming", self.solve(content, "--resume"))
        found, whole = (read_rows(folder / "average.csv") for folder in (self.out, self.whole))
        self.assertEqual([int(row["increment"]) for row in found], list(range(len(found))))
        self.assertAlmostEqual(float(found[-1]["s12"]) / float(whole[-1]["s12"]), 1, delta=1e-4)

    def test_the_results_and_checkpoint_of_version_2(self):
        """The fixture is a whole folder, and its last step is added here."""
        fixture = FIXTURE.with_name("checkpoint-2")
        content = (fixture / "input.yaml").read_text()
        self.solve(content, folder=self.whole)
        shutil.copytree(fixture, self.out, ignore=shutil.ignore_patterns("input.yaml"))
        self.slipfem("report", self.out)
        self.assertIn("Resuming", self.solve(content, "--resume"))
        for name in ("average", "grains"):
            self.assert_same_table(name)
        self.assert_same_table("reactions", columns=16)  # its header has no moments

    def test_a_checkpoint_of_version_1(self):
        """The fixture is what a run of the first step of its input.yaml left."""
        content = (FIXTURE / "input.yaml").read_text()
        self.solve(content, folder=self.whole)
        shutil.copytree(FIXTURE, self.out, ignore=shutil.ignore_patterns("input.yaml"))
        self.assertIn("Resuming", self.solve(content, "--resume"))
        for name in ("average", "grains"):
            self.assert_same_table(name)
