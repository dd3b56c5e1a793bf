title: 'A "small" <crystal>'
mesh:
  box: {size: [1, 2, 3], divisions: [2, 2, 2]}
materials:
  copper:
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
    hardening: {law: none, initial: 16}
regions:
  - {material: copper, orientation: {z: [0, 1, 1], x: [1, 0, 0]}}
steps:
  - duration: 10
    increments: 5
    boundary:
      - {nodes: zmin, ux: 0, uy: 0, uz: 0}
      - {nodes: zmax, ux: 0, uy: 0, uz: 0.03}
output:
  probes: {top: zmax}
  fields: {every: 2}
