/** Turns a geometry into the polygons and lines that show it. */
import type { Bounds, Geometry } from "../../src/index.ts";
import { sizesOf, type Slice } from "../view.ts";
import { dot, type Point, subtract } from "./camera.ts";

/** Corners in order. Two make a line. */
export type Polygon = Point[];

export interface Facet {
  corners: Polygon;
  normal: Point;
}

export interface Shapes {
  glass: Facet[];
  metal: Facet[];
  /** The bounding box, and the rims and creases of all surfaces. */
  edges: Polygon[];
}

/** Facets that meet at an angle with a smaller cosine form a crease. */
const CREASE = 0.6;

export function shapesOf(geometry: Geometry, bounds: Bounds): Shapes {
  const sizes = sizesOf(bounds);
  // The walls of a box would only hide what is inside it.
  const isInside = ({ corners }: Facet): boolean =>
    ![bounds.min, bounds.max].some((end) =>
      sizes.some((size, axis) => corners.every((p) => Math.abs(p[axis] - end[axis]) < 1e-9 * size)),
    );
  const [glass, metal, walls] = [geometry.interfaces, geometry.conductors, geometry.walls].map(
    (triangles) => cellsOf(geometry, triangles, 3).map(facetOf).filter(isInside),
  );
  return { glass, metal, edges: [...boxEdges(bounds), ...[glass, metal, walls].flatMap(creases)] };
}

/** The part of a polygon on one side (1 or −1) of a slice. */
export function clip(polygon: Polygon, slice: Slice, side: number): Polygon {
  return polygon.flatMap((from, i) => {
    const kept = side * (from[slice.normal] - slice.at) >= 0 ? [from] : [];
    return [...kept, ...crossing(from, polygon[(i + 1) % polygon.length], slice)];
  });
}

/** The lines along which a slice meets triangles. */
export function traces(triangles: Polygon[], slice: Slice): Polygon[] {
  return triangles
    .map((corners) => corners.flatMap((from, i) => crossing(from, corners[(i + 1) % 3], slice)))
    .filter((line) => line.length === 2);
}

/** The lines along which a slice meets the faces of the elements. */
export function meshTraces(geometry: Geometry, slice: Slice): Polygon[] {
  const { vertices, elements } = geometry;
  const isAbove = (i: number): boolean => vertices[3 * elements[i] + slice.normal] > slice.at;
  const cut = elements.filter((_, i) => [1, 2, 3].some((k) => isAbove(i ^ k) !== isAbove(i)));
  const faces = cellsOf(geometry, cut, 4).flatMap((corners) =>
    corners.map((_, opposite) => corners.toSpliced(opposite, 1)),
  );
  return traces(faces, slice);
}

function crossing(from: Point, to: Point, { normal, at }: Slice): Point[] {
  if (from[normal] > at === to[normal] > at) return [];
  const share = (at - from[normal]) / (to[normal] - from[normal]);
  return [from.map((x, axis) => x + share * (to[axis] - x))];
}

function cellsOf({ vertices }: Geometry, indices: Uint32Array, size: number): Polygon[] {
  return Array.from({ length: indices.length / size }, (_, cell) =>
    Array.from(indices.subarray(size * cell, size * (cell + 1)), (vertex) => [
      ...vertices.subarray(3 * vertex, 3 * vertex + 3),
    ]),
  );
}

function facetOf(corners: Polygon): Facet {
  const [a, b] = [subtract(corners[1], corners[0]), subtract(corners[2], corners[0])];
  const across = [1, 2, 0].map((i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);
  return { corners, normal: across.map((x) => x / Math.hypot(...across)) };
}

function creases(facets: Facet[]): Polygon[] {
  const edges = new Map<string, { line: Polygon; normals: Point[] }>();
  for (const { corners, normal } of facets) {
    corners.forEach((from, i) => {
      const line = [from, corners[(i + 1) % 3]];
      const key = line.map(String).sort().join();
      if (!edges.has(key)) edges.set(key, { line, normals: [] });
      edges.get(key)!.normals.push(normal);
    });
  }
  return [...edges.values()]
    .filter(({ normals: [a, b] }) => !b || Math.abs(dot(a, b)) < CREASE)
    .map(({ line }) => line);
}

function boxEdges({ min, max }: Bounds): Polygon[] {
  const corner = (bits: number): Point => min.map((x, i) => ((bits >> i) & 1 ? max[i] : x));
  return [0, 3, 5, 6].flatMap((from) => [1, 2, 4].map((bit) => [corner(from), corner(from ^ bit)]));
}
