# A cast-in headed anchor for ACI 318. These figures are invented: replace them with those of your
# bolt and its steel, and then remove `illustrative`. Bare numbers are inches, pounds and psi.
format: 1
code: aci318
name: Illustrative headed bolt
kind: headed
material: zinc                # zinc, stainless or hcr
illustrative: true
source: {document: invented figures}
concrete: {from: 2500, to: 10000, cracked: true}
all_sizes:
  ductile: true               # Whether the steel is a ductile element
  h_min: h_ef + 3 * inch      # Least thickness of the member: the head and its cover
sizes:
  3/4 in:
    d: 0.75
    A_s: 0.334                # Effective area, A_se
    A_brg: 0.91               # Net bearing area of the head or nut
    h_ef: {from: 4, to: 24}
    s_min: 3
    c_min: 2.5
    N_sa: 19400               # Nominal steel strengths, before phi
    V_sa: 11600
  1 in: {d: 1, A_s: 0.606, A_brg: 1.5, h_ef: {from: 4, to: 24}, s_min: 4, c_min: 3, N_sa: 35100, V_sa: 21100}
