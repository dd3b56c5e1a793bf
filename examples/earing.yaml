# Earing of a rolled sheet: the flange of flange-a.yaml, with a Taylor aggregate of 128 orientations at every
# integration point. x is the rolling direction.
#
#   build/slipfem run examples/earing.yaml
#
# In results/earing, motion.csv has the radial displacement of the outer rim at 0°, 45° and 90°. The rim moves in
# least near 45°, where a rolling texture puts its four ears. sheet.yaml says where the texture comes from.
# Units are mm, s, N and MPa. See docs/textures.md.
title: Earing of a rolled copper sheet
mesh:
  annulus: {inner_radius: 200, outer_radius: 400, thickness: 10, divisions: [2, 24, 1]}
  element: hex8-fbar
materials:
  copper:
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5,
                coplanar: 1, latent: 1.4}
regions:
  - {material: copper, texture: {file: files/rolled.tex}}
boundary:
  - {nodes: zmin, uz: 0}          # the sheet slides on a flat support
steps:
  - duration: 160
    increments: 8
    boundary:
      - {nodes: inner, radial: -40, hoop: 0}
output:
  probes:
    rim: inner
    at0: {at: [400, 0, 0]}
    at45: {at: [282.84271, 282.84271, 0]}
    at90: {at: [0, 400, 0]}
