# A cyclic test on a cube of 20 copper grains: three cycles of ±0.5 % strain, a hold at the peak in which the
# stress relaxes, unloading, and creep under a constant force.
#
#   build/slipfem run examples/cyclic.yaml
#
# In results/cyclic, plot zmax_fz against zmax_uz from reactions.csv for the loops, and each against time for
# the holds. The loops grow, because slip in either direction hardens the crystals. There is no back stress on
# the slip systems: the early yield after each reversal comes from the stresses between the grains.
# To add one: --set "materials.copper.back_stress={law: armstrong-frederick, modulus: 10000, recovery: 500}"
# Units are mm, s, N and MPa; any consistent set will do. docs/case.md lists every key.
title: Cycles, relaxation and creep of a copper polycrystal

mesh:
  box: {size: [1, 1, 1], divisions: [6, 6, 6]}

materials:
  copper:                         # examples/texture.yaml explains these constants
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5,
                coplanar: 1, latent: 1.4}

regions:
  - {material: copper, grains: {count: 20, seed: 1}}

boundary:                         # three symmetry planes, which hold through every step
  - {nodes: xmin, ux: 0}
  - {nodes: ymin, uy: 0}
  - {nodes: zmin, uz: 0}

steps:                            # each value is the total at the end of its step
  - {duration: 5, increments: 10, boundary: [{nodes: zmax, uz: 0.005}]}
  - repeat: 3
    steps:
      - {duration: 10, increments: 20, boundary: [{nodes: zmax, uz: -0.005}]}
      - {duration: 10, increments: 20, boundary: [{nodes: zmax, uz: 0.005}]}
  # Relaxation: the same displacement again.
  - {duration: 100, increments: 20, boundary: [{nodes: zmax, uz: 0.005}]}
  # Unloading: with no condition on zmax, its force goes to zero over the step.
  - {duration: 1, increments: 5}
  # Creep: a force is raised, and then repeated.
  - {duration: 1, increments: 10, boundary: [{nodes: zmax, force: [0, 0, 110]}]}
  - {duration: 1000, increments: 20, boundary: [{nodes: zmax, force: [0, 0, 110]}]}
