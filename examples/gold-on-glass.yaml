# A gold sphere on glass, lit from above: its cross-sections, and where the light goes.
mesh:
  unit: nm
  box:
    min: [-60, -60, -20]
    max: [60, 60, 100]
    cells: 5
    shapes:
      - { type: box, name: glass, min: [-60, -60, -20], max: [60, 60, 0] }
      - { type: sphere, name: sphere, center: [0, 0, 40], radius: 40 }
    surfaces:
      - { name: around, min: [-60, -60, -20], max: [60, 60, 100] }
    pml: { cells: 2, thickness: 160 }
order: 2
precision: single

materials:
  - { region: sphere, library: gold }
  - { region: glass, epsilon: 2.25 }
boundaries:
  - type: absorbing

sources:
  - type: plane-wave
    surface: around
    direction: -z # try [1, 0, 1], from the glass and beyond its critical angle
    polarization: p # or s, left, right
    signal: { type: modulated, frequency: 550 nm, bandwidth: 400 THz }

time: { end: 100 fs, decay: 1e-7 }

monitors:
  - type: cross-section
    surface: around
    frequencies: { from: 450 nm, to: 700 nm, count: 26 }
  - type: far-field
    surface: around
    frequencies: [480 nm, 530 nm, 650 nm]
    numericalAperture: 0.9
