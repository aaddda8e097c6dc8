/** Finds the line across a trace on which a feed stands. */
import { InputError } from "../../base/errors.ts";
import {
  between,
  contains,
  distance,
  distanceTo,
  distanceToAny,
  dot,
  firstHit,
  formatLength,
  formatPoint,
  minus,
  nearestOn,
  normal,
  plus,
  type Point,
  polar,
  type Segment,
  tangent,
  times,
} from "../layout/plane.ts";
import type { Copper, Piece } from "./copper.ts";
import { type BoardOptions, type Feed, spans } from "./options.ts";

/** The directions of this many of the nearest sides are tried as the trace's. */
const NEAREST_SIDES = 12;

/** A trace's edges lie within 25° of its direction. */
const PARALLEL = Math.cos((25 * Math.PI) / 180);

/** Over this share of the wavelength in the board, a gap is no longer one lumped element. */
const WIDEST = 1 / 6;

export interface PlacedFeed extends Feed {
  line: Segment;
}

/** `wavelength` is the shortest in the board. Warnings go to `warnings`. */
export function placeFeeds(
  board: BoardOptions,
  copper: Copper,
  wavelength: number,
  warnings: string[],
): PlacedFeed[] {
  return board.feeds.map((feed, index) => {
    const refuse = (key: string, reason: string): never => {
      throw new InputError(reason, { key: ["feeds", index, key] });
    };
    const { name, at, width } = feed;
    // Simplifying moves a round end, which the point may lie on.
    const slack = copper.detail;
    const on = (layer: number, p: Point, margin: number): Piece | undefined =>
      copper.pieces
        .filter((piece) => piece.layer === layer && gapTo(piece, p) <= margin)
        .sort((a, b) => gapTo(a, p) - gapTo(b, p))[0];
    const [trace, ground] = [feed.to, feed.from].map(
      (layer) => on(layer, at, slack) ?? refuse("at", missed(board, copper, layer, at)),
    );
    // The trace may be on either layer.
    const [line] = [trace, ground]
      .map((piece) => (width ? givenLine : lineAcross)(piece, feed, slack))
      .filter((line) => line !== undefined)
      .sort((a, b) => (width ? 0 : distance(...a) - distance(...b)));
    if (!line) {
      refuse(
        "at",
        `The copper at ${formatPoint(at)} has no two parallel edges to span. Give the feed a "width", and the trace's "angle".`,
      );
    }

    const points = [0, 0.25, 0.5, 0.75, 1].map((share) => between(...line, share));
    board.layers.forEach((layer, i) => {
      if (layer.type !== "copper" || !spans(feed, i)) return;
      const isEnd = i === feed.from || i === feed.to;
      const odd = points.find((p) => Boolean(on(i, p, slack / 10)) !== isEnd);
      if (!odd) return;
      const reason = isEnd
        ? `The feed reaches ${formatPoint(odd)}, where layer "${layer.name}" has no copper. Move it, or give it a smaller "width".`
        : `Layer "${layer.name}" has copper at ${formatPoint(odd)}, which would cut the feed in two. End the feed on that layer.`;
      refuse(isEnd ? "at" : "from", reason);
    });
    const middle = (feed.from + feed.to) / 2;
    const via = board.vias.find(
      (via) => spans(via, middle) && distanceTo(line, via.at) < 0.7 * via.diameter,
    );
    if (via)
      refuse(
        "at",
        `The via at ${formatPoint(via.at)} would short the feed. Move the feed along its trace.`,
      );
    if (distance(...line) > WIDEST * wavelength) {
      warnings.push(
        `Feed "${name}" spans ${formatLength(distance(...line))}, which is much of a wavelength. ` +
          'If it stands for a probe, give it a "width" of twice the probe\'s diameter.',
      );
    }
    return { ...feed, line };
  });
}

function gapTo({ area, sides }: Piece, p: Point): number {
  return contains(area, p) ? 0 : distanceToAny(sides, p);
}

