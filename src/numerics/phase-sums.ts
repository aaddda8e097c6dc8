import type { Vec3 } from "../base/vector.ts";
import { compute } from "./instance.ts";

/** Six complex numbers, each as its real part and then its imaginary one. */
export const PHASE_VALUES = 12;

/**
 * Gives Σ values · e^(i k·x) for a wave vector k, over `points` x that have `PHASE_VALUES` each.
 * `groups` says which sum each point adds to, and they come one after another. By default there is one.
 */
export function phaseSums(
  points: Float64Array,
  values: Float64Array,
  groups: Uint32Array = new Uint32Array(points.length / 3),
): (k: Vec3) => Float64Array {
  const size = PHASE_VALUES * (1 + groups.reduce((a, b) => Math.max(a, b), 0));
  return (k) =>
    compute([points, values, groups], new Float64Array(size), (kernels, [x, from, group, sums]) =>
      kernels.phaseSums(x, from, group, groups.length, ...k, sums),
    );
}
