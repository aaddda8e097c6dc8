/** What a layout file holds for one layer, whatever its format. */
import { InputError, type Place } from "../../base/errors.ts";
import { decodeText } from "../../base/text.ts";
import {
  type Area,
  diagonalOf,
  distance,
  formatPoint,
  indexed,
  type Point,
  type Ring,
} from "./plane.ts";

/** Lengths are in the mesh's unit. */
export interface Drawing {
  /** As a layer of copper. */
  filled(): Area;
  /** As an outline: what the middles of its lines enclose. */
  enclosed(): Area;
  /** The centres of its pads, where the format tells them. */
  pads: Point[];
  /** It shows where there is no copper. */
  isNegative?: boolean;
}

/** A line of no width, and where the file has it. */
export interface Polyline {
  points: readonly Point[];
  place: Place;
}

/** Of one layer, with its arrays and repeats written out. */
export const MOST_POINTS = 1_000_000;

/** The ends of lines are joined within this share of the drawing's diagonal. */
const JOINED = 2e-4;

export function checkPoints(count: number, place: Place): void {
  if (count <= MOST_POINTS) return;
  const found = count < 1e15 ? count.toLocaleString("en") : "far more";
  throw new InputError(
    `With its arrays and repeats, the layer has ${found} points, and the limit is ` +
      `${MOST_POINTS.toLocaleString("en")}. Export only the part that is to be simulated.`,
    place,
  );
}

/** Layout tools write their comments in any code page. */
export function layoutText(bytes: Uint8Array, file: string): string {
  try {
    return decodeText(bytes, file);
  } catch {
    return decodeText(new TextDecoder("latin1").decode(bytes));
  }
}

/** For messages: the start of a piece of a file, in printable letters. */
export function quoted(text: string): string {
  return `"${text.slice(0, 40).replace(/[^ -~]/g, "?")}${text.length > 40 ? "…" : ""}"`;
}

/** Joins lines end to end, in any order and either direction. Each must end up in a ring. */
export function closedRings(given: readonly Polyline[]): Ring[] {
  const reach = JOINED * diagonalOf(given.map(({ points }) => points));
  const endsOf = ({ points }: Polyline): Point[] => [points[0], points.at(-1)!];
  const lines = given.filter(({ points }) => points.some((p) => distance(p, points[0]) > 0));
  const near = indexed(
    lines.flatMap((line) => endsOf(line).map((at, end) => ({ line, at, end }))),
    ({ at }) => [at],
  );
  const isCopy = (a: Polyline, b: Polyline): boolean =>
    a.points.length === b.points.length &&
    [b.points, b.points.toReversed()].some((points) =>
      points.every((p, i) => distance(p, a.points[i]) <= reach / 100),
    );
  const unused = new Set<Polyline>();
  for (const line of lines) {
    if (
      !near([line.points[0]], reach).some(
        (other) => unused.has(other.line) && isCopy(line, other.line),
      )
    )
      unused.add(line);
  }

  const rings: Ring[] = [];
  for (let line of unused) {
    const ring = [...line.points];
    for (;;) {
      unused.delete(line);
      const last = ring.at(-1)!;
      const [next] = near([last], reach)
        .filter((end) => unused.has(end.line))
        .sort((a, b) => distance(a.at, last) - distance(b.at, last));
      const gap = distance(last, ring[0]);
      if (gap <= Math.min(reach, next ? distance(next.at, last) : Infinity)) break;
      if (!next) {
        const reason = `This line has no width, and ends at ${formatPoint(last)} without closing a shape. Join it to the next, or move it to another layer.`;
        throw new InputError(reason, line.place);
      }
      line = next.line;
      for (const p of (next.end === 0 ? line.points : line.points.toReversed()).slice(1))
        ring.push(p);
    }
    if (ring.length > 3) rings.push(ring.slice(0, -1));
  }
  return rings;
}
