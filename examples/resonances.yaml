# A dipole rings a conducting box filled with a slightly lossy dielectric. Harmonic inversion gives
# each mode's frequency and Q from some twenty periods, long before the modes have died away.
# `npm run example:resonances` prints them beside the closed form.
mesh:
  unit: mm
  box: { min: [0, 0, 0], max: [100, 80, 60], cells: [5, 4, 3] }
order: 3

materials:
  - { epsilon: 2, conductivity: 1e-3 }

# Both points keep off the planes of symmetry, where some modes have no field.
sources:
  - type: dipole
    at: [0.023, 0.031, 0.017]
    moment: [1e-3, 1e-3, 1e-3]
    signal: { type: modulated, frequency: 2.1e9, bandwidth: 3e9 }

time: { end: 15e-9 }

monitors:
  - { type: resonances, at: [0.071, 0.022, 0.039], band: [1e9, 2.6e9] }
  - { type: probe, at: [0.071, 0.022, 0.039] }
