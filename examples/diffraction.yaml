# A tensile test of copper in a neutron beam: the lattice strains of four reflections along the load, and of one
# across it, during loading and unloading.
#
#   build/slipfem run examples/diffraction.yaml
#
# results/diffraction/report.html draws the stress against each column of lattice_strains.csv. The grains with
# {200} along the load are the most compliant, and strain most. What is left after unloading is the residual
# strain between the grains. The NAME_volume columns show how few grains diffract: use thousands for a paper.
# Units are mm, s and MPa; any consistent set will do. docs/results.md defines the columns.
title: Lattice strains of copper in tension

mesh:
  box: {size: [1, 1, 1], divisions: [12, 12, 12]}
  element: hex8r
  periodic: true

materials:
  copper: {preset: copper}

regions:
  - {material: copper, grains: {count: 200, seed: 1}}

steps:
  - duration: 10
    average:
      F: [[x, 0, 0], [x, x, 0], [x, x, 1.005]]
      P: [[0, x, x], [0, 0, x], [0, 0, x]]
  - duration: 1                   # unloading
    increments: 5
    average:
      F: [[x, 0, 0], [x, x, 0], [x, x, x]]
      P: [[0, x, x], [0, 0, x], [0, 0, 0]]

output:
  variables: [elastic_strain, plastic_strain]
  lattice_strains:                # `within` is the detector's half-angle, in degrees
    axial_111: {plane: [1, 1, 1], along: [0, 0, 1], within: 10}
    axial_200: {plane: [2, 0, 0], along: [0, 0, 1], within: 10}
    axial_220: {plane: [2, 2, 0], along: [0, 0, 1], within: 10}
    axial_311: {plane: [3, 1, 1], along: [0, 0, 1], within: 10}
    transverse_200: {plane: [2, 0, 0], along: [1, 0, 0], within: 10}
