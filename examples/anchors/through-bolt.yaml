# Invented figures of a usual size, to show the format. This is not a product.
format: 1
name: Illustrative through bolt
kind: mechanical
material: stainless
illustrative: true
source: {document: invented figures}
concrete: {from: C20/25, to: C50/60, cracked: true}
all_sizes:
  gamma_Ms_N: 1.5
  gamma_Ms_V: 1.25
  k_1: {cracked: 7.7, uncracked: 11.0}
  k_7: 1.0
  k_8: 2.0
  gamma_inst: 1.0
  psi_c: {exponent: 0.4}
  c_cr_sp: 1.8 * h_ef
  h_min: 2 * h_ef
sizes:
  M12: {d: 12, d_nom: 12, d_0: 12, A_s: 84.3, h_ef: 72, h_1: 95, s_min: 55, c_min: 65,
        N_Rk_s: 45, N_Rk_p: {cracked: 17, uncracked: 26}, V0_Rk_s: 30, M0_Rk_s: 92 Nm, T_inst: 60 Nm}
  M16: {d: 16, d_nom: 16, d_0: 16, A_s: 157, h_ef: 90, h_1: 115, s_min: 70, c_min: 80,
        N_Rk_s: 78, N_Rk_p: not-decisive, V0_Rk_s: 55, M0_Rk_s: 230 Nm, T_inst: 110 Nm}
