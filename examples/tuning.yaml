# A metal box, whose lowest resonance is c₀/2 √(1/L² + 1/w²). Try `run`, `sweep` and `optimize` on it.
parameters: { L: 120, w: 90, f0: 2 GHz }
mesh:
  unit: mm
  box: { max: [L, w, 40], cells: [3, 2, 1] }
order: 3
sources:
  - type: dipole
    at: [0.3*L mm, 0.4*w mm, 17 mm]
    moment: z
    signal: { type: modulated, frequency: f0, bandwidth: f0 }
time: { end: 20/f0 }
monitors:
  - { type: resonances, at: [0.6*L mm, 0.3*w mm, 22 mm], band: [0.7*f0, 1.3*f0] }

sweep: { L: { from: 100, to: 140, count: 5 } }

optimize:
  vary: { L: [100, 160] }
  goals: [{ monitor: resonances, result: f, equal: f0 }]
