# A copper polycrystal creeps under a dead load on a flat platen. Its sides stay plane too, as if it had neighbours.
#
#   build/slipfem run examples/platen.yaml
#
# In results/platen, plot platen_uz against time from reactions.csv. platen_mx and platen_my are the moments that
# keep the platen from tilting. Units are mm, s, N and MPa. docs/loading.md describes the conditions.
title: Creep under a flat platen

mesh:
  box: {size: [1, 1, 1], divisions: [6, 6, 6]}

materials:
  copper: {preset: copper}

regions:
  - material: copper
    grains: {count: 20, seed: 1}

boundary:                         # reached in the first step, and held through the second
  - {nodes: xmin, ux: 0}
  - {nodes: ymin, uy: 0}
  - {nodes: zmin, uz: 0}
  - {nodes: xmax, planar: x}      # plane, under no total force
  - {nodes: ymax, planar: y}
  - {nodes: zmax, planar: z, force: [0, 0, -60]}

steps:
  - {duration: 10, increments: 20}
  - {duration: 100, increments: 10}

output:
  probes: {platen: zmax}
