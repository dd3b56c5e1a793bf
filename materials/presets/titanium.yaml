# Alpha titanium at room temperature, by slip alone: the real metal also twins. Units: MPa and seconds.
# Source: DAMASK, examples/config/phase/mechanical, and c/a from examples/config/phase/Ti.yaml.
# Moduli: elastic/Hooke_Ti.yaml (commit bb6a62c4) at 293 K, which cites Fisher and Renken, Phys. Rev. 135
# (1964) A482, and Ogi et al., Acta Mater. 52 (2004) 2075.
# Slip: plastic/phenopowerlaw_Ti.yaml (commit 4d808335), which cites Zambaldi et al., J. Mater. Res. 27, 356,
# doi 10.1557/jmr.2011.334.
model: corrector
lattice: hcp
c_over_a: 1.587
slip: [basal, prismatic, pyramidal-ca]
elasticity: {C11: 162600, C12: 89970, C13: 69530, C33: 183300, C44: 45800}
flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
hardening: {law: saturation-damask, initial: [349, 150, 1107], saturation: [568, 1500, 3420], modulus: 200,
            exponent: 2, coplanar: 1, latent: 1}
