# A copper crystal is indented by a spherical tip, and unloaded. The material piles up in hills that follow the
# crystal's symmetry, though the tip has none of its own.
#
#   build/slipfem run examples/indentation.yaml
#   build/slipfem run examples/indentation.yaml --output results/011 --set 'regions.0.orientation={z: [0, 1, 1], x: [0, 1, -1]}'
#   build/slipfem run examples/indentation.yaml --output results/111 --set 'regions.0.orientation.z=[1, 1, 1]'
#
# Open report.html for the load against depth, the hardness and a map of the pile-up; x is always a <110> direction.
#
#   (001)  fourfold   four hills, along <110>
#   (011)  twofold    a pair of hills on either side of [100], and a valley along [0 1 -1]
#   (111)  threefold  six hills along <110>, joined in three pairs across <112>
#
# For measurements on copper see Wang, Raabe, Klüber and Roters, Acta Mater. 52 (2004) 2229, and Zaafarani et al.,
# Acta Mater. 54 (2006) 1863. This material has no size effect, so the hardness is that of a large indent.
# The waves in the loading curve are the mesh's: one for each ring of nodes that the tip reaches. They are no pop-ins.
# The modulus comes out high: Oliver and Pharr leave out the pile-up, and the coarse shells are stiff. hertz.yaml has
# a mesh for the modulus. Units are µm, s, µN and MPa.
title: Copper crystal under a spherical tip

mesh:                             # a fine core that holds the contact and the hills, in shells that grow outwards
  block: {radius: 40, height: 40, core_radius: 1.6, core_depth: 1.1, divisions: [4, 36, 4], growth: 2.6}

materials:
  copper: {preset: copper}

regions:
  - material: copper
    orientation: {z: [0, 0, 1], x: [1, -1, 0]}

tools:
  tip: {sphere: {centre: [0, 0, 2], radius: 2}, touches: top}

boundary:
  - {nodes: bottom, ux: 0, uy: 0, uz: 0}

steps:
  - {duration: 10, increments: 30, tools: {tip: {uz: -0.25}}}   # by depth, to a contact radius of about 1
  - {duration: 0.1, increments: 10, tools: {tip: {fz: 0}}}      # by force, too fast for creep to bend the curve

report:
  units: {length: µm, time: s, stress: MPa, force: µN}
