import { InputError } from "../base/errors.ts";
import type { Monitor } from "../solver/monitor.ts";
import type { LinePlot } from "../solver/plot.ts";
import type { Errors, Solution } from "../solver/solution.ts";
import { QUANTITIES } from "../output/columns.ts";
import { appendRows } from "../output/csv.ts";
import { History } from "./history.ts";
import { TIME_AXIS } from "../output/labels.ts";
import { schedule, type Timing } from "./schedule.ts";

interface NormOptions extends Timing {
  name: string;
}

/** How many rows there are unless the user says. Errors cost as much as many steps. */
export const ENERGY_ROWS = 1000;
const ERROR_ROWS = 50;

export function energyPlot(title: string, history: History): LinePlot {
  const series = [history.series("energy", 0)];
  return { kind: "lines", title, x: TIME_AXIS, y: { label: "energy", unit: "J" }, series };
}

/** The energy in the fields over time. */
export function energyMonitor(solution: Solution, options: NormOptions): Monitor {
  const { name } = options;
  const isDue = schedule(solution, options, ENERGY_ROWS);
  const history = new History(1);
  return {
    name,
    observe(output, isLast) {
      if (!isDue(isLast)) return;
      const row = [solution.time, solution.energy()];
      appendRows(output, `${name}.csv`, ["t", "energy"], [row]);
      history.add(row);
    },
    plots: () => [energyPlot(`${name}: energy in the fields`, history)],
    save: () => history.save(),
    restore: (state) => history.restore(state),
  };
}

/** The L² errors, raw and postprocessed, and the energy over time. */
export function errorMonitor(solution: Solution, options: NormOptions): Monitor {
  if (!solution.problem.exact) {
    throw new InputError('Errors need an exact solution. Add the key "exact" to the case.');
  }
  const { name } = options;
  const isDue = schedule(solution, options, ERROR_ROWS);
  const keys = QUANTITIES.map((quantity) => quantity.name);
  const header = ["t", ...keys, ...keys.map((key) => `${key}_pp`), "energy"];
  const history = new History(2 * keys.length);
  return {
    name,
    observe(output, isLast) {
      if (!isDue(isLast)) return;
      const errors = solution.errors() as Errors;
      const norms = [errors, errors.postprocessed].flatMap((of) => keys.map((key) => of[key]));
      const row = [solution.time, ...norms, solution.energy()];
      appendRows(output, `${name}.csv`, header, [row]);
      history.add(row);
    },
    plots: () =>
      QUANTITIES.map(({ label, normUnit }, column) => ({
        kind: "lines",
        title: `${name}: error in ${label}`,
        x: TIME_AXIS,
        y: { label: "L² error", unit: normUnit, logarithmic: true },
        series: [
          history.series("raw", column),
          history.series("postprocessed", keys.length + column),
        ],
      })),
    save: () => history.save(),
    restore: (state) => history.restore(state),
  };
}
