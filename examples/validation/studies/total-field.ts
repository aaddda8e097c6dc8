/** With nothing to scatter it, no part of a wave may leave its total-field region. */
import { type CaseOptions, createSimulation } from "../../../src/node/index.ts";
import { leakOf } from "../leak.ts";
import type { Finding, Study } from "../study.ts";

/** A pulse along no axis, with four cells to its shortest wavelength. */
function emptyBox(order: number, cells: number): CaseOptions {
  const [low, high] = [1 / cells, 1 - 1 / cells];
  const bandwidth = (cells * 3e8) / 4;
  return {
    mesh: {
      box: { cells, surfaces: [{ name: "around", min: [low, low, low], max: [high, high, high] }] },
    },
    order,
    boundaries: [{ type: "absorbing" }],
    sources: [
      {
        type: "plane-wave",
        surface: "around",
        direction: [1, -2, 3],
        polarization: [4, 2, 0],
        origin: [low, high, low],
        signal: { type: "gaussian", bandwidth },
      },
    ],
    time: { end: 100e-9, decay: 1e-4 },
  };
}

export const study: Study = async ({ coarse }) => {
  const cells = coarse ? 3 : 6;
  const findings: Finding[] = [];
  for (const order of coarse ? [2, 3] : [1, 2, 3, 4]) {
    const isOutside = (point: number[]): boolean =>
      point.some((x) => Math.abs(x - 0.5) > 0.5 - 1 / cells);
    const value = await leakOf(await createSimulation(emptyBox(order, cells)), isOutside);
    const before = findings.at(-1)?.value;
    const atMost = before === undefined ? undefined : Math.min(before - 10, order > 2 ? -50 : 0);
    findings.push({ what: `Leak at order ${order}`, value, atMost, unit: "dB" });
  }
  return findings;
};
