# A copper crystal with two notches, meshed by Gmsh and pulled along [010]. Slip gathers at the notches.
#
#   build/slipfem run examples/notched.yaml
#
# In results/notched, plot grip_fy against grip_uy from reactions.csv; the whole bar carries four times that force.
# fields.pvd shows the slip in ParaView. files/notched.geo describes the mesh, and says how to refine it.
# Units are mm, s, N and MPa. docs/meshes.md says what is read.
title: A notched crystal in tension

mesh:
  file: files/notched.msh         # 8-node hexahedra are read as hex8-fbar, which does not lock

materials:
  copper:                         # texture.yaml explains these constants
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5, coplanar: 1, latent: 1.4}

regions:
  - material: copper
    elements: bar                 # a physical volume
    # An eighth stands for the bar only if the three cuts are mirror planes of the crystal, as they are here.
    orientation: {x: [1, 0, 1], y: [0, 1, 0]}

boundary:
  - {nodes: ligament, uy: 0}      # a physical surface
  - {nodes: xmin, ux: 0}          # every mesh has xmin to zmax
  - {nodes: zmin, uz: 0}

steps:
  - duration: 30
    increments: 30
    boundary:
      - {nodes: grip, uy: 0.18}

output:
  probes: {grip: grip, root: root}  # root_ux is how far the notch's root moves inwards
