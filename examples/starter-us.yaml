# Bare numbers are inches, kip, kip·ft and ksi. Text may carry a unit: 1'-6", 3/4 in or 500 lb.
format: 1
project:
  name: New project
  revision: A
  units: us
fixings:
  - id: F1
    title: Bracket
    # An invented anchor, by ACI 318. Put your own anchor's figures into its file.
    anchor: {file: anchors/us-wedge.yaml, size: 1/2 in}
    base: {material: 4000 psi, cracked: true, thickness: 8}
    layout: {nx: 2, sx: 6}
    edges: {bottom: 6}
    fixture: {thickness: 1/2 in, width: 10, length: 4}
    loads:
      - {name: LC1, N: 2, Vy: -1}
