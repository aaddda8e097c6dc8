/** What is connected across the seams of a periodic cell, whose two sides have vertices of their own. */
import { DisjointSets } from "../base/disjoint-sets.ts";
import { add, norm, scale, subtract, type Vec3 } from "../base/vector.ts";
import { FaceMatcher, outsideFaces } from "./face-match.ts";
import { edgeKey, faceCentroid, faceCorners } from "./geometry.ts";
import { type ConnectedMesh, OUTSIDE } from "./mesh.ts";

/** Gives one number for the `edgeKey` of an edge and those of its periodic images. */
export function edgeClasses(mesh: ConnectedMesh): (key: number) => number {
  const classes = new DisjointSets();
  if (!mesh.periods?.length) return (key) => key;
  mesh.neighbours.forEach((other, face) => {
    if (other < face) return;
    if ([0, 1, 2].some((i) => edgeKey(mesh, other, i) === edgeKey(mesh, face, 0))) return;
    const period = subtract(faceCentroid(mesh, other), faceCentroid(mesh, face));
    const images = faceCorners(mesh, other);
    faceCorners(mesh, face).forEach((corner, i) => {
      const distances = images.map((image) => norm(subtract(image, add(corner, period))));
      const nearest = distances.indexOf(Math.min(...distances));
      classes.join(edgeKey(mesh, face, i), edgeKey(mesh, other, nearest));
    });
  });
  return (key) => classes.find(key);
}

/** The parts of a surface whose triangles are connected by their edges. */
export function connectedParts(mesh: ConnectedMesh, faces: Uint32Array): Uint32Array[] {
  const classOf = edgeClasses(mesh);
  const edgeOf = (face: number, i: number): number => classOf(edgeKey(mesh, face, i));
  const joined = new DisjointSets();
  for (const face of faces) for (const i of [1, 2]) joined.join(edgeOf(face, 0), edgeOf(face, i));
  return joined.group(faces, (face) => edgeOf(face, 0)).map((part) => Uint32Array.from(part));
}

/** Of the outside faces that are left once a mesh is joined, the pairs that lie one of its periods apart. */
export function unjoinedPairs(mesh: ConnectedMesh, faces: Iterable<number>): [number, number][] {
  const shifts = (mesh.periods ?? []).flatMap((period): Vec3[] => [period, scale(period, -1)]);
  const walls = [...faces].filter((face) => mesh.neighbours[face] === OUTSIDE);
  if (shifts.length === 0 || walls.length === 0) return [];
  const matcher = new FaceMatcher(mesh, outsideFaces(mesh));
  return walls.flatMap((face): [number, number][] => {
    const match = shifts.map((shift) => matcher.find(face, shift)).find((one) => one?.opposed);
    return match ? [[face, match.face]] : [];
  });
}
