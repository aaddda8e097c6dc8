/** The lowest mode of a conducting ball, on the built-in mesher's curved elements. */
import { C0 } from "../../../src/physics/constants.ts";
import { BALL_ROOT } from "../../closed-forms/cavities.ts";
import { conductingBall } from "../ball.ts";
import { simulate, type Study } from "../study.ts";

const FREQUENCY = (BALL_ROOT * C0) / (2 * Math.PI);

export const study: Study = async ({ coarse }) => {
  const signal = { type: "modulated", frequency: FREQUENCY, bandwidth: 2 * FREQUENCY } as const;
  const { summary, table } = await simulate({
    mesh: conductingBall(coarse ? 3 : 5),
    order: coarse ? 3 : 4,
    sources: [{ type: "dipole", at: [0.05, 0.11, 0.07], moment: [0, 0, 1], signal }],
    time: { end: 95e-9 },
    monitors: [{ type: "resonances", at: [-0.3, 0.2, 0.1], band: [100e6, 160e6] }],
  });
  const errors = table("resonances").f.map((f) => Math.abs(f / FREQUENCY - 1));
  return [
    { what: "Elements", value: summary.elements, atMost: coarse ? 150 : 300 },
    { what: "Error in the frequency", value: Math.max(...errors), atMost: coarse ? 5e-5 : 1e-6 },
    { what: "Modes in the band", value: errors.length, atLeast: 1, atMost: 3 },
  ];
};
