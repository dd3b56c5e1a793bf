# A periodic cell of 30 copper grains in uniaxial tension: a piece of an endless polycrystal, with no free
# surface and no grips.
#
#   build/slipfem run examples/periodic.yaml
#
# In results/periodic, plot s33 against ln F33 from average.csv. In ParaView, opposite faces warp alike.
# Units are mm, s, N and MPa; any consistent set will do. docs/case.md lists every key.
title: Periodic cell of copper in tension

mesh:
  box: {size: [1, 1, 1], divisions: [16, 16, 16]}  # or a box-shaped mesh from a file, such as voxels
  element: hex8r                  # one point in each voxel
  periodic: true                  # ties opposite faces, so there is no boundary to give

materials:
  copper:                         # examples/texture.yaml explains these constants
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5,
                coplanar: 1, latent: 1.4}

regions:
  - {material: copper, grains: {count: 30, seed: 1}}  # the grains continue across the faces

steps:
  - duration: 100
    increments: 50
    average:                      # each component has a number in one tensor and x in the other
      L: [[x, 0, 0], [x, x, 0], [x, x, 0.001]]  # a true strain rate along z; the zeros stop rigid rotation
      P: [[0, x, x], [0, 0, x], [0, 0, x]]      # no other mean stress
