# Four cycles of ±0.2 % strain on a periodic cell of 30 copper grains, to find where a crack would start.
#
#   build/slipfem run examples/fatigue.yaml
#
# results/fatigue/report.html shows the peak stress and the plastic strain range of each cycle, from cycles.csv,
# and ranks the grains of fatigue.csv. In ParaView, colour the last frame by fatemi_socie.
# The back stress, k and yield_stress are assumptions; calibrate them before you compare lives.
# Units are mm, s and MPa; any consistent set will do. docs/results.md defines the columns.
title: Fatigue indicators of a copper polycrystal

mesh:
  box: {size: [1, 1, 1], divisions: [6, 6, 6]}
  element: hex8r
  periodic: true

materials:
  copper:
    preset: copper
    back_stress: {law: armstrong-frederick, modulus: 10000, recovery: 500}

regions:
  - {material: copper, grains: {count: 30, seed: 1}}

steps:
  - &tension                      # up to the first peak, so that every cycle is a closed loop
    duration: 4
    increments: 16
    average:
      F: [[x, 0, 0], [x, x, 0], [x, x, 1.002]]
      P: [[0, x, x], [0, 0, x], [0, 0, x]]
  - repeat: 4                     # each pass is a cycle
    steps:
      - duration: 4
        increments: 16
        average:
          F: [[x, 0, 0], [x, x, 0], [x, x, 0.998]]
          P: [[0, x, x], [0, 0, x], [0, 0, x]]
      - *tension

output:
  fatigue: {k: 0.5, yield_stress: 50}
