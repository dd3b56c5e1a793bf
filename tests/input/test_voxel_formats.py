"""DREAM.3D, legacy VTK, Neper's rasters and PRISMS's grain numbers; and cropping, coarsening and joining."""
import itertools
import math
import struct

import h5py
import numpy
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkRectilinearGrid
from vtkmodules.vtkIOLegacy import vtkDataSetWriter
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

from tests.support.voxels import Specimen, ang, ctf

# 4 x 3 x 2 voxels, by z, y and x. Grain g has the angles (10 g, 20, 30), and an even one is of phase 2.
GRAINS = numpy.array([5 * i % 7 + 1 for i in range(24)], "i4").reshape(2, 3, 4)
PHASES = 2 - GRAINS % 2
ANGLES = numpy.radians([[10 * g, 20, 30] for g in range(8)])
SECOND_PHASE = ", {material: b, elements: phase2}"


class Cell(Specimen):
    def assert_cell(self, mesh, has_phases=True):
        rows = self.solve(mesh, regions=SECOND_PHASE if has_phases else "")
        self.assertEqual([(row["element"], row["grain"]) for row in rows],
                         [(e + 1, g) for e, g in enumerate(GRAINS.flat) if g % 2 or not has_phases])
        for row in rows:
            self.assert_angles(row, [10 * row["grain"], 20, 30])
        self.assert_close(self.cell_bounds()[-1], [2.5, 3, 4, 5, 3.25, 3.5])

    def assert_fails(self, mesh, message):
        run = self.call("check", mesh)
        self.assertEqual(run.returncode, 2, run.stdout + run.stderr)
        self.assertRegex(run.stderr, message)


