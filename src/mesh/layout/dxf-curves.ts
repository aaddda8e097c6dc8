/** The curves of DXF entities, as lines of points. */
import { InputError } from "../../base/errors.ts";
import { quoted } from "./drawing.ts";
import { arc, arcThrough, transformed } from "./figures.ts";
import { type Point, polar } from "./plane.ts";

/** A group code and its value. */
export type Group = readonly [code: number, value: string];

/** Points on each span between a spline's knots. */
const PER_SPAN = 16;

const HIGHEST_DEGREE = 25;

/** The groups of an entity, or of a part of one. */
export class Groups {
  constructor(readonly all: readonly Group[]) {}

  text(code: number): string | undefined {
    return this.all.find((group) => group[0] === code)?.[1];
  }

  numbers(code: number): number[] {
    return this.all.flatMap(([one, value]) => {
      if (one !== code) return [];
      if (value && Math.abs(Number(value)) < 1e30) return Number(value);
      throw new InputError(`Group ${code} has ${quoted(value)}, which is no number.`);
    });
  }

  number(code: number, usual?: number): number {
    const value = this.numbers(code)[0] ?? usual;
    if (value === undefined) throw new InputError(`This entity has no group ${code}.`);
    return value;
  }

  /** Its y has the code of its x, plus 10. */
  point(code = 10): Point {
    return [this.number(code), this.number(code + 10)];
  }

  /** The parts that each start with a group of this code. */
  parts(code: number): Groups[] {
    const starts = this.all.flatMap((group, i) => (group[0] === code ? i : []));
    return starts.map((start, i) => new Groups(this.all.slice(start, starts[i + 1])));
  }
}

/** A vertex's bulge is the tangent of a quarter of the angle by which the next side turns. */
export function polyline(vertices: Groups[], isClosed: boolean): Point[] {
  const all = isClosed ? [...vertices, ...vertices.slice(0, 1)] : vertices;
  return all.flatMap((vertex, i) =>
    i === 0
      ? [vertex.point()]
      : arcThrough(all[i - 1].point(), vertex.point(), 4 * Math.atan(all[i - 1].number(42, 0))),
  );
}

/** Anticlockwise between two values of its parameter. `major` leads from its centre to the end of an axis. */
export function ellipse(
  centre: Point,
  [x, y]: Point,
  ratio: number,
  from: number,
  to: number,
): Point[] {
  const turn = 2 * Math.PI;
  const rest = (((to - from) % turn) + turn) % turn;
  const sweep = rest < 1e-6 ? turn : rest;
  const points = [polar(from), ...arc(polar(from), polar(from + sweep), [0, 0], sweep)];
  return transformed([x, y, -ratio * y, ratio * x, ...centre], points);
}

/** A rational B-spline, by de Boor's algorithm. */
export function spline(
  degree: number,
  knots: number[],
  controls: Point[],
  weights: number[],
): Point[] {
  if (
    !Number.isInteger(degree) ||
    degree < 1 ||
    degree > HIGHEST_DEGREE ||
    controls.length <= degree ||
    knots.length !== controls.length + degree + 1
  ) {
    throw new InputError(
      "This spline has no control points to match its knots. Export it as a polyline.",
    );
  }
  const at = (span: number, t: number): Point => {
    const d = controls.slice(span - degree, span + 1).map(([x, y], j) => {
      const weight = weights[span - degree + j] ?? 1;
      return [x * weight, y * weight, weight];
    });
    for (let r = 1; r <= degree; r++) {
      for (let j = degree; j >= r; j--) {
        const low = knots[j + span - degree];
        const share = (t - low) / (knots[j + 1 + span - r] - low);
        d[j] = d[j].map((value, k) => (1 - share) * d[j - 1][k] + share * value);
      }
    }
    const [x, y, weight] = d[degree];
    return [x / weight, y / weight];
  };
  return controls.flatMap((_, span) => {
    if (span < degree || knots[span + 1] <= knots[span]) return [];
    const step = (knots[span + 1] - knots[span]) / PER_SPAN;
    return Array.from({ length: PER_SPAN + 1 }, (_, i) => at(span, knots[span] + i * step));
  });
}

export function controlsOf(groups: Groups): Point[] {
  return groups.parts(10).map((part) => part.point());
}

/** The rings of a hatch. Each is a polyline, or a chain of lines, arcs, ellipses and splines. */
export function hatchRings(hatch: Groups): Point[][] {
  const end = hatch.all.findIndex(([code]) => code === 75);
  const paths = new Groups(end < 0 ? hatch.all : hatch.all.slice(0, end)).parts(92);
  return paths.map((path) =>
    path.number(92) & 2 ? polyline(path.parts(10), true) : path.parts(72).flatMap(hatchEdge),
  );
}

function hatchEdge(edge: Groups): Point[] {
  const type = edge.number(72);
  if (type === 1) return [edge.point(), edge.point(11)];
  if (type === 4)
    return spline(edge.number(94), edge.numbers(40), controlsOf(edge), edge.numbers(42));
  const [major, ratio]: [Point, number] =
    type === 2 ? [[edge.number(40), 0], 1] : [edge.point(11), edge.number(40)];
  // These are true angles, which differ from an ellipse's parameter.
  const [from, to] = [50, 51].map((code) => {
    const [cos, sin] = polar((edge.number(code) * Math.PI) / 180);
    return Math.atan2(sin / ratio, cos);
  });
  // A clockwise edge counts its angles clockwise too.
  return ellipse(edge.point(), major, edge.number(73, 1) ? ratio : -ratio, from, to);
}
