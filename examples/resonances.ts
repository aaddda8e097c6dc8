/** Runs resonances.yaml, and prints its modes beside the closed form. */
import { boxModes, filled, nearest } from "./closed-forms/cavities.ts";
import { percent, printTable, readExample } from "./example.ts";
import { simulate } from "./validation/study.ts";

const { table } = await simulate(readExample("resonances"));

const { f, Q } = table("resonances");
printTable(
  "The first five modes",
  ["mode", "GHz computed", "GHz exact", "gap", "Q computed", "Q exact", "gap"],
  boxModes([0.1, 0.08, 0.06], 5).map((mode) => {
    const exact = filled(mode, 2, 1e-3);
    const i = nearest(f, exact.frequency);
    return [
      mode.name,
      ...[f[i], exact.frequency].map((frequency) => (frequency / 1e9).toFixed(6)),
      (f[i] / exact.frequency - 1).toExponential(1),
      ...[Q[i], exact.Q].map((quality) => quality.toFixed(2)),
      percent(Q[i] / exact.Q - 1),
    ];
  }),
);
