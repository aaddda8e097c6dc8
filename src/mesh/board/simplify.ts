/**
 * Takes the short sides out of polygons, since each would shorten the time step. A rounded corner
 * becomes sharp, a round end one side or two, and a circle a polygon of about its area.
 */
import {
  type Area,
  between,
  cross,
  distance,
  distanceTo,
  distanceToAny,
  dot,
  indexed,
  meeting,
  minus,
  plus,
  type Point,
  type Ring,
  type Segment,
  sidesOf,
  signedArea,
  tangent,
} from "../layout/plane.ts";
import { stepsOf } from "../layout/figures.ts";

/** An edge may move by this share of the gap or the width beside it. */
const OF_CLEARANCE = 0.3;

/** Along more than this many times `detail`, it may move only a tenth as far. That keeps a trace's width. */
const LONG = 12;

/** A via, which edges keep clear of. */
export interface Obstacle {
  at: Point;
  radius: number;
}

/** Puts `points` in the place of the `count` vertices from `start` on. */
interface Change {
  start: number;
  count: number;
  points: Point[];
}

/** A side of the area as it was given. */
interface Side {
  segment: Segment;
  ring: Ring;
}

/** No step moves an edge by more than `detail`. */
export function simplify(area: Area, detail: number, obstacles: readonly Obstacle[] = []): Area {
  const sides = area.flatMap((ring) => sidesOf([ring]).map((segment): Side => ({ segment, ring })));
  const sidesNear = indexed(sides, ({ segment }) => segment);
  const obstaclesNear = indexed(obstacles, ({ at, radius }) => [
    plus(at, [radius, radius], -1),
    plus(at, [radius, radius]),
  ]);

  /** Whether the line `before` may become `after`, which lies `moved` from it. */
  const isAllowed = (original: Ring, before: Point[], after: Point[], moved: number): boolean => {
    const inner = [...before.slice(1, -1), ...after.slice(1, -1)];
    const isLong = sweptArea(before, after) > (LONG * detail * moved) / 2;
    const room = (isLong ? 10 : 1) * moved;
    if (room > detail) return false;
    const [old, fresh] = [stepsOf(before), stepsOf(after)];
    const ends = [old[0], old.at(-1)!].map(tangent);
    const reach = room / OF_CLEARANCE;
    const isAcross = ({ segment, ring }: Side): boolean =>
      ring !== original ||
      (ends.every((end) => dot(end, tangent(segment)) < -0.7) &&
        distanceToAny(old, between(...segment)) > moved);
    const isCrowded = sidesNear(after, reach).some(
      (side) =>
        isAcross(side) &&
        (inner.some((p) => distanceTo(side.segment, p) < reach) ||
          distanceToAny(fresh, side.segment[0]) <
            (1 - OF_CLEARANCE) * distanceToAny(old, side.segment[0])),
    );
    const nearsVia = obstaclesNear(after, moved).some(({ at, radius }) => {
      const [was, is] = [distanceToAny(old, at), distanceToAny(fresh, at)];
      return is < 0.9 * Math.min(was, radius) || (was > radius / 2 && was + is < 1.001 * moved);
    });
    return !isCrowded && !nearsVia;
  };

  return area.map((original) => {
    const ring = [...original];
    const best = (vertex: number, limit: number): Change | undefined =>
      changesAt(ring, vertex)
        .map((change) => {
          const before = run(ring, change.start - 1, change.count + 2);
          const after = [before[0], ...change.points, before.at(-1)!];
          const moved = Math.max(farthest(before, after), farthest(after, before));
          return { change, before, after, moved, cost: sweptArea(before, after) };
        })
        .filter(({ moved }) => moved <= limit)
        // A wedge may come to a point, but a narrow strip must not.
        .filter(
          ({ before, after, cost }) =>
            !isFolded(after) || cost < 0.2 * Math.abs(signedArea(before)),
        )
        .filter(({ cost }) => ring.length > 4 || cost < 0.02 * Math.abs(signedArea(ring)))
        .sort((a, b) => a.cost - b.cost)
        .find(({ before, after, moved }) => isAllowed(original, before, after, moved))?.change;

    // The smallest changes come first, so that an arc is thinned evenly.
    for (let limit = detail / 256; limit <= detail; limit *= 2) {
      for (let length = Infinity; ring.length < length;) {
        length = ring.length;
        for (let vertex = 0; vertex < ring.length; vertex++) {
          const change = best(vertex, limit);
          if (change) vertex = apply(ring, change);
        }
      }
    }
    return ring;
  });
}

