"""Images and EBSD maps, from the file to the elements and orientations that a run reports."""
import base64
import itertools
import math
import struct
import zlib

from vtkmodules import vtkCommonCore as core
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

from tests.support.voxels import Specimen, ang, ctf

GRAINS = [5 * i % 7 for i in range(24)]


def middle(bounds):
    return [(bounds[2 * i] + bounds[2 * i + 1]) / 2 for i in range(3)]


def image_of(extent=(0, 4, 0, 3, 0, 2), kind=core.vtkTypeInt32Array, names=("other", "material")):
    image = vtkImageData()
    image.SetExtent(extent)
    for name in names:
        array = kind()
        array.SetName(name)
        for grain in GRAINS[:image.GetNumberOfCells()]:
            array.InsertNextTuple1(grain if name == names[-1] else 1)
        image.GetCellData().AddArray(array)
    return image


def small_image(data, form="ascii", extent="0 2 0 1 0 1", root=""):
    return (f'<VTKFile type="ImageData" {root}>\n'
            f'<ImageData WholeExtent="{extent}"><Piece Extent="{extent}">\n'
            f'<CellData><DataArray type="Int16" Name="material" format="{form}">\n{data}\n'
            '</DataArray></CellData></Piece></ImageData></VTKFile>')


class Images(Specimen):
    grains = "{file: material.yaml}"

    def setUp(self):
        super().setUp()
        halves = [math.radians(5 * (i + 1)) for i in range(7)]
        (self.folder / "material.yaml").write_text("material:\n" + "".join(
            f"  - constituents: [{{phase: A, v: 1, O: [{math.cos(h)}, {math.sin(h)}, 0, 0]}}]\n"
            for h in halves))

    def write(self, image, **settings):
        writer = vtkXMLImageDataWriter()
        writer.SetFileName(str(self.folder / "a.vti"))
        writer.SetInputData(image)
        for name, value in settings.items():
            getattr(writer, "Set" + name)(value)
        self.assertTrue(writer.Write())
        return (self.folder / "a.vti").read_bytes()

    def assert_grains(self, expected):
        self.assertEqual([row["grain"] for row in self.solve("a.vti")], expected)

    def test_every_mode_of_the_vtk_writer(self):
        modes = (0, 0), (1, 0), (2, 0), (2, 1)
        for case in itertools.product(modes, (0, 1), (32, 64), (0, 1)):
            (mode, encode), compressor, header, order = case
            with self.subTest(case):
                self.write(image_of(), DataMode=mode, EncodeAppendedData=encode, CompressorType=compressor,
                           HeaderType=header, ByteOrder=order, BlockSize=40 if order else 32)
                self.assert_grains(GRAINS)

    def test_every_type(self):
        names = [f"{sign}Int{bits}" for sign in ("", "U") for bits in (8, 16, 32, 64)]
        names += ["Float32", "Float64"]
        for name, order in itertools.product(names, (0, 1)):
            with self.subTest(name):
                self.write(image_of(kind=getattr(core, f"vtkType{name}Array")), ByteOrder=order)
                self.assert_grains(GRAINS)

    def test_cells_lie_where_vtk_puts_them(self):
        for direction in (0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1), (0, 1, 0, 1, 0, 0, 0, 0, 1):
            image = image_of((-1, 3, 2, 5, 7, 9))
            image.SetOrigin(1, -2, 3)
            image.SetSpacing(0.5, 2, 0.25)
            image.SetDirectionMatrix(direction)
            self.write(image)
            self.assert_grains(GRAINS)
            indices = itertools.product((7, 8), (2, 3, 4), range(-1, 3))
            for bounds, (k, j, i) in zip(self.cell_bounds(), indices):
                centre = [0, 0, 0]
                image.TransformContinuousIndexToPhysicalPoint(i + 0.5, j + 0.5, k + 0.5, centre)
                self.assert_close(middle(bounds), centre)

    def test_flat_image_is_one_layer(self):
        image = image_of((0, 4, 0, 0, 0, 3))
        image.SetSpacing(0.5, 9, 0.25)
        self.write(image)
        self.assertEqual(len(self.solve("a.vti", nodes="ymax")), 12)
        self.assert_close(self.cell_bounds()[-1], [1.5, 2, 0, 0.25, 0.5, 0.75])

    def test_pieces(self):
        pieces = "".join(f'<Piece Extent="{i} {i + 1} 0 2 0 1"><CellData><DataArray type="Int8" Name="grain">'
                         f'{i} {i + 2}</DataArray></CellData></Piece>' for i in (1, 0))
        text = '<VTKFile type="ImageData"><ImageData WholeExtent="0 %d 0 2 0 1">' + pieces
        text += '</ImageData></VTKFile>'
        (self.folder / "a.vti").write_text(text % 2)
        self.assert_grains([0, 1, 2, 3])
        self.assert_refused("a.vti", text % 3, "voxel 3 has no value")
        self.assert_refused("a.vti", text % 1, "must lie within")

    def test_choice_of_array(self):
        for names in ("Phases", "FeatureIds"), ("ids",):
            self.write(image_of(names=names))
            self.assert_grains(GRAINS)
        self.assert_refused("a.vti", self.write(image_of(names="uv")), r"'u' \(Int32\), 'v' \(Int32\)")

    def test_cut_files(self):
        for mode in 0, 1, 2:
            whole = self.write(image_of(), DataMode=mode, EncodeAppendedData=0)
            for size in range(0, len(whole) - 20, 53):
                self.assert_refused("a.vti", whole[:size], "cut short")

    def test_bad_images(self):
        def binary(data, root=""):
            return small_image(base64.b64encode(data).decode(), "binary", root=root)
        packed, root = zlib.compress(b"12"), 'compressor="vtkZLibDataCompressor"'
        for content, message in (
                (self.write(image_of(), CompressorType=2), "vtkLZ4DataCompressor"),
                ('<!DOCTYPE a [<!ENTITY b "1">]>' + small_image("&b; 1"), "DOCTYPE"),
                (small_image("1"), "has 1 values; its extent needs 2"),
                (small_image("1\n1.5"), ":5: value 2 of 'material' is 1.5"),
                (small_image("1", extent="0 9999 0 9999 0 9999"), "too large"),
                (binary(struct.pack("<Ihh", 4, 1, -3)), "value 2 of 'material' is -3"),
                (binary(struct.pack("<Ih", 4, 1)), "cut short"),
                (binary(struct.pack("<Ih", 2, 1)), "has 2 bytes"),
                (binary(struct.pack("<4I", 2**31, 4, 0, 9), root), "damaged"),
                (binary(struct.pack("<4I", 1, 4, 0, len(packed)) + packed, root), "damaged")):
            self.assert_refused("a.vti", content, message)

    def test_damask_materials_count_from_zero(self):
        self.write(image_of())
        for row, grain in zip(self.solve("a.vti"), GRAINS):
            self.assert_angles(row, [0, 10 * (grain + 1), 0])

    def test_bad_damask_materials(self):
        self.write(image_of())
        for constituents, message in (("{O: [1, 0, 0, 0]}, {O: [1, 0, 0, 0]}", "2 constituents"),
                                      ("{O: [1, 0, 0]}", "unit quaternion"),
                                      ("{O: [2, 0, 0, 0]}", "unit quaternion"),
                                      ("{O: [1, 0, 0, 0], V_e: [[2, 0, 0], [0, 1, 0], [0, 0, 1]]}", "V_e")):
            text = f"material: [{{constituents: [{constituents}]}}]"
            self.assert_refused("material.yaml", text, message, "a.vti")
        self.assert_refused("material.yaml", "phase: {}", "no list 'material'", "a.vti")


