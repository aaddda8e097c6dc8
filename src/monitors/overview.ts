import type { Monitor } from "../solver/monitor.ts";
import type { Plot } from "../solver/plot.ts";
import type { Sites, Solution } from "../solver/solution.ts";
import { magnitudes } from "../output/columns.ts";
import { gridSites } from "../report/device/grid-sites.ts";
import { cutImage } from "../report/device/outlines.ts";
import type { devicePictures } from "../report/device/picture.ts";
import {
  choosePlanes,
  gridOn,
  middlePlane,
  type Plane,
  planeName,
} from "../report/device/planes.ts";
import { type MonitorPlace, shapesOf } from "../report/device/shapes.ts";
import type { Grid } from "../output/grid.ts";
import { History } from "./history.ts";
import { formatTime } from "../output/labels.ts";
import { energyPlot } from "./norms.ts";
import { type Picture, REPORT_FILE } from "../report/page.ts";
import { renderReport } from "../report/run-report.ts";
import { schedule } from "./schedule.ts";

/** The energy is read so seldom that it adds nothing to the time of a run. */
const MOST_ENERGIES = 200;
const FEWEST_STEPS_BETWEEN = 5;

/** The like for a run of unknown length, whose pace is a power of 2. */
const LEAST_PACE = 4;

/** The share of a slice's points whose values are shown in full, if there is a dipole. */
const UNCLIPPED = 0.99;

/** A pulse has begun to leave once the energy is below this share of its peak. */
const LEAVING = 0.9;

let drawDevice: typeof devicePictures | undefined;

/** Until this has been awaited, reports have no picture of the device. A page spares itself that of an empty box. */
export async function loadDevicePictures(): Promise<void> {
  drawDevice ??= (await import("../report/device/picture.ts")).devicePictures;
}

/**
 * Watches every run for its report: the energy, and |E| on slices through the device at the end.
 * A pulse is gone by then, so it also keeps the slices from just after the energy's peak.
 */
export function overviewMonitor(solution: Solution, others: readonly MonitorPlace[] = []): Monitor {
  const { problem } = solution;
  const every = Math.max(Math.ceil(solution.steps / MOST_ENERGIES), FEWEST_STEPS_BETWEEN);
  const isDue = schedule(solution, problem.openEnded ? {} : { every }, MOST_ENERGIES);
  const history = new History(1);
  let chosen: Slices | undefined;
  let pictures: Picture[] | undefined;
  const slices = (): Slices =>
    (chosen ??= new Slices(solution, choosePlanes(problem, shapesOf(problem, others)).slices));
  let kept: { slices: Slices; values: Float64Array } | undefined;
  let [peakEnergy, keptEnergy, keptTime] = [0, 0, 0];

  return {
    name: REPORT_FILE,
    observe(_output, isLast) {
      if (!isDue(isLast) || (problem.openEnded && !isLast && solution.step % LEAST_PACE)) return;
      const energy = solution.energy();
      history.add([solution.time, energy]);
      peakEnergy = Math.max(peakEnergy, energy);
      if (isLast || energy >= LEAVING * peakEnergy || energy <= 2 * keptEnergy) return;
      // The energy rises in waves with a port's pulse, and each would take a reading.
      if (solution.time < (problem.sources[0]?.pulse?.delay ?? 0)) return;
      kept = { slices: slices(), values: slices().read() };
      [keptEnergy, keptTime] = [energy, solution.time];
    },
    publish(output, summary, findings) {
      const last = slices().read();
      if (output.discards) return;
      const hasEnergy = findings.some(({ plots }) => plots.some(({ y }) => y.label === "energy"));
      const plots = [
        ...(kept && keptEnergy > 2 * summary.energy.final
          ? kept.slices.plots(keptTime, kept.values)
          : []),
        ...slices().plots(solution.time, last),
        ...(hasEnergy ? [] : [energyPlot("Energy in the fields", history)]),
      ];
      pictures ??= drawDevice?.(problem, others);
      const typed = findings.map((one, i) => ({ ...one, type: others[i]?.type }));
      output.replace(REPORT_FILE, renderReport(summary, typed, { pictures, plots }));
    },
    save() {
      const planes = kept?.slices.planes.flatMap(({ axis, at }) => [axis, at]) ?? [];
      const numbers = Float64Array.of(peakEnergy, keptEnergy, keptTime, ...planes);
      return [numbers, kept?.values ?? new Float64Array(), ...history.save()];
    },
    restore([numbers, values, ...rest]) {
      [peakEnergy, keptEnergy, keptTime] = numbers;
      const planes: Plane[] = [];
      for (let i = 3; i < numbers.length; i += 2)
        planes.push({ axis: numbers[i], at: numbers[i + 1] });
      // Format 1 names no plane: its slice is on the middle one.
      if (planes.length === 0) planes.push(middlePlane(problem));
      kept = values.length > 0 ? { slices: new Slices(solution, planes), values } : undefined;
      history.restore(rest);
    },
  };
}

/** |E| on some planes, one after the other. */
class Slices {
  readonly #solution: Solution;
  readonly #grids: Grid[];
  #sites?: Sites[];

  constructor(
    solution: Solution,
    readonly planes: Plane[],
  ) {
    const { problem } = solution;
    this.#solution = solution;
    this.#grids = planes.map((plane) => gridOn(problem, plane));
  }

  read(): Float64Array {
    this.#sites ??= this.#grids.map((grid) => gridSites(this.#solution, grid));
    const values = new Float64Array(
      this.#sites.reduce((sum, { elements }) => sum + elements.length, 0),
    );
    let start = 0;
    for (const sites of this.#sites) {
      values.set(magnitudes(this.#solution.sample(sites), 0), start);
      start += sites.elements.length;
    }
    return values;
  }

  plots(time: number, values: Float64Array): Plot[] {
    const { problem } = this.#solution;
    let end = 0;
    return this.#grids.map((grid, i) => {
      const title = `|E| on ${planeName(problem, this.planes[i])} at ${formatTime(problem, time)}`;
      const own = values.subarray(end, (end += grid.columns * grid.rows));
      const hasDipole = problem.sources.some(({ current }) => current?.dipole);
      const colour = { label: hasDipole ? "|E|, clipped" : "|E|", unit: "V/m" };
      return cutImage(problem, grid, title, colour, hasDipole ? clipped(own) : own);
    });
  }
}

/** A dipole's own field is singular, and would leave the rest of a slice dark. */
function clipped(values: Float64Array): Float64Array {
  const sorted = values.filter(Number.isFinite).sort();
  const highest = sorted[Math.floor(UNCLIPPED * sorted.length)] || Infinity;
  return values.map((value) => Math.min(value, highest));
}
