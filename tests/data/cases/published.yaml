# Third parties transcribed these from Hilti PROFIS Engineering reports, which we did not see. An
# expected utilisation is the published action over the published resistance. Figures that those
# checks do not use are filled in freely.
#   E01 to E03: the tests of the public repository simonhansen8/Befaestning-i-beton (Danish factors).
#   E06-7, E12, E13: reports posted on Hilti's public question forum. E07's own factor for grout,
#     0.903, is divided out.
#   E14: a PROFIS 3.0.84 report for HIT-HY 200-A with HAS-U 5.8 M16, as quoted in public notes.
# E02's anchors stand in clusters, so its published cone, bond and pry-out are lower bounds.
format: 1
project: {name: 'Cases: published'}
fixings:
- id: E01
  anchor: {file: anchors/E01.yaml, size: M20, h_ef: 205}
  layout: {nx: 4, ny: 2, sx: 170, sy: 210}
  sustained: 0
  loads:
  - {name: LC1, N: 169, Vx: 81, Vy: -1, Mx: 3.38, My: 8.1, T: -1.62}
  base: {material: C30/37, cracked: true, thickness: 250, dense_reinforcement: false, crack_control: true}
  factors: {gamma_c: 1.45}
  fixture: {thickness: 20, width: 600, length: 300}
- id: E02
  anchor: {file: anchors/E02.yaml, size: M20, h_ef: 120}
  layout:
    points:
    - [-90, 270]
    - [-90, 180]
    - [-90, -180]
    - [-90, -270]
    - [90, 270]
    - [90, 180]
    - [90, -180]
    - [90, -270]
  sustained: 0
  loads:
  - {name: LC1, N: 72, Vx: 31, Vy: -54, Mx: 10.8, My: 6.2}
  base: {material: C30/37, cracked: true, thickness: 250, dense_reinforcement: false, crack_control: true}
  factors: {gamma_c: 1.45}
  fixture: {thickness: 20, width: 290, length: 640}
- id: E03
  anchor: {file: anchors/E03.yaml, size: M30, h_ef: 200}
  layout: {nx: 2, sx: 150}
  sustained: 0
  loads:
  - {name: LC1, Vy: -50.2, Mx: 5.5}
  base: {material: C25/30, cracked: true, thickness: 270, dense_reinforcement: false, crack_control: true}
  factors: {gamma_c: 1.45}
  fixture: {thickness: 20, width: 250, length: 220}
- id: E06-7
  anchor: {file: anchors/E06-7.yaml, size: M16, h_ef: 120}
  layout: {nx: 2, ny: 2, sx: 200, sy: 125}
  sustained: 0
  loads:
  - {name: LC1, Vx: 10}
  base: {material: C20/25, cracked: true, thickness: 175, dense_reinforcement: false, crack_control: true}
  edges: {right: 150, bottom: 200, top: 500}
- id: E12
  anchor: {file: anchors/E12.yaml, size: M20, h_ef: 200}
  layout: {}
  sustained: 0
  loads:
  - {name: LC1, Vx: 10}
  base: {material: C30/37, cracked: true, thickness: 400, dense_reinforcement: false, crack_control: true}
  fixture: {thickness: 16, stand_off: 16, restrained: true}
- id: E13
  anchor: {file: anchors/E13.yaml, size: M20, h_ef: 200}
  layout: {nx: 2, sx: 200}
  sustained: 0
  loads:
  - {name: LC1, N: 50, My: -0.105}
  base: {material: C30/37, cracked: true, thickness: 400, dense_reinforcement: false, crack_control: false}
  edges: {left: 100, right: 150, bottom: 700, top: 500}
  fixture: {thickness: 20, width: 280, length: 100}
- id: E14
  anchor: {file: anchors/E14.yaml, size: M16, h_ef: 80}
  layout: {nx: 2, sx: 200}
  sustained: 0
  loads:
  - {name: LC1, N: 21.7, Vx: 5}
  base: {material: C30/37, cracked: true, thickness: 250, dense_reinforcement: false, crack_control: true}
