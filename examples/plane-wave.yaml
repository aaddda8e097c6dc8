# A plane wave, three wavelengths long, crosses an empty cube of side 1 m.
mesh:
  box: { min: [0, 0, 0], max: [1, 1, 1], cells: [8, 8, 8] }
order: 3

boundaries:
  - { type: absorbing } # no surface: all of the outside

sources:
  - type: plane-wave
    direction: [0, 0, 1]
    polarization: [1, 0, 0]
    signal: cos(6*pi*c0*t)

# The wave fills the cube from the start, and nothing scatters it.
initial: incident
exact: incident

time:
  end: 3/c0 # about 10 ns

monitors:
  - { type: probe, name: probe, at: [0.3, 0.4, 0.55], curl: true, postprocess: true }
