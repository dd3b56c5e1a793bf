# Beta tin at room temperature, by slip alone. Units: MPa and seconds.
# Source: DAMASK, examples/config/phase/mechanical (commit ebcf0fa6), and c/a from its lattice tI.
# Moduli: elastic/Hooke_Sn-beta.yaml at 293 K, which cites Rayne and Chandrasekhar, Phys. Rev. 120 (1960) 1658.
# Slip: plastic/phenopowerlaw_Sn-beta.yaml, which cites Chakraborty and Eisenlohr, J. Appl. Phys. 124 (2018)
# 025302. That has ten families, and a material at most eight. Left out are 100-010 (10.4 MPa) and 001-110
# (15 MPa), whose strains 100-011 and 110-001 give at a far lower stress. The slow reference rate is the
# source's: at a strain rate of 0.001/s, the resolved stress is about six times the resistance.
model: corrector
lattice: bct
c_over_a: 0.5456
slip: [100-001, 110-001, 110-111, 110-110, 100-011, 001-010, 011-011, 211-011]
elasticity: {C11: 72900, C12: 59270, C13: 35800, C33: 88780, C44: 22260, C66: 24180}
flow: {law: power, reference_rate: 2.6e-8, rate_sensitivity: 0.1666667}
hardening: {law: saturation-damask, initial: [8.5, 4.3, 4.5, 5.6, 5.1, 7.4, 6.6, 12],
            saturation: [11, 9, 9, 10, 10, 10, 9, 13], modulus: 20, exponent: 2, coplanar: 1, latent: 1}
