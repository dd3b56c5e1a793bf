# The crystal of cylinder.yaml is compressed to half its height between platens with friction, and nothing else holds it.
# The section still turns into an ellipse, but the ends lag behind: the side barrels along x and rolls onto the platens.
#
#   build/slipfem run examples/rough-platens.yaml
#
# Open results/rough-platens/report.html, or plot upper_fz against upper_uz from tools.csv.
# The friction is an assumption. Units are mm, s, N and MPa.
title: Copper crystal compressed between rough platens

mesh:
  cylinder: {radius: 5, height: 10, divisions: [2, 16, 6]}
  element: hex20r

materials:
  copper: {preset: copper}

regions:
  - material: copper
    orientation: {bunge: [0, 45, 0]}

tools:
  lower: {plane: {through: [0, 0, 0], normal: [0, 0, 1]}, friction: 0.2}
  upper: {plane: {through: [0, 0, 10], normal: [0, 0, -1]}, friction: 0.2}

steps:
  - {duration: 500, tools: {upper: {uz: -5}}}
