# A microstrip with a shorted stub, from Gerber and drill files. It passes the band in which the stub is a quarter wave.
mesh:
  unit: mm
  board:
    layers:
      - { type: copper, name: top, file: board/top.gbr }
      - { type: dielectric, name: core, thickness: 0.508 }
      - { type: copper, name: ground }
    outline: board/outline.gbr
    drill: board/holes.drl
    feeds:
      - { name: left, at: [2, 3], from: ground, to: top }
      - { name: right, at: [18, 3], from: ground, to: top }
precision: single
materials:
  - { region: core, epsilon: 3.66, lossTangent: 0.004 }
monitors:
  - { type: s-parameters, name: s, frequencies: { from: 1 GHz, to: 8 GHz }, excite: [1] }
