/** Faces as flat triangles and lines, for drawing. Curved ones are subdivided. In the mesh's unit. */
import { add, cross, dot, norm, normalize, scale, subtract, type Vec3 } from "../base/vector.ts";
import { curvedIndex, elementMap, gradients } from "./element-map.ts";
import { edgeKey, faceCorners, outwardNormal } from "./geometry.ts";
import { FACE_CORNERS, type Mesh } from "./mesh.ts";

/** Anticlockwise as seen from outside its element. */
export type Facet = readonly [Vec3, Vec3, Vec3];
export type Segment = readonly [Vec3, Vec3];

/** Into how many parts a curved edge is cut. */
const DIVISIONS = 4;

/** A face is drawn flat if it bulges by less than this share of an edge. */
const FLAT = 2e-3;

/** Faces meet in a crease if their normals' cosine is below this. */
const CREASE = 0.8;

export function facetsOf(mesh: Mesh, faces: Iterable<number>): Facet[] {
  return [...faces].flatMap((face) => {
    const corners = faceCorners(mesh, face);
    const across = cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0]));
    const isOutward = dot(across, outwardNormal(mesh, face)) > 0;
    const facet = (a: Vec3, b: Vec3, c: Vec3): Facet => (isOutward ? [a, b, c] : [a, c, b]);
    const rows = curvedLattice(mesh, face, corners);
    if (!rows) return [facet(corners[0], corners[1], corners[2])];
    return rows
      .slice(1)
      .flatMap((next, i) =>
        next.flatMap((point, j) => [
          facet(rows[i][j], point, rows[i][j + 1]),
          ...(j > 0 ? [facet(rows[i][j], next[j - 1], point)] : []),
        ]),
      );
  });
}

/** Point [i][j] is i steps towards corner 1 and j towards corner 2. Nothing if the face is flat. */
function curvedLattice(mesh: Mesh, face: number, [a, b, c]: Vec3[]): Vec3[][] | undefined {
  if (curvedIndex(mesh, face >> 2) < 0) return undefined;
  const map = elementMap(mesh, face >> 2);
  const [ab, ac] = [subtract(b, a), subtract(c, a)];
  let bulge = 0;
  const rows = Array.from({ length: DIVISIONS + 1 }, (_, i) =>
    Array.from({ length: DIVISIONS + 1 - i }, (_, j) => {
      const [s, t] = [i / DIVISIONS, j / DIVISIONS];
      const { point } = map([1 - s - t, s, t].toSpliced(face & 3, 0, 0));
      bulge = Math.max(bulge, norm(subtract(point, add(a, add(scale(ab, s), scale(ac, t))))));
      return point;
    }),
  );
  return bulge > FLAT * norm(ab) ? rows : undefined;
}

/** The rim of some faces, and the lines along which they fold. List each triangle once. */
export function creasesOf(mesh: Mesh, faces: Iterable<number>): Segment[] {
  /** For each edge, the faces on it, each with the index of its corner that is not on it. */
  const edges = new Map<number, [face: number, opposite: number][]>();
  const flat = new Map<number, Vec3>();
  for (const face of faces) {
    if (curvedIndex(mesh, face >> 2) < 0) flat.set(face, outwardNormal(mesh, face));
    for (let i = 0; i < 3; i++) {
      const key = edgeKey(mesh, face, i);
      if (!edges.get(key)?.push([face, i])) edges.set(key, [[face, i]]);
    }
  }
  const along = (face: number, opposite: number, t: number): number[] => {
    const [from, to] = FACE_CORNERS[face & 3].toSpliced(opposite, 1);
    return [0, 0, 0, 0].with(from, 1 - t).with(to, t);
  };
  const normalAt = ({ 0: face, 1: opposite }: [number, number]): Vec3 =>
    flat.get(face) ??
    normalize(gradients(elementMap(mesh, face >> 2)(along(face, opposite, 0.5)))[face & 3]);
  return [...edges.values()]
    .filter((on) => on.length !== 2 || Math.abs(dot(normalAt(on[0]), normalAt(on[1]))) < CREASE)
    .flatMap(([[face, opposite]]) => {
      const [from, to] = faceCorners(mesh, face).toSpliced(opposite, 1);
      if (flat.has(face)) return [[from, to] as const];
      const map = elementMap(mesh, face >> 2);
      const at = (i: number): Vec3 => map(along(face, opposite, i / DIVISIONS)).point;
      return Array.from({ length: DIVISIONS }, (_, i): Segment => [at(i), at(i + 1)]);
    });
}

/** Where facets meet the plane on which `height` is 0. On a closed surface the segments run head to tail. */
export function sectionOf(facets: readonly Facet[], height: (point: Vec3) => number): Segment[] {
  const segments: Segment[] = [];
  for (const facet of facets) {
    const heights = [height(facet[0]), height(facet[1]), height(facet[2])];
    let start: Vec3 | undefined, end: Vec3 | undefined;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      if (heights[i] > 0 === heights[j] > 0) continue;
      const [low, high] = heights[i] > 0 ? [j, i] : [i, j];
      const share = heights[low] / (heights[low] - heights[high]);
      const point = add(facet[low], scale(subtract(facet[high], facet[low]), share));
      if (low === i) end = point;
      else start = point;
    }
    if (start && end) segments.push([start, end]);
  }
  return segments;
}