class Dream3d(Cell):
    def write(self, version=7, **storage):
        """Returns the open file and its geometry."""
        file = h5py.File(self.folder / "a.dream3d", "w")
        image = file.create_group("DataContainers/Image" if version == 6 else "DataStructure/Group/Image")
        for name, values in ("DIMENSIONS", [4, 3, 2]), ("ORIGIN", [1., 2, 3]), ("SPACING", [0.5, 1, 0.25]):
            if version == 6:
                image["_SIMPL_GEOMETRY/" + name] = values
            else:
                image.attrs["_" + name] = values
        for name, values in (("FeatureIds", GRAINS[..., None]), ("Phases", PHASES[..., None]),
                             ("EulerAngles", ANGLES[GRAINS])):
            image.create_dataset("Cell Data/" + name, data=values, **storage)
        image["Ensemble/CrystalStructures"] = [[999], [1], [1]]
        return file, image

    def test_both_versions(self):
        for version, storage in (6, {}), (7, {"compression": "gzip", "shuffle": True, "chunks": True}):
            self.write(version, **storage)[0].close()
            self.assert_cell("a.dream3d")

    def test_choice_of_geometry(self):
        file, image = self.write()
        file.copy(image, "DataStructure/Earlier")
        file["DataStructure/Earlier/Cell Data/FeatureIds"][...] = 1
        file.close()
        self.assert_cell("a.dream3d, geometry: Image")
        self.assertIn("chooses among 'Earlier', 'Image'", self.call("check", "a.dream3d").stderr)
        self.assert_fails("a.dream3d, geometry: image", "geometries are: 'Earlier', 'Image'")

    def test_arrays_of_the_features(self):
        # Bunge's g as a quaternion, with the scalar last.
        quaternions = [[-math.sin(b / 2) * math.cos((a - c) / 2), -math.sin(b / 2) * math.sin((a - c) / 2),
                        -math.cos(b / 2) * math.sin((a + c) / 2), math.cos(b / 2) * math.cos((a + c) / 2)]
                       for a, b, c in ANGLES]
        for name, values in ("AvgEulerAngles", ANGLES), ("AvgQuats", quaternions):
            file, image = self.write()
            del image["Cell Data/Phases"], image["Cell Data/EulerAngles"]
            image["Grain Data/" + name] = values
            image["Grain Data/Phases"] = [[2 - g % 2] for g in range(8)]
            file.close()
            self.assert_cell("a.dream3d")

    def test_a_scan_has_a_grain_for_each_indexed_voxel(self):
        file, image = self.write()
        del image["Cell Data/FeatureIds"]
        image["Cell Data/Phases"][1] = 0
        image["Ensemble/CrystalStructures"][1] = 0
        file.close()
        self.assertEqual([row["grain"] for row in self.solve("a.dream3d")], 2 * [*range(1, 13)])
        self.assertIn("phase 1 is hexagonal", self.printed)

    def test_no_other_file_or_plug_in_is_opened(self):
        other, shape = str(self.folder / "other"), (2, 3, 4, 1)
        with h5py.File(other, "w") as file:
            file["ids"] = GRAINS[..., None]

        def link(cells):
            cells["FeatureIds"] = h5py.ExternalLink(other, "ids")

        def external(cells):
            cells.create_dataset("FeatureIds", shape, "i4", external=[(other, 0, 96)])

        def virtual(cells):
            layout = h5py.VirtualLayout(shape, "i4")
            layout[:] = h5py.VirtualSource(other, "ids", shape)
            cells.create_virtual_dataset("FeatureIds", layout)

        def filtered(cells):
            cells.create_dataset("FeatureIds", data=GRAINS[..., None], compression="lzf")

        def circle(cells):
            cells["FeatureIds"] = cells.parent

        def unwritten(cells):
            cells.create_dataset("FeatureIds", shape, "i4")

        for change, message in ((link, "is a link"), (external, "another file"), (virtual, "another file"),
                                (filtered, "plug-in 32000"), (circle, "circle"), (unwritten, "no values")):
            file, image = self.write()
            del image["Cell Data/FeatureIds"]
            change(image["Cell Data"])
            file.close()
            self.assert_fails("a.dream3d", "a.dream3d: .*" + message)

    def test_damaged_files(self):
        self.write()[0].close()
        path = self.folder / "a.dream3d"
        whole = path.read_bytes()
        for content in b"", whole[:len(whole) // 2]:
            path.write_bytes(content)
            self.assert_fails("a.dream3d", "cut short or damaged")
        # An attribute's message starts with the sizes of its name, type and shape, which libhdf5 1.10 trusts.
        at = whole.index(b"_SPACING") - 4
        path.write_bytes(whole[:at] + b"\xf8\xff" + whole[at + 2:])
        self.assert_fails("a.dream3d", "damaged")
        # The first free block of the root's heap names itself as the next.
        free, start = struct.unpack_from("<2Q", whole, whole.index(b"HEAP") + 16)
        path.write_bytes(whole[:start + free] + struct.pack("<Q", free) + whole[start + free + 8:])
        self.assert_fails("a.dream3d", "damaged")


class Vtk(Cell):
    def write(self, name, grid, binary=False, angles=ANGLES, data="GetCellData"):
        for title, values in (("Colour", numpy.ones((24, 3), "u1")), ("FeatureIds", GRAINS.astype("i8").flat),
                              ("Euler Angles", angles[GRAINS].reshape(24, 3)), ("Phases", PHASES.flat)):
            array = numpy_to_vtk(numpy.array(values), deep=True)
            array.SetName(title)
            array.SetComponentName(0, "first")
            arrays = getattr(grid, data)()
            special = {"Colour": arrays.SetScalars, "Euler Angles": arrays.SetVectors}
            special.get(title, arrays.AddArray)(array)
        notes = vtkStringArray()
        notes.SetName("Notes")
        for note in "", "two words", 99 * "long":
            notes.InsertNextValue(note)
        grid.GetFieldData().AddArray(notes)
        writer = vtkXMLImageDataWriter() if name == "a.vti" else vtkDataSetWriter()
        if binary:
            writer.SetFileTypeToBinary()
        writer.SetFileName(str(self.folder / name))
        writer.SetInputData(grid)
        self.assertTrue(writer.Write())
        return (self.folder / name).read_bytes()

    def image(self, points=(5, 4, 3), origin=(1, 2, 3)):
        image = vtkImageData()
        image.SetDimensions(points)
        image.SetOrigin(origin)
        image.SetSpacing(0.5, 1, 0.25)
        return image

    def rectilinear(self, y=(2, 3, 4, 5)):
        grid = vtkRectilinearGrid()
        grid.SetDimensions(5, 4, 3)
        for axis, levels in zip("XYZ", ([1, 1.5, 2, 2.5, 3], y, [3, 3.25, 3.5])):
            getattr(grid, f"Set{axis}Coordinates")(numpy_to_vtk(numpy.array(levels, "f4"), deep=True))
        return grid

    def test_legacy_files(self):
        for grid, binary in itertools.product((self.image, self.rectilinear), (False, True)):
            whole = self.write("a.vtk", grid(), binary)
            self.assert_cell("a.vtk")
            self.assert_refused("a.vtk", whole[:whole.index(b"Euler") + 99], "cut short")

    def test_text_as_editors_save_it(self):
        text = self.write("a.vtk", self.image()).decode()
        for content in text.encode("utf-16"), text.replace("\n", "\r").encode():
            (self.folder / "a.vtk").write_bytes(content)
            self.assert_cell("a.vtk")

    def test_points_are_centres(self):
        self.write("a.vtk", self.image((4, 3, 2), (1.25, 2.5, 3.125)), data="GetPointData")
        self.assert_cell("a.vtk")

    def test_scalars(self):
        head = ("# vtk DataFile Version 2.0\r\n\r\nBINARY\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 2 1\n"
                "CELL_DATA 2\nSCALARS MaterialId short\nLOOKUP_TABLE default\n")
        (self.folder / "a.vtk").write_bytes(head.encode() + struct.pack(">2h", 2570, 32))
        (self.folder / "grains.csv").write_text("grain,phi1,Phi,phi2\n2570,0,0,0\n32,0,0,0\n")
        self.grains = "{file: grains.csv}"
        self.assertEqual([row["grain"] for row in self.solve("a.vtk")], [2570, 32])
        self.assert_refused("a.vtk", head.replace("DATA 2", "DATA 3"), ":6: this section has 3 cells")
        self.assert_refused("a.vtk", head.replace("STRUCTURED_POINTS", "POLYDATA"), ":4: the data set is")
        self.assert_refused("a.vtk", self.write("a.vtk", self.rectilinear((2, 3, 4, 6))), "y are uneven")

    def test_image_with_phases_and_angles(self):
        for angles, unit in (ANGLES, "radians"), (numpy.degrees(ANGLES), "degrees"):
            self.write("a.vti", self.image(), angles=angles)
            self.assert_cell("a.vti")
            self.assertIn("angles in " + unit, self.printed)

    def test_crop_and_coarsen(self):
        self.write("a.vti", self.image())
        rows = self.solve("a.vti, scale: 2, crop: {x: [3, 9], y: [7, 9]}")
        self.assertEqual([row["grain"] for row in rows], [*GRAINS[:, 1:, 1:].flat])
        self.assert_close(self.cell_bounds()[0], [3, 4, 6, 8, 6, 6.5])
        rows = self.solve("a.vti, coarsen: [2, 3, 1]", nodes="phase1")
        self.assertEqual([row["grain"] for row in rows], [*GRAINS[:, 1, 1::2].flat])
        self.assert_close(self.cell_bounds()[-1], [2, 3, 2, 5, 3.25, 3.5])
        self.assert_fails("a.vti, crop: {z: [0, 1]}", "case.yaml:1: 'crop' leaves no voxel along z")
        self.assert_fails("a.vti, join: {misorientation: 5}", "case.yaml:1: .*symmetry of phase 1")
        self.assert_fails("a.msh, coarsen: 2", "'coarsen' is for a file of voxels")


def tesr(body, version="2.2", grid="3\n4 3 2\n0.5 1 0.25\n*origin\n1 2 3"):
    return f"***tesr\n**format\n{version}\n**general\n{grid}\n".encode() + body + b"\n***end\n"


class Rasters(Cell):
    # The cells count backwards.
    cells = (b"**cell\n7\n*id\n7 6 5 4 3 2 1\n*seed\n1 0 0 0 0\n*group\n1 2 1 2 1 2 1\n*ori\neuler-bunge\n"
             + b"".join(b"%d 20 30\n" % (10 * g) for g in range(7, 0, -1)))

    def test_every_form_of_data(self):
        text = " ".join(map(str, (8 - GRAINS).flat)).encode()
        for form, kind in (("ascii", None), ("binary8", "u1"), ("binary16", "<u2"), ("binary16_big", ">u2"),
                           ("binary32", "<u4"), ("binary32_big", ">u4")):
            data = (8 - GRAINS).astype(kind).tobytes() if kind else text
            (self.folder / "a.tesr").write_bytes(tesr(self.cells + f"**data\n{form}\n".encode() + data))
            self.assert_cell("a.tesr")
        (self.folder / "a.raw").write_bytes(data)
        (self.folder / "a.tesr").write_bytes(tesr(self.cells + b"**data\n*file a.raw", "2.0 " + form))
        self.assert_cell("a.tesr")

    def test_orientations_of_voxels(self):
        # A turn by t about x has the Rodrigues vector (tan(t / 2), 0, 0), and its inverse is (180, t, 180).
        vectors = numpy.array([[math.tan(math.radians(t / 2)), 0, 0] for t in (20, 40, 60)])
        for version, convention, kind, turn in ("2.1", b"active", "f8", 0), ("2.2", b"active", "f4", 180):
            body = (b"**oridata\nrodrigues:" + convention + b"\nbinary\n" + vectors.astype(kind).tobytes()
                    + b"\n**oridef\nascii\n1 1 0")
            (self.folder / "a.tesr").write_bytes(tesr(body, version, "2\n3 1\n1 1"))
            for row, angle in zip(self.solve("a.tesr"), (20, 40, 40)):
                self.assert_angles(row, [turn, angle, turn])

    def test_voids_are_left_out(self):
        (self.folder / "a.tesr").write_bytes(tesr(self.cells + b"**data\nascii\n1 2 0 3", grid="2\n2 2\n1 1"))
        rows = self.solve("a.tesr", regions=SECOND_PHASE)
        self.assertEqual([(row["element"], row["grain"]) for row in rows], [(1, 7), (4, 5)])

    def test_bad_rasters(self):
        for body, message in ((b"**data\nascii\n" + b"1 " * 20, ":13: value 21 of"),
                              (b"**data\nbinary8\n123", "cut short"),
                              (b"**data\nhex\n" + b"1 " * 24, "no form"), (b"", "neither"),
                              (b"**oridata\neuler\nascii" + b" 1" * 72, "no orientation descriptor"),
                              (self.cells + b"**data\nascii\n" + b"8 " * 24, "has only 7")):
            self.assert_refused("a.tesr", tesr(body), message)

    def test_prisms(self):
        self.grains = "{file: grains.csv}"
        (self.folder / "grains.csv").write_text(
            "grain,phi1,Phi,phi2\n" + "".join(f"{g},{10 * g},20,30\n" for g in range(1, 8)))
        rows = "".join(f"{GRAINS[0, y, x]}\t{GRAINS[1, y, x]}\t\r\n" for x in range(4) for y in range(3))
        header = "**Grain ID File\n**3D Volume has dimensions [4 x3 x 2] voxels\n**\n"
        for content, keys in (header + rows, ""), (header.replace("4", "9") + rows, ", divisions: [4, 3, 2]"):
            (self.folder / "grainID.txt").write_text(content)
            found = self.solve("grainID.txt, size: [2, 3, 4]" + keys)
            self.assertEqual([row["grain"] for row in found], [*GRAINS.flat])
            self.assert_close(self.cell_bounds()[-1], [1.5, 2, 2, 3, 2, 4])
        self.assert_refused("grainID.txt", content, "the header gives 9 x 3 x 2")
        self.assert_refused("grainID.txt", rows, "give 'divisions")
        self.assert_refused("grainID.txt", rows + "1", ":13: the row has 1")


class Maps(Cell):
    def grains_of(self, name, content, keys=""):
        (self.folder / name).write_text(content)
        self.rows = self.solve(name + ", euler_frame: map" + keys)
        return [row["grain"] for row in self.rows]

    def test_hexagonal_grids(self):
        for lengths, grains in ((3, 2, 3), [1, 2, 3, 4, 5, 5, 7, 8, 9]), ((3, 3, 3), [*range(1, 10)]):
            text = "".join(f"{0.1 * (i + 1)} 0.5 0 {2 * i + j % 2} {1.732 * j} 9 1 0\n"
                           for j, length in enumerate(lengths) for i in range(length))
            self.assertEqual(self.grains_of("a.ang", text), grains)
            self.assert_angles(self.rows[4], [math.degrees(0.2), math.degrees(0.5), 0])
            self.assert_close(self.cell_bounds()[4], [1.5, 3.5, 0.866, 2.598, 0, 1.732])

    def test_outdated_header(self):
        self.assertEqual(self.grains_of("a.ctf", ctf([1] * 3)), [1, 2, 3])
        self.assertIn("header gives 3 x 2 x 1 points, but the file has 3 x 1 x 1", self.printed)
        self.assertEqual(self.grains_of("a.ctf", ctf([1] * 8), ", crop: {y: [0, 0.5]}"), [*range(1, 7)])

    def test_slices(self):
        head = "XCells 2\nYCells 1\nZCells 2\nZStep 3\nPhases 1\n1;1;1\t90;90;90\tNi\t11\t225\n"
        for column, unit in ("Z", 1), ("Bands", math.pi / 180):
            text = head + f"Phase X Y {column} Euler1 Euler2 Euler3\n" + "".join(
                f"1 {k % 2} 0 {k // 2 * 3} {10 * k * unit} {20 * unit} 0\n" for k in range(4))
            self.assertEqual(self.grains_of("a.ctf", text), [1, 2, 3, 4])
            self.assert_angles(self.rows[3], [30, 20, 0])
            self.assert_close(self.cell_bounds()[3], [0.5, 1.5, -0.5, 0.5, 1.5, 4.5])

    def test_joining(self):
        # About the crystal's z, 90 degrees are a symmetry of a cube, and 60 of a hexagon.
        turns = 10, 102, 161, 14, 50, 163
        text = ang([((30, 40, turn), 1, 0) for turn in turns], "# Symmetry 43\n")
        self.assertEqual(self.grains_of("a.ang", text, ", join: {misorientation: 5}"), [1, 1, 2, 1, 3, 2])
        self.assert_angles(self.rows[0], [30, 40, 12])
        self.assert_angles(self.rows[2], [30, 40, 162])
        self.assertEqual(self.grains_of("a.ang", text, ", join: {misorientation: 5, min_voxels: 3}"), [1] * 6)
        self.assert_angles(self.rows[2], [30, 40, 12])
        self.assertEqual(self.grains_of("a.ang", text, ", join: {misorientation: 5}, symmetry: [hexagonal]"),
                         [1, 2, 2, 1, 3, 2])
        self.assertEqual(self.grains_of("a.ctf", ctf([1, 0, 1, 2, 2, 2]), ", join: {misorientation: 5}"),
                         [1, 1, 2, 3, 3, 3])

    def test_every_symmetry_of_a_cube_joins(self):
        angles = [(a, b, c) for b in (0, 90, 180) for a in (0, 90, 180, 270) for c in (0, 90, 180, 270)]
        text = ang([(each, 1, 0) for each in angles], "# Symmetry 43\n")
        self.assertEqual(set(self.grains_of("a.ang", text, ", join: {misorientation: 0.01}")), {1})
