# Smaller grains are stronger: a periodic cell of 12 copper grains, which harden by their geometrically
# necessary dislocations. The three runs differ only in size, with grains of about 50, 10 and 2 µm.
#
#   build/slipfem run examples/grain-size.yaml --output results/coarse --set 'mesh.box.size=[0.1, 0.1, 0.1]'
#   build/slipfem run examples/grain-size.yaml
#   build/slipfem run examples/grain-size.yaml --output results/fine --set 'mesh.box.size=[0.004, 0.004, 0.004]'
#
# Plot s33 and gnd_density against F33 from each average.csv. The frames have gnd_density too.
# Units are mm, s, N and MPa. docs/size-effects.md has the model and its limits.
title: Copper with grains of a given size
mesh:
  box: {size: [0.02, 0.02, 0.02], divisions: [12, 12, 12]}
  periodic: true
  element: hex8r
materials:
  copper:
    preset: copper
    gnd: {burgers: 2.56e-7, alpha: 0.3}  # in the unit of the mesh, so the density is per mm²
regions:
  - {material: copper, grains: {count: 12, seed: 1}}
steps:
  - duration: 20
    average:                      # uniaxial stress; the zeros stop rigid rotation
      F: [[x, 0, 0], [x, x, 0], [x, x, 1.02]]
      P: [[0, x, x], [0, 0, x], [0, 0, x]]
