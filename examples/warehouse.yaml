# By ACI 318-19, in inches and kips. The anchors are illustrative: this is not for design.
format: 1
project:
  name: Warehouse mezzanine
  number: "2481"
  revision: A
  date: 2026-12-24
  prepared_by: Design engineer
  units: us
fixings:
  - id: C1
    title: Cast-in column base on a pier
    quantity: 8
    anchor: {file: anchors/us-bolt.yaml, size: 3/4 in, h_ef: 14}
    base: {material: 4000 psi, cracked: true, thickness: 3'-0", supplementary_tension: true}
    layout: {nx: 2, ny: 2, sx: 8, sy: 12}
    edges: {left: 5.5}
    fixture: {thickness: 1, width: 12, length: 16, f_y: 36, profile: W8x31, stand_off: 1, grout: true}
    environment: dry-interior
    loads:
      - {name: 0.9D + W, N: 6, Vy: -5, Mx: 10}

  - id: L1
    title: Adhesive ledger on a wall
    quantity: 12
    anchor: {file: anchors/us-adhesive.yaml, size: 5/8 in, h_ef: 6}
    base: {material: 4000 psi, cracked: true, thickness: 10}
    layout: {nx: 3, sx: 1'-0"}
    edges: {bottom: 9}
    fixture: {thickness: 5/8 in, width: 30, length: 6}
    environment: dry-interior
    sustained: 0.6
    seismic: {option: overstrength}
    loads:
      - {name: 1.2D + 1.6L, N: 2.5, Vy: -6}
      - {name: 1.2D + E, N: 4.5, Vx: 3, Vy: -3, situation: seismic}
