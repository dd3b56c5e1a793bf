"""The half of render.py that runs inside pvbatch. Its one argument holds the settings, as JSON."""
import itertools
import json
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from paraview import simple

INK = [0.1, 0.1, 0.1]
# From the body towards the camera, and upwards.
CAMERAS = {"oblique": ([1, 0.7, 0.55], [0, 0, 1]), "x": ([1, 0, 0], [0, 0, 1]),
           "y": ([0, -1, 0], [0, 0, 1]), "z": ([0, 0, 1], [0, 1, 0])}
BAR_ROOM = 0.24  # the room for the colour bar, as a share of the picture's height


class Refusal(Exception):
    pass


class Body:
    """One series, deformed."""

    def __init__(self, path: str, settings: SimpleNamespace) -> None:
        self.reader = simple.PVDReader(FileName=path)
        self.reader.UpdatePipeline()
        times = [float(time) for time in np.atleast_1d(self.reader.TimestepValues)]
        self.times = times if settings.all else times[-1:]
        self.place, self.array = self.find(settings.field, settings.cells)
        self.component = self.find_component(settings.component)
        displacement = next((name for name in self.vector_names() if name.startswith("displacement")), None)
        if not displacement:
            raise Refusal("the frames have no displacement; add it to output.arrays, and run the case again")
        warped = simple.WarpByVector(self.reader, Vectors=["POINTS", displacement])
        warped.ScaleFactor = settings.scale
        self.shape = simple.Transform(warped)
        self.shape.TransformAllInputVectors = 0
        self.survey()

    def vector_names(self) -> list[str]:
        """In the file's order, so that a comparison takes the shape of its first model."""
        active = self.reader.GetDataInformation().GetPointDataInformation().GetAttributeInformation(1)
        return ([active.GetName()] if active else []) + list(self.reader.PointData.keys())

    def find(self, field: str, cells_first: bool) -> tuple[str, Any]:
        places = [("POINTS", self.reader.PointData), ("CELLS", self.reader.CellData)]
        for place, data in places[::-1] if cells_first else places:
            if field in data.keys():
                return place, data[field]
        names = sorted({name for _, data in places for name in data.keys()})
        raise Refusal(f"there is no field '{field}'; the choices are {', '.join(names)}")

    def find_component(self, name: str) -> int:
        count = self.array.GetNumberOfComponents()
        names = [self.array.GetComponentName(c) for c in range(count)] if count > 1 else []
        if name and name not in names:
            raise Refusal(f"there is no component '{name}'; the field has {', '.join(names) or 'none'}")
        return names.index(name) if name else -1 if names else 0

    def survey(self) -> None:
        """Finds the bounds and the field's range over every frame to be drawn."""
        bounds, ranges = [], []
        for time in self.times:
            self.shape.UpdatePipeline(time)
            bounds.append(self.shape.GetDataInformation().GetBounds())
            data = self.shape.PointData if self.place == "POINTS" else self.shape.CellData
            ranges.append(data[self.array.GetName()].GetRange(self.component))
        self.low, self.high = np.min(bounds, axis=0)[0::2], np.max(bounds, axis=0)[1::2]
        self.range = float(np.min(ranges)), float(np.max(ranges))

    def span(self, direction: Any) -> tuple[float, float]:
        reach = np.array(list(itertools.product(*zip(self.low, self.high)))) @ direction
        return float(reach.min()), float(reach.max())


def unit(vector: Any) -> Any:
    return np.array(vector) / np.linalg.norm(vector)


def camera_axes(name: str, body: Body) -> tuple[Any, Any, Any]:
    sides = body.high - body.low
    if name == "auto":
        name = "xyz"[int(sides.argmin())] if sides.min() < 0.1 * np.median(sides) else "oblique"
    towards = unit(CAMERAS[name][0])
    right = unit(np.cross(CAMERAS[name][1], towards))
    return right, np.cross(towards, right), towards


