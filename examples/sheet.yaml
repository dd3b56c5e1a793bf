# A tensile test along the rolling direction of a rolled and recovered copper sheet.
#
#   build/slipfem run examples/sheet.yaml
#
# For its r-values, yield locus and Hill 48 coefficients, in results/sheet-anisotropy:
#
#   build/slipfem anisotropy examples/sheet.yaml
#
# files/rolled.tex is the texture/vpsc_1.tex of
#   build/slipfem run examples/rolling.yaml --set regions.0.texture.count=128
# Units are s and MPa. See docs/textures.md.
title: Rolled copper sheet in tension
mesh: point
materials:
  copper:
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5,
                coplanar: 1, latent: 1.4}
regions:
  - {material: copper, texture: {file: files/rolled.tex}}
steps:
  - duration: 100
    increments: 50
    average:                      # uniaxial stress along x
      L: [[0.001, x, x], [0, x, x], [0, 0, x]]
      P: [[x, 0, 0], [x, 0, 0], [x, x, 0]]
report: {axes: [RD, TD, ND], units: {stress: MPa, time: s}}
