# Twelve copper grains from a mesh in Neper's format, pulled by 5 %. The file gives the grains, their orientations
# and the node sets.
#
#   build/slipfem run examples/polycrystal.yaml
#
# In results/polycrystal, average.csv holds the stress-strain curve and grains.csv the means of each grain.
# tools/make_polycrystal.py made the mesh. To use one from Neper instead:
#
#   neper -T -n 50 -o cube && neper -M cube.tess -order 2
#
# and name cube.msh below. Units are mm, s, N and MPa. docs/meshes.md says what is read.
title: A polycrystal in Neper's format

mesh:
  file: files/polycrystal.msh     # 10-node tetrahedra; those with 4 nodes lock in plastic flow

materials:
  copper:                         # texture.yaml explains these constants
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5, coplanar: 1, latent: 1.4}

regions:
  - material: copper
    grains: mesh                  # one grain per elset, oriented by $ElsetOrientations

boundary:                         # x0 to z1 are Neper's names for the faces of the cube
  - {nodes: x0, ux: 0}
  - {nodes: y0, uy: 0}
  - {nodes: z0, uz: 0}

steps:
  - duration: 50                  # a nominal strain rate of 0.001 per second
    increments: 25
    boundary:
      - {nodes: z1, uz: 0.05}

output:
  probes: {top: z1}               # gives top_uz and top_fz in reactions.csv
