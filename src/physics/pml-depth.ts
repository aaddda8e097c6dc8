/** How deep each point of a PML lies, found from the faces where the PML meets the rest. */
import { InputError } from "../base/errors.ts";
import {
  add,
  cross,
  dot,
  formatVector,
  norm,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "../base/vector.ts";
import { faceCentroid, faceCorners, faceVertex, outwardNormal } from "../mesh/geometry.ts";
import type { ConnectedMesh } from "../mesh/mesh.ts";

/** A connected part of a PML. */
export interface Piece {
  elements: number[];
  /** Its faces towards the rest of the mesh, and those on walls. */
  front: number[];
  walls: number[];
}

/** A point lies `share` of the way through a PML that is `thickness` thick along the unit `direction`. */
export interface Depth {
  direction: Vec3;
  share: number;
  thickness: number;
}

/** A normal this close to an axis lies along it. */
const ALIGNED = 1 - 1e-9;

/** The sides of a box are parallel or at right angles to within about this, in radians. */
const SKEW = 1e-4;

/** A faceted surface counts as convex unless this share of its faces see dents this deep, for its size. */
const DENT = { faces: 0.2, depth: 0.1 };

/** How many faces are tested for that. */
const TESTED = 200;

/** Walls that face away from the front at least this squarely are the back of the PML. */
const FACING = 0.8;

/** The depths of a point: one for each side of a box that it lies beyond, or one for any other shape. */
export function depthsIn(
  mesh: ConnectedMesh,
  piece: Piece,
  axesOnly = false,
): (point: Vec3) => Depth[] {
  requireConvex(mesh, piece.front);
  const isTurned = (face: number): boolean => !isAlongAxis(outwardNormal(mesh, face));
  if (axesOnly && piece.front.some(isTurned)) return roundDepths(mesh, piece);
  return boxDepths(mesh, piece) ?? roundDepths(mesh, piece);
}

function verticesOf(mesh: ConnectedMesh, faces: number[]): Vec3[] {
  const vertices = new Set(
    faces.flatMap((face) => [0, 1, 2].map((i) => faceVertex(mesh, face, i))),
  );
  return [...vertices].map((vertex) => vectorAt(mesh.vertices, vertex));
}

function requireConvex(mesh: ConnectedMesh, front: number[]): void {
  const points = verticesOf(mesh, front);
  const size = points.reduce((most, point) => Math.max(most, norm(subtract(point, points[0]))), 0);
  const tested = front.filter((_, i) => i % Math.ceil(front.length / TESTED) === 0);
  const hollow = tested.filter((face) => {
    const [inwards, at] = [outwardNormal(mesh, face), faceCentroid(mesh, face)];
    return points.some((point) => dot(subtract(point, at), inwards) < -DENT.depth * size);
  });
  if (hollow.length <= DENT.faces * tested.length) return;
  throw new InputError(
    "The layer must lie outside a convex surface, such as a plane, a box, a cylinder or a sphere, " +
      `but near ${formatVector(faceCentroid(mesh, hollow[0]))} it does not.`,
  );
}

/** For a front made of at most one plane across each end of each of three axes at right angles. */
function boxDepths(mesh: ConnectedMesh, piece: Piece): ((point: Vec3) => Depth[]) | undefined {
  const back = verticesOf(mesh, piece.walls);
  const sides: { direction: Vec3; start: number; thickness: number }[] = [];
  for (const face of piece.front) {
    const exact = scale(outwardNormal(mesh, face), -1);
    const normal = isAlongAxis(exact) ? vectorAt(exact.map(Math.round), 0) : exact;
    const centre = faceCentroid(mesh, face);
    const cosines = sides.map(({ direction }) => dot(direction, normal));
    if (cosines.some((cosine) => Math.abs(cosine * (1 - cosine ** 2)) > SKEW)) return undefined;
    const side = sides[cosines.findIndex((cosine) => cosine > 0.5)];
    if (side) {
      if (!(Math.abs(dot(centre, side.direction) - side.start) < 1e-4 * side.thickness))
        return undefined;
      continue;
    }
    const start = dot(centre, normal);
    const thickness = back.reduce((most, point) => Math.max(most, dot(point, normal) - start), 0);
    if (thickness === 0) return undefined;
    sides.push({ direction: normal, start, thickness });
  }
  return (point) =>
    sides.map(({ direction, start, thickness }) => {
      const share = Math.max(0, dot(point, direction) - start) / thickness;
      return { direction, share, thickness };
    });
}

function isAlongAxis(normal: Vec3): boolean {
  return normal.some((part) => Math.abs(part) > ALIGNED);
}

/** Along the line from the nearest point of the front. */
function roundDepths(mesh: ConnectedMesh, { front, walls }: Piece): (point: Vec3) => Depth[] {
  const offsetOf = offsetFinder(mesh, front);
  const thickness = walls.reduce((least, face) => {
    const offset = offsetOf(faceCentroid(mesh, face));
    const isBack = dot(offset, outwardNormal(mesh, face)) > FACING * norm(offset);
    return isBack ? Math.min(least, norm(offset)) : least;
  }, Infinity);
  if (thickness === Infinity) {
    const at = formatVector(faceCentroid(mesh, front[0]));
    throw new InputError(`The layer near ${at} has no wall behind it. It must reach the outside.`);
  }
  return (point) => {
    const offset = offsetOf(point);
    const share = norm(offset) / thickness;
    return [{ direction: share > 0 ? scale(offset, 1 / norm(offset)) : offset, share, thickness }];
  };
}

/** Gives a point's offset from the nearest point of some faces. */
function offsetFinder(mesh: ConnectedMesh, faces: number[]): (point: Vec3) => Vec3 {
  const triangles = faces.map((face) => faceCorners(mesh, face));
  const centres = Float64Array.from(faces.flatMap((face) => faceCentroid(mesh, face)));
  const radii = triangles.map((corners, i) =>
    Math.max(...corners.map((corner) => norm(subtract(corner, vectorAt(centres, i))))),
  );
  let last = 0;
  return (point) => {
    // Points come in the order of the mesh, so the last answer is a good start.
    let best = offsetFromTriangle(point, triangles[last]);
    let distance = norm(best);
    const [x, y, z] = point;
    for (let i = 0; i < faces.length; i++) {
      const apart =
        (x - centres[3 * i]) ** 2 + (y - centres[3 * i + 1]) ** 2 + (z - centres[3 * i + 2]) ** 2;
      if (apart >= (distance + radii[i]) ** 2) continue;
      const offset = offsetFromTriangle(point, triangles[i]);
      if (norm(offset) < distance) [best, distance, last] = [offset, norm(offset), i];
    }
    return best;
  };
}

function offsetFromTriangle(point: Vec3, corners: Vec3[]): Vec3 {
  const edges = corners.map((corner, i) => subtract(corners[(i + 1) % 3], corner));
  const offsets = corners.map((corner) => subtract(point, corner));
  const normal = cross(edges[0], edges[1]);
  if (edges.every((edge, i) => dot(cross(edge, offsets[i]), normal) > 0)) {
    return scale(normal, dot(offsets[0], normal) / dot(normal, normal));
  }
  return edges
    .map((edge, i) => {
      const along = Math.min(1, Math.max(0, dot(offsets[i], edge) / dot(edge, edge)));
      return add(offsets[i], scale(edge, -along));
    })
    .reduce((a, b) => (norm(b) < norm(a) ? b : a));
}
