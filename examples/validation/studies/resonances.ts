/** The first five distinct modes of a box, empty and with a lossy filling. */
import type { CaseOptions } from "../../../src/node/index.ts";
import { boxModes, filled, nearest } from "../../closed-forms/cavities.ts";
import { readExample } from "../../example.ts";
import { type Finding, simulate, type Study } from "../study.ts";

export const study: Study = async ({ coarse }) => {
  const example = readExample("resonances");
  const mesh: CaseOptions["mesh"] = coarse
    ? { box: { max: [0.1, 0.08, 0.06], cells: [3, 2, 2] } }
    : example.mesh;
  const findings: Finding[] = [];
  for (const conductivity of coarse ? [1e-2] : [0, 1e-3]) {
    const { table } = await simulate({
      ...example,
      mesh,
      order: coarse ? 4 : 3,
      materials: [{ epsilon: 2, conductivity }],
      time: coarse ? { end: 12e-9 } : example.time,
    });
    const { f, Q } = table("resonances");
    const modes = boxModes([0.1, 0.08, 0.06], 5).map((mode) => filled(mode, 2, conductivity));
    const worst = (values: number[], key: "frequency" | "Q"): number =>
      Math.max(
        ...modes.map((mode) => Math.abs(values[nearest(f, mode.frequency)] / mode[key] - 1)),
      );
    const strays = f.filter((found) =>
      modes.every(({ frequency }) => Math.abs(found / frequency - 1) > 1e-4),
    );
    const box = conductivity ? "Lossy box" : "Lossless box";
    findings.push(
      {
        what: `${box}: worst frequency`,
        value: worst(f, "frequency"),
        atMost: coarse ? 1e-5 : 2e-6,
      },
      { what: `${box}: modes found that it does not have`, value: strays.length, atMost: 0 },
      conductivity
        ? { what: `${box}: worst Q`, value: worst(Q, "Q"), atMost: 0.01, unit: "%" }
        : { what: `${box}: least Q, from the upwind flux`, value: Math.min(...Q.map(Math.abs)) },
    );
  }
  return findings;
};
