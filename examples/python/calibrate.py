"""From a texture file to a calibrated periodic cell and a figure: see docs/python.md.

    python3 examples/python/calibrate.py        # writes results/calibrate/figure.png

The tensile test is synthetic, and stands in for your own along the rolling direction, x. The cell is small
so as to be quick: add grains and voxels until the seed no longer matters. Units are s and MPa.
"""
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import slipfem

FILES = Path(__file__).resolve().parents[1] / "files"
TEXTURE, TEST = FILES / "rolled.tex", FILES / "synthetic_export.csv"
OUTPUT = Path("results/calibrate")


def pull(start: float, end: float, increments: int) -> dict[str, Any]:
    """A step of uniaxial stress along x, between two engineering strains, at 0.001 a second."""
    return {"duration": (end - start) / 0.001, "increments": increments,
            "average": {"F": [[1 + end, 0, 0], ["x", "x", 0], ["x", "x", "x"]],
                        "P": [["x", "x", "x"], [0, 0, "x"], [0, 0, 0]]}}


# 1. A cell whose grains are drawn from the texture. Its hardening is a first guess.
cell = {
    "mesh": {"box": {"size": [1, 1, 1], "divisions": [6, 6, 6]}, "element": "hex8r", "periodic": True},
    "materials": {"aluminium": {
        "model": "corrector",
        "lattice": "fcc",
        "elasticity": {"C11": 107000, "C12": 61000, "C44": 28000},
        "flow": {"law": "power", "reference_rate": 0.001, "rate_sensitivity": 0.02},
        "hardening": {"law": "voce", "initial": 50, "saturation": 100, "modulus": 300},
    }},
    "regions": [{"material": "aluminium", "grains": {"count": 24, "seed": 1, "texture": {"file": TEXTURE}}}],
    "steps": [pull(0, 0.01, 4), pull(0.01, 0.15, 10)],
}

# 2. Fit the cell's hardening to the test, as the machine exported it.
fit = slipfem.fit({
    "parameters": {"hardening.initial": {}, "hardening.saturation": {}, "hardening.modulus": {}},
    "curves": {"tension": {
        "case": cell,
        "file": TEST,
        "component": "xx",
        "strain": {"column": "Tensile strain", "measure": "engineering", "scale": 0.01, "offset": "auto"},
        "stress": {"column": "Tensile stress", "measure": "engineering"},
        "min": 0.01,  # hardening shows after yield
        "max": 0.15,
    }},
}, output=OUTPUT / "fit")
found = fit.fitted_parameters
for name, value, verdict in zip(found["parameter"], found["value"], found["verdict"]):
    print(f"{name} = {value:.1f} MPa ({verdict})")

# 3. Solve the calibrated cell.
calibrated = {f"materials.aluminium.{name}": value for name, value in zip(found["parameter"], found["value"])}
results = slipfem.run(cell, set=calibrated, output=OUTPUT / "cell")

# 4. Draw the fit, the texture, and the stress in a section.
figure, (left, middle, right) = plt.subplots(1, 3, figsize=(13, 4), constrained_layout=True)
fit.plot_curve(ax=left).set(xlabel="engineering strain", ylabel="engineering stress, MPa")
results.plot_pole_figure((1, 1, 1), time=0, ax=middle)
stress = results.frames[-1].grid("cauchy_stress")  # [x, y, z, component]
image = right.imshow(np.transpose(stress[:, :, 0, 0]), origin="lower", extent=(0, 1, 0, 1))
right.set(xlabel="x", ylabel="y", title="the face z = 0 at a strain of 0.15")
figure.colorbar(image, label="Cauchy stress xx, MPa")
figure.savefig(OUTPUT / "figure.png")
print(f"The figure is {OUTPUT / 'figure.png'}")
