"""No source files call each other in a circle, and a folder uses only those before it in LAYERS."""
import graphlib
import re
import subprocess
import unittest

from tests.support.program import PROGRAM, ROOT

# A file belongs to the longest entry that its path starts with.
LAYERS = """
    src/base/ src/text/ materials/ elements/ src/plugin/
    src/input/ src/input/tables/ src/input/measured/ src/input/neper/
    src/input/mesh/ src/input/mesh/abaqus/ src/input/mesh/gmsh/ src/input/mesh/voxels/
    src/input/mesh/vti/ src/input/mesh/dream3d/ src/input/mesh/ebsd/
    src/input/mesh/readers.c src/input/case/ src/input/fit/ src/input/damask/ src/input/json_schema/
    src/model/ src/model/mesh/ src/model/microstructure/ src/model/conditions/ src/model/model.c
    src/linear/ src/mechanics/ src/solve/ src/analysis/
    src/output/ src/output/tables/ src/output/vtk/ src/output/plot/ src/output/texture/ src/output/report/
    src/output/results/ src/output/comparison/ src/output/preview/
    src/fit/ src/anisotropy/ src/conformance/ src/api/ src/umat/ src/mpi/
    src/cli/display/ src/cli/commands/ src/cli/
""".split()
SOURCES = [str(path.relative_to(ROOT)) for top in ("src", "materials", "elements")
           for path in (ROOT / top).rglob("*.[ch]")]


def layer(source):
    return LAYERS.index(max((entry for entry in LAYERS if source.startswith(entry)), key=len))


def includes(source):
    names = re.findall(r'#include "(.*)"', (ROOT / source).read_text(encoding="utf-8"))
    return {path for name in names for path in (name, f"src/{name}") if path in SOURCES}


def calls():
    """The files whose symbols each file of the program uses."""
    objects = {str(path): source for source in SOURCES for folder in ("obj", "obj/scalar")
               if source.endswith(".c") and (path := PROGRAM.parent / folder / f"{source[:-2]}.o").exists()
               and not source.startswith("src/mpi/")}
    listing = subprocess.check_output(["nm", "-APg", *objects], text=True)
    symbols = re.findall(r"^(.*): (sf_\w+) (\w)", listing, re.MULTILINE)
    homes = {name: objects[path] for path, name, kind in symbols if kind != "U"}
    graph = {source: set() for source in objects.values()}
    for path, name, kind in symbols:
        if kind == "U" and name in homes:
            graph[objects[path]].add(homes[name])
    return graph


class Layers(unittest.TestCase):
    def test_no_files_call_each_other_in_a_circle(self):
        graph = calls()
        self.assertIn("src/model/model.c", graph["src/cli/commands/common.c"])
        graphlib.TopologicalSorter(graph).prepare()  # its error names the circle

    def test_no_file_uses_a_later_folder(self):
        graph = calls()
        uses = [(source, used) for source in SOURCES for used in includes(source) | graph.get(source, set())]
        self.assertEqual([(source, used) for source, used in uses if layer(used) > layer(source)], [])
