/** Named points, with their labels where they hide least. */
import type { Mark } from "../solver/plot.ts";
import { tag } from "../output/markup.ts";
import { CHARACTER_WIDTH, type Chart, type Position, rounded, text } from "./svg.ts";

/** Between a dot's centre and its label, and the height of a label. */
const GAP = 8;
const LINE_HEIGHT = 17;

/** The places that are tried, in order: to which side a label stands, and how many lines lower. */
const PLACES = [0, -1, 1, -2, 2, -3, 3].flatMap((lines) =>
  (lines ? [1, -1, 0] : [1, -1]).map((side) => [side, lines]),
);

const FARTHEST = 3 * LINE_HEIGHT + GAP;

/** Two opposite corners. */
type Rectangle = readonly [Position, Position];

type Placed = Record<"side" | "lines" | "y" | "cost", number> & { room: Rectangle };

export function labelled(
  marks: Mark[] = [],
  { place, holds }: Pick<Chart, "place" | "holds">,
  curves: Position[][] = [],
): string[] {
  const dots = marks.map(({ x, y }) => place(x, y).map(rounded));
  const taken = dots.map(([x, y]): Rectangle => [
    [x - 3, y - 3],
    [x + 3, y + 3],
  ]);
  return marks.flatMap(({ label }, index) => {
    const [cx, cy] = dots[index];
    if (!Number.isFinite(cx + cy)) return [];
    const reach = (CHARACTER_WIDTH * label.length) / 2;
    // Only the curves' segments near the dot can cross one of its places.
    const near = segmentsIn(curves, [
      [cx - GAP - 2 * reach, cy - FARTHEST],
      [cx + GAP + 2 * reach, cy + FARTHEST],
    ]);
    const tryPlace = ([side, lines]: number[]): Placed => {
      const [x, y] = [cx + side * (GAP + reach), cy + lines * LINE_HEIGHT];
      const room: Rectangle = [
        [x - reach, y - GAP],
        [x + reach, y + GAP],
      ];
      const endsOut = [x - reach, x + reach].filter((end) => !holds([end, y])).length;
      const isCrossed = near.some((segment) => overlap(room, segment));
      // To cover a label is worst, and to cover a curve is least bad.
      const cost = 4 * taken.filter((one) => overlap(room, one)).length + 2 * endsOut + +isCrossed;
      return { side, lines, y, room, cost };
    };
    const { side, lines, y, room } = PLACES.slice(1).reduce((best, next) => {
      const one = best.cost > 0 ? tryPlace(next) : best;
      return one.cost < best.cost ? one : best;
    }, tryPlace(PLACES[0]));
    taken.push(room);
    const leader = `M${cx} ${cy}l${side * (GAP - 2)} ${lines * LINE_HEIGHT - Math.sign(lines) * GAP}`;
    return [
      tag("circle", { cx, cy, r: 3, fill: "currentColor" }),
      lines ? tag("path", { class: "frame", d: leader }) : "",
      text(cx + side * GAP, y + 4, ["end", "middle", "start"][side + 1], label, "mark"),
    ];
  });
}

function segmentsIn(curves: Position[][], room: Rectangle): Rectangle[] {
  const segments: Rectangle[] = [];
  for (const curve of curves) {
    for (let i = 1; i < curve.length; i++) {
      const segment = [curve[i - 1], curve[i]] as const;
      if (overlap(room, segment)) segments.push(segment);
    }
  }
  return segments;
}

/** The first has its corners in ascending order. */
function overlap({ 0: low, 1: high }: Rectangle, { 0: a, 1: b }: Rectangle): boolean {
  return (
    Math.max(a[0], b[0]) > low[0] &&
    Math.min(a[0], b[0]) < high[0] &&
    Math.max(a[1], b[1]) > low[1] &&
    Math.min(a[1], b[1]) < high[1]
  );
}
