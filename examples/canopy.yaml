# Anchors from data files, by EN 1992-4. Their figures are illustrative: this is not for design.
format: 1
project:
  name: Entrance canopy
  number: "2468"
  revision: A
  date: 2026-12-20
  prepared_by: Design engineer
fixings:
  - id: H1
    title: Handrail post on a grout bed
    quantity: 14
    anchor: {file: anchors/through-bolt.yaml, size: M12}
    base: {material: C30/37, cracked: true, thickness: 220}
    layout: {nx: 2, ny: 2, sx: 100, sy: 130}
    edges: {bottom: 140}
    fixture: {thickness: 15, width: 160, length: 200, stand_off: 20, grout: true}
    departures:
      lever-arm-near-edge: The shear is small, and the ordinary edge check has a wide margin.
    loads:
      - {name: Outwards, N: -0.4, Vy: -1.5, Mx: 1.65}
      - {name: Inwards, N: -0.4, Vy: 0.8, Mx: -0.85}

  - id: B1
    title: Three-anchor bracket
    quantity: 6
    anchor: {file: anchors/through-bolt.yaml, size: M16}
    base: {material: C30/37, cracked: true, thickness: 250, crack_control: true}
    layout:
      points: [[-80, 70], [80, 70], [0, -80]]
    edges: {left: 220}
    fixture: {thickness: 15, width: 240, length: 240}
    loads:
      - {name: Snow, N: 3, Vy: -14, Mx: 2.4}
      - {name: Wind, N: 8, Vx: -5, Vy: 4, Mx: -0.6}

  - id: C1
    title: Column with anchors round its perimeter
    quantity: 2
    anchor: {file: anchors/bonded-rod.yaml, size: M20, h_ef: 260}
    base: {material: C30/37, cracked: true, thickness: 600, crack_control: true}
    layout:
      points: [[-200, -200], [0, -200], [200, -200], [-200, 0], [200, 0], [-200, 200], [0, 200], [200, 200]]
    edges: {right: 450}
    fixture: {thickness: 30, width: 500, length: 500, stand_off: 10, grout: true, filled_holes: true}
    sustained: 0.3
    loads:
      - {name: Uplift, N: 60, Vx: 22, Vy: 8, My: 18, T: 1.5}
      - {name: Sway, N: -70, Vx: -30, Mx: 12, My: -46}

  - id: P1
    title: Column base under its profile
    quantity: 2
    anchor: {file: anchors/bonded-rod.yaml, size: M20, h_ef: 260}
    base: {material: C30/37, cracked: true, thickness: 600, crack_control: true}
    layout: {nx: 2, ny: 2, sx: 200, sy: 320}
    fixture: {thickness: 22, width: 320, length: 420, f_y: 355, profile: HEB 200}
    sustained: 0.3
    loads:
      - {name: Sway, N: -40, Vy: -16, Mx: 24}

  - id: P2
    title: Cast-in base beside the edge of a plinth
    quantity: 2
    anchor: {file: anchors/headed-bolt.yaml, size: M20, h_ef: 300}
    base: {material: C30/37, cracked: true, thickness: 500, crack_control: true}
    layout: {nx: 2, ny: 2, sx: 220, sy: 220}
    edges: {left: 130}
    fixture: {thickness: 25, width: 320, length: 320}
    loads:
      - {name: Uplift, N: 70, Vy: 12}

  - id: C2
    title: Base plate, from the frame's reactions
    quantity: 2
    anchor: {file: anchors/bonded-rod.yaml, size: M16, h_ef: 180}
    base: {material: C30/37, cracked: true, thickness: 400}
    layout: {nx: 2, ny: 2, sx: 200, sy: 200}
    edges: {left: 230}
    fixture: {thickness: 20, width: 290, length: 290}
    loads: {file: reactions.csv, node: 101, convention: reactions}
    own_checks:
      - name: plate_bending
        title: Plate in bending
        source: A cantilever strip, plastic
        given: {b_col: 110 mm, f_y: 235 MPa}
        steps: |
          a = (max(L_x, L_y) - b_col) / 2                    # From the anchors to the column
          b = 2 * min(a, o_left, o_right, o_bottom, o_top)   # Width of the strip
          M_Ed = N_max * a                                   # Moment at the weld
          M_Rd = b * t_fix**2 / 4 * f_y                      # Plastic resistance of the strip
        action: M_Ed
        resistance: M_Rd
      - name: bearing
        title: Bearing on the concrete
        source: Design strength, with no gain from confinement
        given: {alpha_cc: 0.85, gamma_c: 1.5}
        steps: |
          f_cd = alpha_cc * f_ck / gamma_c   # Design strength
        action: sigma_max
        resistance: f_cd
