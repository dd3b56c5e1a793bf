# The rolling texture of copper: a Taylor aggregate of random orientations in plane-strain compression, to a
# reduction of 70 %. x is the rolling direction and z the normal of the sheet.
#
#   build/slipfem run examples/rolling.yaml
#
# results/rolling/report.html shows the pole figures, ODF sections and components before and after, and
# texture_components.csv has their numbers. texture/vpsc_1.tex holds the final texture, which another case
# can start from. Units are s and MPa. See docs/textures.md.
title: Rolling texture of copper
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
  - {material: copper, texture: {count: 1000, seed: 1}}
steps:
  - duration: 1204                # exp(-1.204) = 0.3 of the thickness is left
    increments: 120
    average:                      # the length is free, and the width held
      L: [[x, 0, 0], [0, 0, 0], [0, 0, -0.001]]
      P: [[0, x, x], [x, x, x], [x, x, x]]
report:
  axes: [RD, TD, ND]
  units: {stress: MPa, time: s}
  inverse_pole_figures: [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0]]  # any directions in the sample
