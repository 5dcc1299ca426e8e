# An adhesive anchor for ACI 318. These figures are invented: replace them with those of your
# evaluation report, and then remove `illustrative`. Bare numbers are inches, pounds and psi.
format: 1
code: aci318
name: Illustrative adhesive rod
kind: bonded
material: zinc                # zinc, stainless or hcr
illustrative: true
source: {document: invented figures}
concrete: {from: 2500, to: 8500, cracked: true}    # The report's conditions of use
all_sizes:
  # Its table of concrete breakout design information
  k_c: {cracked: 17, uncracked: 24}
  h_min: h_ef + 2 * d_0
  # c_ac:                     # Only if it gives a figure, and not the usual formula
  # Its table of bond strength design information, for your temperature range and hole
  category: 1
  tau: {cracked: 1000, uncracked: 1800}            # At 2,500 psi
  n_tau: 0.1                  # From a footnote: (f'c / 2500) to this power
  seismic: {alpha_N: 0.9}
  # Its table of steel design information
  ductile: true
sizes:
  5/8 in:
    d: 0.625
    d_0: 0.75                 # The hole, from the installation parameters
    h_1: h_ef
    A_s: 0.226                # Effective area, A_se
    h_ef: {from: 3.125, to: 12.5}
    s_min: 3.125
    c_min: 2.5
    N_sa: 13100
    V_sa: 7860
    seismic: {V_sa: 5500}     # V_sa times alpha_V,seis
