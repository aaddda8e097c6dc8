# A strip dipole that is half a wave long at 1 GHz: its impedance, and its gain. It needs Gmsh.
mesh: { file: dipole.geo, unit: mm }
order: 2
precision: single

boundaries:
  - { type: pec, surface: arms }
  - { type: absorbing }

ports:
  - { type: lumped, surface: feed, direction: [0, 0, 1], resistance: 73 ohm }

monitors:
  - { type: s-parameters, name: s, frequencies: { from: 0.6 GHz, to: 1.2 GHz, count: 121 } }
  - { type: far-field, name: pattern, surface: around, frequencies: 1 GHz }
