#!/usr/bin/env python3
"""Renders results folders to PNG with ParaView: the deformed shape, coloured by one field.

Several folders stand side by side, on one colour scale. No display is needed."""
import argparse
import json
import math
import subprocess
import sys
from pathlib import Path

VIEWS = ["auto", "oblique", "x", "y", "z"]


def picture_size(text: str) -> list[int]:
    sides = text.split("x")
    if len(sides) != 2 or not all(side.isdecimal() and 100 <= int(side) <= 8000 for side in sides):
        raise argparse.ArgumentTypeError(f"'{text}' is no size; give 100 to 8000 pixels each, as in 1200x900")
    return [int(side) for side in sides]


def finite_number(text: str) -> float:
    if not math.isfinite(float(text)):
        raise argparse.ArgumentTypeError(f"'{text}' is not finite; give a number")
    return float(text)


def series_in(folder: str) -> str:
    for path in Path(folder, "comparison.pvd"), Path(folder, "fields.pvd"), Path(folder):
        if path.suffix == ".pvd" and path.is_file():
            if "<DataSet" not in path.read_text(errors="replace"):
                raise argparse.ArgumentTypeError(f"{path} lists no frame; run the case again")
            return str(path.resolve())
    raise argparse.ArgumentTypeError(f"{folder} has no fields.pvd; give the folder of a run or a comparison")


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("series", nargs="+", type=series_in, metavar="FOLDER", help="of a run or a comparison")
    add("-o", "--output", metavar="FILE.png", help="default: <field>.png in the first folder")
    add("--field", help="default: von_mises, or von_mises_difference for a comparison")
    add("--component", help="such as Z or XY; default: the magnitude")
    add("--cells", action="store_true", help="show the cells' values where the nodes have the field too")
    add("--range", nargs=2, type=finite_number, metavar=("LOW", "HIGH"), help="default: that of the data")
    add("--view", choices=VIEWS, default="auto", help="auto looks straight at a flat body")
    add("--scale", type=finite_number, default=1.0, help="magnifies the displacement")
    add("--size", type=picture_size, default=[1200, 900], metavar="WxH", help="default: 1200x900")
    add("--no-edges", action="store_true", help="hide the mesh")
    add("--all", action="store_true", help="every frame, as FILE_0000.png and so on; default: the last")
    arguments = parser.parse_args()
    if arguments.range and arguments.range[0] >= arguments.range[1]:
        parser.error("--range is empty; give the lower end first")
    if arguments.output and not arguments.output.endswith(".png"):
        parser.error("--output must end in .png")
    return arguments


def main() -> int:
    arguments = read_arguments()
    tools = Path(__file__).resolve().parent
    if subprocess.run([tools / "setup.sh", "--check", "render"], check=False).returncode:
        return 3
    # The settings go as one word, because pvbatch would take some of the options for its own.
    command = ["pvbatch", str(tools / "render_scene.py"), json.dumps(vars(arguments))]
    # ParaView connects several times, and fails if it meets the server resetting after the time before.
    display = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x1024x24 -noreset"]
    return subprocess.run([*display, *command], check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
