# Copper single crystal. Units: MPa and seconds.
# Source: the table of material parameters in Zhang, Nguyen, Segurado and Montans, arXiv 2007.10324,
# which follows Kalidindi and Anand, Metall. Trans. A 24 (1993) 989.
model: corrector
lattice: fcc
elasticity: {C11: 170000, C12: 124000, C44: 75000}
flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.012}
hardening: {law: saturation, initial: 16, saturation: 190, modulus: 250, exponent: 2.5,
            coplanar: 1, latent: 1.4}
