/** A quarter of a square metal tube with a ceramic core, which runs straight into the PML. It has backward modes. */
export function loadedTube(
  signal: unknown = { type: "modulated", frequency: 5e9, bandwidth: 6e9 },
) {
  return {
    mesh: {
      unit: "mm",
      box: {
        max: [9, 9, 4.5],
        cells: [3, 3, 1],
        shapes: [{ type: "box", name: "rod", min: [0, 0, 0], max: [6, 6, 4.5] }],
        pml: { cells: 3, sides: ["zmax"] },
      },
    },
    materials: [{ region: "rod", epsilon: 20 }],
    boundaries: [{ type: "pmc", surface: "ymin" }],
    sources: [{ type: "dipole", at: [1e-3, 2e-3, 2e-3], moment: [1e-3, 0, 0], signal }],
    time: { end: 6e-9 },
    threads: 1,
  };
}
