# [011] compression of the 40-element cylinder; examples/cylinder.yaml says why the symmetry planes are held.
mesh:
  cylinder: {radius: 5, height: 10, divisions: [1, 8, 5]}
  element: hex20r
materials:
  copper:
    model: kba
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5, coplanar: 1, latent: 1.4}
regions:
  - {material: copper, orientation: {bunge: [0, 45, 0]}}
boundary:
  - {nodes: zmin, uz: 0}
  - {nodes: {x: 0}, ux: 0}
  - {nodes: {y: 0}, uy: 0}
steps:
  - duration: 500
    increments: 1000
    boundary:
      - {nodes: zmax, uz: -5}
