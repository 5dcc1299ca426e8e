# Bare numbers are in mm, kN and kN·m. Text may carry a unit: 0.2 m, 800 N.
format: 1
project:
  name: New project
  revision: A
fixings:
  - id: F1
    title: Base plate
    anchor: {product: dynabolt, material: zinc, size: M10, h_ef: 44}  # see: anchorcalcs catalogue
    base: {material: C25/30, cracked: false, thickness: 200}
    layout: {nx: 2, ny: 2, sx: 150, sy: 150}
    edges: {left: 100}  # from the outermost anchors; an edge that is left out is far away
    fixture: {thickness: 12, width: 250, length: 250}
    load_basis: design  # or service
    loads:  # N > 0 is tension; x points right and y up
      - {name: ULS1, N: 10, Vx: -6}
