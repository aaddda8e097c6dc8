/** Fills the tables of the elements that have singular functions: see assembly/edges/tabulate.ts. */
import { dot, vectorAt } from "../../base/vector.ts";
import { massMatrix } from "../../element/bernstein.ts";
import { inverse } from "../../element/matrix.ts";
import { singularRule } from "../../element/singular-quadrature.ts";
import { combination, gradients, jacobian } from "../../mesh/element-map.ts";
import { SHAPE, type SingularFunctions } from "../../physics/edges/table.ts";
import { materialAt } from "../../physics/grading.ts";
import { tensorsOf } from "../../physics/material.ts";
import type { Extent, RecordValues } from "../runtime/memory.ts";
import { PAIR, type Space } from "../space.ts";

/** An `EdgeElement` with its address, its place in `SingularFunctions.elements`, and the number of each potential's function. */
export interface PackedElement extends RecordValues<"EdgeElement"> {
  pointer: number;
  index: number;
  functions: Uint32Array;
}

/**
 * At order 1 the remainders gᵢ − Pᵢ count for this share of their energy. The polynomials then also miss
 * the field just beyond the functions, which errs the same way. It is between the shares that make a
 * grating of strips (0.9) and the thick L (0.6) exact, and halves the error of other devices.
 */
const LINEAR_SHARE = 0.8;

const CORNERS = [0, 1, 2, 3];
const CENTROID = CORNERS.map(() => 0.25);

/**
 * Each table has `bytes`. Those that the domain's `edgeTables` know are copied from there. An element with
 * a `truncated` function has tables of its own.
 */
export function fillTables(
  space: Space,
  edges: SingularFunctions,
  elements: PackedElement[],
  bytes: number,
  truncated: Set<number>,
): void {
  const { memory } = space.runtime;
  const { known, keepsMore } = space.domain.edgeTables ?? {};
  const isWhole = ({ functions }: PackedElement): boolean =>
    !functions.some((one) => truncated.has(one));
  const extentsOf = ({ projections, tests, gram, count }: PackedElement): Extent[] => [
    { start: projections, bytes: count * bytes },
    { start: tests, bytes: count * bytes },
    { start: gram, bytes: count * count * PAIR },
  ];
  const missing = elements.filter((element) => {
    const copies = isWhole(element) && known?.get(element.index);
    if (copies) extentsOf(element).forEach(({ start }, i) => memory.u8.set(copies[i], start));
    return !copies;
  });
  integrate(space, edges, missing);
  for (const element of keepsMore ? missing.filter(isWhole) : []) {
    known!.set(
      element.index,
      extentsOf(element).map(({ start, bytes }) => memory.u8.slice(start, start + bytes)),
    );
  }
}

function integrate(space: Space, edges: SingularFunctions, elements: PackedElement[]): void {
  const { runtime, order } = space;
  runtime.memory.scoped((arena) => {
    const rules = new Map<string, { rule: number; pointCount: number }>();
    const weights = arena.allocate(elements.length * 9 * PAIR);
    const items = elements.map(({ index, pointer }, item) => {
      const singular = singularCorners(space, edges, index);
      const key = singular.join();
      if (!rules.has(key)) {
        const { points, weights } = singularRule(order, singular);
        const rule = arena.allocate(5 * 8 * points.length);
        const { f64 } = runtime.memory;
        for (let i = 0, at = rule / 8; i < points.length; i++) {
          for (let n = 0; n < 4; n++) f64[at++] = points[i][n];
          f64[at++] = weights[i];
        }
        rules.set(key, { rule, pointCount: points.length });
      }
      const { rule, pointCount } = rules.get(key)!;
      const own = weights + item * 9 * PAIR;
      writeWeights(space, edges.elements[index], runtime.memory.doubles(own, 18));
      return { element: pointer, rule, pointCount, weights: own };
    });
    const job = arena.record("TabulationJob", {
      space: space.pointer,
      items: arena.records("TabulatedElement", items),
      inverseMass: arena.doubles(inverse(massMatrix(order)).flat()),
    });
    runtime.run([{ kernel: "tabulateEdges", job, count: items.length, grain: 1 }]);
  });
}

/** In the solver's order. */
function singularCorners(space: Space, edges: SingularFunctions, index: number): number[] {
  const { elements, starts, corners, shapes } = edges;
  return CORNERS.filter((i) => {
    const corner = space.corners[4 * elements[index] + i];
    for (let piece = starts[index]; piece < starts[index + 1]; piece++) {
      const z = SHAPE.size * piece + SHAPE.z + 2 * corner;
      if (corners[piece] === corner || !(shapes[z] || shapes[z + 1])) return true;
    }
    return false;
  });
}

/** `TabulatedElement.weights`, from the metric and the material at the centroid. */
function writeWeights(space: Space, element: number, weights: Float64Array): void {
  const { metresPerUnit } = space.domain;
  const mapped = space.mapOf(element)(CENTROID);
  const share = space.order === 1 ? LINEAR_SHARE : 1;
  const volume = (share * Math.abs(jacobian(mapped)) * metresPerUnit) / space.length / 6;
  const normals = gradients(mapped).slice(1);
  tensorsOf(materialAt(space.domain, element)).forEach((tensor, lane) => {
    const rows = tensor.map((row) => vectorAt(row, 0));
    normals.forEach((normal, i) => {
      const image = combination(normal, rows);
      for (let j = 0; j < 3; j++) weights[6 * i + 2 * j + lane] = volume * dot(image, normals[j]);
    });
  });
}
