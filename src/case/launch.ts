import type { Platform } from "../backend/runtime/platform.ts";
import { decayMonitor } from "../monitors/decay.ts";
import { Simulation } from "../solver/simulation.ts";
import { Solver } from "../solver/solver.ts";
import { createMonitors } from "./monitors.ts";
import type { Plan } from "./plan.ts";
import { withOrigin } from "./text/origins.ts";

/** Makes the solver and the monitors of a plan, at t = 0. */
export async function launch(plan: Plan, platform: Platform): Promise<Simulation> {
  const { options, settings, problem, warnings } = plan;
  const start = performance.now();
  let solver: Solver | undefined;
  try {
    solver = await Solver.create(problem, { platform, threads: settings.threads });
    const monitors = createMonitors(settings.monitors, solver);
    if (settings.time.decay) monitors.push(decayMonitor(solver, settings.time.decay));
    const setupSeconds = plan.seconds + (performance.now() - start) / 1000;
    return new Simulation(solver, { monitors, warnings, setupSeconds });
  } catch (error) {
    solver?.dispose();
    throw withOrigin(error, options);
  }
}
