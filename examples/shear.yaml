# Simple shear of a copper single crystal, in one element. The lattice turns about x, so that only the second
# Bunge angle changes.
#
#   build/slipfem run examples/shear.yaml
#
# In results/shear, plot s23 against F23 from average.csv, and Phi against time from orientations.csv.
# For the classical model, add:  --set materials.copper.model=kba --output results/shear-kba
#
# After Zhang, Nguyen, Segurado and Montáns (arXiv 2007.10324).
# The material, the element and the 1000 increments are the paper's. The plane of shear, its amount and its rate
# are assumptions.
# Units are mm, s, N and MPa; any consistent set will do. docs/case.md lists every key.
title: Simple shear of a copper crystal

mesh:
  box: {size: [1, 1, 1], divisions: [1, 1, 1]}
  element: hex8                   # the deformation is uniform, so locking does no harm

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
    orientation: {bunge: [0, 0, 0]}   # the cube's axes along x, y and z

steps:
  - duration: 2000                # a shear rate of 0.001 per second
    increments: 1000
    boundary:
      - nodes: boundary           # every node on the surface follows u = (F − I) X
        deformation_gradient:     # F at the end of the step, by rows: a shear of 2
          - [1, 0, 0]
          - [0, 1, 2]
          - [0, 0, 1]

output:
  orientations: {every: 10}       # increments; by default only the start and the end are written
