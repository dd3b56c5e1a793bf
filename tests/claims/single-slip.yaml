# Simple shear along one slip system of a crystal that does not harden. The exact stress is the shear stress alone.
mesh: point
materials:
  crystal:
    model: corrector
    lattice: fcc
    elasticity: {E: 100000, nu: 0.25}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.02}
    hardening: {law: none, initial: 50}
regions:
  - {material: crystal, orientation: {z: [1, 1, 1], x: [1, -1, 0]}}
steps:
  - {duration: 100, increments: 1000, average: {F: [[1, 0, 0.1], [0, 1, 0], [0, 0, 1]]}}
