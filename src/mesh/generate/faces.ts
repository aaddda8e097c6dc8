import { vectorAt } from "../../base/vector.ts";
import type { Bounds } from "../mesh.ts";
import type { LabelledMesh } from "./background-lattice.ts";
import { contains } from "./solid.ts";

const UNSEEN = -2;

type Visitor = (corners: number[], element: number) => void;

/** A triangle between the elements of two bodies, of which `later` wins where they overlap. */
interface Interface {
  corners: number[];
  earlier: number;
  later: number;
}

export function interfaces({ vertices, elements, bodies }: LabelledMesh): Interface[] {
  const lastBody = new Int32Array(vertices.length / 3).fill(UNSEEN);
  const shared = new Uint8Array(lastBody.length);
  for (let slot = 0; slot < elements.length; slot++) {
    const vertex = elements[slot];
    const body = bodies[slot >> 2];
    if (lastBody[vertex] !== UNSEEN && lastBody[vertex] !== body) shared[vertex] = 1;
    lastBody[vertex] = body;
  }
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
export function boxTriangles(mesh: LabelledMesh, box: Bounds): number[][] {
  return [0, 1, 2].flatMap((axis) => {
    const hasArea = [1, 2].every((turn) => box.min[(axis + turn) % 3] < box.max[(axis + turn) % 3]);
    const levels = hasArea ? [...new Set([box.min[axis], box.max[axis]])] : [];
    return levels.flatMap((level) => faceTriangles(mesh, box, axis, level));
  });
}

/** The triangles within `box` that lie at `level` along an axis: inner ones twice. */
export function faceTriangles(
  { vertices, elements }: LabelledMesh,
  box: Bounds,
  axis: number,
  level: number,
): number[][] {
  const onFace = new Uint8Array(vertices.length / 3);
  for (let vertex = 0; vertex < onFace.length; vertex++) {
    if (vertices[3 * vertex + axis] !== level) continue;
    onFace[vertex] = Number(contains(box, vectorAt(vertices, vertex)));
  }
  const triangles: number[][] = [];
  forFacesAmong(elements, onFace, (corners) => triangles.push(corners));
  return triangles;
}

/** Visits the faces whose corners are all marked, with those corners ascending. */
function forFacesAmong(elements: Uint32Array, marked: Uint8Array, visit: Visitor): void {
  for (let first = 0; first < elements.length; first += 4) {
    const count =
      marked[elements[first]] +
      marked[elements[first + 1]] +
      marked[elements[first + 2]] +
      marked[elements[first + 3]];
    for (let face = first; count >= 3 && face < first + 4; face++) {
      if (count - marked[elements[face]] === 3)
        visit(ascending(elements[face ^ 1], elements[face ^ 2], elements[face ^ 3]), first / 4);
    }
  }
}

function ascending(a: number, b: number, c: number): number[] {
  const least = Math.min(a, b, c);
  const most = Math.max(a, b, c);
  return [least, a + b + c - least - most, most];
}
