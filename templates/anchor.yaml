# An anchor's figures for EN 1992-4, copied from its European Technical Assessment (ETA).
# Most assessments have the intended use and the installation data in Annex B, and the resistances
# in Annex C. Bare numbers are mm, kN and MPa. Remove the # before an optional key to use it.
# Any figure may be {cracked: ..., uncracked: ...}; a size that is not assessed for cracked concrete
# leaves that half out. A length or a force may be a formula in h_ef, h, d, d_0, mm and kN, such as
# h_ef + 30 * mm.
format: 1
name:                # The product, and its rod's grade
kind: KIND
material:            # zinc, stainless or hcr
source:
  document:          # The assessment's number
  # date:
  # tables:          # Those that you copied
  # conditions:      # Temperature range, drilling, hole and working life
concrete:            # Annex B, intended use
  from:              # Such as C20/25
  to:
  cracked:           # true if it covers cracked concrete
all_sizes:           # Move here whatever the sizes share, and to a size what they do not.
  # Annex C, resistance to tension
  gamma_Ms_N:        # Partial factor for steel failure
  gamma_inst:        # Installation factor; older assessments call it gamma_2
  k_1:               # Cone: {cracked: k_cr,N, uncracked: k_ucr,N}
  psi_c:             # mechanical or bonded: the increasing factor, {exponent: ...}, or {C30/37: ..., C40/50: ...}
  # c_cr_N:          # Cone: the critical edge distance, if it is not 1.5 h_ef
  c_cr_sp:           # Splitting: the critical edge distance
  # s_cr_sp:         # Splitting: the critical spacing, if it is not 2 c_cr_sp
  # N0_Rk_sp:        # Splitting: the resistance in C20/25; a single figure is the non-cracked one
  # psi_h_sp: 1      # If the assessment allows no gain from a thicker member
  # psi0_sus:        # bonded: the factor for sustained load; 0.6 if there is none
  # Annex C, resistance to shear
  gamma_Ms_V:        # Partial factor for steel failure
  k_7:               # Ductility factor
  k_8:               # Pry-out factor
sizes:
  M12:               # Any name
    # Annex A, dimensions, and Annex B, installation parameters
    d:               # Thread or rod
    d_nom:           # Outside diameter; it is also with the edge failure in Annex C
    d_h:             # headed: the head's diameter
    t_h:             # headed: the head's thickness
    A_s:             # Stress area, in mm2
    h_ef:            # A depth, or {from: ..., to: ...}
    h_min:           # Least thickness of the member
    s_min:           # Least spacing
    c_min:           # Least edge distance
    # c_for_s_min:   # "s_min for c >= ...", together with the next
    # s_for_c_min:   # "c_min for s >= ..."
    # d_0:           # mechanical or bonded: the drill hole's diameter
    # h_1:           # mechanical or bonded: the drill hole's depth
    # d_f:           # Clearance hole in the fixture
    # T_inst:        # Installation torque, with its unit
    # t_fix_max:     # Thickest fixture
    # part:          # For the schedule
    # Annex C, resistance to tension
    N_Rk_s:          # Steel failure
    N_Rk_p:          # mechanical: pull-out in C20/25, or not-decisive
    tau_Rk:          # bonded: bond strength in C20/25 for your conditions, {cracked, uncracked}
    # Annex C, resistance to shear
    V0_Rk_s:         # Steel failure without a lever arm
    # M0_Rk_s:       # With a lever arm; give its unit, such as 105 Nm
    # l_f:           # Effective length for the edge failure; h_ef if there is none
    # Annex C, the tables for seismic performance categories C1 and C2. Leave out what it lacks.
    # seismic:
    #   C2:          # Or C1, which needs no displacements
    #     N_Rk_s:    # N_Rk,s,C2
    #     N_Rk_p:    # mechanical: N_Rk,p,C2
    #     tau_Rk:    # bonded: tau_Rk,C2
    #     V_Rk_s:    # V_Rk,s,C2 without alpha_gap; or {filled: ..., open: ...} by the annular gap
    #     delta_N:   # From the table of displacements, at the damage limit state (DLS)
    #     delta_V:
    # fire:          # mechanical or headed: Annex C, the table for resistance to fire
    #   R60:         # mechanical or headed: or R30, R90 or R120
    #     N_Rk_s:    # mechanical or headed: N_Rk,s,fi
    #     V_Rk_s:    # mechanical or headed: V_Rk,s,fi
    #     N_Rk_p:    # mechanical or headed: N_Rk,p,fi, if it gives one
