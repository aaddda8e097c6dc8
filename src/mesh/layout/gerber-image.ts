/** The picture that a Gerber file's operations build up, in the file's unit. */
import { InputError } from "../../base/errors.ts";
import type { Mark } from "./clip.ts";
import { checkPoints, type Polyline } from "./drawing.ts";
import { arc, bearing, placed, type Transform, transformed } from "./figures.ts";
import { distance, plus, type Point } from "./plane.ts";

/** A whole file, or a block of it that is flashed or repeated. */
export class Image {
  readonly marks: Mark[] = [];
  /** The middles of its lines, and the contours of its regions. */
  readonly lines: Polyline[] = [];
  readonly contours: Polyline[] = [];
  readonly pads: Point[] = [];
  points = 0;

  mark(mark: Mark): void {
    this.points += mark.area.reduce((sum, ring) => sum + ring.length, 1);
    checkPoints(this.points, {});
    this.marks.push(mark);
  }

  /** Adds a copy of another. If `isClear`, that one's dark and clear marks change places. */
  stamp(other: Image, transform: Transform, isClear = false): void {
    for (const mark of other.marks) {
      const area = mark.area.map((ring) => placed(transform, ring));
      this.mark({ area, isClear: isClear !== Boolean(mark.isClear) });
    }
    for (const kind of ["lines", "contours"] as const) {
      for (const line of other[kind])
        this[kind].push({ ...line, points: transformed(transform, line.points) });
    }
    if (!isClear) for (const pad of transformed(transform, other.pads)) this.pads.push(pad);
  }
}

/**
 * The points after `from` on an arc. `offset` leads to its centre, and `way` is 1 for anticlockwise.
 * In the older single-quadrant mode the offset has no signs, and the arc turns by 90° at most.
 */
export function gerberArc(
  from: Point,
  to: Point,
  offset: Point,
  way: number,
  isQuadrant: boolean,
): Point[] {
  const sweepRound = (centre: Point): number => {
    const turn = way * (bearing(centre, to) - bearing(centre, from));
    return turn > 0 ? turn : turn + 2 * Math.PI;
  };
  if (distance(offset, [0, 0]) === 0 || (isQuadrant && distance(from, to) === 0)) return [to];
  const mismatch = (centre: Point): number =>
    Math.abs(distance(centre, from) - distance(centre, to));
  const [centre] = isQuadrant
    ? [1, -1]
        .flatMap((x) => [1, -1].map((y) => plus(from, [x * offset[0], y * offset[1]])))
        .filter((one) => sweepRound(one) < 0.6 * Math.PI)
        .sort((a, b) => mismatch(a) - mismatch(b))
    : [plus(from, offset)];
  if (!centre) {
    throw new InputError(
      "This arc turns by over 90°, which G74 does not allow. Put G75 before it.",
    );
  }
  return arc(from, to, centre, way * sweepRound(centre));
}
