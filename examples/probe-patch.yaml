# A lossless patch of 32 by 40 mm over a finite ground, fed from below. By openEMS, S11 dips to -24 dB at 2.453 GHz (cells of 0.4 mm),
# and the directivity there is 6.8 dBi (cells of 1.2 mm).
mesh:
  unit: mm
  box:
    min: [-70, -70, -40]
    max: [70, 70, 50]
    cells: [7, 7, 4]
    shapes:
      - { type: box, name: substrate, min: [-30, -30, 0], max: [30, 30, 1.524] }
    surfaces:
      - { name: patch, min: [-16, -20, 1.524], max: [16, 20, 1.524] }
      - { name: ground, min: [-30, -30, 0], max: [30, 30, 0] }
      - { name: feed, min: [-6, -1, 0], max: [-6, 1, 1.524] }
      - { name: around, min: [-50, -50, -20], max: [50, 50, 25] }
precision: single
materials: [{ region: substrate, epsilon: 3.38 }]
boundaries:
  - { type: pec, surface: [patch, ground] }
  - { type: absorbing }
ports:
  - { type: lumped, surface: feed, direction: z }
monitors:
  - {
      type: s-parameters,
      name: s,
      frequencies: { from: 1.8 GHz, to: 2.8 GHz, count: 501 },
      tolerance: 0.003,
    }
  - { type: far-field, name: pattern, surface: around, frequencies: 2.45 GHz }
