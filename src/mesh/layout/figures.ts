/** What layouts are drawn with, as polygons. */
import {
  between,
  cross,
  distance,
  minus,
  plus,
  type Point,
  polar,
  type Rectangle,
  type Ring,
} from "./plane.ts";

/** An arc's chords span at most this angle, so they stay within 0.12% of its radius. */
const CHORD = Math.PI / 32;

/** An affine map: (x, y) goes to (ax + cy + e, bx + dy + f). */
export type Transform = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** Stretches along the axes, then turns anticlockwise by `degrees`, then moves. */
export function placement([x, y]: Point, degrees = 0, [sx, sy]: Point = [1, 1]): Transform {
  const [cos, sin] = polar((degrees * Math.PI) / 180);
  return [sx * cos, sx * sin, -sy * sin, sy * cos, x, y];
}

export function transformed([a, b, c, d, e, f]: Transform, points: readonly Point[]): Point[] {
  return points.map(([x, y]) => [a * x + c * y + e, b * x + d * y + f]);
}

/** The same for a ring, whose area stays on its left even if the map mirrors it. */
export function placed(transform: Transform, ring: Ring): Ring {
  const [a, b, c, d] = transform;
  const points = transformed(transform, ring);
  return a * d < b * c ? points.reverse() : points;
}

export function rectangle({ min, max }: Rectangle): Ring {
  return [min, [max[0], min[1]], max, [min[0], max[1]]];
}

/** With a corner at `angle` radians from its centre. */
export function regularPolygon(centre: Point, radius: number, corners: number, angle = 0): Ring {
  return Array.from({ length: corners }, (_, i) =>
    plus(centre, polar(angle + (2 * Math.PI * i) / corners), radius),
  );
}

export function circle(centre: Point, diameter: number, angle = 0): Ring {
  return regularPolygon(centre, diameter / 2, Math.round((2 * Math.PI) / CHORD), angle);
}

/** The points after `from` on an arc that turns by `sweep` radians. Its radius goes over to that of `to`. */
export function arc(from: Point, to: Point, centre: Point, sweep: number): Point[] {
  const count = Math.max(1, Math.ceil(Math.abs(sweep) / CHORD - 1e-6));
  const [first, last, start] = [
    distance(from, centre),
    distance(to, centre),
    bearing(centre, from),
  ];
  const inner = Array.from({ length: count - 1 }, (_, i) => {
    const share = (i + 1) / count;
    return plus(centre, polar(start + share * sweep), first + share * (last - first));
  });
  return [...inner, to];
}

/** The same for an arc that is given by its ends and its sweep alone. */
export function arcThrough(from: Point, to: Point, sweep: number): Point[] {
  if (Math.abs(sweep) < 1e-9) return [to];
  const [dx, dy] = minus(to, from);
  return arc(from, to, plus(between(from, to), [-dy, dx], 0.5 / Math.tan(sweep / 2)), sweep);
}

/** The angle of `to`, seen from `from`. */
export function bearing(from: Point, to: Point): number {
  return Math.atan2(to[1] - from[1], to[0] - from[0]);
}

/** What a convex pen, drawn round the origin, covers on its way from one point to another. */
export function swept(pen: Ring, from: Point, to: Point): Ring {
  const way = minus(to, from);
  return pen.flatMap((corner, i) => {
    // A side that faces forwards ends up at `to`, and any other stays at `from`.
    const sides = [minus(corner, pen.at(i - 1)!), minus(pen[(i + 1) % pen.length], corner)];
    const ends = new Set(sides.map((side) => (cross(way, side) > 0 ? to : from)));
    return [...ends].map((end) => plus(end, corner));
  });
}

/** The same for a round pen, which is turned so that the line has its full width. */
export function stroke(from: Point, to: Point, width: number): Ring {
  return swept(circle([0, 0], width, bearing(from, to)), from, to);
}

/** The segments between the points of a line. */
export function stepsOf(points: readonly Point[]): [Point, Point][] {
  return points.slice(1).map((point, i) => [points[i], point]);
}
