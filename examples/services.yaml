# One fixing in three situations, by EN 1992-4. Its anchor is illustrative: this is not for design.
format: 1
project:
  name: Braced support for services
  number: "2475"
  revision: A
  date: 2026-12-24
  prepared_by: Design engineer
fixings:
  - id: S1
    title: Brace of a pipe trapeze, under a slab
    quantity: 18
    anchor: {file: anchors/qualified-bolt.yaml, size: M12}
    base: {material: C30/37, cracked: true, thickness: 220, crack_control: true}
    layout: {nx: 2, sx: 140}
    fixture: {thickness: 12, width: 200, length: 80}
    environment: dry-interior
    seismic: {category: C2, option: elastic}
    fire: {rating: R60, sides: 1}
    loads:
      - {name: Gravity, N: 6}
      - {name: Earthquake, N: 7, Vx: 4, situation: seismic}
      - {name: Fire, N: 4, situation: fire}
