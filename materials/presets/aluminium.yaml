# Pure aluminium single crystal at room temperature, far softer than an alloy. Units: MPa and seconds.
# Source: DAMASK, examples/config/phase/mechanical.
# Moduli: elastic/Hooke_Al.yaml (commit 1ecbeb69) at 293 K, which cites Kamm and Alers, J. Appl. Phys. 35
# (1964) 327, and Gerlich and Fisher, J. Phys. Chem. Solids 30 (1969) 1197.
# Slip: plastic/phenopowerlaw_Al.yaml (commit ebcf0fa6), which cites Hosford et al., Acta Metall. 8 (1960)
# 187, and Kocks, Metall. Trans. 1 (1970) 1121.
model: corrector
lattice: fcc
elasticity: {C11: 106900, C12: 60550, C44: 28370}
flow: {law: power, reference_rate: 7.5e-5, rate_sensitivity: 0.05}
hardening: {law: saturation-damask, initial: 5, saturation: 37.5, modulus: 170, exponent: 3.1,
            coplanar: 1, latent: 1.4}
