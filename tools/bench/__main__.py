"""Times slipfem and prints Markdown tables, ending with each speed target. See docs/performance.md."""
import sys
from typing import Dict

from . import (aggregate, automatic, elastic, examples, grids, materials, reading, robustness, scaling,
               sharing, textbook, yardstick)
from .sections import Section, main

SECTIONS: Dict[str, Section] = {
    "materials": materials.measure,
    "aggregate": aggregate.measure,
    "examples": examples.measure,
    "yardstick": yardstick.measure,
    "grids": grids.measure,
    "largest": grids.measure_largest,
    "elastic": elastic.measure,
    "robustness": robustness.measure,
    "automatic": automatic.measure,
    "scaling": scaling.measure,
    "reading": reading.measure,
    "sharing": sharing.measure,
    "textbook": textbook.measure,
}

if __name__ == "__main__":
    sys.exit(main("tools.bench", __doc__, SECTIONS))
