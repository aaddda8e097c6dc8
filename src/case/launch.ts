import { fromEach, type Ranks } from "../backend/ranks/ranks.ts";
import type { Platform } from "../backend/runtime/platform.ts";
import { InputError } from "../base/errors.ts";
import { decayMonitor } from "../monitors/decay.ts";
import { fingerprintOf } from "../solver/fingerprint.ts";
import { Simulation } from "../solver/simulation.ts";
import { Solver } from "../solver/solver.ts";
import { createMonitors } from "./monitors.ts";
import type { Plan } from "./plan.ts";
import { withOrigin } from "./text/origins.ts";

/** Each thread takes memory, so thousands would stall a machine. This many suit any. */
const HARMLESS_THREADS = 16;

/** Makes the solver and the monitors of a plan, at t = 0. */
export async function launch(plan: Plan, platform: Platform): Promise<Simulation> {
  const { options, settings, problem } = plan;
  const start = performance.now();
  let solver: Solver | undefined;
  if (platform.ranks) requireSamePlan(plan, platform.ranks);
  try {
    const most = Math.max(HARMLESS_THREADS, 2 * platform.cores);
    const threads = settings.threads && Math.min(settings.threads, most);
    const warnings = [...plan.warnings];
    if (threads !== settings.threads) {
      warnings.push(
        `${settings.threads} threads are too many for this machine, so at most ${most} run. ` +
          'Leave "threads" out to use as many as help.',
      );
    }
    solver = await Solver.create(problem, { platform, threads });
    const monitors = createMonitors(settings.monitors, solver);
    if (settings.time.decay) monitors.push(decayMonitor(solver, settings.time.decay));
    const setupSeconds = plan.seconds + (performance.now() - start) / 1000;
    return new Simulation(solver, { monitors, warnings, setupSeconds });
  } catch (error) {
    solver?.dispose();
    throw withOrigin(error, options);
  }
}

/** Each rank has read the files for itself. If they differed, the ranks would wait for one another forever. */
function requireSamePlan({ problem, settings }: Plan, ranks: Ranks): void {
  const { monitors, time, checkpoint } = settings;
  const parts = Object.values(fingerprintOf(problem, { monitors, time, checkpoint }));
  const sums = fromEach(
    ranks,
    parts.reduce((sum, part) => sum + part),
  );
  const odd = sums.findIndex((sum) => sum !== sums[0]);
  if (odd < 0) return;
  throw new InputError(
    `Ranks 0 and ${odd} have read different cases or meshes. Give all machines the same files, ` +
      "and mesh a .geo file beforehand.",
  );
}
