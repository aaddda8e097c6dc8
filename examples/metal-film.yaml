# Light meets a film of a Drude metal, 30 nm thick: reflectance, transmittance and absorptance
# from 1500 nm to 250 nm. `npm run example:metal-film` prints them beside Airy's formula.
mesh:
  unit: nm
  box:
    min: [0, 0, -60]
    max: [30, 30, 90]
    cells: [2, 2, 10]
    shapes: [{ type: box, name: film, min: [0, 0, 0], max: [30, 30, 30] }]
order: 3

materials:
  - region: film # much like silver, without its interband absorption
    epsilon: 3.7
    poles: [{ type: drude, plasmaFrequency: 2200e12, damping: 10e12 }]
boundaries:
  - { surface: [xmin, xmax, ymin, ymax], type: periodic } # the film has no edge
  - { surface: [zmin, zmax], type: absorbing } # exact at normal incidence

sources:
  - type: plane-wave
    surface: zmin
    direction: [0, 0, 1]
    polarization: [1, 0, 0]
    origin: [0, 0, -60e-9] # metres, like all that is not under mesh
    signal: { type: modulated, frequency: 700e12, bandwidth: 1400e12 }

time: { end: 200e-15, decay: 1e-9 }

monitors:
  - type: transmission
    front: zmin
    back: zmax
    frequencies: { from: 200e12, to: 1200e12, count: 101 }
