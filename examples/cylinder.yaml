# A copper single crystal, compressed along [011] to half its height. The round section turns into an ellipse:
# the crystal spreads along x and keeps its diameter along y.
#
#   build/slipfem run examples/cylinder.yaml
#
# In results/cylinder, plot s33 against F33 from average.csv, and open fields.pvd in ParaView.
#
# After Zhang, Nguyen, Segurado and Montáns (arXiv 2007.10324).
# The material, the orientation and the 40 elements are the paper's. The size, the rate, the 50 % compression and
# the increments are assumptions.
# Units are mm, s, N and MPa; any consistent set will do. docs/case.md lists every key.
title: Copper crystal compressed along [011]

mesh:
  cylinder: {radius: 5, height: 10, divisions: [1, 8, 5]}   # elements along the radius, around, and up
  element: hex20r                 # 20 nodes and 8 integration points; those at the axis are collapsed to prisms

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

regions:                          # which material and orientation the elements have; here, all the same
  - material: copper
    orientation: {bunge: [0, 45, 0]}   # Euler angles in degrees: [011] along z, [100] along x

boundary:                         # holds through every step
  - {nodes: zmin, uz: 0}          # a frictionless base
  # Latent hardening makes the uniform state unstable, so that even round-off can grow into a different
  # solution. Holding both symmetry planes, with small increments, keeps the crystal on the uniform one.
  - {nodes: {x: 0}, ux: 0}
  - {nodes: {y: 0}, uy: 0}

steps:
  - duration: 500                 # a nominal strain rate of 0.001 per second
    increments: 1000
    boundary:
      - {nodes: zmax, uz: -5}     # reached at the end of the step, linearly in time
