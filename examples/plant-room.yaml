# One fixing for each Ramset template.
format: 1
project:
  name: Plant room, level 3
  number: "2417"
  client: Example client
  revision: B
  date: 2026-12-20
  prepared_by: Design engineer
fixings:
  - id: F1
    title: Pump skid at the plinth's corner
    quantity: 4
    anchor: {product: dynabolt, material: zinc, size: M10, h_ef: 40}
    base: {material: C25/30, cracked: false, thickness: 200}
    layout: {nx: 2, ny: 2, sx: 150, sy: 150}
    edges: {left: 150, bottom: 180}
    fixture: {thickness: 12, width: 250, length: 250}
    environment: dry-interior
    loads:
      - {name: Start-up, N: 9, Vx: -4, T: 0.3}
      - {name: Pipe thrust, N: 4, Vx: -9, Vy: -5}
  - id: F2
    title: Roof ladder bracket
    quantity: 6
    anchor: {product: dynabolt, material: stainless, size: M8}
    base: {material: C30/37, cracked: false, thickness: 150}
    layout: {nx: 2, sx: 100}
    edges: {top: 80}
    fixture: {thickness: 8, width: 160, length: 60}
    environment: class-III
    load_basis: service
    loads:
      - {name: Climbing, N: 2.4, Vy: -3}
  - id: F3
    title: Control panel on the brick wall
    anchor: {product: dynabolt, size: M8}
    base: {material: solid-brick}
    layout: {nx: 2, ny: 2, sx: 400, sy: 600}
    fixture: {thickness: 3}
    environment: dry-interior
    load_basis: service
    loads:
      - {name: Door open, N: 3.2, Vy: -2.6}
  - id: F4
    title: Removable machine guard
    quantity: 8
    anchor: {product: drop-in, size: M12}
    base: {material: C25/30, cracked: false, thickness: 200}
    layout: {nx: 3, sx: 90}
    fixture: {thickness: 10, width: 260, length: 80}
    environment: dry-interior
    departures:
      spacing-below-minimum: The guard comes drilled at 90 mm centres.
    loads:
      - {name: Impact, N: 12, Vy: 8}
  - id: F5
    title: Tank restraint on a narrow kerb
    quantity: 2
    anchor: {product: drop-in, material: stainless, size: M10}
    base: {material: C35/45, cracked: false, thickness: 180}
    edges: {left: 150, right: 150, top: 250}
    fixture: {thickness: 10, width: 100, length: 100}
    environment: class-III
    loads:
      - {name: Surge, N: 3.5, Vx: 1, Vy: 4}
