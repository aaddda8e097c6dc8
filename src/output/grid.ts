import { InputError } from "../base/errors.ts";
import { add, cross, norm, scale, subtract, type Vec3 } from "../base/vector.ts";
import type { Bounds } from "../mesh/mesh.ts";
import type { Axis, ImagePlot } from "../solver/plot.ts";
import { outsideMesh } from "../solver/sites.ts";
import type { Sites, Solution } from "../solver/solution.ts";

const AXES = ["x", "y", "z"] as const;
type AxisName = (typeof AXES)[number];

const MOST_POINTS = 4_000_000;

/** The points origin + i/(columns − 1) · u + j/(rows − 1) · v in metres, with i running fastest. */
export interface Grid {
  origin: Vec3;
  u: Vec3;
  v: Vec3;
  columns: number;
  rows: number;
}

/** A cut across the whole mesh, by `normal` and `at`, or the parallelogram `origin`, `u`, `v`. */
export interface PlaneOptions {
  normal?: AxisName;
  /** The coordinate along the normal; the mesh's middle if this is absent. */
  at?: number;
  origin?: Vec3;
  u?: Vec3;
  v?: Vec3;
  /** Along the longer side, or along each. */
  points?: number | readonly [number, number];
}

export function lineGrid(from: Vec3, to: Vec3, points: number): Grid {
  const u = subtract(to, from);
  if (norm(u) === 0) throw new InputError("The line has no length. Use a probe for one point.");
  return checked({ origin: from, u, v: [0, 0, 0], columns: points, rows: 1 }, [points]);
}

export function planeGrid(bounds: Bounds, options: PlaneOptions): Grid {
  const { origin, u, v } = sidesOf(bounds, options);
  if (norm(cross(u, v)) <= 1e-12 * norm(u) * norm(v)) {
    throw new InputError("The plane has no area: u and v must point in different directions.");
  }
  const { points = 101 } = options;
  const longer = Math.max(norm(u), norm(v));
  const [columns, rows] =
    typeof points === "number"
      ? [u, v].map((side) => Math.max(Math.round(((points - 1) * norm(side)) / longer), 1) + 1)
      : points;
  return checked({ origin, u, v, columns, rows }, [points].flat());
}

function sidesOf({ min, max }: Bounds, options: PlaneOptions): Omit<Grid, "columns" | "rows"> {
  const { normal, at, origin, u, v } = options;
  if (origin && u && v && !normal && at === undefined) return { origin, u, v };
  if (!normal || origin || u || v) {
    throw new InputError("A plane needs either normal (and at), or all of origin, u and v.");
  }
  const across = AXES.indexOf(normal);
  const [first, second] = [0, 1, 2].filter((axis) => axis !== across);
  const withPart = (vector: Vec3, axis: number, value: number): Vec3 => {
    const [x, y, z] = vector.with(axis, value);
    return [x, y, z];
  };
  return {
    origin: withPart(min, across, at ?? (min[across] + max[across]) / 2),
    u: withPart([0, 0, 0], first, max[first] - min[first]),
    v: withPart([0, 0, 0], second, max[second] - min[second]),
  };
}

function checked(grid: Grid, counts: readonly number[]): Grid {
  if (counts.every((count) => count >= 2) && grid.columns * grid.rows <= MOST_POINTS) return grid;
  const reason = `There must be at least 2 points along a side, and at most ${MOST_POINTS} in all.`;
  throw new InputError(reason, { key: ["points"] });
}

export function pointsOf({ origin, u, v, columns, rows }: Grid): Float64Array {
  const points = new Float64Array(3 * columns * rows);
  for (let row = 0; row < rows; row++) {
    const start = add(origin, scale(v, row / Math.max(rows - 1, 1)));
    for (let column = 0; column < columns; column++) {
      points.set(add(start, scale(u, column / (columns - 1))), 3 * (row * columns + column));
    }
  }
  return points;
}

/** The sites of points of which at least one must be in the mesh. `what` they are is for errors. */
export function locateSome(solution: Solution, points: Float64Array, what: string): Sites {
  const sites = solution.locate(points);
  if (sites.elements.some((element) => element >= 0)) return sites;
  throw outsideMesh(`Every point of the ${what}`, solution.problem);
}

/** The coordinate that runs along a side, or else the distance along it. */
export function axisAlong(origin: Vec3, side: Vec3, name: string): ImagePlot["x"] {
  const axis = side.findIndex((part) => part > 0 && part === norm(side));
  if (axis < 0) return { label: `distance along ${name}`, unit: "m", range: [0, norm(side)] };
  return { label: AXES[axis], unit: "m", range: [origin[axis], origin[axis] + side[axis]] };
}

export function imageOf(grid: Grid, title: string, colour: Axis, values: Float64Array): ImagePlot {
  const { origin, u, v, columns } = grid;
  const [x, y] = [axisAlong(origin, u, "u"), axisAlong(origin, v, "v")];
  return { kind: "image", title, x, y, colour, columns, values };
}
