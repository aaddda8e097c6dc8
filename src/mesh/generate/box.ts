import type { Mesh } from "../mesh.ts";
import { latticeElements, latticeVertices, rectangleTriangles } from "./lattice.ts";
import { type BoxOptions, SIDES } from "./options.ts";

export type { BoxOptions } from "./options.ts";

/** Meshes a box with six tetrahedra in each cell. */
export function boxMesh(options: BoxOptions): Mesh {
  const { min = [0, 0, 0], max = [1, 1, 1] } = options;
  const cells = cellsOf(options);
  const grid = cells.map((count, axis) =>
    Array.from({ length: count + 1 }, (_, line) =>
      line === count ? max[axis] : min[axis] + ((max[axis] - min[axis]) * line) / count,
    ),
  );
  const elements = latticeElements(grid);
  const all = new Uint32Array(elements.length / 4).map((_, element) => element);
  const surfaces = SIDES.map((name, side) => {
    const [low, high, axis] = [[0, 0, 0], [...cells], side >> 1];
    low[axis] = high[axis] = side % 2 ? cells[axis] : 0;
    return {
      tag: side + 1,
      name,
      triangles: Uint32Array.from(rectangleTriangles(grid, low, high)),
    };
  });
  const regions = [{ tag: 1, name: "background", elements: all }];
  return { vertices: latticeVertices(grid), elements, regions, surfaces };
}

/** An upper bound on the elements of `boxMesh`, found without making them. */
export function boxElementCount(options: BoxOptions): number {
  return cellsOf(options).reduce((product, count) => product * count, 6);
}

function cellsOf({ cells }: BoxOptions): readonly number[] {
  return typeof cells === "number" ? [cells, cells, cells] : cells;
}
