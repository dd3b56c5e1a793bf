# Magnesium at room temperature, with tension and compression twins. Units: MPa and seconds.
# Source: DAMASK, examples/config/phase/mechanical, and c/a from examples/config/phase/Mg.yaml.
# Moduli: elastic/Hooke_Mg.yaml (commit 2ffa6cac), which cites Tromans, IJRRAS 6 (2011) 462.
# Slip and twins: plastic/phenopowerlaw_Mg.yaml (commit 02861ecd), which cites Wang et al., Acta Mater. 80
# (2014) 77. As there, the lattice keeps its orientation; examples/magnesium.yaml adds reorientation.
model: corrector
lattice: hcp
c_over_a: 1.6235
slip: [basal, prismatic, pyramidal-a, pyramidal-ca2]
elasticity: {C11: 59300, C12: 25700, C13: 21400, C33: 61500, C44: 16400}
flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
hardening: {law: saturation-damask, initial: [10, 55, 60, 60], saturation: [40, 135, 150, 150], modulus: 500,
            exponent: 2.25, coplanar: 1, latent: 1}
twinning:
  systems: [tension, compression]
  flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
  hardening: {law: damask, initial: [40, 60], by_slip: 150, slip_exponent: 1, by_twins: 50, twin_exponent: 0}
