# A periodic cell of rolled dual-phase steel, pulled along the rolling direction x; z is the sheet's normal.
#
#   build/slipfem check examples/dual-phase.yaml    # prints the sizes and fractions that were achieved
#   build/slipfem run examples/dual-phase.yaml
#
# The ferrite has the two fibres of rolled steel, <111> along z and <110> along x. Their weights, the sizes and the
# fractions are round figures, not a measurement. docs/microstructures.md explains the keys. Units are mm, s, N and MPa.
#
# The martensite is from DAMASK's example parameter files. Its moduli are those of
# elastic/Hooke_SAE1050-martensite.yaml (commit 4d808335), which cites Kim and Johnson, Mater. Sci. Eng. A 452-453 (2007)
# 633. Its slip is that of plastic/phenopowerlaw_bcc-martensite.yaml (commit 79d441e8), which cites Tasan et al., Acta
# Mater. 81 (2014) 386, as does the ferrite of the preset. The lattice and flow law are the same for both.
title: Textured dual-phase steel in tension
mesh: {box: {size: [0.05, 0.05, 0.05], divisions: [20, 20, 20]}, element: hex8r, periodic: true}
materials:
  ferrite: {preset: iron}
  martensite: {preset: iron, elasticity: {C11: 268100, C12: 111200, C44: 79060},
               hardening: {initial: [405.8, 456.7], saturation: [872.9, 971.2], modulus: 563000, exponent: 2}}
regions:
  - grains: {count: 150, seed: 1, size_spread: 0.35, aspect: [2, 1.4, 1]}
    phases:
      - {material: martensite, fraction: 0.25}
      - {material: ferrite, fraction: 0.75, texture: {components: [
          {fibre: {crystal: [1, 1, 1], sample: [0, 0, 1]}, spread: 12, weight: 0.5},
          {fibre: {crystal: [1, 1, 0], sample: [1, 0, 0]}, spread: 12, weight: 0.25}]}}
steps:
  - {duration: 30, increments: 30,
     average: {L: [[0.001, 0, 0], [x, x, 0], [x, x, x]], P: [[x, x, x], [0, 0, x], [0, 0, 0]]}}
