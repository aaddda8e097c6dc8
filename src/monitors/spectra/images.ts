/** Plane conducting walls, whose effect on the far field is that of the images of the currents. */
import { dot, formatVector, scale, subtract, type Vec3 } from "../../base/vector.ts";
import { isMetal } from "../../physics/sheets.ts";
import type { Wall } from "../../physics/waves/wall.ts";
import { formatQuantity } from "../../output/labels.ts";

/** One with a `load` has no image: it can only be the ground behind layers. */
export interface ImagePlane extends Wall {
  /** Whether the images stand for a real other half. Behind a ground plane there is no field. */
  isSymmetry: boolean;
}

/** Points with the electric and the magnetic current at each: J dA then M dA, as six values. */
export interface Currents {
  points: Float64Array;
  re: Float64Array;
  im: Float64Array;
}

/** The cosine below which two directions count as perpendicular. */
export const PERPENDICULAR = 1e-6;

/**
 * The currents with all of their images in planes at right angles to each other. With R the
 * reflection, a `pec` wall makes −R J and R M of J and M, and a `pmc` wall R J and −R M.
 */
export function withImages(currents: Currents, planes: readonly ImagePlane[]): Currents {
  return planes.reduce(({ points, re, im }, { normal, offset, isElectric }) => {
    const sign = (vector: number): number => (isElectric === (vector % 2 === 0) ? -1 : 1);
    return {
      points: withReflections(points, normal, offset, () => 1),
      re: withReflections(re, normal, 0, sign),
      im: withReflections(im, normal, 0, sign),
    };
  }, currents);
}

/** Some vectors, then their reflections in a plane, each times its `sign`. */
function withReflections(
  vectors: Float64Array,
  normal: Vec3,
  offset: number,
  sign: (index: number) => number,
): Float64Array {
  const all = new Float64Array(2 * vectors.length);
  all.set(vectors);
  for (let at = 0; at < vectors.length; at += 3) {
    const vector: Vec3 = [vectors[at], vectors[at + 1], vectors[at + 2]];
    const image = subtract(vector, scale(normal, 2 * (dot(normal, vector) - offset)));
    all.set(scale(image, sign(at / 3)), vectors.length + at);
  }
  return all;
}

export function isBehindGround(planes: readonly ImagePlane[], direction: Vec3): boolean {
  return planes.some(
    ({ normal, isSymmetry }) => !isSymmetry && dot(normal, direction) > PERPENDICULAR,
  );
}

/** How many times the mesh fits into the whole device: 2 for each plane of symmetry. */
export function copiesOfMesh(planes: readonly ImagePlane[]): number {
  return 2 ** planes.filter(({ isSymmetry }) => isSymmetry).length;
}

/** Such as "pec at z = 0 m". */
export function describePlane(wall: Wall): string {
  const lossy = wall.load && (isMetal(wall.load) ? "conductor" : "impedance");
  return `${lossy ?? (wall.isElectric ? "pec" : "pmc")} at ${describePlace(wall)}`;
}

/** Such as "z = 0 m". */
export function describePlace({ normal, offset }: Pick<Wall, "normal" | "offset">): string {
  const axis = normal.findIndex((part) => Math.abs(part) > 1 - PERPENDICULAR);
  const [name, at] =
    axis < 0 ? [`${formatVector(normal)}·x`, offset] : ["xyz"[axis], offset * normal[axis]];
  return `${name} = ${formatQuantity(at, "m")}`;
}
