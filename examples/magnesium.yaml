# Rolled magnesium, pressed along the rolling direction x. Its basal poles lie near the sheet's normal z, so
# the c axes must lengthen, which tension twins do at a low stress. Once they are used up, the stress climbs.
#
#   build/slipfem run examples/magnesium.yaml
#   build/slipfem run examples/magnesium.yaml --set steps.0.average.L.0.0=0.001 --output results/magnesium-pulled
#
# The report shows the S-shaped curve, the activity of each family, and the basal poles turned by 86° from z
# to x. Pulled, the sheet hardly twins, and yields at a higher stress. See docs/twinning.md.
# Units are mm, s, N and MPa.
title: Rolled magnesium in compression

mesh:
  box: {size: [1, 1, 1], divisions: [6, 6, 6]}
  element: hex8r
  periodic: true

materials:
  magnesium:
    preset: magnesium
    twinning:
      systems: [tension]
      hardening: {initial: 30}    # with the next line, nearer to the alloy AZ31; the values are illustrative
      reorientation: {threshold: [0.7, 0]}
    hardening: {initial: [15, 80, 100, 130], saturation: [40, 160, 200, 260]}

regions:
  - material: magnesium
    grains:
      count: 60
      seed: 1
      texture:
        components: [{fibre: {crystal: [0, 0, 0, 1], sample: [0, 0, 1]}, spread: 12, weight: 1}]

steps:
  - duration: 120
    increments: 60
    average:
      L: [[-0.001, 0, 0], [x, x, 0], [x, x, x]]
      P: [[x, x, x], [0, 0, x], [0, 0, 0]]
