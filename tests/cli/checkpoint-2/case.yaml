# The case as it ran, written by slipfem 0.1.0.
title: "case"
mesh:
  box: {size: [1, 1, 2], divisions: [1, 1, 2]}
  element: hex8-fbar
materials:
  copper:
    model: kba
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000, energy: green}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
    hardening: {law: kocks-mecking, density: 1.0e12, alpha: 0.3, shear_modulus: 45000, burgers: 2.56e-10, storage: 1.5e8,
      recovery: 10, friction: 0, coplanar: 1, latent: 1}
    back_stress: {law: armstrong-frederick, modulus: 1000, recovery: 50}
    resolved_stress: second-piola
    plastic_update: exponential
    slip: [111]
regions:
- material: copper
  orientation: {bunge: [20, 35, 10]}
  elements: all
boundary:
- {nodes: zmin, ux: 0, uy: 0, uz: 0}
solver: {tolerance: 1.0e-10, constraints: penalty, linear: auto, newton: auto, accuracy: 0.002}
output:
  fields: {every: 2}
  probes: {zmin: zmin, zmax: zmax}
steps:
- duration: 10
  increments: 2
  boundary:
  - {nodes: zmax, uz: 0.01}
analysis: finite-strain
