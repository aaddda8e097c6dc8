/** Boolean operations on areas, by Clipper2. It works on whole numbers, so points are rounded to a fine grid. */
import { Clipper, ClipType, EndType, FillRule, JoinType, type Paths64 } from "clipper2-ts";
import {
  type Area,
  contains,
  between,
  indexed,
  type Point,
  type Ring,
  signedArea,
} from "./plane.ts";

/** The largest coordinate on the grid. Products of two differences then stay exact in a double. */
const LARGEST = 4e7;

/** A corner is cut off where its tip would reach further than this many half widths. */
const MITRE_LIMIT = 4;

/** The grid is decimal, so that it holds the numbers that people write. */
function onGrid(
  areas: Area[],
  margin: number,
  action: (paths: Paths64[], scale: number) => Paths64,
): Area {
  let reach = Math.abs(margin) || Number.MIN_VALUE;
  for (const area of areas) {
    for (const ring of area)
      for (const [x, y] of ring) reach = Math.max(reach, Math.abs(x), Math.abs(y));
  }
  const scale = 10 ** Math.min(30, Math.floor(Math.log10(LARGEST / reach)));
  const paths = areas.map((area) =>
    area.map((ring) =>
      ring.map(([x, y]) => ({ x: Math.round(x * scale), y: Math.round(y * scale) })),
    ),
  );
  return action(paths, scale).map((path) => path.map(({ x, y }): Point => [x / scale, y / scale]));
}

function combine(type: ClipType, a: Area, b: Area, rule = FillRule.NonZero): Area {
  return onGrid([a, b], 0, ([subject, clip]) => Clipper.booleanOp(type, subject, clip, rule));
}

/** Also of rings that overlap or cross themselves, where any winding counts as inside. */
export function union(a: Area, b: Area = []): Area {
  return combine(ClipType.Union, a, b);
}

export function difference(a: Area, b: Area): Area {
  return combine(ClipType.Difference, a, b);
}

export function intersection(a: Area, b: Area): Area {
  return combine(ClipType.Intersection, a, b);
}

/** What lies inside an odd number of rings, whichever way each runs. */
export function evenOdd(rings: readonly Ring[]): Area {
  return combine(ClipType.Union, rings, [], FillRule.EvenOdd);
}

/** With its edges moved outwards by `margin`, and its corners sharp. */
export function grown(area: Area, margin: number): Area {
  return onGrid([area], margin, ([paths], scale) => {
    const delta = Math.sign(margin) * Math.ceil(Math.abs(margin) * scale);
    return Clipper.inflatePaths(paths, delta, JoinType.Miter, EndType.Polygon, MITRE_LIMIT);
  });
}

/** A line with sharp bends, which ends flush at its end points unless it is closed. */
export function ribbon(points: readonly Point[], width: number, isClosed = false): Area {
  const end = isClosed ? EndType.Joined : EndType.Butt;
  return onGrid([[points]], width, ([paths], scale) =>
    Clipper.inflatePaths(paths, (width / 2) * scale, JoinType.Miter, end, MITRE_LIMIT),
  );
}

/** An area that is added to a picture, or erased from it. */
export interface Mark {
  area: Area;
  isClear?: boolean;
}

/** What is left after all the marks, in their order. */
export function painted(marks: readonly Mark[]): Area {
  let picture: Area = [];
  for (let start = 0, end = 0; start < marks.length; start = end) {
    const { isClear = false } = marks[start];
    while (end < marks.length && (marks[end].isClear ?? false) === isClear) end++;
    const run = marks.slice(start, end).flatMap(({ area }) => area);
    picture = (isClear ? difference : union)(picture, run);
  }
  return picture;
}

/** The connected parts of an area. Each is its outer ring, and then its holes. */
export function piecesOf(area: Area): Area[] {
  const pieces = area.filter((ring) => signedArea(ring) > 0).map((ring) => [ring]);
  const near = indexed(pieces, ([outer]) => outer);
  for (const hole of area.filter((ring) => signedArea(ring) < 0)) {
    const point = between(hole[0], hole[1]);
    const around = near([point], 0).filter(([outer]) => contains([outer], point));
    around.sort((a, b) => signedArea(a[0]) - signedArea(b[0]))[0]?.push(hole);
  }
  return pieces;
}
