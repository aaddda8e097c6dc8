import { constants } from "node:os";
import { join, parse } from "node:path";
import type { Command } from "commander";
import { launch } from "../case/launch.ts";
import { type Plan, planCase } from "../case/plan.ts";
import { nodeFiles } from "../node/case-file.ts";
import { nodePlatform } from "../node/platform.ts";
import { runToFolder } from "../node/results.ts";
import type { Simulation } from "../solver/simulation.ts";
import {
  type CaseFlags,
  jsonOption,
  readFlaggedCase,
  setOption,
  threadsOption,
} from "./arguments.ts";
import { printForecast } from "./dry-run.ts";
import { printJson, printWarnings } from "./print.ts";
import { withProgressBar } from "./progress.ts";
import { formatSummary } from "./summary.ts";

interface RunFlags extends CaseFlags {
  out?: string;
  resume?: boolean;
  overwrite?: boolean;
  dryRun?: boolean;
}

const INTERRUPTS = ["SIGINT", "SIGTERM"] as const;
type Interrupt = (typeof INTERRUPTS)[number];

export function addRun(program: Command): void {
  program
    .command("run")
    .description("solve a case and write its results")
    .argument("<case>", "a YAML or JSON case file")
    .option("--out <folder>", "where the results go (default: results/ and the case's name)")
    .addOption(threadsOption())
    .addOption(setOption())
    .option("--resume", "go on from the folder's checkpoint")
    .option("--overwrite", "replace earlier results in the folder")
    .option("--dry-run", "check the case and print its steps, memory and resolution")
    .addOption(jsonOption())
    .action(run);
}

async function run(file: string, flags: RunFlags): Promise<void> {
  const plan = await planCase(readFlaggedCase(file, flags), nodeFiles);
  const simulation = await launch(plan, nodePlatform);
  try {
    printWarnings(simulation.warnings);
    if (flags.dryRun) printForecast(plan, simulation, flags.json);
    else await solve(plan, simulation, flags.out ?? join("results", parse(file).name), flags);
  } finally {
    simulation.dispose();
  }
}

/** The first interrupt ends the run on a checkpoint. A second one kills it. */
async function solve(
  plan: Plan,
  simulation: Simulation,
  out: string,
  flags: RunFlags,
): Promise<void> {
  const { resume, overwrite, json } = flags;
  const controller = new AbortController();
  const { signal } = controller;
  const interrupt = (name: Interrupt): void => controller.abort(name);
  for (const name of INTERRUPTS) process.once(name, interrupt);
  try {
    const warned = new Set(simulation.warnings);
    const checkpointEvery = plan.settings.checkpoint?.every;
    const options = { out, resume, overwrite, checkpointEvery, signal, onNotice: console.error };
    const summary = await withProgressBar("Solving", (onProgress) =>
      runToFolder(simulation, { ...options, onProgress }),
    );
    printWarnings(summary.warnings.filter((warning) => !warned.has(warning)));
    if (json) printJson(summary);
    else console.log(formatSummary(summary, out));
  } catch (error) {
    if (!signal.aborted || error !== signal.reason) throw error;
    const { step, steps } = simulation.progress;
    console.error(
      `Stopped at step ${step} of ${steps}, with a checkpoint in ${out}. Go on with --resume.`,
    );
    process.exitCode = 128 + constants.signals[error as Interrupt];
  } finally {
    for (const name of INTERRUPTS) process.off(name, interrupt);
  }
}
