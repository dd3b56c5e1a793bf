"""Plane meshes as a layer of solids, and mirrored ones, from Gmsh's own files."""
import re
import subprocess

from tests.support.program import ProgramTest
from tests.support.tables import read_numbers

# A rectangle of 2 by 1. The triangles on the left run anticlockwise, and the quadrilaterals clockwise.
RECTANGLE = """Point(1) = {0, 0, 0}; Point(2) = {0.8, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {2, 1, 0}; Point(5) = {0.8, 1, 0}; Point(6) = {0, 1, 0};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Line(7) = {2, 5}; Transfinite Curve{1:7} = 3;
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2}; Transfinite Surface{2}; Recombine Surface{2};
"""
GROUPS = """Physical Surface("grain1") = {1}; Physical Surface("grain2") = {2};
Physical Curve("right", 9) = {3}; Mesh.SaveGroupsOfNodes = 1;
"""
CASE = """analysis: small-strain
mesh: {%s}
materials: {m: {model: elastic, elasticity: {E: 1000, nu: 0.25}}}
regions: [{material: m, grains: {file: grains.csv}}]
steps: [{duration: 1, increments: 1, %s}]
"""
PULLED = """boundary: [{nodes: xmin, ux: 0}, {nodes: ymin, uy: 0}, {nodes: %s, uz: 0},
  {nodes: right, traction: [3, 0, 0]}]"""
STRETCHED = "average: {F: [[x, 0, 0], [0, x, 0], [0, 0, 1]], P: [[3, x, x], [x, 0, x], [x, x, x]]}"


class PlaneMeshes(ProgramTest):
    def gmsh(self, name, options="", geometry=RECTANGLE + GROUPS):
        (self.folder / "shape.geo").write_text(geometry + options + "\n")
        subprocess.run(["gmsh", "-3", "shape.geo", "-o", name], cwd=self.folder, check=True,
                       capture_output=True)

    def solve(self, mesh, drive=PULLED % "all", status=0):
        (self.folder / "grains.csv").write_text("grain,phi1,Phi,phi2\n1,0,0,0\n2,10,20,30\n")
        (self.folder / "case.yaml").write_text(CASE % (mesh, drive))
        run = self.slipfem("run", "case.yaml", "--output", "out", "--threads", "1", status=status)
        return run.stdout + run.stderr

    def assert_tension(self, s33, volumes=(0.2, 0.3)):
        last = read_numbers(self.folder / "out/average.csv")[-1]
        self.assertAlmostEqual(last["s33"], s33, 6)
        self.assertAlmostEqual(last["F11"] - 1, (3 - 0.25 * s33) / 1000, 9)
        for row, volume in zip(read_numbers(self.folder / "out/grains.csv")[-len(volumes):], volumes):
            self.assertAlmostEqual(row["volume"], volume, 9)
            self.assertAlmostEqual(row["s11"], 3, 6)

    def test_plane_strain_has_its_closed_form(self):
        quadratic = "Mesh.ElementOrder = 2;"
        for name, options in (("a.msh", "Mesh.MshFileVersion = 2.2;"), ("a.inp", ""), ("b.inp", quadratic),
                              ("b.msh", quadratic + "Mesh.SecondOrderIncomplete = 1; Mesh.Binary = 1;")):
            with self.subTest(name):
                self.gmsh(name, options)
                self.assertNotIn("free to thin", self.solve(f"file: {name}, thickness: 0.25"))
                self.assert_tension(0.75)
                self.solve(f"file: {name}, thickness: 0.25, periodic: true", STRETCHED)
                self.assert_tension(0.75)

    def test_a_free_layer_is_in_plane_stress_and_its_thickness_is_not_scaled(self):
        self.gmsh("a.msh")
        (self.folder / "a.msh").rename(self.folder / "a.msh4")
        self.assertIn("free to thin", self.solve("file: a.msh4, scale: 2, thickness: 0.25", PULLED % "zmin"))
        self.assert_tension(0, (0.8, 1.2))

    def test_nepers_groups_and_abaqus_edges_are_sets(self):
        self.gmsh("a.msh", "Mesh.MshFileVersion = 2.2;")
        with open(self.folder / "a.msh", "a") as mesh:
            mesh.write("$Groups\nelset\n2\n1 1\n2 4\n$EndGroups\n")
        self.solve("file: a.msh, thickness: 0.25")
        self.slipfem("check", "case.yaml", "--set=regions=[{material: m, elements: group1}, "
                                           "{material: m, elements: group4}]")
        (self.folder / "a.inp").write_text(
            "*Node\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n*Element, type=CPE4R, elset=face1\n1,1,2,3,4\n"
            "*Surface, name=right\n1, S2\n")
        self.solve("file: a.inp, thickness: 0.25")
        self.assert_tension(0.75, (0.25,))

    def test_what_is_no_layer_is_refused(self):
        nodes = "*Node\n1,0,0\n2,1,0\n3,1,1\n4,0,1,%g\n*Element, type=%s\n1,1,2,3\n2,%s\n"
        for text, keys, message in (
                (nodes % (0, "CPS3", "1,3,4"), "", "add 'thickness'"),
                (nodes % (0.5, "S3", "1,3,4"), ", thickness: 1", "from z = 0 to 0.5"),
                (nodes % (0, "CPS3", "1,2,4"), ", thickness: 1", "element 2 overlaps element 1"),
                (nodes % (0, "CAX3", "1,3,4"), ", thickness: 1", "CAX3"),
                (nodes % (1, "CPS3", "1,3,4") + "*Element, type=C3D4\n3,1,2,3,4\n", ", thickness: 1",
                 "this file gives solids")):
            (self.folder / "a.inp").write_text(text)
            self.assertIn(message, self.solve("file: a.inp" + keys, status=2))

    def test_mirrored_solids_of_every_shape_are_renumbered(self):
        solids = """a[] = Extrude {0, 0, -0.25} {Surface{1}; %s};
            b[] = Extrude {0, 0, -0.25} {Surface{2}; %s};
            Physical Volume("grain1") = {a[1]}; Physical Volume("grain2") = {b[1]};
            Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1; Mesh.MshFileVersion = 2.2;"""
        for geometry in (RECTANGLE + solids % (("Layers{1}; Recombine;",) * 2),
                         RECTANGLE.replace("Recombine Surface{2};", "") + solids % ("", "")):
            self.gmsh("a.msh", geometry=geometry)
            mirrored = re.sub(r"(?m)^(\d+ \S+ \S+) -(\S+)$", r"\1 \2", (self.folder / "a.msh").read_text())
            (self.folder / "a.msh").write_text(mirrored)
            said = self.solve("file: a.msh", (PULLED % "all").replace("right", "xmax"))
            self.assertIn("mirrored order", said)
            self.assert_tension(0.75)
