# A mechanical anchor for ACI 318. These figures are invented: replace them with those of your
# evaluation report, and then remove `illustrative`. Bare numbers are inches, pounds and psi.
format: 1
code: aci318
name: Illustrative wedge anchor
kind: mechanical
material: zinc                # zinc, stainless or hcr
illustrative: true
source: {document: invented figures}
concrete: {from: 2500, to: 8500, cracked: true}    # The report's conditions of use
sizes:
  1/2 in:
    # Its table of setting information
    d: 0.5                    # Outside diameter, d_a
    h_ef: 3.25                # Effective embedment, not the nominal one
    h_min: 5.5
    s_min: 2.5
    c_min: 3
    T_inst: 40 ft-lb
    # Its table of design information for tension
    A_s: 0.1                  # Effective area, A_se
    N_sa: 10500
    ductile: true
    category: 1
    k_c: {cracked: 17, uncracked: 24}
    c_ac: 8
    N_p: {cracked: 4000, uncracked: 5300}          # At 2,500 psi; or not-decisive, for NA
    n_p: 0.4                  # (f'c / 2500) to this power
    # Its table of design information for shear
    V_sa: 6200
    # l_e:                    # Load-bearing length, if it is not h_ef
    seismic: {N_p: 3800, V_sa: 5600}               # N_p,eq and V_sa,eq
