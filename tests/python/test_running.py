"""Running cases from Python: against the program, closed forms, and the same case given as files."""
import contextlib
import io
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
import warnings
from pathlib import Path
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src/python"))
import slipfem  # noqa: E402
from slipfem import _library  # noqa: E402

PULL = {"F": [["x", 0, 0], ["x", "x", 0], ["x", "x", 1.004]], "P": [[0, "x", "x"], [0, 0, "x"], [0, 0, "x"]]}
POINT = {"mesh": "point", "materials": {"copper": {"preset": "copper"}},
         "regions": [{"material": "copper", "orientation": {"bunge": np.array([10, 40, 50])}}],
         "steps": [{"duration": 4, "increments": np.int64(8), "average": PULL}]}
ANGLES = np.random.default_rng(1).uniform(5, 85, (4, 3))
VOXELS = np.random.default_rng(2).integers(0, 4, (4, 3, 2))
CELL = {**POINT, "mesh": {"voxels": VOXELS, "size": [2, 3, 5], "periodic": True},
        "regions": [{"material": "copper", "grains": ANGLES}]}
OVERLOAD = {"steps.1": {"duration": 1, "increments": 2,
                        "average": {"F": [["x", 0, 0], ["x", "x", 0], ["x", "x", "x"]],
                                    "P": [[0, "x", "x"], [0, 0, "x"], [0, 0, 1e5]]}}}


class InFolder(unittest.TestCase):
    """The working folder is also the one for temporary files, so that anything left behind shows."""

    def setUp(self):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(mock.patch.dict(os.environ, SLIPFEM=str(_library.program()), OMP_NUM_THREADS="1"))
        stack.enter_context(mock.patch.object(tempfile, "tempdir", str(self.folder)))
        stack.enter_context(warnings.catch_warnings())
        warnings.simplefilter("ignore", slipfem.Notice)
        stack.callback(os.chdir, os.getcwd())
        os.chdir(self.folder)


