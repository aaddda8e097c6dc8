import { LEAST_ERROR } from "../accuracy/convergence.ts";
import { withErrorMap } from "./monitors/error-map.ts";
import type { Plan } from "./plan.ts";

/** These monitors have nothing to compare, and their files would fill the memory. */
const LEFT_OUT = ["line", "plane", "snapshot", "spectrum-plane", "energy"];

/**
 * A plan for one of several runs whose results are compared. Automatic steps may be the same in all
 * of them, so that their error would not show: it is kept below the least that is ever estimated.
 */
export function comparable(plan: Plan): Plan {
  const monitors = plan.settings.monitors.filter(({ type }) => !LEFT_OUT.includes(type));
  return withErrorMap({
    ...plan,
    settings: { ...plan.settings, monitors },
    problem: {
      ...plan.problem,
      timeTolerance: Math.min(plan.problem.timeTolerance ?? Infinity, LEAST_ERROR),
    },
  });
}
