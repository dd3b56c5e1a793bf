"""In a hold the strain increment vanishes while slip goes on, which Newton's damping must allow for."""
import json
from pathlib import Path

from tests.support.program import ProgramTest

CYCLIC = Path(__file__).resolve().parents[2] / "examples/cyclic.yaml"


class Holds(ProgramTest):
    def test_relaxation_and_creep_need_no_split(self):
        self.slipfem("run", CYCLIC, "-q", "--threads=1", "-o", "out")
        summary = json.loads((self.folder / "out/summary.json").read_text())
        self.assertEqual((summary["increments"], summary["splits"]), (185, 0))
