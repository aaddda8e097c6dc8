/** A wave's `polarization`: a vector, or a name. */
import * as z from "zod/mini";
import { InputError } from "../../base/errors.ts";
import {
  cross,
  dot,
  formatVector,
  norm,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../base/vector.ts";
import { outwardNormal } from "../../mesh/geometry.ts";
import type { Domain } from "../../physics/problem.ts";
import type { PlaneWave } from "../../physics/sources.ts";
import { frameOf, isParallel } from "../../physics/waves/frame.ts";
import { described, nonZeroVectorIn } from "../values.ts";

/** Vectors typed with three digits, such as 0.707, count as being at right angles. */
const ROUNDING = 2e-3;

export const polarizationSchema = described(
  "E for a signal of 1, at right angles to the direction, in V/m. Or 1 V/m of s, p, or left or right circular (IEEE).",
  z.union([z.enum(["s", "p", "left", "right"]), nonZeroVectorIn("V/m")]),
);

export type Polarization = z.output<typeof polarizationSchema>;

export function isCircular(polarization: unknown): boolean {
  return polarization === "left" || polarization === "right";
}

/** A right-handed E turns from p to s, and p × s is the direction. */
export function resolvePolarization(
  given: Polarization,
  domain: Domain,
  wave: Pick<PlaneWave, "direction" | "stack" | "faces">,
): Pick<PlaneWave, "polarization" | "quadrature"> {
  const { direction } = wave;
  if (typeof given !== "string")
    return { polarization: transverse(given, direction, "the direction of travel") };
  const normal = normalOf(domain, wave);
  const [, s] = frameOf(scale(normal, dot(normal, direction) < -1e-9 ? -1 : 1), direction);
  const p = cross(s, direction);
  if (!isCircular(given)) return { polarization: given === "s" ? s : p };
  const quadrature = scale(s, given === "right" ? Math.SQRT1_2 : -Math.SQRT1_2);
  return { polarization: scale(p, Math.SQRT1_2), quadrature };
}

/** That of the layers, of a periodic cell, or of a flat surface that the wave comes in through; or else z. */
function normalOf({ mesh }: Domain, { stack, faces }: Pick<PlaneWave, "stack" | "faces">): Vec3 {
  if (stack) return stack.normal;
  const [first, ...others] = (mesh.periods ?? []).map(normalize);
  const second = others.find((period) => !isParallel(period, first));
  if (second) return normalize(cross(first, second));
  const normals = Array.from(faces ?? [], (face) => outwardNormal(mesh, face));
  return normals.length > 0 && normals.every((normal) => isParallel(normal, normals[0]))
    ? normals[0]
    : [0, 0, 1];
}

/** `vector`, which must be at right angles to the unit vector `axis`, without its rounding. */
export function transverse(vector: Vec3, axis: Vec3, axisName: string): Vec3 {
  const along = dot(vector, axis);
  const across = subtract(vector, scale(axis, along));
  if (Math.abs(along) <= ROUNDING * norm(vector)) return across;
  const liesAlong = norm(across) <= ROUNDING * norm(vector);
  throw new InputError(
    `It must be perpendicular to ${axisName}, ${formatVector(axis)}, but ` +
      (liesAlong ? "it lies along it." : `only its part ${formatVector(across)} is.`),
  );
}
