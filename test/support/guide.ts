/** A plane across the guide. */
const across = (name, z) => ({ name, min: [0, 0, z], max: [0.25, 0.25, z] });

export const PULSE = { type: "gaussian", bandwidth: 3e8 };

/** A wave of 2 V/m runs up a periodic cell, 1 m long, from its lower end. */
export function guide(more = {}, wave = {}, box = {}) {
  const surfaces = [across("low", 0.25), across("high", 0.75)];
  return {
    mesh: { box: { max: [0.25, 0.25, 1], cells: [1, 1, 4], surfaces, ...box } },
    order: 3,
    boundaries: [{ surface: ["zmin", "zmax"], type: "absorbing" }, { type: "periodic" }],
    sources: [
      { type: "plane-wave", direction: [0, 0, 1], polarization: [2, 0, 0], signal: PULSE, ...wave },
    ],
    time: { end: 25e-9 },
    ...more,
  };
}
