/**
 * Interpolation nodes, by the recursive rule of T. Isaac (SIAM J. Sci. Comput. 42, 2020). They
 * have no parameters, are as good as warp-and-blend nodes at these degrees, share every symmetry
 * of the simplex, and restrict to the triangle's nodes on each face.
 */
import type { Barycentric } from "./bernstein.ts";
import { type MultiIndex, multiIndices } from "./multi-index.ts";

/** One node for each multi-index, in a tetrahedron (4 parts) or a triangle (3). */
export function nodes(degree: number, parts = 4): Barycentric[] {
  const lines = Array.from({ length: degree + 1 }, (_, n) => lobattoPoints(n));

  /** A weighted mean of the nodes that α gives on each facet. */
  function node(alpha: MultiIndex): Barycentric {
    if (alpha.length === 1) return [1];
    const n = alpha.reduce((total, part) => total + part);
    const weights = alpha.map((part) => lines[n][n - part]);
    const total = weights.reduce((total, weight) => total + weight);
    const onFacets = alpha.map((_, i) => node(alpha.toSpliced(i, 1)).toSpliced(i, 0, 0));
    return alpha.map((_, j) => onFacets.reduce((x, at, i) => x + weights[i] * at[j], 0) / total);
  }

  return multiIndices(degree, parts).map(node);
}

/** The n + 1 Gauss-Lobatto points of [0, 1]: Newton's method on x Pₙ − Pₙ₋₁. */
function lobattoPoints(n: number): number[] {
  if (n === 0) return [0.5];
  return Array.from({ length: n + 1 }, (_, i) => {
    let x = -Math.cos((Math.PI * i) / n);
    for (let iteration = 0; iteration < 10; iteration++) {
      let [previous, legendre] = [1, x];
      for (let m = 2; m <= n; m++) {
        [previous, legendre] = [legendre, ((2 * m - 1) * x * legendre - (m - 1) * previous) / m];
      }
      x -= (x * legendre - previous) / ((n + 1) * legendre);
    }
    return (x + 1) / 2;
  });
}
