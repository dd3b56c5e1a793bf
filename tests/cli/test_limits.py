"""Input past each limit of docs/limits.md is refused, within 1 GB of address space and 5 s of processor."""
import json
import os
import resource
import struct

from tests.support.cases import CRYSTAL
from tests.support.program import ProgramTest, is_sanitized

MIB = 1 << 20
# A sanitizer reserves terabytes of addresses, so such a build is given no cap.
SANITIZED = is_sanitized()
CUBE = ("*Node\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n"
        "*Element, type=C3D8\n1,1,2,3,4,5,6,7,8\n")
TOO_LARGE_TO_LOAD = 1000 * MIB
STEP = "{duration: 1, increments: %d, boundary: [{nodes: all, ux: 0, uy: 0, uz: 0}]}"


def lines(form, count, first=0):
    return "".join(form.format(i, i - 1) + "\n" for i in range(first, first + count))


def more_nodes(count):
    return "*Node\n" + lines("{0},{0},2,2", count, first=9)


def assembly(part, count):
    instances = lines("*Instance, name=i{0}, part=p\n*End Instance", count)
    return f"*Part, name=p\n{part}*End Part\n*Assembly, name=a\n{instances}*End Assembly\n"


def image(extent, content=""):
    return (f'<VTKFile type="ImageData" byte_order="LittleEndian"><ImageData WholeExtent="{extent}" '
            f'Origin="0 0 0" Spacing="1 1 1"><Piece Extent="{extent}">{content}<CellData>'
            '<DataArray type="Int32" Name="material" format="ascii">0</DataArray>'
            '</CellData></Piece></ImageData></VTKFile>')


class Capped(ProgramTest):
    def write(self, name, text, size=None):
        path = self.folder / name
        path.write_text(text)
        if size:
            os.truncate(path, size)
        return path

    def start(self, *arguments, memory=10**9, seconds=5, given=None, **environment):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        return self.slipfem(*arguments, status=None, preexec_fn=None if SANITIZED else cap, input=given,
                            env={**os.environ, **environment})

    def refused(self, message, *arguments):
        run = self.start(*arguments)
        self.assertEqual(run.returncode, 2, run.stderr)
        self.assertRegex(run.stderr, message)
        self.assertFalse((self.folder / "results").exists())

    def case_refused(self, message, text):
        self.refused(r"case\.yaml:\d+: .*" + message, "run", self.write("case.yaml", text))

    def setting_refused(self, message, setting):
        self.refused(message, "run", CRYSTAL, "--set", setting)

    def mesh_refused(self, message, name, text, size=None):
        self.setting_refused(message, f"mesh={{file: {self.write(name, text, size)}}}")


class Files(Capped):
    def test_yaml_size(self):
        large = self.write("large.yaml", "", 64 * MIB + 1)
        for command in "run", "check", "compare", "fit":
            self.refused("up to 64 MiB", command, large)
        self.setting_refused("up to 64 MiB", f"regions.0={{material: copper, grains: {{file: {large}}}}}")

    def test_size_of_other_files(self):
        for extension in "inp", "msh", "vti", "ang", "ctf":
            self.mesh_refused("up to 1 GiB", f"large.{extension}", "", 1024 * MIB + 1)
        table = self.write("large.csv", "", 1024 * MIB + 1)
        for key in "grains", "texture":
            self.setting_refused("up to 1 GiB", f"regions.0={{material: copper, {key}: {{file: {table}}}}}")

    def test_endless_stream(self):
        self.refused("under 256 MiB", "run", "/dev/zero")


class Yaml(Capped):
    def test_nesting(self):
        self.case_refused("at most 64 levels", "title: " + "[" * 1000000)
        self.case_refused("at most 64 levels", "a0: &a0 x\n" + lines("a{0}: &a{0} [*a{1}]", 65, first=1))

    def test_aliases(self):
        tenfold = "a{0}: &a{0} [" + "*a{1}, " * 10 + "]"
        self.case_refused("more than 200000 values", "a0: &a0 x\n" + lines(tenfold, 12, first=1))
        self.case_refused("more than 200000 values", lines("- &a{0} x", 20000) + "- *a0\n" * 200001)
        self.case_refused("more than 16 MiB", f"- &a {'x' * 65536}\n" + "- *a\n" * 257)

    def test_counts(self):
        self.case_refused("may hold 1000000", "- 0\n" * 1000000)
        self.case_refused("may hold 20000", lines("{0}: 0", 20001))
        self.case_refused("may hold 20000", lines("- &a{0} x", 20001))
        self.case_refused("at most 65536 bytes", "title: " + "x" * 65537)
        self.case_refused("not valid YAML", "x" * 1025 + ": 0")

    def test_many_long_mappings(self):
        self.case_refused("may hold 1000000", ("-\n" + lines("  key{0}: 0", 20000)) * 25)
        for key in 0, 63, 64, 65, 128, 299:
            self.case_refused(f"'{key}' is repeated", lines("{0}: 0", 300) + f"{key}: 1")

    def test_size_from_a_pipe(self):
        run = self.start("check", "/dev/stdin", given="#" * (64 * MIB + 1))
        self.assertEqual(run.returncode, 2)
        self.assertIn("up to 64 MiB", run.stderr)


