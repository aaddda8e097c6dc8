/** Which field is shown, and on which slice. */
import type { Bounds } from "../src/index.ts";

export const AXES = ["x", "y", "z"] as const;

/** In the order of a sample's vectors. */
export const FIELDS = {
  E: { label: "E", unit: "V/m" },
  H: { label: "H", unit: "A/m" },
  curlE: { label: "curl E", unit: "V/m²" },
  curlH: { label: "curl H", unit: "A/m²" },
};

export interface View {
  field: keyof typeof FIELDS;
  component: (typeof AXES)[number] | "size";
  /** The difference is postprocessed less raw. */
  solution: "raw" | "postprocessed" | "difference";
  normal: (typeof AXES)[number];
  /** How far through the mesh the slice lies, from 0 to 1. */
  depth: number;
}

/** A cut through the whole mesh, as pixels. Columns run along the axis `u`, and rows along `v`. */
export interface Slice {
  normal: number;
  u: number;
  v: number;
  /** Metres along the normal. */
  at: number;
  columns: number;
  rows: number;
}

const FEWEST_ACROSS = 8;

/** Keeps the slice off the mesh's own planes, where the field has two values. */
const NUDGE = 1e-6;

export function sizesOf({ min, max }: Bounds): number[] {
  return max.map((end, axis) => end - min[axis]);
}

export function sliceOf(bounds: Bounds, view: View, pixels: number): Slice {
  const normal = AXES.indexOf(view.normal);
  const [u, v] = [(normal + 1) % 3, (normal + 2) % 3];
  const sizes = sizesOf(bounds);
  const [columns, rows] = [sizes[u] / sizes[v], sizes[v] / sizes[u]].map((aspect) =>
    Math.round(Math.min(Math.max(Math.sqrt(pixels * aspect), FEWEST_ACROSS), 1000)),
  );
  const depth = Math.min(view.depth + NUDGE, 1 - NUDGE);
  return { normal, u, v, at: bounds.min[normal] + depth * sizes[normal], columns, rows };
}

/** The x, y, z of each pixel's centre. */
export function pointsOf(bounds: Bounds, { normal, u, v, at, columns, rows }: Slice): Float64Array {
  const sizes = sizesOf(bounds);
  const points = new Float64Array(3 * columns * rows);
  for (let i = 0; i < columns * rows; i++) {
    points[3 * i + normal] = at;
    points[3 * i + u] = bounds.min[u] + (sizes[u] * ((i % columns) + 0.5)) / columns;
    points[3 * i + v] = bounds.min[v] + (sizes[v] * (Math.floor(i / columns) + 0.5)) / rows;
  }
  return points;
}
