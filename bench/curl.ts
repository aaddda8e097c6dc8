/** The paper's claim: with the postprocessing, a coarser mesh gives a curl as good. */
import { norm } from "../src/base/vector.ts";
import type { Summary } from "../src/node/index.ts";
import { Z0 } from "../src/physics/constants.ts";
import { cavity, DIAGONAL, modeNorm, solve } from "./cases.ts";
import { timePostprocessing } from "./extras.ts";
import type { Row, Settings } from "./table.ts";

/** For each order, a relative error that the raw curl reaches within seconds. */
const TARGETS = [
  { order: 1, error: 1e-1 },
  { order: 2, error: 1e-2 },
  { order: 3, error: 1e-3 },
  { order: 4, error: 1e-4 },
];

export async function* curl({ seconds, quick }: Settings): AsyncGenerator<Row> {
  const group = "Time to a relative error in the curls of the paper's cavity mode";
  const size = Math.PI * norm(DIAGONAL.indices) * modeNorm(DIAGONAL);
  for (const { order, error } of quick ? [{ order: 2, error: 0.2 }] : TARGETS) {
    const meets = ({ curlE, curlH }: { curlE: number; curlH: number }): boolean =>
      Math.hypot(curlE, Z0 * curlH) <= error * size;
    let cells = 1;
    let summary: Summary;
    do summary = await solve(cavity(++cells, order));
    while (!meets(summary.errors!.postprocessed));
    const value =
      summary.seconds.stepping + (await timePostprocessing(cells, order, seconds / 10)).whole;
    yield {
      group,
      name: `${error.toExponential()}, postprocessed, ${cells} cells`,
      order,
      value,
      unit: "s",
    };

    while (!meets(summary.errors!)) summary = await solve(cavity(++cells, order));
    const raw = summary.seconds.stepping;
    yield {
      group,
      name: `${error.toExponential()}, raw, ${cells} cells`,
      order,
      value: raw,
      unit: "s",
      ratio: [raw / value, "× postprocessed"],
    };
  }
}
