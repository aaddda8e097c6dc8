/** How an element's volume over area changes as one of its corners moves. */
import { cross, dot, norm, subtract, type Vec3 } from "../../base/vector.ts";
import { length } from "../volume-to-area.ts";

/** Scratch for the gradient of twice an element's area. */
const growth = new Float64Array(3);

/** Adds `weight` times the gradient of ln(V / A) with respect to `a` to `sum`. */
export function addLogGradient(
  sum: Float64Array,
  weight: number,
  a: Vec3,
  b: Vec3,
  c: Vec3,
  d: Vec3,
): void {
  growth.fill(0);
  let areas = addAreaGradient(a, b, c);
  areas += addAreaGradient(a, c, d);
  areas += addAreaGradient(a, d, b);
  const base = cross(subtract(c, b), subtract(d, b));
  const volume = dot(base, subtract(b, a));
  areas += norm(base);
  for (let axis = 0; axis < 3; axis++)
    sum[axis] -= weight * (base[axis] / volume + growth[axis] / areas);
}

/** Twice the area of a triangle. Its gradient with respect to `a` is added to `growth`. */
function addAreaGradient(a: Vec3, b: Vec3, c: Vec3): number {
  const ex = c[0] - b[0],
    ey = c[1] - b[1],
    ez = c[2] - b[2];
  const ux = a[0] - b[0],
    uy = a[1] - b[1],
    uz = a[2] - b[2];
  const squared = ex * ex + ey * ey + ez * ez;
  const along = ex * ux + ey * uy + ez * uz;
  // The height over the edge bc, times the square of that edge.
  const hx = squared * ux - along * ex,
    hy = squared * uy - along * ey,
    hz = squared * uz - along * ez;
  const area = length(hx, hy, hz) / Math.sqrt(squared);
  growth[0] += hx / area;
  growth[1] += hy / area;
  growth[2] += hz / area;
  return area;
}