class Run(InFolder):
    def test_a_run_gives_what_the_program_gives_and_leaves_nothing(self):
        example = ROOT / "examples/point.yaml"
        results = slipfem.run(example, set={"steps.0.increments": 50})
        self.assertEqual(os.listdir(), [])
        subprocess.run([_library.program(), "run", example, "--set", "steps.0.increments=50", "-q",
                        "-o", "out"], check=True)
        kept = slipfem.load("out")
        for name in ("average", "reactions", "grains", "orientations"):
            self.assertEqual(results.tables[name], kept.tables[name])
        assert_array_equal(results.frames[-1]["cauchy_stress"], kept.frames[-1]["cauchy_stress"])

    def test_tools_in_memory_in_a_folder_and_in_the_callback(self):
        case = {"analysis": "small-strain", "mesh": {"box": {"size": [2, 1, 1], "divisions": [1, 1, 1]}},
                "materials": {"m": {"model": "elastic", "elasticity": {"E": 1000, "nu": 0}}},
                "regions": [{"material": "m"}], "boundary": [{"nodes": "zmin", "ux": 0, "uy": 0, "uz": 0}],
                "tools": {"ram": {"plane": {"through": [0, 0, 1], "normal": [0, 0, -1]}, "touches": "zmax"}},
                "steps": [{"duration": 1, "increments": 2, "tools": {"ram": {"fz": -20}}}]}
        seen, pressures = [], []

        def watch(increment):
            seen.append(increment.tools)
            pressures.append(increment["contact_pressure"].max())

        tools = slipfem.run(case, callback=watch).tools
        assert_allclose(pressures, [0, 5, 10], rtol=1e-5)
        assert_allclose(tools["ram_uz"], [0, -0.005, -0.01], rtol=1e-3)
        self.assertEqual(len(seen[0]), 7)
        for column in seen[0]:
            assert_allclose([row[column] for row in seen], tools[column], atol=1e-9)
        slipfem.run(case, output="out")
        self.assertEqual(slipfem.load("out").tools, tools)
        case["tools"]["ram"] = {"sphere": {"centre": [0, 0, 11], "radius": 10}}
        case["steps"] = [{"duration": 1, "increments": 5, "tools": {"ram": {"fz": f}}} for f in (-1, 0)]
        self.assertEqual(list(slipfem.run(case).indentation["tool"]), ["ram"])

    def test_a_point_has_inner_frames_if_it_asks(self):
        self.assertEqual(len(slipfem.run(POINT).frames), 2)
        self.assertEqual(len(slipfem.run(POINT, {"output.fields.every": 1}).frames), 9)
        self.assertEqual(len(slipfem.run({**POINT, "output": {"fields": {"every": 2}}}).frames), 5)

    def test_a_point_draws_its_report_when_asked(self):
        results = pickle.loads(pickle.dumps(slipfem.run({**POINT, "title": "Pulled"})))
        self.assertRegex(results.report, "(?s)Pulled.*<svg")
        self.assertIn("Pulled", results.case)
        self.assertEqual(os.listdir(), [])

    def test_voxels_and_orientations_keep_their_places(self):
        results = slipfem.run(CELL)
        assert_array_equal(results.frames[0]["grain"], VOXELS.ravel(order="F"))
        self.assertAlmostEqual(results.summary["volume"], 30)
        assert_allclose(np.transpose([results.grains[name][:4] for name in ("phi1", "Phi", "phi2")]), ANGLES,
                        atol=1e-3)
        self.assertIsNotNone(results.report)
        self.assertEqual(os.listdir(), [])

    def test_a_kept_case_with_arrays_runs_again(self):
        first = slipfem.run(CELL, output="out")
        self.assertEqual(slipfem.run("out/case.yaml").average, first.average)

    def test_a_history_and_a_texture_are_arrays_or_files(self):
        history, texture = np.array([[0, 0], [1, 1], [4, -0.5]]), np.c_[ANGLES, [1, 2, 3, 4]]
        given = slipfem.run(POINT, {"steps.0.history": history, "regions.0.orientation": None,
                                    "regions.0.texture": texture})
        assert_allclose(given.average["F33"], 1 + 0.004 * np.interp(given.average["time"], *history.T))
        np.savetxt("my load.csv", history, header="time factor")
        np.savetxt("texture.csv", texture, header="phi1 Phi phi2 weight")
        case = {**POINT, "regions": [{"material": "copper", "texture": {"file": "texture.csv"}}]}
        self.assertEqual(slipfem.run(case, {"steps.0.history.file": "my load.csv"}).average, given.average)

    def test_text_stays_text(self):
        for title in ("null", 'a: "b", #c\n{é}', "1e-3"):
            self.assertEqual(slipfem.run({**POINT, "title": title}).summary["title"], title)

    def test_bad_input_names_its_keys(self):
        for text, case in [("^steps.0.incremens: .*did you mean", {**POINT, "steps": [{"incremens": 1}]}),
                           ("absent.yaml", "absent.yaml"), ("path or a dict", 3),
                           ("whole numbers", {**CELL, "mesh": {"voxels": VOXELS + 0.5}}),
                           ("regions.0.grains: .*shape", {**CELL, "regions": [{"grains": ANGLES.T[:, :2]}]}),
                           (r"^regions.0.grains\[1\]: 'Phi'",
                            {**CELL, "regions": [{"material": "copper",
                                                  "grains": [[0, 0, 0], [0, np.nan, 0]]}]}),
                           ("title: .*complex", {**POINT, "title": 1j})]:
            with self.subTest(text):
                self.assertRaisesRegex(slipfem.InputError, text, slipfem.run, case)
        self.assertEqual(os.listdir(), [])

    def test_a_failure_holds_the_results_so_far(self):
        with self.assertRaises(slipfem.AnalysisError) as caught:
            slipfem.run(POINT, OVERLOAD)
        self.assertEqual(caught.exception.results.status, "failed")
        assert_array_equal(caught.exception.results.average["s33"][:9], slipfem.run(POINT).average["s33"])

    def test_a_missing_library_names_its_package(self):
        text = _library.explain_loading("libyaml-0.so.2: cannot open shared object file: No such file")
        self.assertIn("apt-get install libyaml-dev", text)


