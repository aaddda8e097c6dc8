// Measures of elements and faces, in the mesh's unit. All are made of differences between
// vertices, so they stay accurate far from the origin.
import {
  add,
  cross,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "../base/vector.ts";
import { FACE_CORNERS, type Mesh } from "./mesh.ts";
import { signedVolumeToArea } from "./volume-to-area.ts";

export function corner(mesh: Mesh, element: number, i: number): Vec3 {
  return vectorAt(mesh.vertices, mesh.elements[4 * element + i]);
}

/** The vertex at the `i`-th of a face's three corners, in the order of `FACE_CORNERS`. */
export function faceVertex(mesh: Mesh, face: number, i: number): number {
  return mesh.elements[(face & ~3) + (i < (face & 3) ? i : i + 1)];
}

/** A number for the edge of a face that lies opposite its `i`-th corner, the same from every face. */
export function edgeKey(mesh: Mesh, face: number, i: number): number {
  const [a, b] = [faceVertex(mesh, face, (i + 1) % 3), faceVertex(mesh, face, (i + 2) % 3)];
  return Math.min(a, b) * mesh.vertices.length + Math.max(a, b);
}

export function faceCorners(mesh: Mesh, face: number): Vec3[] {
  return FACE_CORNERS[face & 3].map((i) => corner(mesh, face >> 2, i));
}

/** Positive where the edges from corner 0 to corners 1, 2 and 3 are right-handed. */
export function signedVolume({ vertices: v, elements }: Mesh, element: number): number {
  const o = 3 * elements[4 * element];
  const a = 3 * elements[4 * element + 1];
  const b = 3 * elements[4 * element + 2];
  const c = 3 * elements[4 * element + 3];
  const bx = v[b] - v[o];
  const by = v[b + 1] - v[o + 1];
  const bz = v[b + 2] - v[o + 2];
  const cx = v[c] - v[o];
  const cy = v[c + 1] - v[o + 1];
  const cz = v[c + 2] - v[o + 2];
  const determinant =
    (v[a] - v[o]) * (by * cz - bz * cy) +
    (v[a + 1] - v[o + 1]) * (bz * cx - bx * cz) +
    (v[a + 2] - v[o + 2]) * (bx * cy - by * cx);
  return determinant / 6;
}

export function elementVolume(mesh: Mesh, element: number): number {
  return Math.abs(signedVolume(mesh, element));
}

export function faceArea(mesh: Mesh, face: number): number {
  const v = mesh.vertices;
  const o = 3 * faceVertex(mesh, face, 0);
  const a = 3 * faceVertex(mesh, face, 1);
  const b = 3 * faceVertex(mesh, face, 2);
  const ax = v[a] - v[o];
  const ay = v[a + 1] - v[o + 1];
  const az = v[a + 2] - v[o + 2];
  const bx = v[b] - v[o];
  const by = v[b + 1] - v[o + 1];
  const bz = v[b + 2] - v[o + 2];
  const nx = ay * bz - az * by;
  const ny = az * bx - ax * bz;
  const nz = ax * by - ay * bx;
  return Math.sqrt(nx * nx + ny * ny + nz * nz) / 2;
}

/** Volume over whole surface area, a third of the inradius: the length that sets the time step. */
export function volumeToArea(mesh: Mesh, element: number): number {
  const at = (i: number): Vec3 => corner(mesh, element, i);
  return Math.abs(signedVolumeToArea(at(0), at(1), at(2), at(3)));
}

export function longestEdge({ vertices: v, elements }: Mesh, element: number): number {
  let longest = 0;
  for (let i = 1; i < 4; i++) {
    const a = 3 * elements[4 * element + i];
    for (let j = 0; j < i; j++) {
      const b = 3 * elements[4 * element + j];
      const x = v[a] - v[b];
      const y = v[a + 1] - v[b + 1];
      const z = v[a + 2] - v[b + 2];
      longest = Math.max(longest, x * x + y * y + z * z);
    }
  }
  return Math.sqrt(longest);
}

export function centroid(mesh: Mesh, element: number): Vec3 {
  return mean([0, 1, 2, 3].map((i) => corner(mesh, element, i)));
}

export function faceCentroid(mesh: Mesh, face: number): Vec3 {
  return mean(faceCorners(mesh, face));
}

/**
 * Of the least sphere about the centre of the mesh's volume that holds it. For a box this is the
 * diagonal, but unlike the diagonal of the bounds it stays the same when the mesh is turned.
 */
export function diameter(mesh: Mesh): number {
  const origin = corner(mesh, 0, 0);
  let [moment, volume]: [Vec3, number] = [[0, 0, 0], 0];
  for (let element = 0; 4 * element < mesh.elements.length; element++) {
    const part = elementVolume(mesh, element);
    moment = add(moment, scale(subtract(centroid(mesh, element), origin), part));
    volume += part;
  }
  const centre = add(origin, scale(moment, 1 / volume));
  return (
    2 *
    mesh.elements.reduce(
      (most, vertex) => Math.max(most, norm(subtract(vectorAt(mesh.vertices, vertex), centre))),
      0,
    )
  );
}

export function mean(points: readonly Vec3[]): Vec3 {
  const [x, y, z] = points[0];
  let [dx, dy, dz] = [0, 0, 0];
  for (const point of points) {
    dx += point[0] - x;
    dy += point[1] - y;
    dz += point[2] - z;
  }
  return [x + dx / points.length, y + dy / points.length, z + dz / points.length];
}

/** The unit normal that points out of the face's element. */
export function outwardNormal(mesh: Mesh, face: number): Vec3 {
  const [a, b, c] = faceCorners(mesh, face);
  const normal = normalize(cross(subtract(b, a), subtract(c, a)));
  const inwards = subtract(corner(mesh, face >> 2, face & 3), a);
  return dot(normal, inwards) > 0 ? scale(normal, -1) : normal;
}

/** The weights of an element's corners that give `point`: all positive inside. */
export function barycentric(
  { vertices: v, elements }: Mesh,
  element: number,
  point: Vec3,
): number[] {
  const o = 3 * elements[4 * element];
  const a = 3 * elements[4 * element + 1];
  const b = 3 * elements[4 * element + 2];
  const c = 3 * elements[4 * element + 3];
  let [determinant, r, s, t] = [0, 0, 0, 0];
  // Cramer's rule, one component of the edges' cross products at a time, so that nothing is allocated.
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    const aj = v[a + j] - v[o + j];
    const ak = v[a + k] - v[o + k];
    const bj = v[b + j] - v[o + j];
    const bk = v[b + k] - v[o + k];
    const cj = v[c + j] - v[o + j];
    const ck = v[c + k] - v[o + k];
    const offset = point[i] - v[o + i];
    determinant += (v[a + i] - v[o + i]) * (bj * ck - bk * cj);
    r += offset * (bj * ck - bk * cj);
    s += offset * (cj * ak - ck * aj);
    t += offset * (aj * bk - ak * bj);
  }
  return [
    1 - r / determinant - s / determinant - t / determinant,
    r / determinant,
    s / determinant,
    t / determinant,
  ];
}

/**
 * Writes an element's bounding box, the lowest x, y, z and then the highest, into `box` at `at`.
 * The box grows on all sides by `margin` times its longest side.
 */
export function elementBox(
  { vertices, elements }: Mesh,
  element: number,
  margin: number,
  box: Float64Array,
  at = 0,
): void {
  let longest = 0;
  for (let axis = 0; axis < 3; axis++) {
    const a = vertices[3 * elements[4 * element] + axis];
    const b = vertices[3 * elements[4 * element + 1] + axis];
    const c = vertices[3 * elements[4 * element + 2] + axis];
    const d = vertices[3 * elements[4 * element + 3] + axis];
    box[at + axis] = Math.min(a, b, c, d);
    box[at + axis + 3] = Math.max(a, b, c, d);
    longest = Math.max(longest, box[at + axis + 3] - box[at + axis]);
  }
  for (let axis = 0; axis < 3; axis++) {
    box[at + axis] -= margin * longest;
    box[at + axis + 3] += margin * longest;
  }
}

/** A bound on what rounding does to the coordinates of a point. */
export function roundingAt([x, y, z]: Vec3): number {
  return 4 * Number.EPSILON * Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
}
