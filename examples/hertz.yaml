# A check of the analysis after Oliver and Pharr: a sphere is pressed into an elastic block, and withdrawn.
#
#   build/slipfem run examples/hertz.yaml
#
# The reduced modulus in results/hertz/report.html should be E / (1 − nu²) = 74,140 MPa, and the load Hertz's,
# 4/3 × that modulus × √(radius × depth³). Both formulas are for a shallow contact on a half-space, so the tip's radius
# is 50 times that of the contact, and the block's 200 times. Linear elements are too stiff for this.
# Units are µm, s, µN and MPa.
title: Elastic block under a spherical tip

mesh:
  block: {radius: 200, height: 200, core_radius: 1.1, core_depth: 0.6, divisions: [5, 24, 2], growth: 2.3}
  element: hex20r

materials:
  silica: {model: elastic, elasticity: {E: 72000, nu: 0.17}}

regions:
  - material: silica

tools:
  tip: {sphere: {centre: [0, 0, 50], radius: 50}, touches: top}

boundary:
  - {nodes: bottom, ux: 0, uy: 0, uz: 0}

steps:
  - {duration: 1, increments: 5, tools: {tip: {uz: -0.02}}}
  - {duration: 1, increments: 10, tools: {tip: {uz: 0}}}

report:
  units: {length: µm, time: s, stress: MPa, force: µN}
