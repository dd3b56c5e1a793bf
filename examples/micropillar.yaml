# A tapered micropillar is compressed by a rough, flat punch. It is oriented for single slip, on
# (-1 1 1)[1 0 1], and hardly hardens, so its upper part shears off to one side.
#
#   build/slipfem run examples/micropillar.yaml
#
# Open results/micropillar/report.html, or fields.pvd in ParaView. In tools.csv, punch_ux shows the punch being
# dragged along. To hold the punch instead, add --set 'steps.0.tools.punch={uz: -0.5}'.
# The strength is an assumption. Units are µm, s, µN and MPa.
title: Copper micropillar under a rough punch

mesh:
  pillar: {radius: 1, height: 5, taper: 2, base_radius: 6, base_height: 5, divisions: [2, 16, 20], growth: 2.5}

materials:
  copper:
    preset: copper
    hardening: {initial: 60, saturation: 120, modulus: 40}   # small pillars are strong, and harden little

regions:
  - material: copper
    orientation: {z: [1, 2, 3], x: [5, -4, 1]}   # the slip direction lies in the x-z plane

tools:
  punch: {punch: {tip: [0, 0, 5], radius: 3}, touches: pillar, friction: 0.3}

boundary:
  - {nodes: bottom, ux: 0, uy: 0, uz: 0}
  - {nodes: outer, ux: 0, uy: 0, uz: 0}

steps:
  - {duration: 100, tools: {punch: {uz: -0.5, fx: 0}}}   # free along x, like an indenter on soft springs

report:
  units: {length: µm, time: s, stress: MPa, force: µN}
