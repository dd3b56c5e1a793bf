# An adiabatic shear band. A layer is sheared too fast for its heat to escape. It hardens at first, but softens as
# it heats, and after the peak stress nearly all further shear goes into a thin part that is 2 % weaker.
#
#   build/slipfem run examples/shear-band.yaml
#
# In results/shear-band, colour the frames by temperature or slip. Without the heat that part only slips somewhat more:
#   --set materials.metal.heating.share=0 --set materials.weaker.heating.share=0 --output results/no-band
#
# The constants are made up, in the range of a strong steel. No heat is conducted, so nothing but the weak part
# and the mesh sets the width of the band. Units are mm, s, N, MPa and K.
title: An adiabatic shear band

temperature: 300

mesh:
  box: {size: [0.1, 0.1, 1], divisions: [2, 2, 20]}
  periodic: true

materials:
  metal:
    model: kba
    lattice: bcc
    elasticity: {E: 200000, nu: 0.3}
    flow: {law: power, reference_rate: 1000, rate_sensitivity: 0.02}
    hardening:                    # any number may be a table
      law: saturation
      initial: {temperature: [300, 1500], values: [500, 50]}
      saturation: {temperature: [300, 1500], values: [700, 70]}
      modulus: 8000
      exponent: 1
    heating: {share: 0.9, capacity: 3.6}   # density × specific heat, in MPa/K
  weaker:
    model: kba
    lattice: bcc
    elasticity: {E: 200000, nu: 0.3}
    flow: {law: power, reference_rate: 1000, rate_sensitivity: 0.02}
    hardening:
      law: saturation
      initial: {temperature: [300, 1500], values: [490, 49]}
      saturation: {temperature: [300, 1500], values: [686, 68.6]}
      modulus: 8000
      exponent: 1
    heating: {share: 0.9, capacity: 3.6}

regions:                          # a slip plane and its direction lie along the shear
  - {material: metal, orientation: {z: [1, 1, 0], x: [1, -1, 1]}}
  - {material: weaker, orientation: {z: [1, 1, 0], x: [1, -1, 1]}, elements: {box: [[0, 0, 0.45], [0.1, 0.1, 0.55]]}}

steps:
  - duration: 0.0005              # a shear rate of 1000 per second
    average: {F: [[1, 0, 0.5], [0, 1, 0], [0, 0, 1]]}
