/** Where the vertices of the board's plan go: on its lines, and in rows beside the copper's edges. */
import { stepsOf } from "../layout/figures.ts";
import {
  between,
  distance,
  distanceTo,
  dot,
  firstHit,
  indexed,
  normal,
  plus,
  type Point,
  type Rectangle,
  type Segment,
  shareAlong,
  tangent,
  times,
} from "../layout/plane.ts";
import type { Line } from "./overlay.ts";
import { cuts, GROWTH, type Sizes } from "./sizes.ts";

/** No vertex is added within this share of a cell's size of another. */
const CROWDED = 0.55;

/** Lines within 25° of each other are parallel. */
const PARALLEL = 0.9;

/** Cuts the lines into cells. Parallel lines are cut opposite each other, which gives right angles between them. */
export function divided(lines: readonly Line[], sizes: Sizes): Line[] {
  const near = indexed(lines, ({ ends }) => ends);
  const marks = new Map(lines.map(({ ends }) => [ends, [0, 1]]));
  const done = new Set<Segment>();
  const markOpposite = (segment: Segment, share: number): void => {
    const at = between(...segment, share);
    const { along } = sizes.at(at);
    const others = near([at], along)
      .map(({ ends }) => ends)
      .filter((ends) => ends !== segment);
    for (const way of [1, -1]) {
      const ray = times(normal(segment), way);
      const { segment: other, distance: far } = firstHit(others, at, ray, 1e-9 * along);
      if (!other || far > along / 2 || done.has(other)) continue;
      if (Math.abs(dot(tangent(other), tangent(segment))) < PARALLEL) continue;
      const [mark, known] = [shareAlong(other, plus(at, ray, far)), marks.get(other)!];
      if (known.every((one) => Math.abs(one - mark) * distance(...other) > 0.4 * along))
        known.push(mark);
    }
  };

  for (const { ends } of lines) for (const share of [0, 1]) markOpposite(ends, share);
  const ranked = lines.map((line) => ({ line, size: sizes.at(between(...line.ends)).across }));
  return ranked
    .sort((a, b) => a.size - b.size)
    .flatMap(({ line: { ends, owners } }) => {
      const known = marks.get(ends)!.sort((a, b) => a - b);
      const shares = known.slice(1).flatMap((to, i) => {
        const at = (share: number): number => known[i] + share * (to - known[i]);
        const sizeAt = (share: number): number => sizes.at(between(...ends, at(share))).along;
        return [...cuts((to - known[i]) * distance(...ends), sizeAt).map(at), to];
      });
      shares.pop();
      done.add(ends);
      for (const share of shares) markOpposite(ends, share);
      const points = [ends[0], ...shares.map((share) => between(...ends, share)), ends[1]];
      return stepsOf(points).map((part) => ({ ends: part, owners }));
    });
}

/** Rows of vertices on both sides of those `lines` that `owners` has a bit of, each further than the last. */
export function rowsBeside(
  lines: readonly Line[],
  owners: bigint,
  sizes: Sizes,
  { min, max }: Rectangle,
): Point[] {
  const near = indexed(lines, ({ ends }) => ends);
  const normals = new Map<Point, Point[]>();
  for (const line of lines.filter((line) => line.owners & owners)) {
    for (const end of line.ends) normals.set(end, [...(normals.get(end) ?? []), normal(line.ends)]);
  }

  const candidates: { at: Point; step: number }[] = [];
  for (const [start, ways] of normals) {
    const { across } = sizes.at(start);
    for (const way of raysOf(ways)) {
      const unit = tangent([[0, 0], way]);
      const slant = dot(way, unit);
      for (let [far, step] = [across, across]; ; far += step *= GROWTH) {
        const edges = near([start, plus(start, way, 2.7 * far)], 0).filter(
          (line) => line.owners & owners,
        );
        const gap =
          firstHit(
            edges.map(({ ends }) => ends),
            start,
            unit,
            1e-6 * across,
          ).distance / slant;
        if (far > 0.62 * gap) break;
        // A row near the middle of a gap serves both of its sides.
        const isLast = far > 0.38 * gap;
        const at = plus(start, way, isLast ? gap / 2 : far);
        if (step > sizes.at(at).along || at.some((x, i) => x < min[i] || x > max[i])) break;
        candidates.push({ at, step: Math.min(step, gap / 2) });
        if (isLast) break;
      }
    }
  }

  const rivals = indexed(candidates, ({ at }) => [at]);
  const accepted = new Set<(typeof candidates)[number]>();
  for (const candidate of candidates.toSorted((a, b) => a.step - b.step)) {
    const { at, step } = candidate;
    const room = CROWDED * step;
    const isCrowded =
      near([at], room).some(({ ends }) => distanceTo(ends, at) < room) ||
      rivals([at], room).some((rival) => accepted.has(rival) && distance(rival.at, at) < room);
    if (!isCrowded) accepted.add(candidate);
  }
  return [...accepted].map(({ at }) => at);
}

/** From a vertex whose lines have these normals: along each, and at a corner along the diagonals as well. */
function raysOf([first, ...rest]: Point[]): Point[] {
  const other = rest.find((way) => Math.abs(dot(way, first)) < PARALLEL);
  const rays = other ? [first, other] : [first];
  if (other && Math.abs(dot(first, other)) < 0.5)
    rays.push(plus(first, other), plus(first, other, -1));
  return rays.flatMap((ray) => [ray, times(ray, -1)]);
}