function run(ring: Ring, start: number, count: number): Point[] {
  return Array.from({ length: count }, (_, i) => ring[(start + i + ring.length) % ring.length]);
}

/** Returns the place of the vertex after the change. */
function apply(ring: Point[], { start, count, points }: Change): number {
  const wrapped = Math.max(0, start + count - ring.length);
  ring.splice(start, count, ...points);
  ring.splice(0, wrapped);
  return start + points.length - (wrapped > 0 ? 0 : 1) + 1;
}

/** The ways to make do with fewer vertices, from `start` on. */
function changesAt(ring: Ring, start: number): Change[] {
  if (ring.length <= 3) return [];
  const [a, b, c, d] = run(ring, start - 1, 4);
  const on = (from: Point, to: Point, share: number): Point[] =>
    share > 0.01 && share < Infinity ? [between(from, to, share)] : [];
  const twice = 2 * signedArea([a, b, c, d]);
  // The point that stands for b and c: where their sides meet, or on either side with the area kept.
  const merged = [
    ...(meeting([a, b], [d, c])[1] > 0.01 ? on(a, b, meeting([a, b], [d, c])[0]) : []),
    ...on(a, b, twice / cross(minus(b, a), minus(d, a))),
    ...on(d, c, twice / cross(minus(a, d), minus(c, d))),
  ];
  const blunted = [3, 4].flatMap((count) => {
    const points = count + 2 <= ring.length && blunt(run(ring, start - 1, count + 2));
    return points ? { start, count, points } : [];
  });
  return [
    { start, count: 1, points: [] },
    ...merged.map((point) => ({ start, count: 2, points: [point] })),
    ...blunted,
  ];
}

/** In the place of the tip from b to d of a line a, b, …, d, e: a side parallel to bd, between the lines ab and ed, with the same area. */
function blunt(line: Point[]): Point[] | undefined {
  const [a, b, d, e] = [0, 1, -2, -1].map((i) => line.at(i)!);
  const base = minus(d, b);
  // For each unit of base × height, the ends move by these.
  const [u, v] = [minus(b, a), minus(d, e)].map((side) =>
    plus([0, 0], side, 1 / cross(side, base)),
  );
  const [wanted, taper] = [signedArea(line.slice(1, -1)), cross(u, v)];
  // The area of the trapezium is t + taper · t² / 2.
  const t = (2 * wanted) / (1 + Math.sqrt(1 + 2 * taper * wanted));
  const points = [plus(b, u, t), plus(d, v, t)];
  const keepsWays =
    dot(minus(points[0], a), minus(b, a)) > 0 && dot(minus(points[1], e), minus(d, e)) > 0;
  return keepsWays && dot(minus(points[1], points[0]), base) > 0 ? points : undefined;
}

/** Whether a line turns back by more than 120°. */
function isFolded(line: Point[]): boolean {
  const ways = stepsOf(line).map(tangent);
  return ways.some((way, i) => i > 0 && !(dot(way, ways[i - 1]) > -0.5));
}

/** How far the vertices of one line lie from another. */
function farthest(line: Point[], other: Point[]): number {
  const steps = stepsOf(other);
  return line.slice(1, -1).reduce((most, p) => Math.max(most, distanceToAny(steps, p)), 0);
}

/** About the area between two lines with the same ends. */
function sweptArea(one: Point[], other: Point[]): number {
  const from = (line: Point[], steps: Segment[]): number => {
    const gaps = line.map((p) => distanceToAny(steps, p));
    return stepsOf(line).reduce(
      (sum, [p, q], i) => sum + (distance(p, q) * (gaps[i] + gaps[i + 1])) / 2,
      0,
    );
  };
  return Math.max(from(one, stepsOf(other)), from(other, stepsOf(one)));
}