function missed(
  { layers }: BoardOptions,
  { pieces, outline }: Copper,
  layer: number,
  at: Point,
): string {
  const where = contains(outline, at) ? "" : ", which is off the board";
  const fault = `Layer "${layers[layer].name}" has no copper at ${formatPoint(at)}${where}.`;
  const sides = pieces.flatMap((piece) => (piece.layer === layer ? piece.sides : []));
  if (sides.length === 0) return `${fault} It has none at all within the outline.`;
  const side = sides.reduce((a, b) => (distanceTo(b, at) < distanceTo(a, at) ? b : a));
  const [edge, inwards] = [nearestOn(side, at), times(normal(side), -1)];
  const hit = firstHit(sides, edge, inwards, 1e-6 * distance(...side)).distance;
  // At a trace's end, its width is that of the end.
  const width = Math.min(hit, distance(...side));
  const middle = hit > width ? between(...side) : plus(edge, inwards, width / 2);
  return `${fault} The nearest trace is ${formatLength(distance(edge, at))} away: it is ${formatLength(width)} wide, at ${formatPoint(middle)}.`;
}

/** The shortest line through the point from one edge to a parallel one. */
function lineAcross(
  { sides, area }: Piece,
  { at, angle }: Feed,
  slack: number,
): Segment | undefined {
  const nearest = sides
    .toSorted((a, b) => distanceTo(a, at) - distanceTo(b, at))
    .slice(0, NEAREST_SIDES);
  const ways = angle === undefined ? nearest.map(tangent) : [polar((angle * Math.PI) / 180)];
  const lines = ways.flatMap((along) => {
    const across: Point = [-along[1], along[0]];
    // A point on the trace's end or edge is tried from just inside.
    for (const shift of [0, 1, -1, 3, -3].map((steps) => times(along, (steps * slack) / 2))) {
      for (const aside of [0, 1, -1]) {
        const start = plus(plus(at, shift), across, aside * slack);
        const hits = [-1, 1].map((way) => firstHit(sides, start, times(across, way)));
        const isTrace = hits.every(
          ({ segment }, i) =>
            segment &&
            (2 * i - 1) * dot(normal(segment), across) > (angle === undefined ? PARALLEL : 0),
        );
        if (!isTrace || !contains(area, start)) continue;
        const line: Segment = [
          plus(start, across, -hits[0].distance),
          plus(start, across, hits[1].distance),
        ];
        return [atCorners(line, [hits[0].segment!, hits[1].segment!], slack)];
      }
    }
    return [];
  });
  return lines.sort((a, b) => distance(...a) - distance(...b))[0];
}

/** Moves a line that passes just short of a corner onto it, so that no sliver is left between them. */
function atCorners(line: Segment, edges: [Segment, Segment], slack: number): Segment {
  const reach = Math.min(1.5 * slack, 0.45 * distance(...line));
  const nearest = (i: number, p: Point): Point =>
    edges[i].toSorted((a, b) => distance(a, p) - distance(b, p))[0];
  const [shift] = line
    .map((end, i) => minus(nearest(i, end), end))
    .sort((a, b) => dot(a, a) - dot(b, b));
  if (dot(shift, shift) > reach ** 2) return line;
  const [first, second] = line.map((end, i) => {
    const moved = nearestOn(edges[i], plus(end, shift));
    return distance(nearest(i, moved), moved) < reach ? nearest(i, moved) : moved;
  });
  return [first, second];
}

/** A line of the feed's own width round its point. */
function givenLine(piece: Piece, feed: Feed, slack: number): Segment {
  const { at, width, angle = 0 } = feed;
  const whole = lineAcross(piece, feed, slack);
  if (whole && Math.abs(distance(...whole) - width!) < slack) return whole;
  const across = whole ? tangent(whole) : polar(((angle + 90) * Math.PI) / 180);
  const middle = whole ? nearestOn(whole, at) : at;
  return [plus(middle, across, -width! / 2), plus(middle, across, width! / 2)];
}
