/** `adapt` on two cavities with a singular edge, against Monique Dauge's eigenvalues. */
import type { CaseOptions } from "../../../src/node/index.ts";
import { nearest } from "../../closed-forms/cavities.ts";
import { readExample } from "../../example.ts";
import { SINGULAR } from "../known-answers.ts";
import { simulate, type Study } from "../study.ts";

const known = (name: string): (typeof SINGULAR)[number] =>
  SINGULAR.find((one) => one.name === name)!;

function thickL(): CaseOptions {
  const signal = { type: "modulated", frequency: 1.6e8, bandwidth: 1.5e8 } as const;
  return {
    mesh: known("thick L").options(1).mesh,
    sources: [{ type: "dipole", at: [-0.37, -0.21, 0.43], moment: [1, 0.7, 0.5], signal }],
    time: { end: 150e-9 },
    monitors: [{ type: "resonances", at: [0.41, 0.33, 0.27], band: [1.4e8, 1.8e8] }],
    adapt: { tolerance: 3e-4 },
  };
}

export const study: Study = async ({ coarse }) => {
  const name = coarse ? "L" : "thick L";
  const { summary, table } = await simulate(coarse ? readExample("adapt") : thickL());
  const { estimate, tolerance } = summary.adapt!;
  const { f } = table("resonances");
  const modes = (known(name).exact as number[]).slice(0, coarse ? 1 : 3);
  const error = Math.max(...modes.map((mode) => Math.abs(f[nearest(f, mode)] / mode - 1)));
  return [
    { what: `The ${name}: worst frequency`, value: error, atMost: tolerance },
    { what: "Its estimate", value: estimate ?? NaN, atMost: tolerance },
    {
      what: "The estimate over the true error",
      value: (estimate ?? NaN) / error,
      atLeast: 1,
      atMost: 10,
    },
    { what: "Elements", value: summary.elements, atMost: coarse ? 300 : 2500 },
  ];
};
