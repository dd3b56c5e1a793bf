# slipfem fit examples/fit/copper.yaml
# Recovers three hardening parameters from two curves that DAMASK computed with 16, 250 and 190 MPa.
title: Copper hardening from two single crystals
parameters:
  hardening.initial: {min: 1, max: 100}
  hardening.modulus: {}
  hardening.saturation: {}
curves:
  tension along [001]:
    case: crystal.yaml
    file: ../files/damask_tension_001.csv
    component: zz
    strain: {column: engineering_strain, measure: engineering}
    stress: {column: true_stress, measure: true}
  compression along [011]:
    case: crystal.yaml
    set:
      regions.0.orientation.bunge: [0, 45, 0]
      steps.0.duration: 400
      steps.0.increments: 400
      steps.0.average.F.2.2: 0.6
    file: ../files/damask_compression_011.csv
    component: zz
    strain: {column: engineering_strain, measure: engineering}
    stress: {column: true_stress, measure: true}
