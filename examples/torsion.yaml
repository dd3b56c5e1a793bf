# A copper wire of 20 grains, twisted by a quarter turn and back. Its end is free to move along the axis, so the
# wire changes its length as it twists (the Swift effect).
#
#   build/slipfem run examples/torsion.yaml
#
# In results/torsion, plot grip_mz from reactions.csv against grip_twist from motion.csv.
# Units are mm, s, N and MPa. docs/loading.md describes the conditions.
title: Torsion of a copper wire with a free end

mesh:
  cylinder: {radius: 0.5, height: 4, divisions: [2, 12, 8]}

materials:
  copper: {preset: copper}

regions:
  - material: copper
    grains: {count: 20, seed: 2}

boundary:
  - {nodes: zmin, ux: 0, uy: 0, uz: 0}
  - {nodes: zmax, planar: z}      # the grip is rigid: its nodes move along the axis together, under no force

steps:
  - duration: 100
    increments: 30
    boundary:
      - {nodes: zmax, rotate: {axis: [0, 0, 1], through: [0, 0, 0], angle: 90, axial: free}}
  - duration: 100
    increments: 30
    boundary:                     # the angle is the total, so this turns back
      - {nodes: zmax, rotate: {axis: [0, 0, 1], through: [0, 0, 0], angle: 0, axial: free}}

output:
  probes: {grip: zmax}
