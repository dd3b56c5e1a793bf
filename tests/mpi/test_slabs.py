"""A box of voxels, of which no rank holds the whole."""
import json
import random

import running
from test_restart import STEEL, numbers_of

PULL = {"duration": 1, "increments": 1, "average": {"F": [[1, 0, 0], [0, 1, 0], [0, 0, 1.001]]}}


def cell(mesh, *regions):
    return {"mesh": {**mesh, "element": "hex8r", "periodic": True}, "solver": {"linear": "fft"},
            "materials": {"steel": STEEL, "soft": {**STEEL, "elasticity": {"E": 15000, "nu": 0.3}}},
            "regions": [{"material": "steel"}, *regions], "steps": [PULL]}


def box(*divisions):
    return {"box": {"size": divisions, "divisions": divisions}}


class Slabs(running.RanksTest):
    def test_ranks_write_back_the_serial_checkpoint_of_a_voxel_file(self):
        """A vector is longer than what the ranks exchange at once, and the two materials are mixed."""
        extent = "0 37 0 35 0 36"
        grains = " ".join(random.Random(1).choices("123", k=37 * 35 * 36))
        (self.folder / "grid.vti").write_text(
            f'<VTKFile type="ImageData"><ImageData WholeExtent="{extent}" Origin="0.1 0 0"><Piece '
            f'Extent="{extent}"><CellData><DataArray type="Int32" Name="material" format="ascii">{grains}'
            '</DataArray></CellData></Piece></ImageData></VTKFile>')
        content = cell({"file": "grid.vti"}, {"material": "soft", "elements": {"grains": [2]}})
        checkpoint = self.solve(0, content, "out") / "checkpoint.bin"
        before, inode = numbers_of(checkpoint), checkpoint.stat().st_ino
        self.solve(3, content, "out", "--resume")
        self.assertNotEqual(checkpoint.stat().st_ino, inode)
        self.assertTrue(numbers_of(checkpoint) == before)

    def test_memory_of_a_rank_follows_its_slab(self):
        """The whole mesh would take some 250 bytes for each voxel. The slabs are large enough to
        outweigh some 6 MB that a rank's peak gains in one run and not in the next."""
        def peak(ranks):
            folder = self.solve(ranks, cell(box(48, 48, 32 * ranks)), f"on-{ranks}")
            return json.loads((folder / "summary.json").read_text())["peak_memory_bytes"]
        self.assertLess(peak(6) - peak(2), 60 * 4 * 48 * 48 * 32)

    def test_too_few_ranks_are_refused(self):
        result = running.run(1, "run", self.write_case(cell(box(272, 272, 272))), cwd=self.folder)
        self.assertEqual(result.returncode, 2, result.stderr)
        self.assertIn("would have 20346417 nodes of this grid", result.stderr)