class Watching(InFolder):
    def test_a_callback_sees_fields_and_can_stop(self):
        seen = []

        def watch(increment):
            seen.append((increment, increment["cauchy_stress"], increment["displacement"]))
            self.assertRaisesRegex(slipfem.InputError, "did you mean", lambda: increment["cauchy_stres"])
            return increment.time >= 1

        results = slipfem.run(CELL, callback=watch)
        self.assertEqual((results.status, results.average["time"][-1]), ("interrupted", 1))
        assert_allclose([row[0].cauchy for row in seen], results.average.tensor("s"), atol=1e-8)
        assert_array_equal(seen[-1][1], results.frames[-1]["cauchy_stress"])
        self.assertEqual(seen[-1][2].shape, (5 * 4 * 3, 3))
        self.assertRaisesRegex(slipfem.InputError, "during the callback", lambda: seen[0][0]["slip"])

    def test_an_exception_of_the_callback_comes_through(self):
        self.assertRaises(ZeroDivisionError, slipfem.run, POINT, callback=lambda i: 1 / (3 - i.number))

    def test_the_bar_reaches_the_end(self):
        with contextlib.redirect_stderr(io.StringIO()) as drawn:
            slipfem.run(POINT, progress=True)
        self.assertRegex(drawn.getvalue(), r"\r100% \[#+\] increment 8, time 4 *\n$")

    def test_ctrl_c_stops_a_run_a_sweep_and_a_command(self):
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        long = {"steps.0.increments": 500000}
        for start in (lambda: slipfem.run(POINT, long), lambda: slipfem.sweep([POINT] * 3, long, workers=2),
                      lambda: slipfem.compare(POINT, long)):
            timer = threading.Timer(0.15, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
            with self.assertRaises(KeyboardInterrupt):
                timer.start()
                start()
            self.assertEqual(os.listdir(), [])
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)


class Many(InFolder):
    def test_a_sweep_keeps_its_order_and_outlives_failures(self):
        changes = [{"steps.0.duration": 1}, {"steps.0.duration": -1}, OVERLOAD, {"steps.0.duration": 9}]
        with self.assertWarnsRegex(slipfem.Notice, "case 1: failed"):
            outcomes = slipfem.sweep(POINT, changes, workers=2, output="out")
        self.assertEqual([type(outcome) for outcome in outcomes],
                         [slipfem.Results, slipfem.InputError, slipfem.AnalysisError, slipfem.Results])
        self.assertEqual(outcomes[3].average, slipfem.run(POINT, changes[3]).average)
        self.assertEqual(slipfem.load("out/0").average["time"][-1], 1)

    def test_cells_give_the_same_side_by_side(self):
        alone = slipfem.run(CELL).average
        self.assertEqual([results.average for results in slipfem.sweep([CELL] * 2, workers=2)], [alone] * 2)

    def test_compare_has_both_models(self):
        results = slipfem.compare(POINT)
        self.assertEqual(results.runs["kba"].average,
                         slipfem.run(POINT, {"materials.copper.model": "kba"}).average)
        self.assertIn("s33", results.comparison["quantity"])
        self.assertEqual(os.listdir(), [])

    def test_a_fit_to_arrays_recovers_a_parameter(self):
        truth = slipfem.run(POINT, {"materials.copper.hardening.initial": 23}).average
        curve = {"case": POINT, "file": {"t": truth["time"], "s": truth["s33"]}, "component": "zz",
                 "time": {"column": "t"}, "stress": {"column": "s", "measure": "true"}}
        results = slipfem.fit({"parameters": {"hardening.initial": {"start": 12}}, "curves": {"pull": curve}})
        assert_allclose(results.fitted_parameters["value"], [23], rtol=1e-4)

    def test_check_describes_or_refuses(self):
        self.assertRegex(slipfem.check(CELL), r"grains +4\n")
        self.assertRaisesRegex(slipfem.InputError, "duration", slipfem.check, POINT, {"steps.0.duration": -1})
        self.assertEqual(os.listdir(), [])
