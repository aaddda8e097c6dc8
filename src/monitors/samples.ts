import type { Vec3 } from "../base/vector.ts";
import type { Monitor } from "../solver/monitor.ts";
import type { Plot } from "../solver/plot.ts";
import { boundsInMetres } from "../solver/sites.ts";
import type { Solution } from "../solver/solution.ts";
import {
  columnNames,
  columnsAt,
  type Content,
  magnitudes,
  quantitiesOf,
  sampleAll,
} from "../output/columns.ts";
import { appendRows } from "../output/csv.ts";
import { outlinesOn } from "../report/device/outlines.ts";
import {
  axisAlong,
  imageOf,
  lineGrid,
  locateSome,
  planeGrid,
  type PlaneOptions,
  pointsOf,
} from "../output/grid.ts";
import { componentPlots, formatTime } from "../output/labels.ts";
import { schedule, type Timing } from "./schedule.ts";

interface SamplesOptions extends Content, Timing {
  name: string;
}

interface LineOptions extends SamplesOptions {
  /** Metres. */
  from: Vec3;
  to: Vec3;
  points?: number;
}

/** So many rows make one string. */
const ROWS_PER_WRITE = 4096;

/** The fields at evenly spaced points of a line. */
export function lineMonitor(solution: Solution, options: LineOptions): Monitor {
  const grid = lineGrid(options.from, options.to, options.points ?? 201);
  const axis = axisAlong(grid.origin, grid.u, "the line");
  const [low, high] = axis.range;
  const length = grid.columns;
  const x = Array.from({ length }, (_, i) => low + ((high - low) * i) / (length - 1));
  return samplesMonitor(solution, options, pointsOf(grid), "line", (title, samples) => {
    const rows = x.map((_, site) => columnsAt(site, samples, options));
    return componentPlots(title, axis, options, (name, column) => {
      return { name, x, y: rows.map((row) => row[column]) };
    });
  });
}

/** The fields on a grid of points in a plane. */
export function planeMonitor(solution: Solution, options: SamplesOptions & PlaneOptions): Monitor {
  const grid = planeGrid(boundsInMetres(solution.problem), options);
  return samplesMonitor(solution, options, pointsOf(grid), "plane", (title, samples) =>
    quantitiesOf(options).flatMap(({ label, unit }, quantity) =>
      samples.map((values, sampling) => {
        const colour = { label: `|${label}${sampling === 1 ? "*" : ""}|`, unit };
        const image = imageOf(
          grid,
          `${title}: ${colour.label}`,
          colour,
          magnitudes(values, quantity),
        );
        return { ...image, outlines: outlinesOn(solution.problem, grid) };
      }),
    ),
  );
}

/** Writes a row for each point at each time that is due, and plots the latest time. */
function samplesMonitor(
  solution: Solution,
  options: SamplesOptions,
  points: Float64Array,
  what: string,
  plot: (title: string, samples: Float64Array[]) => Plot[],
): Monitor {
  const { name } = options;
  const sites = locateSome(solution, points, what);
  const count = sites.elements.length;
  const isDue = schedule(solution, options, 1);
  const header = ["t", "x", "y", "z", ...columnNames(options)];
  /** The time, then the raw samples and any postprocessed ones. */
  let latest: Float64Array[] = [];

  return {
    name,
    observe(output, isLast) {
      if (!isDue(isLast)) return;
      const samples = sampleAll(solution, sites, options);
      latest = [Float64Array.of(solution.time), ...samples];
      for (let first = 0; first < count; first += ROWS_PER_WRITE) {
        const rows = Array.from({ length: Math.min(ROWS_PER_WRITE, count - first) }, (_, i) => {
          const site = first + i;
          const point = points.subarray(3 * site, 3 * site + 3);
          return [solution.time, ...point, ...columnsAt(site, samples, options)];
        });
        appendRows(output, `${name}.csv`, header, rows);
      }
    },
    plots() {
      const [time, ...samples] = latest;
      return time ? plot(`${name} at ${formatTime(solution.problem, time[0])}`, samples) : [];
    },
    save: () => latest,
    restore: (state) => void (latest = state),
  };
}
