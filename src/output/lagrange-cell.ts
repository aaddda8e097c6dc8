import type { MultiIndex } from "../element/multi-index.ts";

/** VTK's order of a cell's edges and faces, by their corners. A triangle has the first three edges. */
const EDGES = ["01", "12", "20", "03", "13", "23"].map((corners) => [...corners].map(Number));
const FACES = ["013", "231", "032", "021"].map((corners) => [...corners].map(Number));

/**
 * The equally spaced nodes of VTK's Lagrange tetrahedron in its order, as barycentric coordinates
 * times the degree: corners, edges, the inside of each face, then the inside. Each inside is again
 * a Lagrange cell, of a lower degree.
 */
export function lagrangeNodes(degree: number): MultiIndex[] {
  return nodesAmong([0, 1, 2, 3], degree, [0, 0, 0, 0]);
}

/** The nodes of the cell of `degree` that spans `corners`, with `base` added to each. */
function nodesAmong(corners: number[], degree: number, base: MultiIndex): MultiIndex[] {
  if (degree <= 0) return degree === 0 ? [base] : [];
  const moved = (shares: number[], towards: number[]): MultiIndex =>
    base.map((value, corner) => value + (shares[towards.indexOf(corner)] ?? 0));
  const inside = (of: number[]): MultiIndex[] =>
    nodesAmong(of, degree - of.length, moved([1, 1, 1, 1], of));
  const isSolid = corners.length === 4;
  const onEdges = EDGES.slice(0, isSolid ? 6 : 3).flatMap(([from, to]) =>
    Array.from({ length: degree - 1 }, (_, i) =>
      moved([degree - 1 - i, i + 1], [corners[from], corners[to]]),
    ),
  );
  return [
    ...corners.map((corner) => moved([degree], [corner])),
    ...onEdges,
    ...(isSolid ? FACES.flatMap(inside) : []),
    ...inside(corners),
  ];
}
