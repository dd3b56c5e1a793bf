# A tensile test on the copper sheet of sheet.yaml as a periodic cell, whose grains need not all deform alike.
#
#   build/slipfem run examples/rolled-cell.yaml
#
# For its r-values, yield locus and Hill 48 coefficients, in results/rolled-cell-anisotropy:
#
#   build/slipfem anisotropy examples/rolled-cell.yaml --angles 3 --directions 12
#
# This cell is small so as to be quick: for a forming code, add grains and voxels until the seed no longer
# matters. Units are mm, s and MPa. See docs/textures.md.
title: Rolled copper sheet as a periodic cell
mesh:
  box: {size: [1, 1, 1], divisions: [8, 8, 8]}
  element: hex8r
  periodic: true
materials:
  copper:
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5,
                coplanar: 1, latent: 1.4}
regions:
  - {material: copper, grains: {count: 64, seed: 1, texture: {file: files/rolled.tex}}}
steps:
  - duration: 20
    increments: 20
    average:                      # uniaxial stress along x
      L: [[0.001, x, x], [0, x, x], [0, 0, x]]
      P: [[x, 0, 0], [x, 0, 0], [x, x, 0]]
report: {axes: [RD, TD, ND], units: {stress: MPa, time: s}}
