import { vectorAt } from "../../base/vector.ts";
import { type Bounds, FACE_CORNERS } from "../mesh.ts";
import type { Labelled } from "./quarry.ts";
import { perAxis } from "./solid.ts";

/** A triangle between the elements of two bodies, of which `later` wins where they overlap. */
export interface Interface {
  corners: number[];
  earlier: number;
  later: number;
}

export function interfaces({ vertices, elements, bodies }: Labelled): Interface[] {
  const lastBody = new Int32Array(vertices.length / 3).fill(-2);
  const shared = new Uint8Array(lastBody.length);
  elements.forEach((vertex, slot) => {
    if (lastBody[vertex] !== -2 && lastBody[vertex] !== bodies[slot >> 2]) shared[vertex] = 1;
    lastBody[vertex] = bodies[slot >> 2];
  });
  const found: Interface[] = [];
  const firstSides = new Map<string, number>();
  forFacesAmong(elements, shared, (corners, element) => {
    const [key, body] = [corners.join(), bodies[element]];
    const other = firstSides.get(key) ?? body;
    firstSides.set(key, body);
    if (other === body) return;
    found.push({ corners, earlier: Math.min(body, other), later: Math.max(body, other) });
  });
  return found;
}

/** The triangles in the faces of a box, or in a rectangle. */
export function boxTriangles(mesh: Labelled, box: Bounds): number[][] {
  return [0, 1, 2].flatMap((axis) => {
    const hasArea = [1, 2].every((turn) => box.min[(axis + turn) % 3] < box.max[(axis + turn) % 3]);
    const levels = hasArea ? [box.min[axis], box.max[axis]] : [];
    return levels.flatMap((level) => faceTriangles(mesh, box, axis, level));
  });
}

/** The triangles within `box` that lie at `level` along an axis: twice if they are inside the mesh. */
export function faceTriangles(
  { vertices, elements }: Labelled,
  box: Bounds,
  axis: number,
  level: number,
): number[][] {
  const onFace = new Uint8Array(vertices.length / 3).map((_, vertex) =>
    Number(vertices[3 * vertex + axis] === level && contains(box, vectorAt(vertices, vertex))),
  );
  const triangles: number[][] = [];
  forFacesAmong(elements, onFace, (corners) => triangles.push(corners));
  return triangles;
}

/** Whether an element lies in a box that the mesh follows. */
export function liesIn({ vertices, elements }: Labelled, element: number, box: Bounds): boolean {
  const corners = elements.subarray(4 * element, 4 * element + 4);
  return contains(
    box,
    perAxis((axis) => corners.reduce((sum, v) => sum + vertices[3 * v + axis], 0) / 4),
  );
}

function contains({ min, max }: Bounds, point: readonly number[]): boolean {
  return point.every((x, axis) => min[axis] <= x && x <= max[axis]);
}

/** Visits the faces whose corners are all marked, with those corners ascending. */
function forFacesAmong(
  elements: Uint32Array,
  marked: Uint8Array,
  visit: (corners: number[], element: number) => void,
): void {
  for (let first = 0; first < elements.length; first += 4) {
    const count =
      marked[elements[first]] +
      marked[elements[first + 1]] +
      marked[elements[first + 2]] +
      marked[elements[first + 3]];
    if (count < 3) continue;
    for (const face of FACE_CORNERS) {
      const corners = face.map((corner) => elements[first + corner]);
      if (corners.every((vertex) => marked[vertex]))
        visit(
          corners.sort((a, b) => a - b),
          first / 4,
        );
    }
  }
}