class Maps(Specimen):
    points = [((10 + i, 40, 50), 0.5, 0) for i in range(6)]

    def test_frames(self):
        # A half turn about the axis at t from x is Rz(2t) Rx(180), which takes (a, b, c) to
        # (180 + 2t - a, 180 - b, 180 + c).
        (self.folder / "a.ang").write_text(ang(self.points))
        for frame, angles in (("map", [10, 40, 50]), ("edax-1", [260, 140, 230]),
                              ("edax-2", [80, 140, 230]), ("edax-3", [170, 140, 230]),
                              ("edax-4", [350, 140, 230]), ("turn-x", [170, 140, 230]),
                              ("turn-y", [350, 140, 230]), ("turn-z", [190, 40, 50])):
            self.assert_angles(self.solve("a.ang, euler_frame: " + frame)[0], angles)
            self.assertNotIn("euler_frame", self.printed)
        self.assert_angles(self.solve("a.ang", nodes="xmin")[5], [75, 140, 230])
        self.assertIn("euler_frame: edax-2", self.printed)
        self.assert_close(self.cell_bounds()[5], [0.75, 1.25, 0.25, 0.75, 0, 0.5])

    def test_unindexed_points_join_the_nearest(self):
        good, lost = (10, 40, 50), (720, 720, 720)
        (self.folder / "a.ang").write_text(ang([(good, 0, 1), (good, -1, 1), (lost, 0, 1),
                                                (good, 0, 0), (good, -1, 1), (good, 1, 2)]))
        self.assertEqual([row["grain"] for row in self.solve("a.ang")], [1, 1, 6, 1, 6, 6])
        self.assertIn("4 of 6 points are not indexed", self.printed)

    def test_ctf_with_decimal_commas_and_phases(self):
        (self.folder / "a.ctf").write_text(ctf([1, 1, 2, 0, 2, 2]))
        rows = self.solve("a.ctf")
        self.assert_angles(rows[3], [349.5, 140, 230])
        self.assert_angles(rows[2], [349.5, 140, 200])
        rows = self.solve("a.ctf", regions=", {material: b, elements: phase2}")
        self.assertEqual([row["element"] for row in rows], [1, 2, 4])

    def test_quadratic_bricks(self):
        (self.folder / "a.ang").write_text(ang(self.points))
        self.assertEqual([row["grain"] for row in self.solve("a.ang, element: hex20r")], [1, 2, 3, 4, 5, 6])
        self.assertIn("6 elements, 70 nodes", self.printed)  # 24 corners and 46 edges

    def test_bad_maps(self):
        whole = ang(self.points)
        for content, message in ((ang(self.points[:5], ""), "ends after 5 points"),
                                 (whole[:-6], ":9: the line has"), ("", "ends before"),
                                 (whole.replace("1.0 0.5 99", "0.5 0.5 99"), "repeated from line 8"),
                                 (whole.replace("0.5 0.5 99", "0.7 0.5 99"), "square grid"),
                                 (ang([((900, 0, 0), 1, 0)] * 6), "radians"),
                                 (ang([((0, 0, 0), -1, 0)] * 6), "no point is indexed")):
            self.assert_refused("a.ang", content, message)
        whole = ctf([1] * 6)
        for content, message in ((ctf([1] * 4), "ends after 4 points"), (ctf([3] * 6), "lists only 2"),
                                 (whole[:40], "ends before"),
                                 (whole.replace("Euler2", "E"), "'Euler2' is missing"),
                                 (whole.replace("10,5", "nan"), ":11: found 'nan'")):
            self.assert_refused("a.ctf", content, message)

    def test_only_maps_take_a_frame(self):
        (self.folder / "a.vti").write_text(small_image("1 2"))
        run = self.call("check", "a.vti, euler_frame: map")
        self.assertEqual(run.returncode, 2)
        self.assertIn("euler_frame", run.stderr)
