/** The ascending coordinates of the grid lines along x, y and z. */
export type Grid = readonly (readonly number[])[];

/** The orders in which a path from a cell's lowest corner to its highest can take the axes. */
const PATHS = [
  [0, 1, 2],
  [1, 2, 0],
  [2, 0, 1],
  [0, 2, 1],
  [1, 0, 2],
  [2, 1, 0],
];

/** The crossings of the grid lines, with x running fastest. */
export function latticeVertices([xs, ys, zs]: Grid): Float64Array {
  const vertices = new Float64Array(3 * xs.length * ys.length * zs.length);
  let next = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        vertices[next++] = x;
        vertices[next++] = y;
        vertices[next++] = z;
      }
    }
  }
  return vertices;
}

/** Six tetrahedra of positive volume around the main diagonal of the first cell. */
export function cellElements(grid: Grid): number[] {
  const step = strides(grid);
  const diagonal = step[0] + step[1] + step[2];
  return PATHS.flatMap(([first, second], path) => {
    const middle = [step[first], step[first] + step[second]];
    return [0, ...(path < 3 ? middle : middle.reverse()), diagonal];
  });
}

/** What one step along each axis adds to a vertex's index. */
function strides([xs, ys]: Grid): number[] {
  return [1, xs.length, xs.length * ys.length];
}
