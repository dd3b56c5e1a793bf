# The case that export.yaml solves: 24 random grains pulled along z, with fine increments through yield.
# Its initial, saturation and modulus are first guesses.
mesh: point
materials:
  aluminium:
    model: corrector
    lattice: fcc
    elasticity: {C11: 107000, C12: 61000, C44: 28000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.02}
    hardening: {law: voce, initial: 40, saturation: 80, modulus: 400}
regions:
  - {material: aluminium, texture: {count: 24}}
steps:
  - duration: 8
    increments: 20
    average: {F: [[x, 0, 0], [x, x, 0], [x, x, 1.008]], P: &free [[0, x, x], [0, 0, x], [0, 0, x]]}
  - duration: 242
    increments: 40
    average: {F: [[x, 0, 0], [x, x, 0], [x, x, 1.25]], P: *free}
