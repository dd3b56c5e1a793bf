# Residual stresses in zirconium that cools freely from 900 K. A crystal shrinks nearly twice as much along c as
# along a, so its neighbours leave it in tension along c, and in compression across.
#
#   build/slipfem run examples/cooled-zirconium.yaml
#
# In results/cooled-zirconium, the mean stress stays zero, while those of grains.csv and of the frames do not.
# The expansion is that of VPSC's ex08_Zr/zr_293K.sx, the source of the preset. Moduli and strengths are held
# at their values for 293 K; docs/temperature.md shows how to make them tables.
# Units are mm, s, N, MPa and K.
title: Zirconium cooled from 900 K

temperature: 900                  # at the start, where the body is free of stress

mesh:
  box: {size: [1, 1, 1], divisions: [10, 10, 10]}
  element: hex8r
  periodic: true

materials:
  zirconium:
    preset: zirconium
    twinning: none
    expansion: [5.7e-6, 5.7e-6, 10.3e-6]   # per kelvin, along the crystal's axes

regions:
  - {material: zirconium, grains: {count: 30, seed: 1}}

steps:
  - duration: 600
    temperature: 293              # at the end of the step
    average:                      # no mean stress; the zeros of F stop rigid rotation
      F: [[x, 0, 0], [x, x, 0], [x, x, x]]
      P: [[0, x, x], [0, 0, x], [0, 0, 0]]

output:
  variables: [elastic_strain, plastic_strain]
