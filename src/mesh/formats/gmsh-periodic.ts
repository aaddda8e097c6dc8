import { add, norm, subtract, type Vec3 } from "../../base/vector.ts";
import { LIMITS } from "../limits.ts";
import type { MeshBuilder } from "./builder.ts";
import type { Fields } from "./fields.ts";
import { NumberList } from "./number-list.ts";
import type { Scanner } from "./scanner.ts";

/** Translations are the same within this fraction of their length. */
const SAME = 1e-6;

/** An entry of `$Periodic`: one entity's mesh is a copy of another's. */
export interface PeriodicLink {
  dimension: number;
  /** The 4 × 4 matrix that maps the original to the copy, by rows, if the file gives it. */
  affine: number[];
  /** Each node of the copy, followed by its original. */
  nodes: Float64Array;
}

export function readLink(
  scanner: Scanner,
  fields: Fields,
  affineCount: () => number,
): PeriodicLink {
  const [dimension] = [fields.int(), fields.int(), fields.int()];
  const length = affineCount();
  if (length !== 0 && length !== 16) scanner.fail(`An affine map has 16 numbers, not ${length}.`);
  const affine = Array.from({ length }, fields.real);
  const nodes = new NumberList();
  for (let left = 2 * scanner.count(fields.size(), "nodes"); left > 0; left--) {
    nodes.push(fields.size());
  }
  return { dimension, affine, nodes: nodes.values };
}

/** The distinct translations between linked surfaces. */
export function periodsOf(links: readonly PeriodicLink[], builder: MeshBuilder): Vec3[] {
  const periods: Vec3[] = [];
  for (const link of links) {
    const shifts = link.dimension === 2 ? shiftsOf(link, builder) : [];
    if (shifts.length === 0) continue;
    const [period] = shifts;
    const small = (difference: Vec3): boolean => norm(difference) <= SAME * norm(period);
    if (turns(link) || !shifts.every((shift) => small(subtract(shift, period)))) {
      builder.warnings.add(
        "The file links periodic surfaces by a rotation or a reflection. " +
          "Those links are ignored: only translations can be used.",
      );
    } else if (norm(period) > 0 && periods.length < LIMITS.periods) {
      const known = periods.some((p) => small(subtract(p, period)) || small(add(p, period)));
      if (!known) periods.push(period);
    }
  }
  return periods;
}

/** How far a link moves some points. Nodes come first: Gmsh may scale them, but not the matrix. */
function shiftsOf({ affine, nodes }: PeriodicLink, builder: MeshBuilder): Vec3[] {
  const shifts: Vec3[] = [];
  for (let i = 0; i < nodes.length; i += 2) {
    const [copy, original] = [builder.position(nodes[i]), builder.position(nodes[i + 1])];
    if (copy && original) shifts.push(subtract(copy, original));
  }
  return shifts.length > 0 || affine.length === 0 ? shifts : [[affine[3], affine[7], affine[11]]];
}

function turns({ affine }: PeriodicLink): boolean {
  return affine.some((entry, i) => i % 4 < 3 && Math.abs(entry - Number(i % 5 === 0)) > SAME);
}
