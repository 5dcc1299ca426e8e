# An expected utilisation is our load over the published design strength. Figures that those checks
# do not use are filled in freely.
#   H1, H6: Hilti, "Design guide for considering concrete breakout in shear using ACI 318
#     anchoring-to-concrete provisions", October 2025, pages 82 and 141. H1's non-cracked exponent
#     is our fit.
#   P2: a user's PROFIS Engineering 3.0.70 report for Kwik Bolt TZ, to ACI 318-14.
#   B2: a PROFIS Engineering run, as transcribed in the public repository ahmedalisteel-star/bimsteelauto.
#   E1: ICC-ES ESR-3027, its worked example.
#   K1: Hilti's Anchor Fastening Technical Guide, edition 22, page 304.
format: 1
project: {name: 'Cases: aci-published', units: us}
fixings:
- id: H1
  anchor: {file: anchors/A-H1.yaml, size: A}
  base: {material: 4500 psi, cracked: true, thickness: 15, supplementary_shear: true, edge_reinforcement: bar}
  layout: {nx: 4, ny: 4, sx: 9, sy: 8}
  edges: {bottom: 6}
  loads:
  - {name: LC1, N: 10, Vy: -15}
- id: H6
  anchor: {file: anchors/A-H6.yaml, size: A}
  base: {material: 4000 psi, cracked: true, thickness: 15}
  layout: {nx: 2, ny: 4, sx: 6, sy: 8}
  edges: {left: 4, right: 8}
  loads:
  - {name: LC1, N: 8, Vy: -5}
- id: P2
  anchor: {file: anchors/A-P2.yaml, size: A}
  base: {material: 4000 psi, cracked: true, thickness: 5}
  layout: {}
  edges: {}
  loads:
  - {name: LC1, N: 0.552, situation: seismic}
  seismic: {option: overstrength}
- id: B2
  anchor: {file: anchors/A-B2.yaml, size: A}
  base: {material: 4351 psi, cracked: true, thickness: 31.496}
  layout: {nx: 2, ny: 2, sx: 13.7795, sy: 13.7795}
  edges: {left: 5.9055, right: 5.9055, bottom: 5.9055, top: 5.9055}
  loads:
  - {name: LC1, N: 20, Vy: -4}
- id: E1
  anchor: {file: anchors/A-E1.yaml, size: A}
  base: {material: 3000 psi, cracked: true, thickness: 12}
  layout: {nx: 2, sx: 6}
  edges: {bottom: 4}
  loads:
  - {name: LC1, N: 3}
- id: K1
  anchor: {file: anchors/A-K1.yaml, size: A}
  base: {material: 4000 psi, cracked: false, thickness: 4}
  layout: {}
  edges: {}
  loads:
  - {name: LC1, N: 0.5, Vx: 0.5}
