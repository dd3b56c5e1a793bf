# The first stage of deep drawing: the inner rim of a single-crystal flange is pulled inwards, and the outer rim
# forms ears. flange-a, flange-b and flange-c differ only in the crystal's orientation.
#
#   build/slipfem run examples/flange-c.yaml
#
# In results/flange-c, plot A_fr and B_fr against time from reactions.csv, and open fields.pvd in ParaView.
#
# After Zhang, Nguyen, Segurado and Montáns (arXiv 2007.10324).
# The material, the orientation, the 1536 elements and the draw of 75 mm in 1 s are the paper's. The radii, the
# thickness, the 16 × 96 layout, the increments and the places of A and B are assumptions.
# Units are mm, s, N and MPa; any consistent set will do. docs/case.md lists every key.
title: Drawing of a copper flange, orientation (c)

mesh:
  annulus:
    inner_radius: 200
    outer_radius: 400
    thickness: 10
    divisions: [16, 96, 1]        # elements along the radius, around, and through the thickness
  element: hex8                   # fully integrated, as in the paper; for thick parts, hex8-fbar avoids locking

materials:
  copper:                         # any name; the constants are those of the paper's table
    model: corrector              # the paper's formulation; kba is the classical one
    lattice: fcc                  # twelve {111}<110> slip systems
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow:                         # slip rate = reference_rate × |stress / resistance|^(1 / rate_sensitivity)
      law: power
      reference_rate: 0.001
      rate_sensitivity: 0.1       # the paper raises it from 0.012 for this example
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
    orientation: {bunge: [180, 45, 180]}   # Euler angles in degrees: [0 -1 1] along z, [100] along x

boundary:                         # holds through every step
  - {nodes: zmin, uz: 0}          # the sheet slides on a flat support, which keeps it from buckling

steps:
  - duration: 1
    increments: 375
    boundary:
      - {nodes: inner, radial: -75, hoop: 0}   # drawn in without turning

output:
  probes:                         # each gets its displacement and force in reactions.csv; _fr is the radial force
    rim: inner                    # a set of nodes
    A: {at: [200, 0, 10]}         # the node nearest a point: the top of the inner rim at 0°
    B: {at: [141.42136, 141.42136, 10]}   # and at 45°
