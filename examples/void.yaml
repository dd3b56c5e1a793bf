# A void in a copper crystal grows at a constant stress triaxiality of 2, through the maximum of load.
#
#   build/slipfem run examples/void.yaml
#
# In results/void, plot s33 against ln F33 from average.csv; F11 F22 F33 - 1 is the volume that the void gains.
# Units are mm, s, N and MPa; any consistent set will do. docs/loading.md explains the steps.
title: Void growth at constant triaxiality

mesh:
  box: {size: [1, 1, 1], divisions: [10, 10, 10]}
  element: hex8r
  periodic: true

materials:
  copper:
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
    hardening: {law: saturation, initial: 60, saturation: 100, modulus: 250, exponent: 2}
  void: {model: elastic, elasticity: {E: 1, nu: 0}}

regions:
  - {material: copper, orientation: {bunge: [0, 0, 0]}}
  - {material: void, elements: {sphere: {centre: [0.5, 0.5, 0.5], radius: 0.2}}}

steps:
  - duration: 100
    increments: 50
    average:
      L: [[x, 0, 0], [0, x, 0], [0, 0, 0.001]]
      # For a triaxiality T, the sides carry (3 T - 1)/(3 T + 2) of the axial stress.
      cauchy_ratio: [[0.625, x, x], [x, 0.625, x], [x, x, 1]]

solver: {linear: fft}
