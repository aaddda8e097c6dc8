/** The diffraction orders of a periodic cell: plane waves whose wave vectors along it differ by its reciprocal lattice. */
import {
  add,
  cross,
  dot,
  nearestAxis,
  norm,
  scale,
  TIE,
  upright,
  type Vec3,
} from "../base/vector.ts";
import type { Domain } from "./problem.ts";

/** The reciprocal basis b₁ and b₂, in rad/m. A cell that repeats along one direction has only the first. */
export type Lattice = Vec3[];

export interface Order {
  m: number;
  n: number;
  /** Its wave vector along the cell, in rad/m. */
  along: Vec3;
}

/** Undefined unless the mesh repeats along the plane with this unit `normal`, and only so. */
export function reciprocalLattice(
  { mesh, metresPerUnit }: Domain,
  normal: Vec3,
): Lattice | undefined {
  const periods = (mesh.periods ?? []).map((period) => scale(upright(period), metresPerUnit));
  const isAlong = (period: Vec3): boolean => Math.abs(dot(period, normal)) < 1e-6 * norm(period);
  if (periods.length === 0 || !periods.every(isAlong)) return undefined;
  // Any two of a hexagon's three periods span its lattice.
  const [first, second = cross(normal, first)] = periods.sort(byAxis);
  const dual = (own: Vec3, other: Vec3): Vec3 => {
    const across = cross(other, normal);
    return scale(across, (2 * Math.PI) / dot(own, across));
  };
  return [dual(first, second), dual(second, first)].slice(0, periods.length);
}

/** The orders k + m b₁ + n b₂ that are shorter than `limit`, for the incident wave's `k` along the cell. */
export function ordersWithin(lattice: Lattice, k: Vec3, limit: number): Order[] {
  const [first, second = [0, 0, 0] as Vec3] = lattice;
  // |m b₁ + n b₂| is at least |m| |b₁| sin γ, with γ the angle between the two.
  const sine = lattice.length > 1 ? norm(cross(first, second)) / (norm(first) * norm(second)) : 1;
  const [mostM, mostN = 0] = lattice.map((b) => Math.floor((limit + norm(k)) / (norm(b) * sine)));
  const orders: Order[] = [];
  for (let m = 0 - mostM; m <= mostM; m++) {
    for (let n = 0 - mostN; n <= mostN; n++) {
      const along = add(k, add(scale(first, m), scale(second, n)));
      if (norm(along) < limit) orders.push({ m, n, along });
    }
  }
  return orders;
}

/** By their nearest axes, and then by falling x, y and z, so that the order in the mesh's file plays no part. */
function byAxis(a: Vec3, b: Vec3): number {
  const differences = b.map((part, axis) => part - a[axis]);
  const first = differences.find((difference) => Math.abs(difference) > TIE * norm(a));
  return nearestAxis(a) - nearestAxis(b) || (first ?? 0);
}
