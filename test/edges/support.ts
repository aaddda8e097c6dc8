import { planCase } from "../../src/case/plan.ts";
import { nodeFiles } from "../../src/node/case-file.ts";

export const plan = (options) => planCase({ time: { end: 1e-9 }, ...options }, nodeFiles);

/** A strip with corners over a ground, fed at one end, in a box of 4 × 3 × 2 cells of 0.25 m. */
export function stripCase(more = {}, box = {}) {
  return {
    mesh: {
      box: {
        max: [1, 0.75, 0.5],
        cells: [4, 3, 2],
        shapes: [{ type: "box", name: "substrate", min: [0, 0, 0], max: [1, 0.75, 0.25] }],
        surfaces: [
          { name: "strip", min: [0.25, 0.25, 0.25], max: [0.75, 0.5, 0.25] },
          { name: "feed", min: [0.25, 0.25, 0], max: [0.25, 0.5, 0.25] },
        ],
        ...box,
      },
    },
    boundaries: [{ type: "pec", surface: "strip" }],
    time: { end: 2e-8 },
    threads: 1,
    ...more,
  };
}

export const PULSE = { type: "modulated", frequency: 3e8, bandwidth: 6e8 };

/** Both lie in elements that have singular functions. */
export const [NEAR_EDGE, NEAR_CORNER] = [
  [0.47, 0.23, 0.26],
  [0.77, 0.53, 0.24],
];

export const dipole = (at, moment) => ({ type: "dipole", at, moment, signal: PULSE });