class Tables(Capped):
    def table_refused(self, message, text, size=None):
        table = self.write("table.csv", text, size)
        for key in "grains", "texture":
            self.setting_refused(message, f"regions.0={{material: copper, {key}: {{file: {table}}}}}")

    def test_columns(self):
        self.table_refused("may have 256", "grain,phi1,Phi,phi2" + ",a" * 253 + "\n")
        self.table_refused("may have 256", "grain,phi1,Phi,phi2\n1,0,0,0" + ",0" * 253 + "\n")

    def test_rows(self):
        self.table_refused(":20000001: .*20 million lines", "phi1\n" + "0\n" * 20000000, TOO_LARGE_TO_LOAD)


class Sizes(Capped):
    def test_repeats(self):
        self.setting_refused("at most 1000000 ", f"steps=[{{repeat: 1000001, steps: [{STEP % 1}]}}]")
        nested = "{repeat: 1000, steps: [" * 20 + STEP % 1 + "]}" * 20
        self.setting_refused("at most 1000000 ", f"steps=[{nested}]")

    def test_increments(self):
        self.setting_refused("1000000000|1e\\+09", "steps.0.increments=1000000001")
        self.setting_refused("and 1000000000", f"steps=[{{repeat: 1001, steps: [{STEP % 1000000}]}}]")

    def test_generated_meshes(self):
        for count in 584, 1000000000:
            mesh = f"mesh={{box: {{size: [1, 1, 1], divisions: {[count] * 3}}}}}"
            self.setting_refused("200 million", mesh)
        for shape in ("element: hex20, box: {size: [1, 1, 1]", "cylinder: {radius: 1, height: 1",
                      "annulus: {inner_radius: 1, outer_radius: 2, thickness: 1"):
            for count in 271, 1000000000:
                self.setting_refused("20 million", f"mesh={{{shape}, divisions: {[count] * 3}}}}}")

    def test_grains_and_orientations(self):
        for key in "grains", "texture":
            region = f"regions.0={{material: copper, {key}: {{count: 10000001}}}}"
            self.setting_refused("up to (10000000|1e\\+07)", region)

    def test_slip(self):
        def slip(count, label):
            systems = (f"{{plane: [0, 0, 1], direction: [1, {i}, 0], family: {label(i)}}}"
                       for i in range(count))
            return f"materials.copper.slip=[{', '.join(systems)}]"
        self.setting_refused("the most is 8", slip(9, lambda i: f"f{i}"))
        self.setting_refused("more than 48 systems", slip(49, lambda i: "one"))

    def test_fitted_parameters(self):
        curve = "{case: a, file: b, component: zz, time: {column: t}, stress: {column: s, measure: true}}"
        fit = f"curves: {{one: {curve}}}\nparameters:\n" + lines("  p{0}: {{}}", 33)
        self.refused("at most 32", "fit", self.write("fit.yaml", fit))

    def test_threads(self):
        self.refused("1 to 1024", "run", CRYSTAL, "--threads", "1025")


