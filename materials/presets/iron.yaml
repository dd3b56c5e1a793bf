# BCC iron as the ferrite of a dual-phase steel, stronger than pure iron. Units: MPa and seconds.
# Source: DAMASK, examples/config/phase/mechanical.
# Moduli: elastic/Hooke_Fe.yaml (commit 80f5496e) at 293 K, which cites Dever, J. Appl. Phys. 43 (1972) 3293.
# Slip: plastic/phenopowerlaw_DP-steel-ferrite.yaml (commit 9fc6469b), which cites Tasan et al., Acta Mater.
# 81 (2014) 386, and Kocks, Metall. Trans. 1 (1970) 1121.
model: corrector
lattice: bcc
slip: ["110", "112"]
elasticity: {C11: 232100, C12: 135900, C44: 117000}
flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
hardening: {law: saturation-damask, initial: [95, 96], saturation: [222, 412], modulus: 1000, exponent: 2.25,
            coplanar: 1, latent: 1.4}
