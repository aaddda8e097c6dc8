import { Space } from "../../src/backend/space.ts";
import { dot, subtract } from "../../src/base/vector.ts";
import { interpolation } from "../../src/element/bernstein.ts";
import { multiply } from "../../src/element/matrix.ts";
import { nodes } from "../../src/element/nodes.ts";
import { connect } from "../../src/mesh/connect.ts";
import { boxMesh } from "../../src/mesh/generate/box.ts";
import { OUTSIDE } from "../../src/mesh/mesh.ts";
import { Z0 } from "../../src/physics/constants.ts";
import { VACUUM } from "../../src/physics/material.ts";
import { Condition } from "../../src/physics/problem.ts";
import { seeded } from "../support/random.ts";

/** Vacuum inside perfect conductors. */
export function cavitySpace(runtime, input, order) {
  const mesh = connect(input);
  return new Space(runtime, {
    mesh,
    metresPerUnit: 1,
    order,
    materials: [VACUUM],
    materialOf: new Uint16Array(mesh.elements.length / 4),
    conditions: Uint8Array.from(mesh.neighbours, (other) =>
      other === OUTSIDE ? Condition.pec : Condition.open,
    ),
  });
}

/** The unit cube, with each inner vertex moved by up to a sixth of a cell along each axis. */
export function shakenCube(cells) {
  const random = seeded(cells);
  const { vertices, elements } = boxMesh({ cells: [cells, cells, cells] });
  const shake = (x) => (x > 1e-9 && x < 1 - 1e-9 ? x + random() / (6 * cells) : x);
  return { vertices: vertices.map(shake), elements };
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
