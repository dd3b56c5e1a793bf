# A small case to start from: a cube of 20 copper grains, pulled by 5 %.
#
#   build/slipfem check examples/starter.yaml
#   build/slipfem run examples/starter.yaml
#
# Then open results/starter/report.html in a browser, or fields.pvd beside it in ParaView.
# Units are mm, s, N and MPa. `slipfem list` prints every model, law, element and preset.

mesh:
  box: {size: [1, 1, 1], divisions: [6, 6, 6]}  # or  file: specimen.inp  from Abaqus, Gmsh or Neper
  element: hex8-fbar              # linear, and does not lock; hex20r is quadratic, and hex8r suits many voxels

materials:
  metal:                          # a name of your own
    preset: copper                # or aluminium, iron, magnesium, tin, titanium, zirconium
    model: corrector              # or kba, the classical formulation
    # hardening: {initial: 30}    # any key given here replaces the preset's

regions:
  - material: metal
    grains: {count: 20, seed: 1}  # random; for a single crystal, write  orientation: {bunge: [0, 45, 0]}

boundary:                         # holds through every step: here, three symmetry planes
  - {nodes: xmin, ux: 0}
  - {nodes: ymin, uy: 0}
  - {nodes: zmin, uz: 0}

steps:                            # one after the other
  - duration: 50                  # a nominal strain rate of 0.001 per second
    increments: 25                # or auto, for error control
    boundary:
      - {nodes: zmax, uz: 0.05}   # the total at the end of the step; or  force: [0, 0, 80]

output:
  probes: {top: zmax}             # gives top_uz and top_fz in reactions.csv
