"""Reads one results folder of slipfem."""
import csv
import json
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from typing import Any, Dict, List, Tuple

from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

Row = Dict[str, float]
Vector = Tuple[float, ...]


def table(folder: Path, name: str) -> List[Row]:
    with open(folder / f"{name}.csv", encoding="utf-8", newline="") as stream:
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(stream)]


def column(folder: Path, name: str, key: str) -> List[float]:
    return [row[key] for row in table(folder, name)]


def summary(folder: Path) -> Dict[str, Any]:
    return dict(json.loads((folder / "summary.json").read_text(encoding="utf-8")))


def orientations(folder: Path, last: bool) -> List[Row]:
    """The integration points at the end, or else at the start."""
    rows = table(folder, "orientations")
    time = rows[-1 if last else 0]["time"]
    return [row for row in rows if row["time"] == time]


def last_frame(folder: Path) -> Any:
    frames = list(ElementTree.parse(folder / "fields.pvd").iter("DataSet"))
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(folder / frames[-1].attrib["file"]))
    reader.Update()
    return reader.GetOutput()


def nodes(folder: Path) -> List[Tuple[Vector, Vector]]:
    """The first and the last position of each node."""
    grid = last_frame(folder)
    displacement = grid.GetPointData().GetArray("displacement")
    starts = [grid.GetPoint(node) for node in range(grid.GetNumberOfPoints())]
    return [(start, tuple(x + u for x, u in zip(start, displacement.GetTuple(node))))
            for node, start in enumerate(starts)]


def von_mises_range(folder: Path) -> Tuple[float, float]:
    """Over the cells, at the end."""
    low, high = last_frame(folder).GetCellData().GetArray("von_mises").GetRange()
    return low, high
