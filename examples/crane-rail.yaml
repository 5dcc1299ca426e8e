# VMZ dynamic: one fixing for each of the fatigue cases I.1, I.2, I.3 and II, a static one,
# and one under a reversing moment.
format: 1
project:
  name: Workshop crane runway
  number: "2431"
  revision: A
  date: 2026-12-20
  prepared_by: Design engineer
fixings:
  - id: R1
    title: Rail clip, cycles unknown (I.1)
    quantity: 96
    anchor: {product: vmz-dynamic, size: M16}
    base: &beam {material: C35/45, cracked: true, crack_control: true, thickness: 400}
    layout: {nx: 2, sx: 220}
    edges: {left: 190, right: 190}
    fixture: {thickness: 20, width: 320, length: 140}
    environment: &hall
      {exposure: dry-interior, temperature: 30, short_term_temperature: 45, fire_rating: false}
    installation: &summer {mortar: vmz, temperature: 18, hole: dry}
    loads:
      - {name: Skewing, N: 20, Vx: 16}
    fatigue:
      lower: {N: 3, Vx: 1}
      upper: {N: 14, Vx: 8}
  - id: R2
    title: End stop, pulsating (I.2)
    quantity: 4
    anchor: {product: vmz-dynamic, size: M20}
    base: *beam
    layout: {nx: 2, ny: 2, sx: 200, sy: 300}
    edges: {left: 200, right: 200, top: 450}
    fixture: {thickness: 30, width: 320, length: 420}
    environment: *hall
    installation: *summer
    loads:
      - {name: Buffer impact, N: 0, Vy: 28, Mx: -7}
    fatigue:
      cycles: 1e4
      upper: {Vy: 20, Mx: -5}
  - id: R3
    title: Side guide, alternating (I.3)
    quantity: 24
    anchor: {product: vmz-dynamic, material: stainless, size: M12}
    base: {material: B35, cracked: true, crack_control: true, thickness: 250, edge_reinforcement: bar}
    layout: {ny: 2, sy: 160}
    edges: {left: 130}
    fixture: {thickness: 15, width: 100, length: 260}
    environment: class-III
    installation: {mortar: express, temperature: 4.5, hole: wet, setting: pre}
    loads:
      - {name: Surge, N: 8, Vx: -10, Vy: 4}
    fatigue:
      cycles: 2e5
      collective: one-level
      lower: {N: 2, Vx: 2, Vy: -0.8}
      upper: {N: 6, Vx: -4, Vy: 1.6}
  - id: R4
    title: Conductor rail bracket (II)
    quantity: 30
    anchor: {product: vmz-dynamic, size: M12}
    base: *beam
    edges: {bottom: 120}
    fixture: {thickness: 10, width: 100, length: 100}
    environment: *hall
    installation: *summer
    loads:
      - {name: Snagged collector, N: 9, Vx: 5}
    fatigue:
      range: {N: 5, Vx: 2}
  - id: R5
    title: Access platform bracket (static)
    quantity: 2
    anchor: {product: vmz-dynamic, size: M12}
    # c_cr_sp is a placeholder: take it from ETA-04/0092 for the size and the member's thickness.
    base: {material: C30/37, cracked: false, thickness: 300, c_cr_sp: 200}
    layout: {nx: 2, ny: 2, sx: 120, sy: 200}
    edges: {left: 110, right: 110, top: 140}
    fixture: {thickness: 15, width: 200, length: 280}
    environment: *hall
    loads:
      - {name: Imposed, N: 6, Vy: -14, Mx: 3, T: 0.4}
  - id: R6
    title: Jib bracket, reversing moment (I.3)
    quantity: 2
    anchor: {product: vmz-dynamic, size: M16}
    base: *beam
    layout: {nx: 2, sx: 300}
    fixture: {thickness: 25, width: 380, length: 160}
    environment: *hall
    installation: *summer
    loads:
      - {name: Slewing, N: 6, Mx: 3.6}
    fatigue:
      cycles: 1e5
      lower: {N: 4, Mx: -1.5}
      upper: {N: 4, Mx: 2.5}
