/** A vector field that does not change in time, and the boxes in which it is smooth enough to integrate. */
import { dot, type Vec3 } from "../base/vector.ts";
import { evaluator } from "./expression.ts";
import type { VectorField } from "./field.ts";
import {
  type Box,
  boundsOf,
  type Bounds,
  hasBounds,
  type Interval,
  magnitude,
} from "./intervals.ts";
import { stratified } from "./stratify.ts";

/** Where the field begins is found to 2 to the minus this of a box. */
const BISECTIONS = 30;

/** A box is left whole if its volume times its range of values is below this share of all boxes' content. */
const TOLERANCE = 1e-3;

/** The field counts as 0 below this share of the largest value that has been met in the box. */
const NEGLIGIBLE = 1e-7;

interface Piece {
  box: Box;
  /** As a share of the whole box. */
  volume: number;
  /** The size at its centre, and the width of its bounds. */
  size: number;
  width: number;
}

/** Boxes are intervals of the distances along its `directions`, in metres. */
export class Profile {
  readonly directions: Vec3[];
  readonly hasBounds: boolean;
  readonly at: (point: Vec3) => Vec3;
  private readonly bounds: Bounds[];
  private readonly sizeAt: (distances: number[]) => number;

  constructor(field: VectorField) {
    const { directions, expressions } = stratified(field);
    const [[fx, fy, fz], turned] = [field.map(evaluator), expressions.map(evaluator)];
    this.directions = directions;
    this.hasBounds = field.every(hasBounds);
    this.at = ([x, y, z]) => [fx(x, y, z, 0), fy(x, y, z, 0), fz(x, y, z, 0)];
    this.bounds = expressions.map(boundsOf);
    this.sizeAt = ([a, b, c]) => Math.max(...turned.map((part) => Math.abs(part(a, b, c, 0)) || 0));
  }

  /** The smallest that holds these points. */
  boxOf(points: Vec3[]): Box {
    return this.directions.map((direction): Interval => {
      const distances = points.map((point) => dot(point, direction));
      return [Math.min(...distances), Math.max(...distances)];
    });
  }

  /** Of each component. */
  boundsIn(box: Box): Interval[] {
    return this.bounds.map((bounds) => bounds(box));
  }

  /**
   * About `most` boxes that hold all of the field in `whole`. The least certain one is halved again
   * and again, and each is cut back to where the field is not 0, which finds a jump exactly.
   */
  pieces(whole: Box, most: number): Box[] {
    let largest = 0;
    const pieceOf = (given: Box): Piece[] => {
      const box = this.trimmed(given, NEGLIGIBLE * largest);
      if (!box) return [];
      const size = this.sizeAt(box.map(([low, high]) => (low + high) / 2));
      if (size < Infinity) largest = Math.max(largest, size);
      const volume = box.reduce((share, side, i) => (share * length(side)) / length(whole[i]), 1);
      return [{ box, volume, size, width: this.widthIn(box) }];
    };
    // Of equal bounds, or none, the larger piece is the less certain.
    const doubt = ({ volume, width }: Piece): number => volume * Math.min(width, 1e100);
    const pieces = pieceOf(whole);
    for (let left = 2 * most; left > 0 && pieces.length > 0 && pieces.length < most; left--) {
      const worst = pieces.reduce((a, b) => (doubt(b) > doubt(a) ? b : a));
      const content = pieces.reduce((sum, { volume, size }) => sum + volume * size, 0);
      if (doubt(worst) <= TOLERANCE * content) break;
      pieces.splice(pieces.indexOf(worst), 1, ...this.halves(worst.box, whole).flatMap(pieceOf));
    }
    return pieces.map(({ box }) => box);
  }

  private widthIn(box: Box): number {
    return Math.max(...this.boundsIn(box).map((bounds) => length(bounds) || 0));
  }

  /** Across the direction that accounts for most of the bounds' width, or of equal ones, the least cut. */
  private halves(box: Box, whole: Box): Box[] {
    const left = box.map(([low, high], i) => {
      const slices = [0.25, 0.75].map((share) => low + share * (high - low));
      const widths = slices.map((at) => this.widthIn(box.with(i, [at, at])));
      return Math.min(widths[0] + widths[1], 1e100);
    });
    const shares = box.map((side, i) =>
      left[i] <= 1.1 * Math.min(...left) ? length(side) / length(whole[i]) : 0,
    );
    const index = shares.indexOf(Math.max(...shares));
    const [low, high] = box[index];
    return [box.with(index, [low, (low + high) / 2]), box.with(index, [(low + high) / 2, high])];
  }

  /** Without the slices on each side in which the field is within `level` of 0. */
  private trimmed(box: Box, level: number): Box | undefined {
    const isEmpty = (part: Box): boolean =>
      this.boundsIn(part).every((bounds) => magnitude(bounds) <= level);
    if (isEmpty(box)) return undefined;
    for (const index of box.keys()) {
      for (const side of [0, 1]) {
        const [edge, far] = side ? box[index].toReversed() : box[index];
        const upTo = (from: number, to: number): Box =>
          box.with(index, [Math.min(from, to), Math.max(from, to)]);
        let [empty, filled] = [edge, far];
        if (!isEmpty(upTo(edge, edge + (far - edge) * 2 ** -BISECTIONS))) continue;
        for (let i = 0; i < BISECTIONS; i++) {
          const middle = (empty + filled) / 2;
          if (isEmpty(upTo(empty, middle))) empty = middle;
          else filled = middle;
        }
        box = upTo(empty, far);
      }
    }
    return box;
  }
}

function length([low, high]: Interval): number {
  return high - low;
}

/** The largest component. */
export function sizeOf([x, y, z]: Vec3): number {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
}
