import { Space } from "../../src/backend/space.ts";
import { dot, subtract } from "../../src/base/vector.ts";
import { interpolation } from "../../src/element/bernstein.ts";
import { multiply } from "../../src/element/matrix.ts";
import { nodes } from "../../src/element/nodes.ts";
import { Z0 } from "../../src/physics/constants.ts";
import { problemOn } from "../support/problems.ts";

/** Vacuum inside perfect conductors. */
export function cavitySpace(runtime, mesh, order) {
  return new Space(runtime, problemOn(mesh, order));
}

/** The state that interpolates `field(x, y, z)`, which gives E and Z0 H as six numbers. */
export function interpolatedState(space, field) {
  const { runtime, order } = space;
  const points = nodes(order);
  const toCoefficients = interpolation(order, points);
  const state = runtime.arena.allocate(space.stateBytes);
  space.elementAt.forEach((element, slot) => {
    const corners = [0, 1, 2, 3].map((i) => space.vertex(element, i));
    const values = multiply(points, corners).map((point) => field(...point));
    const components = corners.slice(1).map((corner) => {
      const edge = subtract(corner, corners[0]).map((x) => x / space.length);
      const along = values.map((u) => [dot(u, edge), dot(u.slice(3), edge)]);
      return multiply(toCoefficients, along);
    });
    runtime.memory.f64.set(components.flat(2), (state + slot * space.elementBytes) / 8);
  });
  return state;
}

/** Samples as rows of E, Z0 H, curl E and Z0 curl H. */
export function scaledRows(samples) {
  return Array.from({ length: samples.length / 12 }, (_, row) =>
    Array.from(samples.subarray(12 * row, 12 * row + 12), (x, i) => (i % 6 < 3 ? x : Z0 * x)),
  );
}

/** The same barycentric points in each of some elements. */
export function sitesIn(elements, points) {
  return {
    elements: Int32Array.from(elements.flatMap((element) => points.map(() => element))),
    barycentric: Float64Array.from(elements.flatMap(() => points.flat())),
  };
}
