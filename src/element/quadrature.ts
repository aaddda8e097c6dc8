import type { Barycentric } from "./bernstein.ts";

/** Points and weights. The weights sum to 1, so a rule gives means. */
export interface Rule<Point> {
  points: Point[];
  weights: number[];
}

/** The n-point Gauss rule of [0, 1]: Newton's method on the Legendre polynomial Pₙ. */
export function gaussRule(n: number): Rule<number> {
  const rule: Rule<number> = { points: [], weights: [] };
  for (let i = 0; i < n; i++) {
    let [x, slope] = [-Math.cos((Math.PI * (i + 0.75)) / (n + 0.5)), 0];
    for (let iteration = 0; iteration < 10; iteration++) {
      let previous = 1;
      let legendre = x;
      for (let m = 2; m <= n; m++) {
        const next = ((2 * m - 1) * x * legendre - (m - 1) * previous) / m;
        previous = legendre;
        legendre = next;
      }
      slope = (n * (previous - x * legendre)) / (1 - x * x);
      x -= legendre / slope;
    }
    rule.points.push((x + 1) / 2);
    rule.weights.push(1 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

/** Exact on a tetrahedron up to `degree`: a cube's Gauss rule, collapsed. */
export function tetrahedronRule(degree: number): Rule<Barycentric> {
  const [line, base] = [gaussRule(Math.ceil((degree + 3) / 2)), triangleRule(degree)];
  return {
    points: line.points.flatMap((u) => base.points.map((at) => [u, ...at.map((x) => (1 - u) * x)])),
    weights: line.points.flatMap((u, i) =>
      base.weights.map((weight) => 3 * (1 - u) ** 2 * line.weights[i] * weight),
    ),
  };
}

/** Exact on a triangle up to `degree`: a square's Gauss rule, with one side collapsed. */
export function triangleRule(degree: number): Rule<Barycentric> {
  const { points, weights } = gaussRule(Math.ceil(degree / 2) + 1);
  return {
    points: points.flatMap((u) => points.map((v) => [u, (1 - u) * v, (1 - u) * (1 - v)])),
    weights: points.flatMap((u, i) => weights.map((weight) => 2 * (1 - u) * weights[i] * weight)),
  };
}
