/** How far a mesh's faces are from the smooth surfaces that they seem to stand for. */
import { cross, dot, norm, normalize, subtract, type Vec3 } from "../base/vector.ts";
import { curvedIndex, elementMap, gradients } from "./element-map.ts";
import { edgeKey, faceArea, faceCorners } from "./geometry.ts";
import type { Mesh } from "./mesh.ts";

/** Faces that meet at a larger angle, in radians, form a true edge. A circle of ten sides has 0.63. */
const CREASE = 0.65;

/** A patch whose faces point in fewer directions is made of true planes, as a horn's flare is. */
const FEWEST_DIRECTIONS = 4;

/** Two faces that meet at the angle θ along an edge of length L, and are w₁ and w₂ wide across it. */
interface Kink {
  faces: [number, number];
  /** θ L. Over a patch this sums to ∫ (κ₁ + κ₂) dA. */
  bend: number;
  /** θ L (w₁² + w₂²) / 24: exact for the flat faces of a finely divided cylinder or sphere. */
  volume: number;
}

/**
 * The largest share of a round body's volume that its faces cut off, judged by the kinks between them
 * and, where they are curved, by how far each turns.
 * Each of `surfaces` lists the faces that bound one material, on its side.
 */
export function facetError(mesh: Mesh, surfaces: Iterable<readonly number[]>): number {
  let largest = 0;
  for (const kinks of [...surfaces].flatMap((faces) => patchesOf(kinksOf(mesh, faces)))) {
    const faces = [...new Set(kinks.flatMap((kink) => kink.faces))];
    const directions = faces.map((face) => normalAt(mesh, face).map((x) => Math.round(100 * x)));
    if (new Set(directions.map(String)).size < FEWEST_DIRECTIONS) continue;
    const area = faces.reduce((sum, face) => sum + faceArea(mesh, face), 0);
    const [bend, volume] = (["bend", "volume"] as const).map((key) =>
      kinks.reduce((sum, kink) => sum + kink[key], 0),
    );
    // A cylinder's volume is A² / 2 ∫κ dA, and a sphere's a third more.
    const ofKinks = (2 * volume * bend) / area ** 2;
    const ofArcs = faces.reduce(
      (sum, face) => sum + faceArea(mesh, face) * arcError(mesh, face),
      0,
    );
    largest = Math.max(largest, ofKinks + ofArcs / area);
  }
  return largest;
}

function kinksOf(mesh: Mesh, faces: readonly number[]): Kink[] {
  const sides = new Map<number, [face: number, corner: number]>();
  const kinks: Kink[] = [];
  for (const face of faces) {
    for (const corner of [0, 1, 2]) {
      const key = edgeKey(mesh, face, corner);
      const other = sides.get(key);
      sides.set(key, [face, corner]);
      if (!other) continue;
      const angle = angleBetween(normalAt(mesh, face, corner), normalAt(mesh, ...other));
      if (angle > CREASE) continue;
      const [from, to] = faceCorners(mesh, face).toSpliced(corner, 1);
      const length = norm(subtract(to, from));
      const [w1, w2] = [face, other[0]].map((side) => (2 * faceArea(mesh, side)) / length);
      const bend = angle * length;
      kinks.push({ faces: [face, other[0]], bend, volume: (bend * (w1 * w1 + w2 * w2)) / 24 });
    }
  }
  return kinks;
}

/** The kinks, grouped by the connected surfaces that they lie in. */
function patchesOf(kinks: readonly Kink[]): Kink[][] {
  const atFace = new Map<number, Kink[]>();
  for (const kink of kinks)
    for (const face of kink.faces) atFace.set(face, [...(atFace.get(face) ?? []), kink]);
  const left = new Set(kinks);
  const patches: Kink[][] = [];
  for (const first of left) {
    const patch = [first];
    left.delete(first);
    for (const { faces } of patch)
      for (const next of faces.flatMap((face) => atFace.get(face)!))
        if (left.delete(next)) patch.push(next);
    patches.push(patch);
  }
  return patches;
}

/**
 * The share of a circle's area that polynomial arcs of the angle φ miss. It is φ⁴/480 for parabolas, and
 * about ½ (φ/4)ᵖ⁺² for any even degree p. An odd degree converges like the even one below it.
 */
function arcError(mesh: Mesh, face: number): number {
  if (curvedIndex(mesh, face >> 2) < 0) return 0;
  // The middles of the edges span half of the face.
  const middles = [0, 1, 2].map((corner) => normalAt(mesh, face, corner));
  const turn = 2 * Math.max(...middles.map((one, i) => angleBetween(one, middles[(i + 1) % 3])));
  return (turn / 4) ** (2 * Math.floor(mesh.curved!.degree / 2) + 2) / 2;
}

/** Between two planes, whichever way their normals point. */
function angleBetween(a: Vec3, b: Vec3): number {
  return Math.atan2(norm(cross(a, b)), Math.abs(dot(a, b)));
}

/** A face's unit normal at the middle of the edge opposite one of its corners. */
function normalAt(mesh: Mesh, face: number, corner = 0): Vec3 {
  const lambda = [0.5, 0.5].toSpliced(corner, 0, 0).toSpliced(face & 3, 0, 0);
  return normalize(gradients(elementMap(mesh, face >> 2)(lambda))[face & 3]);
}
