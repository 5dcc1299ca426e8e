# Invented figures of a usual size, to show the format. This is not a product.
format: 1
name: Illustrative cast-in bolt
kind: headed
material: stainless
illustrative: true
source: {document: invented figures}
concrete: {from: C20/25, to: C50/60, cracked: true}
all_sizes:
  gamma_Ms_N: 1.87
  gamma_Ms_V: 1.56
  k_1: {cracked: 8.9, uncracked: 12.7}
  k_7: 1.0
  k_8: 2.0
  gamma_inst: 1.0
  c_cr_sp: 1.5 * h_ef
  h_min: h_ef + 60 * mm
sizes:
  M20: {d: 20, d_nom: 20, d_h: 45, t_h: 12, A_s: 245, h_ef: {from: 120, to: 450}, s_min: 100, c_min: 70,
        N_Rk_s: 171, V0_Rk_s: 86, M0_Rk_s: 454 Nm}
