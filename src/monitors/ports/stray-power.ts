/**
 * The power that waveguide ports absorb in modes that they do not take. Evanescent ones reach furthest
 * at the top of the band, so it is measured there: as Poynting's flux less the modes' own V I.
 */
import { vandermonde } from "../../element/bernstein.ts";
import { faceSize } from "../../element/multi-index.ts";
import { triangleRule } from "../../element/quadrature.ts";
import { nodesOfFace } from "../../mesh/face-nodes.ts";
import type { Port } from "../../physics/ports.ts";
import type { Problem } from "../../physics/problem.ts";
import { VALUES_PER_COEFFICIENT } from "../../solver/solution.ts";
import type { PortReader } from "./waves.ts";

/**
 * For each waveguide port by its entry in the case, as a share of the power that falls on the port
 * `driven`. `sums` is the transform of the ports' traces at one frequency: the real parts, then the imaginary ones.
 */
export function strayShares(
  problem: Problem,
  reader: PortReader,
  sums: Float64Array,
  driven: number,
): Map<number, number> {
  const shares = new Map<number, number>();
  let incident = 0;
  // Re(E H*) is the sum of the real parts' product and the imaginary parts'.
  for (const traces of [sums.subarray(0, reader.size), sums.subarray(reader.size)]) {
    const values = reader.project(traces);
    incident += ((values[2 * driven] + values[2 * driven + 1]) / 2) ** 2;
    problem.ports!.forEach((port, p) => {
      if (!port.mode) return;
      const before = shares.get(port.entry) ?? 0;
      const isFirst = port.entry !== problem.ports![p - 1]?.entry;
      const all = isFirst ? outflow(problem, port, traces.subarray(reader.starts[p])) : 0;
      shares.set(port.entry, before + all + values[2 * p] * values[2 * p + 1]);
    });
  }
  return new Map([...shares].map(([entry, power]) => [entry, power / incident]));
}

/** ∫ (E × H)·n dA, which needs no metric in the components along a face's tangents. */
function outflow({ mesh, order }: Problem, { faces }: Port, traces: Float64Array): number {
  const rule = triangleRule(2 * order);
  const basis = vandermonde(order, rule.points);
  return faces.reduce((sum, face, item) => {
    const first = item * faceSize(order) * VALUES_PER_COEFFICIENT;
    return nodesOfFace(mesh, face, rule).reduce((power, { weight }, node) => {
      const [Ea, Ha, Eb, Hb] = [0, 1, 2, 3].map((part) =>
        basis[node].reduce(
          (value, B, t) => value + B * traces[first + t * VALUES_PER_COEFFICIENT + part],
          0,
        ),
      );
      return power + weight * (Ea * Hb - Eb * Ha);
    }, sum);
  }, 0);
}