def arrange(view: Any, bodies: list[Body], settings: SimpleNamespace, bar_room: float) -> None:
    """Puts the bodies in a row, and fits the camera to them."""
    right, up, towards = camera_axes(settings.view, bodies[0])
    widths = [np.ptp(body.span(right)) for body in bodies]
    gap, cursor = 0.06 * max(widths), 0.0
    for body, width in zip(bodies, widths):
        body.shape.Transform.Translate = list((cursor + width / 2) * right - (body.low + body.high) / 2)
        cursor += width + gap
    aspect = settings.size[0] / settings.size[1]
    height = max(np.ptp(body.span(up)) for body in bodies)
    half_height = 0.53 * max(height, (cursor - gap) / max(aspect - bar_room, aspect / 2))
    focus = ((cursor - gap) / 2 + bar_room * half_height) * right
    distance = 4 * max(np.linalg.norm(body.high - body.low) for body in bodies)
    view.CameraParallelProjection, view.CameraParallelScale = 1, half_height
    view.CameraFocalPoint, view.CameraPosition = list(focus), list(focus + distance * towards)
    view.CameraViewUp = list(up)


def colour_scale(bodies: list[Body], settings: SimpleNamespace) -> Any:
    low, high = min(body.range[0] for body in bodies), max(body.range[1] for body in bodies)
    scale = simple.GetColorTransferFunction(settings.field)
    if settings.field.endswith("_difference") and bodies[0].component >= 0:
        low, high = -max(-low, high), max(-low, high)
        scale.ApplyPreset("Cool to Warm", True)
    else:
        scale.ApplyPreset("Viridis (matplotlib)", True)
    scale.AutomaticRescaleRangeMode = "Never"
    scale.RescaleTransferFunction(*(settings.range or (low, high if high > low else low + (abs(low) or 1))))
    scale.VectorMode = "Magnitude" if bodies[0].component < 0 else "Component"
    scale.VectorComponent = max(bodies[0].component, 0)
    return scale


def add_colour_bar(view: Any, scale: Any, body: Body, settings: SimpleNamespace) -> None:
    bar = simple.GetScalarBar(scale, view)
    bar.Title = settings.field.replace("_", " ").replace("mises", "Mises").replace("cauchy", "Cauchy")
    bar.ComponentTitle = settings.component or ("magnitude" if body.component < 0 else "")
    bar.TitleColor = bar.LabelColor = INK
    bar.TitleFontSize = bar.LabelFontSize = bar.ScalarBarThickness = max(settings.size[1] // 32, 11)
    bar.AddRangeLabels, bar.ScalarBarLength = 0, 0.7
    bar.WindowLocation, bar.Orientation = "Any Location", "Vertical"
    bar.Position = [1 - 0.9 * BAR_ROOM * settings.size[1] / settings.size[0], 0.15]
    bar.Visibility = 1


def compose(bodies: list[Body], settings: SimpleNamespace) -> Any:
    view = simple.CreateRenderView(ViewSize=settings.size, OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
    is_colour = settings.field.startswith("ipf")
    scale = colour_scale(bodies, settings)
    for body in bodies:
        display = simple.Show(body.shape, view)
        display.Representation = "Surface" if settings.no_edges else "Surface With Edges"
        display.EdgeColor, display.Ambient, display.Diffuse = [0.2, 0.2, 0.2], 0.4, 0.7
        display.ColorArrayName, display.LookupTable = [body.place, settings.field], scale
        display.MapScalars = int(not is_colour)
    if not is_colour:
        add_colour_bar(view, scale, bodies[0], settings)
    # The first drawing resets the camera, so it comes before ours is placed.
    simple.Render(view)
    arrange(view, bodies, settings, 0 if is_colour else BAR_ROOM)
    return view


def render(settings: SimpleNamespace) -> None:
    first = Path(settings.series[0])
    settings.field = settings.field or ("von_mises_difference" if first.stem == "comparison" else "von_mises")
    bodies = [Body(path, settings) for path in settings.series]
    view = compose(bodies, settings)
    output = Path(settings.output or first.with_name(f"{settings.field}.png"))
    output.parent.mkdir(parents=True, exist_ok=True)
    # A series that ends sooner stays at its last frame.
    for number, time in enumerate(max((body.times for body in bodies), key=max)):
        path = output.with_name(f"{output.stem}_{number:04d}.png") if settings.all else output
        view.ViewTime = time
        if not simple.SaveScreenshot(str(path), view, ImageResolution=settings.size, CompressionLevel="9"):
            raise Refusal(f"cannot write {path}; choose another file with --output")
        print(path)


if __name__ == "__main__":
    try:
        render(SimpleNamespace(**json.loads(sys.argv[1])))
    except (Refusal, OSError) as refusal:
        print(f"render.py: {refusal}", file=sys.stderr)
        sys.exit(2)
