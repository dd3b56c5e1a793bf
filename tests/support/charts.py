"""Reads a chart back from its SVG, as a reader would from the grid and its labels."""
import re
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"


def scale(ticks):
    (first_pixel, first), (last_pixel, last) = ticks[0], ticks[-1]
    return lambda pixel: first + (last - first) * (pixel - first_pixel) / (last_pixel - first_pixel)


def numbers_of(path):
    return [float(number) for number in re.findall(r"-?[\d.]+", path.get("d", ""))]


def read_grid(path):
    """The chart's parts, and the map from their pixels to values."""
    parts, across, up = list(ElementTree.parse(path).getroot()), [], []
    for part, following in zip(parts, parts[1:]):
        if part.get("stroke") == "#e4e4e4":
            x, y, _ = numbers_of(part)
            ticks, pixel = (across, x) if "V" in part.get("d") else (up, y)
            ticks.append((pixel, float(following.text.replace("−", "-"))))
    return parts, lambda x, y: (scale(across)(x), scale(up)(y))


def read_chart(path):
    """The points of each line."""
    parts, value = read_grid(path)
    lines = [numbers_of(part) for part in parts if "L" in part.get("d", "")]
    return [[value(x, y) for x, y in zip(line[::2], line[1::2])] for line in lines]


def read_rings(path):
    """The measured points, without those of the legend, which each have a text after them."""
    parts, value = read_grid(path)
    return [value(float(part.get("cx")), float(part.get("cy"))) for part, following in zip(parts, parts[1:])
            if part.tag == SVG + "circle" and part.get("fill") == "none" and following.tag != SVG + "text"]
