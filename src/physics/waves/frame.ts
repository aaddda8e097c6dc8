/** The plane of incidence. */
import { cross, dot, norm, normalize, scale, subtract, type Vec3 } from "../../base/vector.ts";

/** Unit vectors are parallel if their product is within this of ±1. */
const PARALLEL = 1e-9;

export function isParallel(a: Vec3, b: Vec3): boolean {
  return Math.abs(dot(a, b)) > 1 - PARALLEL;
}

/**
 * The unit vectors u, s = n × u and the normal n, where u is the way that `direction` goes along the
 * plane. Along the normal, u is the part of x that lies in the plane, or that of y if n is near x.
 */
export function frameOf(normal: Vec3, direction: Vec3): [Vec3, Vec3, Vec3] {
  const inPlane = (v: Vec3): Vec3 => subtract(v, scale(normal, dot(normal, v)));
  const fallback: Vec3 = Math.abs(normal[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0];
  const u = normalize(inPlane(norm(inPlane(direction)) > 1e-9 ? direction : fallback));
  return [u, cross(normal, u), normal];
}
