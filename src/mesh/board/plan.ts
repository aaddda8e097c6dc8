/** The board's plan: one triangulation that has the edges of every layer. */
import constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { InputError } from "../../base/errors.ts";
import { between, distance, distanceTo, indexed, type Point } from "../layout/plane.ts";
import type { Line } from "./overlay.ts";
import { type Sizes, stretch } from "./sizes.ts";

/** Its types describe a CommonJS module, but it is imported as an ES module. */
const Constrainautor = constrainautor as unknown as typeof constrainautor.default;

/** Each round halves the edges that are too long. */
const MOST_ROUNDS = 30;

/** The mesher's time grows with the square of this. A board with as many takes hours to solve. */
export const MOST_VERTICES = 20_000;

export interface Plan {
  points: Point[];
  /** Three points for each triangle. Side 3t + i leads from corner i of triangle t to the next. */
  triangles: Uint32Array;
  /** For each side, the one that faces it, or −1. */
  opposite: Int32Array;
  /** For each side, the owners of the line that it lies on. */
  onSide: bigint[];
  /** For each triangle, the owners of the lines that surround it. */
  inside: bigint[];
}

export function tooLarge(what: string): InputError {
  return new InputError(
    `The board is too large to mesh: it needs ${what}. Check "mesh.unit" and the frequencies, ` +
      'or keep only the part that matters, with "crop".',
  );
}

export function nextSide(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/** The constrained Delaunay triangulation, with more vertices wherever an edge is too long. */
export function triangulate(lines: readonly Line[], free: readonly Point[], sizes: Sizes): Plan {
  const points = [...new Set([...lines.flatMap(({ ends }) => ends), ...free])];
  const numbers = new Map(points.map((p, i) => [p, i]));
  const keyOf = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b);
  const constraints = lines.map(({ ends }): [number, number] => [
    numbers.get(ends[0])!,
    numbers.get(ends[1])!,
  ]);
  const owners = new Map(constraints.map(([a, b], i) => [keyOf(a, b), lines[i].owners]));
  const linesNear = indexed(lines, ({ ends }) => ends);
  const sizeOf = points.map((p) => sizes.at(p));
  const settled = new Set(owners.keys());

  for (let round = 0; ; round++) {
    if (points.length > MOST_VERTICES) throw tooLarge(`over ${MOST_VERTICES} vertices in its plan`);
    const delaunay = Delaunator.from(points);
    new Constrainautor(delaunay, constraints);
    const { triangles, halfedges: opposite } = delaunay;

    const candidates: { at: Point; room: number }[] = [];
    triangles.forEach((a, side) => {
      const b = triangles[nextSide(side)];
      if (settled.has(keyOf(a, b))) return;
      const length = distance(points[a], points[b]);
      const middle = sizes.at(between(points[a], points[b]));
      // Extruding adds the diagonals of the prisms, so edges keep well within the limit.
      if (stretch(length, [sizeOf[a], sizeOf[b]], middle) < 0.85)
        return void settled.add(keyOf(a, b));
      const [near, far] = [sizeOf[a].across, sizeOf[b].across].map(Math.sqrt);
      const share = near / (near + far);
      const at = between(points[a], points[b], share);
      candidates.push({
        at,
        room: 0.6 * Math.min(sizes.at(at).across, length * Math.min(share, 1 - share)),
      });
    });

    const rivals = indexed(candidates, ({ at }) => [at]);
    const pointsNear = indexed(points, (p) => [p]);
    const added = new Set<(typeof candidates)[number]>();
    for (const candidate of candidates) {
      const { at, room } = candidate;
      const isCrowded =
        linesNear([at], room).some(({ ends }) => distanceTo(ends, at) < 0.7 * room) ||
        pointsNear([at], room).some((p) => distance(p, at) < room) ||
        rivals([at], 2 * room).some(
          (rival) => added.has(rival) && distance(rival.at, at) < 1.5 * room,
        );
      if (!isCrowded) added.add(candidate);
    }
    if (added.size === 0 || round === MOST_ROUNDS) {
      const onSide = Array.from(
        triangles,
        (a, side) => owners.get(keyOf(a, triangles[nextSide(side)])) ?? 0n,
      );
      return { points, triangles, opposite, onSide, inside: flood(opposite, onSide) };
    }
    for (const { at } of added) {
      points.push(at);
      sizeOf.push(sizes.at(at));
    }
  }
}

/** From the outside in, each line that is crossed enters or leaves its owners. */
function flood(opposite: Int32Array, onSide: bigint[]): bigint[] {
  const inside = new Array<bigint>(opposite.length / 3);
  const entry = opposite.indexOf(-1);
  const queue = [Math.floor(entry / 3)];
  inside[queue[0]] = onSide[entry];
  for (const triangle of queue) {
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      const other = Math.floor(opposite[side] / 3);
      if (other < 0 || inside[other] !== undefined) continue;
      inside[other] = inside[triangle] ^ onSide[side];
      queue.push(other);
    }
  }
  return inside;
}
