# One specimen of 50 copper crystals, cut at 30 degrees to x, goes through several tests in turn.
#
#   build/slipfem run examples/histories.yaml
#
# In results/histories, plot mises against time from average.csv. Its tensors stay in the sample's axes.
# Units are mm, s, N and MPa; any consistent set will do. docs/loading.md explains the steps.
title: Limits, creep and histories in turned axes

mesh: point

materials:
  copper:
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5}

regions:
  - {material: copper, texture: {count: 50, seed: 1}}

steps:
  - duration: 100                 # at most: pull until the stress is 60
    until: {mises: 60}
    average: &pull
      axes: {bunge: [30, 0, 0]}   # the first axis is the specimen's
      L: [[0.001, x, x], [0, x, x], [0, 0, x]]
      cauchy: [[x, 0, 0], [x, 0, 0], [x, x, 0]]

  - duration: 20                  # creep at that true stress
    average:
      <<: *pull
      L: [[x, x, x], [0, x, x], [0, 0, x]]
      cauchy: [[60, 0, 0], [x, 0, 0], [x, x, 0]]

  - duration: 20                  # two cycles, of a strain amplitude 0.0001 × 20
    history: {sine: 2}
    average: &cycle
      <<: *pull
      L: [[0.0001, x, x], [0, x, x], [0, 0, x]]

  - duration: 16                  # the same strain times the factors of a table
    history: {file: files/overload.csv}
    average: *cycle
