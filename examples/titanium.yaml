# A periodic cell of 100 titanium grains, compressed in plane strain as in rolling: x is the rolling direction and z
# the sheet's normal. Slip is easy along <a> and hard along <c+a>, and the c axes gather near z, tilted towards x.
#
#   build/slipfem run examples/titanium.yaml
#
# results/titanium/report.html has the pole figures, and slip_systems.csv names the systems whose slip is in the fields.
#
# The moduli and c/a are those of alpha titanium at room temperature (moduli: Fisher and Renken, Phys. Rev. 135, A482,
# 1964). The slip resistances are round figures in the usual order, not a calibration, and there is no twinning.
# Units are mm, s, N and MPa. docs/lattices.md lists the lattices and their families.
title: Plane-strain compression of a titanium polycrystal

mesh:
  box: {size: [1, 1, 1], divisions: [12, 12, 12]}
  element: hex8r
  periodic: true

materials:
  titanium:
    model: corrector
    lattice: hcp                  # crystal x along a1, z along c
    c_over_a: 1.587
    slip: [basal, prismatic, pyramidal-ca]
    elasticity: {C11: 162400, C12: 92000, C13: 69000, C33: 180700, C44: 46700}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
    hardening:
      law: saturation
      initial: [120, 60, 180]     # one per family, in the order of slip
      saturation: [240, 120, 360]
      modulus: 200                # one number serves every family
      exponent: 2
      coplanar: 1
      latent: 1

regions:
  - {material: titanium, grains: {count: 100, seed: 1}}

steps:
  - duration: 500
    increments: 100
    average:                      # 40 % thinner, no wider, and free to lengthen
      F: [[x, 0, 0], [0, 1, 0], [0, 0, 0.6]]
      P: [[0, x, x], [x, x, x], [x, x, x]]

output:
  slip_systems: true
