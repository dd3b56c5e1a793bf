# A copper crystal pulled along [001], with a curve from elsewhere laid over the simulated one.
#
#   build/slipfem run examples/measured.yaml
#
# results/measured/report.html opens with the two curves, and plots/ has each figure as SVG. The curve here is one
# that DAMASK computed; a testing machine's export is named in the same way. docs/report.md has the keys.
title: A copper crystal in tension, against DAMASK

mesh: point

materials:
  copper:                         # texture.yaml explains these constants
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5, coplanar: 1, latent: 1.4}

regions:
  - {material: copper, orientation: {bunge: [0, 0, 0]}}

steps:
  - duration: 300
    increments: 300
    average:                      # pulled along z, with free sides and no shear
      F: [[x, 0, 0], [0, x, 0], [0, 0, 1.3]]
      P: [[0, x, x], [x, 0, x], [x, x, x]]

report:
  units: {stress: MPa, time: s}   # for the labels; nothing is converted
  axes: [RD, TD, ND]              # names for x, y and z
  measured:
    DAMASK:                       # its name in the legend
      file: files/damask_tension_001.csv
      component: zz
      strain: {column: engineering_strain, measure: engineering}
      stress: {column: true_stress, measure: true}
