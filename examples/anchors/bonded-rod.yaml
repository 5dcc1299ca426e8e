# Invented figures of a usual size, to show the format. This is not a product.
format: 1
name: Illustrative bonded rod
kind: bonded
material: stainless
illustrative: true
source: {document: invented figures}
concrete: {from: C20/25, to: C50/60, cracked: true}
all_sizes:
  gamma_Ms_N: 1.87
  gamma_Ms_V: 1.56
  k_1: {cracked: 7.7, uncracked: 11.0}
  k_7: 1.0
  k_8: 2.0
  gamma_inst: 1.2
  tau_Rk: {cracked: 7.5, uncracked: 14}
  psi_c: {C30/37: 1.04, C40/50: 1.07, C50/60: 1.09}
  psi0_sus: 0.72
  c_cr_sp: max(2.4 * h_ef - h / 2, h_ef)
  h_min: h_ef + 2 * d_0
  h_1: h_ef
sizes:
  M16: {d: 16, d_nom: 16, d_0: 18, A_s: 157, h_ef: {from: 80, to: 320}, s_min: 75, c_min: 55,
        N_Rk_s: 110, V0_Rk_s: 55, M0_Rk_s: 233 Nm}
  M20: {d: 20, d_nom: 20, d_0: 24, A_s: 245, h_ef: {from: 90, to: 400}, s_min: 95, c_min: 65,
        N_Rk_s: 171, V0_Rk_s: 86, M0_Rk_s: 454 Nm}
