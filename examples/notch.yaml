# An open stub of 12 mm on a microstrip 0.6 mm wide, on 0.254 mm of ε = 3.66. S21 has a notch at 3.676 GHz, by openEMS on cells of 0.075 mm.
mesh:
  unit: mm
  box:
    min: [-9, -4, 0]
    max: [9, 16, 4]
    cells: [5, 6, 2]
    shapes:
      - { type: box, name: substrate, min: [-9, -4, 0], max: [9, 16, 0.254] }
    surfaces:
      - { name: trace, min: [-6, -0.3, 0.254], max: [6, 0.3, 0.254] }
      - { name: trace, min: [-0.3, 0.3, 0.254], max: [0.3, 12.3, 0.254] }
      - { name: left, min: [-6, -0.3, 0], max: [-6, 0.3, 0.254] }
      - { name: right, min: [6, -0.3, 0], max: [6, 0.3, 0.254] }
precision: single
materials: [{ region: substrate, epsilon: 3.66 }]
boundaries:
  - { type: pec, surface: [trace, zmin] }
  - { type: absorbing }
ports:
  - { type: lumped, surface: left, direction: z }
  - { type: lumped, surface: right, direction: z }
monitors:
  - {
      type: s-parameters,
      name: s,
      frequencies: { from: 0.5 GHz, to: 7 GHz, count: 1301 },
      excite: [1],
    }
