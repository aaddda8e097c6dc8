import { add, dot, norm, scale, subtract, type Vec3 } from "../base/vector.ts";
import { boxAround, BoxTree } from "./box-tree.ts";
import {
  faceArea,
  faceCentroid,
  faceCorners,
  mean,
  outwardNormal,
  roundingAt,
} from "./geometry.ts";
import { type ConnectedMesh, type Mesh, OUTSIDE } from "./mesh.ts";

/** Corners coincide within this fraction of their face's width. */
const COINCIDENT = 1e-4;

interface Match {
  face: number;
  /** For each corner of the face that was sought, the corner of `face` that it falls on. */
  corners: number[];
  /** Whether the two look towards each other, so that their elements do not overlap. */
  opposed: boolean;
}

/** Finds, among some faces, another one with the same corners as a given face. */
export class FaceMatcher {
  private readonly tree: BoxTree;

  constructor(
    private readonly mesh: Mesh,
    private readonly faces: readonly number[],
  ) {
    this.tree = BoxTree.ofPoints(faces.map((face) => faceCentroid(mesh, face)));
  }

  /** The match of `face` once it is moved by `shift`. */
  find(face: number, shift: Vec3 = [0, 0, 0]): Match | undefined {
    const { mesh } = this;
    const sought = faceCorners(mesh, face).map((point) => add(point, shift));
    const centre = mean(sought);
    const tolerance = COINCIDENT * faceWidth(mesh, face) + roundingAt(centre) + roundingAt(shift);
    let match: Match | undefined;
    this.tree.search(boxAround(centre, tolerance), (item) => {
      const other = this.faces[item];
      if (match || other === face) return;
      const points = faceCorners(mesh, other);
      const corners = sought.map((a) => points.findIndex((b) => norm(subtract(a, b)) <= tolerance));
      if (corners.includes(-1)) return;
      const opposed = dot(outwardNormal(mesh, face), outwardNormal(mesh, other)) < 0;
      match = { face: other, corners, opposed };
    });
    return match;
  }
}

export function outsideFaces({ neighbours }: ConnectedMesh): number[] {
  const faces: number[] = [];
  for (let face = 0; face < neighbours.length; face++) {
    if (neighbours[face] === OUTSIDE) faces.push(face);
  }
  return faces;
}

/** The point outside a face's centre by `fraction` of its width; inside, if that is negative. */
export function pointBeyond(mesh: Mesh, face: number, fraction: number): Vec3 {
  const centre = faceCentroid(mesh, face);
  const distance = fraction * faceWidth(mesh, face) + Math.sign(fraction) * roundingAt(centre);
  return add(centre, scale(outwardNormal(mesh, face), distance));
}

/** The smallest height of a face's triangle. */
function faceWidth(mesh: Mesh, face: number): number {
  const [a, b, c] = faceCorners(mesh, face);
  const longest = Math.max(norm(subtract(a, b)), norm(subtract(b, c)), norm(subtract(c, a)));
  return (2 * faceArea(mesh, face)) / longest;
}
