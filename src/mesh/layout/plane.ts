/** Points, segments and polygons in a plane. */
import { BoxTree } from "../box-tree.ts";

export type Point = readonly [x: number, y: number];

export type Segment = readonly [Point, Point];

/** A closed polygon, whose last point is joined to its first. */
export type Ring = readonly Point[];

/** Rings with the area on their left: anticlockwise round it, and clockwise round its holes. */
export type Area = readonly Ring[];

export interface Rectangle {
  min: Point;
  max: Point;
}

/** a + factor · b */
export function plus(a: Point, b: Point, factor = 1): Point {
  return [a[0] + factor * b[0], a[1] + factor * b[1]];
}

export function minus(a: Point, b: Point): Point {
  return [a[0] - b[0], a[1] - b[1]];
}

export function times(a: Point, factor: number): Point {
  return [a[0] * factor, a[1] * factor];
}

export function dot(a: Point, b: Point): number {
  return a[0] * b[0] + a[1] * b[1];
}

export function cross(a: Point, b: Point): number {
  return a[0] * b[1] - a[1] * b[0];
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function between(a: Point, b: Point, share = 0.5): Point {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

/** The unit vector at `angle` radians from the x axis. */
export function polar(angle: number): Point {
  return [Math.cos(angle), Math.sin(angle)];
}

export function tangent([a, b]: Segment): Point {
  return times(minus(b, a), 1 / distance(a, b));
}

/** The unit vector to the right of a segment: out of the area that it bounds. */
export function normal(segment: Segment): Point {
  const [x, y] = tangent(segment);
  return [y, -x];
}

/** How far along a segment its nearest point to `p` lies, from 0 to 1. */
export function shareAlong(segment: Segment, p: Point): number {
  const a = segment[0],
    dx = segment[1][0] - a[0],
    dy = segment[1][1] - a[1];
  const share = ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy);
  return share > 0 ? Math.min(share, 1) : 0;
}

export function nearestOn(segment: Segment, p: Point): Point {
  return between(segment[0], segment[1], shareAlong(segment, p));
}

export function distanceTo(segment: Segment, p: Point): number {
  return distance(p, nearestOn(segment, p));
}

export function distanceToAny(segments: readonly Segment[], p: Point): number {
  return segments.reduce((least, segment) => Math.min(least, distanceTo(segment, p)), Infinity);
}

/** Where two lines meet, as the share of the way along each. Not finite if they are parallel. */
export function meeting([a, b]: Segment, [c, d]: Segment): [number, number] {
  const [u, v, w] = [minus(b, a), minus(d, c), minus(c, a)];
  return [cross(w, v) / cross(u, v), cross(w, u) / cross(u, v)];
}

/** The first of `segments` on the ray along the unit vector `way`, beyond the distance `after`. */
export function firstHit<S extends Segment>(
  segments: readonly S[],
  from: Point,
  way: Point,
  after = 0,
): { segment?: S; distance: number } {
  let hit: { segment?: S; distance: number } = { distance: Infinity };
  const side = (p: Point): number => way[0] * (p[1] - from[1]) - way[1] * (p[0] - from[0]);
  for (const segment of segments) {
    const left = side(segment[0]),
      right = side(segment[1]);
    if (left * right > 0 || left === right) continue;
    const far = dot(minus(between(segment[0], segment[1], left / (left - right)), from), way);
    if (far > after && far < hit.distance) hit = { segment, distance: far };
  }
  return hit;
}

export function sidesOf(area: Area): Segment[] {
  return area.flatMap((ring) => ring.map((p, i): Segment => [p, ring[(i + 1) % ring.length]]));
}

/** Positive for an anticlockwise ring. */
export function signedArea(ring: Ring): number {
  const [origin] = ring;
  const twice = (p: Point, i: number): number =>
    cross(minus(p, origin), minus(ring[(i + 1) % ring.length], origin));
  return ring.reduce((sum, p, i) => sum + twice(p, i), 0) / 2;
}

export function sizeOf(area: Area): number {
  return area.reduce((sum, ring) => sum + signedArea(ring), 0);
}

export function anticlockwise(ring: Ring): Ring {
  return signedArea(ring) < 0 ? ring.toReversed() : ring;
}

export function contains(area: Area, [x, y]: Point): boolean {
  let isInside = false;
  for (const ring of area) {
    for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
      const a = ring[i],
        b = ring[j];
      if (a[1] > y === b[1] > y) continue;
      if (x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) isInside = !isInside;
    }
  }
  return isInside;
}

/** The rectangle round some points, `margin` away from them. */
export function boundsOf(points: readonly Point[], margin = 0): Rectangle {
  const [left, bottom, right, top] = [0, 1, 2, 3].map((i) =>
    points.reduce(
      (end, p) => (i < 2 ? Math.min : Math.max)(end, p[i % 2]),
      i < 2 ? Infinity : -Infinity,
    ),
  );
  return { min: [left - margin, bottom - margin], max: [right + margin, top + margin] };
}

export function diagonalOf(area: Area): number {
  const { min, max } = boundsOf(area.flat());
  return distance(min, max);
}

/** For messages: `(0.25, -3)`. */
export function formatPoint(p: Point): string {
  return `(${p.map(formatLength).join(", ")})`;
}

export function formatLength(length: number): string {
  return `${Number(length.toPrecision(6))}`;
}

/** A search for those of `items` whose bounds come within `reach` of some points' bounds. */
export function indexed<Item>(
  items: readonly Item[],
  pointsOf: (item: Item) => readonly Point[],
): (points: readonly Point[], reach: number) => Item[] {
  const box = ({ min, max }: Rectangle): number[] => [...min, 0, ...max, 0];
  const tree = new BoxTree(
    Float64Array.from(items.flatMap((item) => box(boundsOf(pointsOf(item))))),
  );
  return (points, reach) => {
    const found: Item[] = [];
    tree.search(Float64Array.from(box(boundsOf(points, reach))), (i) => found.push(items[i]));
    return found;
  };
}
