/** Rules for functions that grow like r^−½ towards some corners of a tetrahedron, and the edges between those. */
import type { Barycentric } from "./bernstein.ts";
import { gaussRule, type Rule } from "./quadrature.ts";

/** The fewest points in each angle. With cells ten times as long as thick, more change a frequency by under 10⁻⁴. */
const LEAST_POINTS = 6;

const CORNERS = [0, 1, 2, 3];

/**
 * It is exact for products of two polynomials of a degree, and does not depend on the corners' order.
 * The tetrahedron is cut into parts with one singular corner and edge each, and each part is the image
 * of a cube under Duffy's map, with the distances from that corner and edge squared.
 */
export function singularRule(degree: number, singular: number[]): Rule<Barycentric> {
  const others = CORNERS.filter((corner) => !singular.includes(corner));
  const parts =
    singular.length === 1
      ? others.map((omitted) => [
          singular,
          others,
          ...others.flatMap((i) => (i === omitted ? [] : [[i]])),
        ])
      : permutations(singular).map((order) => [
          ...order.map((_, i) => order.slice(0, i + 1)),
          ...others.map((corner) => [corner]),
        ]);
  const grading = singular.length === 1 ? 1 : 2;
  const [radial, polar, azimuthal] = [2 * degree + 3, grading * (degree + 1), degree + 1].map(
    (count) => gaussRule(Math.max(count, LEAST_POINTS)),
  );
  const rule: Rule<Barycentric> = { points: [], weights: [] };
  for (const part of parts) {
    // Each corner of a part is the centroid of some of the tetrahedron's.
    const [a, b, c, d] = part.map((set) =>
      CORNERS.map((i) => Number(set.includes(i)) / set.length),
    );
    // The rays from a through the opposite face, with their weights there.
    const rays = polar.points.flatMap((tilt, j) => {
      const p = tilt ** grading;
      const share = (p * grading * tilt ** (grading - 1) * polar.weights[j]) / parts.length;
      return azimuthal.points.map((q, k) => ({
        way: CORNERS.map((n) => (1 - p) * b[n] + p * ((1 - q) * c[n] + q * d[n]) - a[n]),
        weight: share * azimuthal.weights[k],
      }));
    });
    radial.points.forEach((root, i) => {
      const s = root ** 2;
      const share = 6 * s * s * (2 * root) * radial.weights[i];
      rays.forEach(({ way, weight }) => {
        rule.points.push([
          a[0] + s * way[0],
          a[1] + s * way[1],
          a[2] + s * way[2],
          a[3] + s * way[3],
        ]);
        rule.weights.push(share * weight);
      });
    });
  }
  return rule;
}

function permutations(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item, i) =>
    permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]),
  );
}
