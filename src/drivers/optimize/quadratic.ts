import { Matrix, solve } from "ml-matrix";

export type Vector = readonly number[];

/** Against a miss at a point. It only picks among the quadratics that fit, and damps a nearly singular fit. */
const CURVATURE_COST = 1e-3;

/** How many points fix a quadratic in `n` variables. */
export function termsOfQuadratic(n: number): number {
  return ((n + 1) * (n + 2)) / 2;
}

/**
 * For each of some responses, the quadratic through its `values` at these `points`. If they are too
 * few, it is the one whose Hessian has the least Frobenius norm. The points ascend in their distance
 * from the first, and coordinates count from that one, over the median distance.
 */
export function quadraticThrough(points: Vector[], values: Vector[]): (x: Vector) => Vector {
  const [[centre], [base]] = [points, values];
  const reach = distance(points[points.length >> 1], centre) || 1;
  const monomials = (x: Vector): number[] => {
    const terms = x.map((value, i) => (value - centre[i]) / reach);
    for (let i = 0; i < x.length; i++) {
      for (let j = i; j < x.length; j++) terms.push((j > i ? Math.SQRT2 : 1) * terms[i] * terms[j]);
    }
    return terms;
  };
  const zeros = monomials(centre);
  const damping = zeros.map((_, k) => zeros.with(k, k < centre.length ? 0 : CURVATURE_COST));
  const changes = values.map((all) => all.map((value, i) => value - base[i]));
  // By singular values, since the points need not span all directions.
  const coefficients = solve(
    new Matrix([...points.map(monomials), ...damping]),
    new Matrix([...changes, ...damping.map(() => base.map(() => 0))]),
    true,
  ).to2DArray();

  return (x) => {
    const sums = [...base];
    monomials(x).forEach((term, k) => {
      for (let i = 0; i < sums.length; i++) sums[i] += term * coefficients[k][i];
    });
    return sums;
  };
}

/** The largest difference in any coordinate. */
export function distance(a: Vector, b: Vector): number {
  return Math.max(...a.map((value, i) => Math.abs(value - b[i])));
}
