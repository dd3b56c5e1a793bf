# A cube of 50 copper grains, pulled to twice its length. The grains turn, and a texture forms.
#
#   build/slipfem run examples/texture.yaml
#
# In results/texture, plot top_fz against top_uz from reactions.csv. orientations.csv holds the lattice rotation of
# every integration point before and after, and fields.pvd shows the grains in ParaView.
# For a quick look, add:  --set 'mesh.box.divisions=[4, 4, 4]'
#
# After Zhang, Nguyen, Segurado and Montáns (arXiv 2007.10324).
# The material, the cube, the 512 elements, the number of grains and the stretch are the paper's. The grains'
# shapes and orientations, the rate, the supports and the increments are assumptions.
# Units are mm, s, N and MPa; any consistent set will do. docs/case.md lists every key.
title: Texture of a copper polycrystal in tension

mesh:
  box: {size: [1, 1, 1], divisions: [8, 8, 8]}
  element: hex20r                 # 20 nodes and 8 integration points; does not lock

materials:
  copper:                         # any name; the constants are those of the paper's table
    model: corrector              # the paper's formulation; kba is the classical one
    lattice: fcc                  # twelve {111}<110> slip systems
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow:                         # slip rate = reference_rate × |stress / resistance|^(1 / rate_sensitivity)
      law: power
      reference_rate: 0.001
      rate_sensitivity: 0.012
    hardening:
      law: saturation
      initial: 16                 # the slip resistance at the start
      saturation: 190             # and the one that it tends to
      modulus: 250                # hardening rate = modulus × (1 − resistance / saturation)^exponent
      exponent: 2.5
      coplanar: 1                 # how much slip hardens the other systems of its plane, relative to itself
      latent: 1.4                 # and the systems of other planes

regions:
  - material: copper
    # A seed point and Bunge angles per grain; each element joins the nearest seed. The path is relative to this
    # file. For random grains without a table, write  grains: {count: 50, seed: 1}
    grains: {file: files/grains50.csv}

boundary:                         # three symmetry planes, which hold through every step
  - {nodes: xmin, ux: 0}
  - {nodes: ymin, uy: 0}
  - {nodes: zmin, uz: 0}

steps:
  - duration: 1000                # a nominal strain rate of 0.001 per second
    increments: 200
    boundary:
      - {nodes: zmax, uz: 1}

output:
  probes: {top: zmax}             # gives top_uz and top_fz in reactions.csv
