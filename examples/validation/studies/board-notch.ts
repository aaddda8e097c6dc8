/** An open stub of 12 mm on a microstrip, as a board at several angles to the axes, against openEMS. */
import { createSimulation } from "../../../src/node/index.ts";
import { placement, transformed } from "../../../src/mesh/layout/figures.ts";
import type { Point } from "../../../src/mesh/layout/plane.ts";
import type { Finding, Study } from "../study.ts";

/** The notch of S21 in Hz, by openEMS on cells of 0.075 mm. */
const OPENEMS = 3.676e9;

async function notch(degrees: number): Promise<number> {
  const turned = (...points: Point[]): Point[] => transformed(placement([0, 0], degrees), points);
  const line = turned([-6, 0], [6, 0]);
  const shapes = [line, turned([0, 0], [0, 12.3])].map((points) => ({ points, width: 0.6 }));
  const simulation = await createSimulation({
    mesh: {
      unit: "mm",
      board: {
        layers: [
          { type: "copper", name: "top", shapes },
          { type: "dielectric", name: "core", thickness: 0.254 },
          { type: "copper", name: "ground" },
        ],
        outline: { points: turned([-9, -4], [9, -4], [9, 16], [-9, 16]) },
        feeds: line.map((at, i) => ({ name: `port${i + 1}`, at, from: "ground", to: "top" })),
      },
    },
    precision: "single",
    materials: [{ region: "core", epsilon: 3.66 }],
    monitors: [
      {
        type: "s-parameters",
        name: "s",
        frequencies: { from: 0.5e9, to: 7e9, count: 1301 },
        excite: [1],
      },
    ],
  });
  try {
    await simulation.run();
    const { f, S21_re: real, S21_im: imaginary } = simulation.result("s").columns;
    const sizes = f.map((_, i) => Math.hypot(real[i], imaginary[i]));
    return f[sizes.indexOf(Math.min(...sizes))];
  } finally {
    simulation.dispose();
  }
}

export const study: Study = async ({ coarse }) => {
  const findings: Finding[] = [];
  for (const degrees of coarse ? [17] : [0, 17, 45]) {
    findings.push({
      what: `Board at ${degrees}°: the notch, against openEMS`,
      value: Math.abs((await notch(degrees)) / OPENEMS - 1),
      atMost: 0.01,
      unit: "%",
    });
  }
  return findings;
};
