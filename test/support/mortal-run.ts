/** Resumes a run in the folder given, for tests that kill it or limit it. */
import { fileURLToPath } from "node:url";
import { runToFolder } from "../../src/node/results.ts";
import { AnalyticSolver, simulate } from "./analytic-solver.ts";
import { EVERY_MONITOR } from "./results.ts";

export const SCRIPT = fileURLToPath(import.meta.url);

export function longSimulation() {
  return simulate(EVERY_MONITOR, new AnalyticSolver({ steps: 400, exact: {} }));
}

if (process.argv[1] === SCRIPT) {
  const options = { out: process.argv[2], resume: true, checkpointEvery: 3 };
  const simulation = longSimulation();
  console.log("ready");
  runToFolder(simulation, options).catch((error) => {
    console.error(`${error.name}: ${error.message}`);
    process.exitCode = 1;
  });
}
