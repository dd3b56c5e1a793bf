"""The program's frames, through VTK's own readers."""
from xml.etree import ElementTree

from vtkmodules import vtkIOXML
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow

READERS = {".vtu": "UnstructuredGrid", ".pvtu": "PUnstructuredGrid",
           ".vti": "ImageData", ".pvti": "PImageData"}


def frames(folder, series="fields"):
    """The path of each, by its time."""
    index = ElementTree.parse(folder / f"{series}.pvd")
    return {float(frame.attrib["timestep"]): folder / frame.attrib["file"] for frame in index.iter("DataSet")}


def read_grid(path):
    complaints = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(complaints)
    reader = getattr(vtkIOXML, f"vtkXML{READERS[path.suffix]}Reader")()
    reader.SetFileName(str(path))
    reader.Update()
    assert not complaints.GetOutput(), complaints.GetOutput()
    return reader.GetOutput()


def tuples(data, name):
    array = data.GetArray(name)
    assert array.GetNumberOfTuples() > 0
    return [array.GetTuple(i) for i in range(array.GetNumberOfTuples())]


def by_position(grid):
    """Every array's tuples, in an order that depends only on where the nodes and cells lie."""
    def bounds(cell):
        return [round(end, 9) for end in grid.GetCell(cell).GetBounds()]

    nodes = sorted(([round(x, 9) for x in grid.GetPoint(n)], n) for n in range(grid.GetNumberOfPoints()))
    cells = sorted((bounds(cell), cell) for cell in range(grid.GetNumberOfCells()))
    arrays = {}
    for place, data, rows in ("nodes", grid.GetPointData(), nodes), ("cells", grid.GetCellData(), cells):
        arrays[place, "position"] = [position for position, _ in rows]
        for array in map(data.GetArray, range(data.GetNumberOfArrays())):
            arrays[place, array.GetName()] = [array.GetTuple(row) for _, row in rows]
    return arrays
