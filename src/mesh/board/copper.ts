/** The copper as it is meshed: within the outline, in connected pieces, and without needless detail. */
import { grown, intersection, piecesOf, union } from "../layout/clip.ts";
import {
  anticlockwise,
  type Area,
  between,
  contains,
  diagonalOf,
  distance,
  distanceTo,
  dot,
  firstHit,
  indexed,
  normal,
  plus,
  type Point,
  type Ring,
  type Segment,
  sidesOf,
  sizeOf,
  tangent,
} from "../layout/plane.ts";
import { type BoardOptions, spans, type Via } from "./options.ts";
import { simplify } from "./simplify.ts";

/** Gaps and slivers narrower than twice this share of the board's diagonal are round-off in its files. */
export const HAIRLINE = 2e-5;

/** A slit or a pinhole within one piece is closed if it is narrower than both of these shares. Pours leave such cracks. */
const CRACK = { ofDetail: 0.25, ofDiagonal: 1e-3 };

/** Edges move by at most these shares of the wavelength in the board, and of a narrow trace or gap. */
const DETAIL = { ofWavelength: 1 / 200, ofWidth: 0.3 };

/** A trace or gap counts as narrow if a tenth of the layer's edges have one as narrow. */
const NARROW = { share: 0.1, samples: 200 };

/** A piece that covers this share of the board is a plane. */
const PLANE = 0.12;

/** A piece this many times a via's diameter across, at most, is only its pad. */
const PAD = 5;

/** Edges stay this many diameters from a via's centre: its corners, and room for an element. */
const VIA_CLEARANCE = 1.1;

export interface Piece {
  layer: number;
  area: Area;
  sides: Segment[];
  isPlane: boolean;
  /** Those that end in it or pass through it. */
  vias: Via[];
}

export interface Copper {
  outline: Area;
  pieces: Piece[];
  /** The least over the layers. */
  detail: number;
}

/** `wavelength` is the shortest in the board. */
export function prepareCopper(board: BoardOptions, wavelength: number): Copper {
  const { layers, vias, feeds, refinement } = board;
  const diagonal = diagonalOf(board.outline);
  const coarsest =
    board.detail ?? Math.min(DETAIL.ofWavelength * wavelength, diagonal / 100) / refinement;
  const outline = simplify(board.outline, coarsest);
  const rim = sidesOf(outline);
  const viasNear = indexed(vias, ({ at }) => [at]);
  const piecesOn = (layer: number, copper: Area): Piece[] =>
    piecesOf(copper).map((area) => ({
      layer,
      area,
      sides: sidesOf(area),
      isPlane: sizeOf(area) > PLANE * sizeOf(outline),
      vias: viasNear(area[0], 0).filter((via) => spans(via, layer) && contains(area, via.at)),
    }));

  const within = grown(outline, 8 * coarsest);
  const drawn = layers.flatMap((layer, i) =>
    layer.type === "copper"
      ? piecesOn(i, withoutHairlines(intersection(layer.copper, within), HAIRLINE * diagonal))
      : [],
  );
  const grounded = new Set(drawn.flatMap(({ isPlane, vias }) => (isPlane ? vias : [])));
  // A lone pad on a grounded via has next to no voltage, and so no charge.
  const isIdle = ({ area, vias: [via, other] }: Piece): boolean =>
    grounded.has(via) &&
    !other &&
    diagonalOf(area) < Math.min(PAD * via.diameter, 10 * coarsest) &&
    !feeds.some(({ at }) => contains(area, at));

  let least = coarsest;
  const pieces = layers.flatMap((_, layer) => {
    const own = drawn.filter((piece) => piece.layer === layer && !isIdle(piece));
    if (own.length === 0) return [];
    const narrow = narrowWidth(own.flatMap(({ sides }) => sides));
    const detail = board.detail ?? Math.min(coarsest, (DETAIL.ofWidth * narrow) / refinement);
    least = Math.min(least, detail);
    const obstacles = vias
      .filter((via) => spans(via, layer))
      .map(({ at, diameter }) => ({ at, radius: VIA_CLEARANCE * diameter }));
    const half = Math.min(CRACK.ofDetail * detail, CRACK.ofDiagonal * diagonal) / 2;
    const whole = union(
      own.flatMap(({ area, sides, isPlane }) => {
        const extended = union(area, overRim(sides, rim, isPlane ? 2 * detail : detail / 3));
        return [half, -half].reduce(grown, extended);
      }),
    );
    const cut = intersection(simplify(whole, detail, obstacles), outline);
    return piecesOn(layer, simplify(cut, HAIRLINE * diagonal));
  });
  return { outline, pieces, detail: least };
}

function withoutHairlines(area: Area, half: number): Area {
  return [half, -half, -half, half].reduce(grown, area);
}

/** From a side's point to the copper's other side, or with `way` 1 to the copper across the gap. */
export function clearance(
  sides: readonly Segment[],
  side: Segment,
  at: Point,
  way: 1 | -1,
): number {
  const hit = firstHit(sides, at, plus([0, 0], normal(side), way), 1e-6 * distance(...side));
  const isOpposite = hit.segment && dot(tangent(hit.segment), tangent(side)) < -0.8;
  return isOpposite ? hit.distance : Infinity;
}

function narrowWidth(sides: Segment[]): number {
  const step = sides.reduce((sum, side) => sum + distance(...side), 0) / NARROW.samples;
  const widths: number[] = [];
  let ahead = step / 2;
  for (const side of sides) {
    const length = distance(...side);
    for (; ahead < length; ahead += step) {
      const at = between(...side, ahead / length);
      widths.push(Math.min(clearance(sides, side, at, 1), clearance(sides, side, at, -1)));
    }
    ahead -= length;
  }
  return widths.sort((a, b) => a - b)[Math.floor(NARROW.share * widths.length)];
}

/** What carries copper over the board's rim where it stops within `margin` of it. Makers leave such a strip bare. */
function overRim(sides: Segment[], rim: Segment[], margin: number): Ring[] {
  const outwards = (p: Point): Point | undefined => {
    const near = rim.filter((side) => distanceTo(side, p) <= 1.5 * margin).map(normal);
    if (!rim.some((side) => distanceTo(side, p) <= margin)) return undefined;
    return tangent([[0, 0], near.reduce((sum, way) => plus(sum, way))]);
  };
  return sides.flatMap((side) => {
    const [a, b] = side;
    const [first, middle, last] = [a, between(a, b), b].map(outwards);
    if (!first || !middle || !last || !(dot(middle, normal(side)) > 0.3)) return [];
    return [anticlockwise([a, plus(a, first, 3 * margin), plus(b, last, 3 * margin), b])];
  });
}
