/**
 * The paper's convergence tables: a standing wave in a cavity, and a plane wave in free space.
 *
 *     npm run paper:tables -- [--threads N] [--step auto|cfl]
 */
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { createSimulation, readCase } from "../../src/node/index.ts";
import { Z0 } from "../../src/physics/constants.ts";

/** Each list has the errors of curl E, curl E*, Z0 curl H and Z0 curl H*. */
interface Row {
  case: keyof typeof CASES;
  order: number;
  cells: number;
  paper: number[];
  independent: number[];
}

const CASES = { cavity: "cavity.yaml", plane: "plane-wave.yaml" };

export const ROWS: Row[] = JSON.parse(
  readFileSync(`${import.meta.dirname}/tables.json`, "utf8"),
).rows;

export async function solveRow(row: Row, settings: string[] = []): Promise<number[]> {
  const changes = [`order=${row.order}`, `mesh.box.cells=${row.cells}`, "monitors=[]", ...settings];
  const simulation = await createSimulation(
    readCase(`${import.meta.dirname}/../${CASES[row.case]}`, changes),
  );
  try {
    await simulation.run();
    const { curlE, curlH, postprocessed } = simulation.summary().errors!;
    return [curlE, postprocessed.curlE, Z0 * curlH, Z0 * postprocessed.curlH];
  } finally {
    simulation.dispose();
  }
}

/** The largest relative gap to the independent values, and postprocessed error over the paper's. */
export function compare(row: Row, errors: number[]): { gap: number; ratio: number } {
  return {
    gap: Math.max(...errors.map((error, column) => Math.abs(error / row.independent[column] - 1))),
    ratio: Math.max(errors[1] / row.paper[1], errors[3] / row.paper[3]),
  };
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: { threads: { type: "string" }, step: { type: "string" } },
  });
  const settings = [`time.step=${values.step ?? "auto"}`, `threads=${values.threads ?? null}`];
  console.log("L² errors at t = 3/c0: ours, then the paper's in brackets. * is postprocessed.");
  console.log("The gap is the largest to an independent implementation.\n");
  console.log("| Case | k | Cells | curl E | curl E* | Z0 curl H | Z0 curl H* | Gap |");
  console.log(`|${" --- |".repeat(8)}`);
  for (const row of ROWS) {
    const errors = await solveRow(row, settings);
    const { gap, ratio } = compare(row, errors);
    const pairs = errors.map(
      (ours, column) => `${ours.toPrecision(3)} (${row.paper[column].toPrecision(3)})`,
    );
    console.log(
      `| ${[row.case, row.order, row.cells, ...pairs, `${(100 * gap).toFixed(2)}%`].join(" | ")} |`,
    );
    // Above order 2 the two implementations interpolate at different nodes.
    if ((gap <= 0.01 || row.order > 2) && ratio <= 1.15) continue;
    console.error("That row misses: 1% of the independent values, or 1.15 times the paper's.");
    process.exitCode = 1;
  }
}

if (process.argv[1] === import.meta.filename) await main();
