# A dozen fixings of all three products, with base plates and a table of support reactions.
format: 1
project:
  name: Rooftop plant frame
  number: "2452"
  office: Example Design Office
  logo: logo.svg
  revision: A
  date: 2026-12-20
  prepared_by: Design engineer
fixings:
  - id: C1
    title: Corner column
    quantity: 1
    anchor: {product: vmz-dynamic, material: stainless, size: M12}
    base: &slab {material: C30/37, cracked: true, crack_control: true, thickness: 250}
    layout: {nx: 2, ny: 2, sx: 180, sy: 180}
    edges: {left: 200, bottom: 220}
    fixture: {thickness: 20, width: 260, length: 260}
    environment: class-III
    loads: {file: reactions.csv, node: 101, convention: reactions}
  - id: C2
    title: Side columns
    quantity: 2
    anchor: {product: vmz-dynamic, material: stainless, size: M12}
    base: *slab
    layout: {nx: 2, ny: 2, sx: 200, sy: 200}
    edges: {bottom: 220}
    fixture: {thickness: 20, width: 280, length: 280}
    environment: class-III
    loads: {file: reactions.csv, node: [102, 103], convention: reactions}
  - id: C3
    title: Braced column
    quantity: 1
    anchor: {product: vmz-dynamic, material: stainless, size: M16}
    base: *slab
    layout: {nx: 3, ny: 2, sx: 160, sy: 260}
    fixture: {thickness: 25, width: 420, length: 360}
    environment: class-III
    loads: {file: reactions.csv, node: 104, convention: reactions}
  - id: C4
    title: Offset column at the parapet
    quantity: 1
    anchor: {product: vmz-dynamic, material: stainless, size: M16}
    base: *slab
    layout: {nx: 2, ny: 2, sx: 240, sy: 200, offset: {y: -20}}
    edges: {top: 260}
    fixture: {thickness: 25, width: 340, length: 320}
    environment: class-III
    loads: {file: reactions.csv, node: 111, convention: reactions}
  - id: S1
    title: Stair stringer
    quantity: 1
    anchor: {product: dynabolt, material: stainless, size: M10}
    base: &plinth {material: C35/45, cracked: false, thickness: 300}
    layout: {nx: 2, ny: 2, sx: 150, sy: 150}
    edges: {right: 120}
    fixture: {thickness: 12, width: 200, length: 200}
    environment: class-III
    loads: {file: reactions.csv, node: 105, convention: reactions}
  - id: S2
    title: Duct support
    quantity: 1
    anchor: {product: drop-in, material: stainless, size: M10}
    base: *plinth
    layout: {nx: 2, ny: 2, sx: 120, sy: 120}
    fixture: {thickness: 10, width: 180, length: 180}
    environment: class-III
    loads: {file: reactions.csv, node: 106, convention: reactions}
  - id: S3
    title: Screen post
    quantity: 1
    anchor: {product: drop-in, material: stainless, size: M12}
    base: *plinth
    layout: {nx: 2, ny: 2, sx: 110, sy: 110}
    edges: {left: 200}
    fixture: {thickness: 12, width: 170, length: 170}
    environment: class-III
    loads: {file: reactions.csv, node: 107, convention: reactions}
  - id: S4
    title: Cable tray post
    quantity: 1
    anchor: {product: dynabolt, material: stainless, size: M8}
    base: *plinth
    layout: {nx: 2, sx: 110}
    edges: {top: 90}
    fixture: {thickness: 8, width: 170, length: 120}
    environment: class-III
    loads: {file: reactions.csv, node: 108, convention: reactions}
  - id: P1
    title: Hanger in the plant room
    quantity: 1
    anchor: {product: drop-in, size: M12}
    base: *plinth
    layout: {nx: 2, sx: 150}
    fixture: {thickness: 10}
    environment: dry-interior
    loads: {file: reactions.csv, node: 109, convention: reactions}
  - id: P2
    title: Pipe guide in the plant room
    quantity: 1
    anchor: {part: DP12100}
    base: *plinth
    layout: {ny: 2, sy: 160}
    edges: {left: 110}
    fixture: {thickness: 25, width: 140, length: 220}
    environment: dry-interior
    loads: {file: reactions.csv, node: 110, convention: reactions}
  - id: P3
    title: Tie to the plant room wall
    quantity: 1
    anchor: {product: dynabolt, size: M10}
    base: {material: solid-brick}
    layout: {ny: 2, sy: 300}
    fixture: {thickness: 8}
    environment: dry-interior
    loads: {file: reactions.csv, node: 112, convention: reactions}
  - id: P4
    title: Rod hanger in the plant room
    quantity: 1
    anchor: {product: drop-in, size: 3/8"}
    base: *plinth
    fixture: {thickness: 5}
    environment: dry-interior
    loads: {file: reactions.csv, node: 113, convention: reactions}
