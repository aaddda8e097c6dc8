import { norm, subtract } from "../../base/vector.ts";
import { type Clay, edgesOf, type Node, type Tet } from "./clay.ts";
import { type Chord, relativeSag, relax, sagPenalty, settle } from "./slide.ts";
import { collapse, facetsAt, split, worstAfterCollapse } from "./surgery.ts";

/** Below this quality, the time step counts for more than the smoothness of a surface. */
export const POOR = 0.35;

/** How far a repair may let a chord sag, relative to one a cell long. */
const SAG_LIMIT = 2.2;
const SAG_LIMIT_IF_POOR = 4;

/** How many cells a skin may give way at one node, to close a detail that is too small to mesh. */
const SLACK_IF_POOR = 0.2;

const TINY = 0.5;

/** Above this quality, halving an edge makes elements that are too small to be better. */
const DIVIDE_BELOW = 0.5;

/** A collapse is worth a try if it keeps this much of the quality before any node has moved. */
const PROMISING = 0.6;

/** Replaces a bad element by collapsing, flipping or dividing one of its edges. */
export function mendElement(clay: Clay, tet: Tet): boolean {
  const { nodes, quality } = tet;
  const sagLimit = quality < POOR ? SAG_LIMIT_IF_POOR : SAG_LIMIT;
  const edges = edgesOf(tet);
  const merges = promising(
    clay,
    edges.flatMap(([a, b]) => [
      [a, b],
      [b, a],
    ]),
    quality,
    quality < POOR ? SLACK_IF_POOR : 0,
  );
  const tryEach = (pairs: Node[][], change: (a: Node, b: Node) => boolean): boolean =>
    pairs.some(([a, b]) => clay.attempt(() => change(a, b) && relaxAll(clay, nodes)));
  return (
    tryEach(merges, (gone, kept) => collapse(clay, gone, kept, quality < POOR && norm(subtract(gone.at, kept.at)) < TINY * gone.size ? Infinity : sagLimit)) ||
    tryEach(edges, (a, b) => flip(clay, a, b, quality, sagLimit)) ||
    (quality < DIVIDE_BELOW && tryEach(edges, (a, b) => divide(clay, a, b, quality)))
  );
}

/** Replaces a chord that cuts deep into a curved skin by the other diagonal, or by its halves. */
export function mendChord(clay: Clay, { from, to, hold: { skin } }: Chord): void {
  const facets = facetsAt(from, clay.shell(from, to)).filter(({ skins }) => skins.includes(skin));
  const wings = facets.flatMap(({ nodes }) => nodes.filter((node) => node !== from && node !== to));
  if (wings.length === 0) return;
  const nodes = [from, to, ...wings];
  const sag = relativeSag(skin, from.at, to.at);
  const other = wings.length === 2 ? relativeSag(skin, wings[0].at, wings[1].at) : Infinity;
  const flipped = (): boolean => flip(clay, from, to, POOR, sag) && relaxAll(clay, nodes);
  if (other < sag && clay.attempt(flipped, sagPenalty(sag) - sagPenalty(other))) return;
  clay.attempt(() => divide(clay, from, to, POOR) && relaxAll(clay, nodes), sagPenalty(sag));
}

/** Removes an edge, by splitting it and merging the new node into one of the ring round it. */
function flip(clay: Clay, a: Node, b: Node, quality: number, sagLimit: number): boolean {
  const middle = split(clay, a, b, 0.5);
  const ring = clay.neighbours(middle).filter((node) => node !== a && node !== b);
  const merges = promising(
    clay,
    ring.map((node) => [middle, node]),
    quality,
  );
  return merges.some(([, kept]) => collapse(clay, middle, kept, sagLimit));
}

function divide(clay: Clay, a: Node, b: Node, quality: number): boolean {
  const middle = split(clay, a, b, 0.5);
  settle(clay, middle, quality / 2);
  return relaxAll(clay, [middle, a, b, middle]);
}

/** The collapses that leave elements which moving their nodes may yet save, the best first. */
function promising(clay: Clay, pairs: Node[][], quality: number, slack = 0): Node[][] {
  return pairs
    .map((pair) => ({ pair, worst: worstAfterCollapse(clay, pair[0], pair[1], slack) }))
    .filter(({ worst }) => worst > Math.max(PROMISING * quality, 1e-9))
    .sort((a, b) => b.worst - a.worst)
    .map(({ pair }) => pair);
}

function relaxAll(clay: Clay, nodes: readonly Node[]): true {
  for (const node of nodes) relax(clay, node);
  return true;
}
