# A cup is drawn from a single-crystal blank by a punch, a die and a blank holder. Its rim forms four ears.
#
#   build/slipfem run examples/cup.yaml
#   build/slipfem compare examples/cup.yaml
#
# report.html has the punch's force and the height of the cup against the angle. In ParaView, open fields.pvd and
# tools.pvd, and warp both by the displacement.
#
# The crystal is that of flange-a.yaml, and the ears stand where the flange's rim lags behind: along [100] and [010].
# The tools' sizes and the friction are typical of a cupping test, not measured. Units are mm, s, N and MPa.
title: A cup drawn from a copper crystal, orientation (a)

mesh:
  disc: {radius: 45, thickness: 1, core_radius: 16, divisions: [20, 48, 1]}
  element: hex8-fbar

materials:
  copper:
    model: corrector
    lattice: fcc
    elasticity: {C11: 170000, C12: 124000, C44: 75000}
    flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.1}
    hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5, coplanar: 1, latent: 1.4}

regions:
  - material: copper
    orientation: {bunge: [0, 0, 0]}

tools:                            # they alone hold the blank; a profile lists corners [r, z] or [r, z, radius]
  punch: {punch: {tip: [0, 0, 1], radius: 25, edge_radius: 7}, touches: top, friction: 0.15}
  die: {revolution: {profile: [[60, 0], [26.7, 0, 7], [26.7, -60]]}, touches: bottom, friction: 0.05}
  holder:                         # at a fixed gap, which lets the flange thicken but not wrinkle
    revolution: {profile: [[32, 10], [32, 1.5, 1], [60, 1.5]]}
    touches: top
    friction: 0.05

steps:
  - {duration: 1, increments: 120, tools: {punch: {uz: -42}}}

report:
  units: {length: mm, time: s, stress: MPa, force: N}
