/** Runs a case ever more finely, and estimates the errors of its monitors' results (docs/converge.md). */
import type { Platform } from "../backend/runtime/platform.ts";
import { InputError } from "../base/errors.ts";
import { comparable } from "../case/comparable.ts";
import type { Files } from "../case/files.ts";
import { launch } from "../run/launch.ts";
import { type Plan, planCase } from "../case/plan.ts";
import { withOrigin } from "../case/text/origins.ts";
import {
  type Estimate,
  estimateErrors,
  type RunResults,
  runResultsOf,
} from "../accuracy/convergence.ts";
import { dipsAndPeaks } from "../accuracy/dips-and-peaks.ts";
import { counted } from "../output/labels.ts";
import { Condition } from "../physics/problem.ts";
import type { Simulation } from "../run/simulation.ts";
import { labelOf, type Variant } from "./variants.ts";

export interface Run extends RunResults, Omit<Variant, "options"> {
  unknowns: number;
  steps: number;
  seconds: number;
  warnings: string[];
}

export interface Convergence {
  runs: Run[];
  results: Estimate[];
  /** What stays the same in all runs, so that they cannot show its error. */
  notCovered: string[];
  /** Of the last run. */
  plan: Plan;
}

export interface Host {
  files: Files;
  platform: Platform;
  /** Runs a simulation to its end, if the host wants to show its progress. */
  run?(simulation: Simulation, variant: Variant): Promise<unknown>;
  onRun?(run: Run): void;
}

export async function converge(variants: readonly Variant[], host: Host): Promise<Convergence> {
  const runs: Run[] = [];
  let plan!: Plan;
  for (const variant of variants) {
    plan = await planCase(variant.options, host.files);
    requireFiner(plan, variant, runs.at(-1));
    runs.push(await solve(plan, variant, host));
    host.onRun?.(runs.at(-1)!);
  }
  const results = estimateErrors(runs.map(withDipsAndPeaks));
  return { runs, results, notCovered: notCovered(plan), plan };
}

function requireFiner({ mesh }: Plan, variant: Variant, before?: Run): void {
  const elements = mesh.elements.length / 4;
  if (before?.order !== variant.order || elements > before.elements) return;
  throw new InputError(
    `${labelOf(variant)} has ${counted(elements, "element")}, and the run before had ` +
      `${before.elements}. Each mesh must be finer than the last.`,
  );
}

async function solve(plan: Plan, variant: Variant, host: Host): Promise<Run> {
  const { options, ...which } = variant;
  const start = performance.now();
  const simulation = await launch(comparable(plan), host.platform);
  try {
    if (!simulation.recording.monitors.some((monitor) => monitor.observables)) {
      const reason =
        'There is nothing to compare. Add the key "exact", or a monitor with a result, such as ' +
        "resonances, s-parameters or a spectrum.";
      throw withOrigin(new InputError(reason, { key: ["monitors"] }), options);
    }
    await (host.run?.(simulation, variant) ?? simulation.run());
    const { unknowns, steps, warnings } = simulation.summary();
    const seconds = plan.seconds + (performance.now() - start) / 1000;
    return { ...which, ...runResultsOf(simulation), unknowns, steps, seconds, warnings };
  } finally {
    simulation.dispose();
  }
}

function withDipsAndPeaks(runResults: RunResults): RunResults {
  const results = Object.entries(runResults.results).map(([monitor, observables]) => [
    monitor,
    observables.flatMap((observable) => [observable, ...dipsAndPeaks(observable)]),
  ]);
  return { ...runResults, results: Object.fromEntries(results) };
}

function notCovered({ settings, problem }: Plan): string[] {
  const parts = {
    "the run's length": true,
    "the fixed time step": typeof settings.time.step === "number",
    "reflections from absorbing walls": problem.conditions.includes(Condition.absorbing),
    "the PML's reflection": problem.pml,
    "the materials' models": problem.materials.some(({ poles }) => poles?.length),
    "faults in the mesh's own shape": !settings.mesh.box,
  };
  return Object.entries(parts).flatMap(([part, applies]) => (applies ? part : []));
}
