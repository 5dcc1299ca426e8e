# Invented figures of a usual size, to show the format. This is not a product.
format: 1
name: Illustrative qualified bolt
kind: mechanical
material: zinc
illustrative: true
source: {document: invented figures}
concrete: {from: C20/25, to: C50/60, cracked: true}
all_sizes:
  gamma_Ms_N: 1.5
  gamma_Ms_V: 1.25
  k_1: {cracked: 7.7, uncracked: 11.0}
  k_7: 1.0
  k_8: 2.5
  gamma_inst: 1.0
  psi_c: {exponent: 0.4}
  c_cr_sp: 1.8 * h_ef
  h_min: 2 * h_ef
sizes:
  M12:
    {d: 12, d_nom: 12, d_0: 12, A_s: 84.3, h_ef: 75, h_1: 100, s_min: 55, c_min: 65, T_inst: 60 Nm,
     N_Rk_s: 46, N_Rk_p: {cracked: 18, uncracked: 27}, V0_Rk_s: 32,
     seismic: {C1: {N_Rk_s: 46, N_Rk_p: 17, V_Rk_s: {filled: 30, open: 26}},
               C2: {N_Rk_s: 46, N_Rk_p: 14, V_Rk_s: {filled: 25, open: 22}, delta_N: 3.8, delta_V: 3.4}},
     fire: {R30: {N_Rk_s: 5.0, V_Rk_s: 5.0}, R60: {N_Rk_s: 3.6, V_Rk_s: 3.6}}}
