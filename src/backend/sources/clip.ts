/** Cuts an element into straight tetrahedra. */
import { add, dot, norm, scale, subtract, type Vec3 } from "../../base/vector.ts";
import type { Box } from "../../physics/intervals.ts";

/** A point of an element: its λ₁, λ₂ and λ₃, and its place. */
export interface Vertex {
  lambda: Vec3;
  point: Vec3;
}

export type Tetrahedron = Vertex[];

const EDGES = [
  [0, 1],
  [0, 2],
  [0, 3],
  [1, 2],
  [1, 3],
  [2, 3],
];

/** Across its longest edge, at the vertex that `vertexAt` gives for the middle. */
export function bisected(part: Tetrahedron, vertexAt: (lambda: Vec3) => Vertex): Tetrahedron[] {
  const lengths = EDGES.map(([i, j]) => norm(subtract(part[i].lambda, part[j].lambda)));
  const [i, j] = EDGES[lengths.indexOf(Math.max(...lengths))];
  const middle = vertexAt(between(part[i].lambda, part[j].lambda, 0.5));
  return [part.with(i, middle), part.with(j, middle)];
}

/** What lies within the box's intervals of the distances along `directions`. */
export function clippedToBox(parts: Tetrahedron[], directions: Vec3[], box: Box): Tetrahedron[] {
  const planes = directions.flatMap((direction, i) => [
    (point: Vec3): number => dot(point, direction) - box[i][0],
    (point: Vec3): number => box[i][1] - dot(point, direction),
  ]);
  const near = parts.filter((part) =>
    planes.every((height) => part.some(({ point }) => height(point) > 0)),
  );
  return planes.reduce(
    (kept, height) =>
      kept.flatMap((part) =>
        above(
          part,
          part.map(({ point }) => height(point)),
        ),
      ),
    near,
  );
}

/** What lies where the linear function with these `heights` at the corners is positive. */
function above(part: Tetrahedron, heights: number[]): Tetrahedron[] {
  const i = heights.findIndex((height) => height > 0);
  const j = heights.findIndex((height) => height < 0);
  if (i < 0 || j < 0) return i < 0 ? [] : [part];
  const share = heights[i] / (heights[i] - heights[j]);
  const crossing = {
    lambda: between(part[i].lambda, part[j].lambda, share),
    point: between(part[i].point, part[j].point, share),
  };
  return [i, j].flatMap((end) => above(part.with(end, crossing), heights.with(end, 0)));
}

function between(a: Vec3, b: Vec3, share: number): Vec3 {
  return add(a, scale(subtract(b, a), share));
}
