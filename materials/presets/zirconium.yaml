# Zirconium at 293 K, with tension and compression twins. Units: MPa and seconds.
# Source: VPSC, github.com/lanl/VPSC_code, ex08_Zr/zr_293K.sx (commit 604995da). `saturation` is its τ0 + τ1.
# The values were made for the self-consistent model. The file has no reference rate, so that is slipfem's choice.
# Its expansion is left out, since that needs a temperature: `expansion: [5.7e-6, 5.7e-6, 10.3e-6]`.
model: corrector
lattice: hcp
c_over_a: 1.594
slip: [prismatic, pyramidal-ca]
elasticity: {C11: 143500, C12: 72500, C13: 65400, C33: 164900, C44: 32100}
flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
hardening: {law: voce, initial: [19, 145], saturation: [35, 337], modulus: [1289, 1684], final_modulus: [82, 5],
            coplanar: 1, latent: 1}
twinning:
  systems: [tension, compression2]
  flow: {law: power, reference_rate: 0.001, rate_sensitivity: 0.05}
  hardening: {law: voce, initial: [102, 270], saturation: [119, 300], modulus: [100, 1000],
              final_modulus: [30, 178], interaction: [[10, 2], [2, 2], [10, 16], [10, 5]]}
  reorientation: {threshold: [0.1, 0.5]}
