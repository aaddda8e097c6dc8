/** A Hertzian dipole radiates Z₀ (k I l)² / 12π, with a directivity of 1.5 sin²θ. */
import type { Vec3 } from "../../../src/node/index.ts";
import { C0, Z0 } from "../../../src/physics/constants.ts";
import { type Finding, largestGap, relativeL2, simulate, type Study } from "../study.ts";

/** The cells are 0.25 m long, and have a vertex at the origin. */
const PLACES: Record<string, Vec3> = {
  "on a vertex": [0, 0, 0],
  "on an edge": [0.1, 0, 0],
  "on a face": [0.1, 0.04, 0],
  "inside an element": [0.03, 0.05, 0.08],
};

const MOMENT = 1e-3;

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  const [min, max] = [-0.5, 0.5].map((x): Vec3 => [x, x, x]);
  for (const [place, at] of Object.entries(PLACES).slice(0, coarse ? 1 : 4)) {
    const { table } = await simulate({
      mesh: { box: { min, max, cells: 4, pml: 1, surfaces: [{ name: "around", min, max }] } },
      order: 3,
      boundaries: [{ type: "absorbing" }],
      sources: [
        {
          type: "dipole",
          at,
          moment: [0, 0, MOMENT],
          signal: { type: "modulated", frequency: 3e8, bandwidth: 6e8 },
        },
      ],
      time: { end: 100e-9, decay: coarse ? 1e-4 : 1e-6 },
      monitors: [
        { type: "flux", surface: "around", frequencies: { from: 1.5e8, to: 3.5e8, count: 5 } },
        {
          type: "far-field",
          surface: "around",
          frequencies: 3e8,
          theta: { from: 0, to: 180, count: 19 },
        },
      ],
    });
    const { f, power } = table("flux");
    const ratios = f.map(
      (frequency, i) =>
        power[i] / ((Z0 * ((2 * Math.PI * frequency * MOMENT) / C0) ** 2) / (12 * Math.PI)),
    );
    const { theta, directivity } = table("far-field");
    const pattern = theta.map((angle) => 1.5 * Math.sin((angle * Math.PI) / 180) ** 2);
    findings.push(
      {
        what: `Power, ${place}`,
        value: largestGap(
          ratios,
          ratios.map(() => 1),
        ),
        atMost: 0.02,
        unit: "%",
      },
      {
        what: `Directivity, ${place}`,
        value: relativeL2(directivity, pattern),
        atMost: 0.02,
        unit: "%",
      },
    );
  }
  return findings;
};
