/** Two MPI ranks against one process. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import type { Summary } from "../src/node/index.ts";
import { cavity } from "./cases.ts";
import { type LauncherName, LAUNCHERS, MAXWELL_DG, mpirun } from "./mpirun.ts";
import { WORK } from "./native.ts";
import type { Row, Settings } from "./table.ts";

const ORDER = 3;
const STEPS = 40;
const TIME_STEP = 5e-12;

export async function* ranks({ quick }: Settings): AsyncGenerator<Row> {
  const file = `${WORK}/ranks.json`;
  const mesh = { box: { cells: quick ? 3 : [21, 20, 20] } };
  const time = { end: STEPS * TIME_STEP, step: TIME_STEP };
  mkdirSync(WORK, { recursive: true });
  writeFileSync(file, JSON.stringify({ ...cavity(1, ORDER), exact: undefined, mesh, time }));

  const run = [...MAXWELL_DG, "run", file, "--out", `${WORK}/ranks`, "--overwrite", "--json"];
  const commands = new Map([["1 process", run]]);
  for (const launcher of Object.keys(LAUNCHERS) as LauncherName[]) {
    if (spawnSync(launcher, ["--version"]).error) console.error(`There is no ${launcher} to time.`);
    else commands.set(`2 ranks, with ${launcher}`, [...mpirun(launcher, 2), ...run, "--mpi"]);
  }

  // The commands take turns, and the least time of each counts.
  const rounds = Array.from({ length: quick ? 1 : 3 }, () => [...commands.values()].map(summaryOf));
  const least = (i: number): number => Math.min(...rounds.map((all) => all[i].seconds.stepping));
  for (const [i, name] of [...commands.keys()].entries()) {
    yield {
      group: `A step of ${rounds[0][i].elements} elements, on one thread in each process`,
      name,
      order: ORDER,
      value: (1e3 * least(i)) / STEPS,
      unit: "ms",
      ratio: [least(0) / least(i), "× the speed of one"],
    };
  }
}

function summaryOf([program, ...words]: string[]): Summary {
  return JSON.parse(execFileSync(program, words, { encoding: "utf8" }));
}
