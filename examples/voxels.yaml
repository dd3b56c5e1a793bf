# A periodic cell of 30 copper grains in 64³ voxels, pulled by 5 %. The Fourier solver needs no matrix for it.
#
#   build/slipfem run examples/voxels.yaml
#
# In results/voxels, plot s33 against F33 from average.csv, and open fields.pvd in ParaView.
# For a quick look, add:  --set 'mesh.box.divisions=[16, 16, 16]'
# Units are mm, s, N and MPa; any consistent set will do. docs/case.md lists every key.
title: Copper polycrystal in voxels
mesh:
  box: {size: [1, 1, 1], divisions: [64, 64, 64]}  # or  file: grains.vti
  periodic: true
  element: hex8r                  # one point in each voxel
materials:
  copper: {preset: copper}
regions:
  - {material: copper, grains: {count: 30, seed: 1}}
steps:
  - duration: 50
    increments: 20
    average:                      # uniaxial stress; the zeros stop rigid rotation
      F: [[x, 0, 0], [x, x, 0], [x, x, 1.05]]
      P: [[0, x, x], [0, 0, x], [0, 0, x]]
output:
  fields: {every: 20}             # only the start and the end
