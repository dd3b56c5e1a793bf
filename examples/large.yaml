# A cube of 200 copper grains in 48³ voxels, with three free faces, pulled by 1 %.
#
#   build/slipfem run examples/large.yaml
#   mpirun -n 2 build/slipfem-mpi run examples/large.yaml    # or on ranks, after `make mpi`
#
# In results/large, plot s33 against F33 from average.csv, and open fields.pvd in ParaView.
# For a quick look, add:  --set 'mesh.box.divisions=[12, 12, 12]'
# Units are mm, s, N and MPa; any consistent set will do. docs/case.md lists every key.
title: Large copper polycrystal in tension

mesh:
  box: {size: [1, 1, 1], divisions: [48, 48, 48]}
  element: hex8r                  # one point in each voxel

materials:
  copper:                         # examples/texture.yaml explains these constants
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5,
                coplanar: 1, latent: 1.4}

regions:
  - {material: copper, grains: {count: 200, seed: 1}}

boundary:                         # three symmetry planes
  - {nodes: xmin, ux: 0}
  - {nodes: ymin, uy: 0}
  - {nodes: zmin, uz: 0}

steps:
  - duration: 10                  # a nominal strain rate of 0.001 per second
    increments: 10
    boundary:
      - {nodes: zmax, uz: 0.01}


output:
  probes: {top: zmax}
  fields: {every: 10}             # only the start and the end
