# A standing wave in a conducting cube of side 1 m, against its closed form.
mesh:
  box: { min: [0, 0, 0], max: [1, 1, 1], cells: [8, 8, 8] }
order: 2

# The walls are perfect conductors unless "boundaries" says otherwise.
initial: &mode
  cavityMode: { indices: [1, 1, 1], amplitude: [-1, 0, 1] }
exact: *mode

time:
  end: 3/c0 # about 10 ns

monitors:
  - { type: probe, name: probe, at: [0.3, 0.4, 0.55], curl: true, postprocess: true }