class Meshes(Capped):
    def test_voxel_extents(self):
        for count in 584, 2000000000:
            self.mesh_refused("200 million", "grid.vti", image(f"0 {count} " * 3))

    def test_xml_nesting_and_entities(self):
        self.mesh_refused("at most 64 levels", "grid.vti", image("0 1 " * 3, "<a>" * 1000000))
        self.mesh_refused("no DOCTYPE", "grid.vti", '<!DOCTYPE a [<!ENTITY b "c">]>' + image("0 1 " * 3))

    def test_count_that_a_gmsh_file_only_claims(self):
        header = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2000000000\n1 0 0 0\n$EndNodes\n"
        self.mesh_refused(r"mesh\.msh:\d+: ", "mesh.msh", header)

    def test_listed_nodes_and_elements(self):
        self.mesh_refused(r"mesh\.inp:20000002: .*20000001 nodes", "mesh.inp",
                          "*NODE, nset=a\r\n" + "1\n" * 20000001, TOO_LARGE_TO_LOAD)
        for name in "a.inp", "b.inp":
            self.write(name, "1\n" * 10000001)
        self.mesh_refused(r"b\.inp:10000000: .*20000001 elements", "mesh.inp",
                          "*Element, type=C3D8, input=a.inp\n*Include, input=b.inp\n")

    def test_size_is_found_before_the_file_is_loaded(self):
        for header, counts in (("2.2 0 8", "20000001"), ("4.1 0 8", "1 20000001 1 20000001"),
                               ("2.2 1 8\n\1\0\0\0", "20000001"),
                               ("4.1 1 8\n\1\0\0\0", struct.pack("=QQ", 1, 20000001).decode())):
            for section in "Nodes", "Elements":
                text = f"$MeshFormat\n{header}\n$EndMeshFormat\n${section}\n{counts}\n"
                self.mesh_refused(f"20000001 {section.lower()}", "mesh.msh", text, TOO_LARGE_TO_LOAD)
        self.mesh_refused("200 million", "grid.vti", image("0 584 " * 3), TOO_LARGE_TO_LOAD)
        for name in "map.ang", "map.ctf":
            self.mesh_refused("20 million", name, "0\n" * 10000000, TOO_LARGE_TO_LOAD)

    def test_phases(self):
        self.mesh_refused("1 to 255", "map.ctf", "Channel Text File\nPhases\t256\n")
        self.mesh_refused("up to 255", "map.ang", "0 0 0 0 0 1 1 256\n")

    def test_parts(self):
        self.mesh_refused("at most 100000 of each", "mesh.inp", lines("*Part, name=p{0}\n*End Part", 100001))

    def test_include_depth(self):
        self.mesh_refused("includes itself", "mesh.inp", "*Include, input=mesh.inp\n")
        for level in range(1, 18):
            self.write(f"{level}.inp", f"*Include, input={level + 1}.inp\n" if level < 17 else CUBE)
        self.mesh_refused("up to 16 deep", "mesh.inp", "*Include, input=1.inp\n")

    def test_include_count(self):
        for level in range(1, 10):
            self.write(f"{level}.inp", f"*Include, input={level + 1}.inp\n" * 10 if level < 9 else "**\n")
        self.mesh_refused("up to 10000,", "mesh.inp", "*Include, input=1.inp\n")

    def test_included_bytes(self):
        self.write("comment.inp", "**" + "x" * MIB + "\n")
        self.mesh_refused("128 MiB a second time", "mesh.inp", "*Include, input=comment.inp\n" * 130)
        self.write("large.inp", "", 1024 * MIB)
        self.mesh_refused("1024 MiB in all", "mesh.inp",
                          "*Include, input=comment.inp\n*Include, input=large.inp\n")

    def test_instances(self):
        self.mesh_refused("at most 100000 of each", "mesh.inp", assembly(CUBE, 100001))
        self.mesh_refused("20 million", "mesh.inp", assembly(CUBE + more_nodes(10000), 2000))
        elements = lines("{0},1,2,3,4,5,6,7,8", 10000, first=2)
        self.mesh_refused("20 million", "mesh.inp", assembly(CUBE + elements, 2000))
        sets = lines("*Nset, nset=s{0}\n1", 1000)
        self.mesh_refused("at most 1000000 in all", "mesh.inp", assembly(CUBE + sets, 1001))

    def test_sets(self):
        ranges = lines("*Nset, nset=s{0}, generate\n1, 2000000000", 10000)
        self.mesh_refused("200 million", "mesh.inp", CUBE + more_nodes(20000) + ranges)
        self.mesh_refused("2000000000", "mesh.inp", CUBE + "*Nset, nset=s, generate\n1, 2000000001\n")
        chain = "*Nset, nset=s0\n1\n" + lines("*Nset, nset=s{0}\ns{1}", 201, first=1)
        self.mesh_refused("up to 200 levels", "mesh.inp", CUBE + chain)

    def test_widest_range_is_taken(self):
        mesh = self.write("mesh.inp", CUBE + "*Nset, nset=wide, generate\n1, 2000000000\n")
        run = self.start("check", CRYSTAL, "--set", f"mesh={{file: {mesh}}}")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertRegex(run.stdout, r"wide\W+8\b")


if not SANITIZED:
    class Memory(Capped):
        def test_small_case_runs_at_any_thread_count(self):
            for environment in {}, {"OMP_WAIT_POLICY": "passive"}, {"OMP_NUM_THREADS": "256"}:
                run = self.start("run", CRYSTAL, **environment)
                self.assertEqual(run.returncode, 0, run.stderr)
                summary = json.loads((self.folder / "results/crystal/summary.json").read_text())
                self.assertEqual(summary["status"], "completed")

        def test_valid_case_that_is_too_large(self):
            for setting in ("mesh.box.divisions=[270, 270, 270]", "mesh.box.divisions=[60, 60, 60]",
                            "regions.0={material: copper, texture: {count: 1000000}}"):
                run = self.start("run", CRYSTAL, "--set", setting, seconds=60)
                self.assertEqual(run.returncode, 3, run.stderr)
                self.assertIn("out of memory", run.stderr)

        def test_grid_for_ranks_is_checked_in_little_memory(self):
            run = self.start("check", CRYSTAL, "--set", "mesh.box.divisions=[272, 272, 272]", "--set",
                             "solver.linear=fft", memory=600 * 10**6, seconds=60)
            self.assertEqual(run.returncode, 0, run.stderr)
            self.assertRegex(run.stdout, f"(?s)nodes +{273 ** 3}.*slipfem-mpi on several ranks")

        def test_no_cap_leaves_openblas_waiting_for_its_buffer(self):
            statuses = set()
            for megabytes in range(120, 300, 10):
                run = self.start("run", CRYSTAL, "--set", "mesh.box.divisions=[6, 6, 6]", "--set",
                                 "steps.0.increments=1", memory=megabytes * 10**6)
                statuses.add(run.returncode)
                self.assertEqual("out of memory" in run.stderr, run.returncode != 0, run.stderr)
            self.assertEqual(statuses, {0, 3})
