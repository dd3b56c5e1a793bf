# slipfem fit examples/fit/export.yaml
# Fits a tensile test as a machine exports it, with a title, units, a toe, noise, a neck and a fracture.
# The file is synthetic: the curve of aluminium.yaml with 60, 110 and 250 MPa, with those faults added.
title: Hardening from a raw export
parameters:
  hardening.initial: {}
  hardening.saturation: {}
  hardening.modulus: {}
curves:
  tension:
    case: aluminium.yaml
    file: ../files/synthetic_export.csv
    component: zz
    strain: {column: Tensile strain, measure: engineering, scale: 0.01, offset: auto}
    stress: {column: Tensile stress, measure: engineering}
