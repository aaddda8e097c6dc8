/**
 * Another code's fields gain an order in their curl. That code is the textbook nodal scheme which the
 * tests keep as a reference. It has c₀ = Z₀ = 1, its own nodes, and none of the kernels.
 */
import { nodes } from "../../src/element/nodes.ts";
import { emptyCavity } from "../../src/kernels/benchmark.ts";
import { createPostprocessor, Z0 } from "../../src/kernels/index.ts";
import { corner } from "../../src/mesh/geometry.ts";
import { elementCount, type Mesh } from "../../src/mesh/mesh.ts";
import { referenceOperator } from "../../test/support/reference-operator.ts";

const ORDER = 2;
const END = 0.5;
const OMEGA = Math.PI * Math.SQRT2;

/** Of the mode Ez = sin πx sin πy cos ωt. */
function exactCurl(x: number, y: number): number[] {
  const [a, b, size] = [Math.PI * x, Math.PI * y, Math.PI * Math.cos(OMEGA * END)];
  return [size * Math.sin(a) * Math.cos(b), -size * Math.cos(a) * Math.sin(b), 0];
}

/** The other code: it gives its mesh, its nodes, and E and H there at the end. */
function solveElsewhere(cells: number): { mesh: Mesh; points: number[]; u: Float64Array } {
  const domain = emptyCavity(cells, ORDER);
  const { mesh } = domain;
  const points = Array.from({ length: elementCount(mesh) }, (_, element) =>
    nodes(ORDER).map((lambda) =>
      [0, 1, 2].map((axis) =>
        lambda.reduce((x, w, i) => x + w * corner(mesh, element, i)[axis], 0),
      ),
    ),
  ).flat();
  const Ez = ([x, y]: number[]): number => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
  let u = Float64Array.from(points.flatMap((point) => [0, 0, Ez(point), 0, 0, 0]));

  // The Taylor series of exp(Δt A) to the fourth power, by Horner's rule.
  const rate = referenceOperator(domain);
  const steps = Math.ceil(13 * cells * END);
  for (let n = 0; n < steps; n++) {
    const before = u;
    for (const power of [4, 3, 2, 1])
      u = rate(u).map((slope, i) => before[i] + (END / steps / power) * slope);
  }
  return { mesh, points: points.flat(), u };
}

/** The root mean square of the error in curl E, raw and postprocessed. */
async function curlErrors(cells: number): Promise<number[]> {
  const { mesh, points, u } = solveElsewhere(cells);
  const postprocessor = await createPostprocessor({ mesh, order: ORDER }, points);
  const E = u.filter((_, i) => i % 6 < 3);
  const H = u.filter((_, i) => i % 6 >= 3).map((value) => value / Z0);
  postprocessor.apply({ E, H });

  const count = 5000;
  const scattered = Array.from({ length: count }, (_, i) =>
    [2, 3, 5].map((prime) => ((i + 1) * Math.sqrt(prime)) % 1),
  );
  return [false, true].map((postprocess) => {
    const samples = postprocessor.sample(scattered.flat(), { postprocess });
    const errors = scattered.flatMap(([x, y], i) =>
      exactCurl(x, y).map((exact, axis) => samples[12 * i + 6 + axis] - exact),
    );
    return Math.hypot(...errors) / Math.sqrt(count);
  });
}

const [coarse, fine] = [await curlErrors(2), await curlErrors(4)];
const [raw, postprocessed] = [0, 1].map((i) => ({
  "2 cells": coarse[i],
  "4 cells": fine[i],
  order: Math.log2(coarse[i] / fine[i]),
}));
export const findings = { raw, postprocessed };
console.table(findings);
