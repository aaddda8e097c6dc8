import { type Clay, edgesOf, type Node, type Tet } from "./clay.ts";
import { type Chord, relativeSag, relax, sagPenalty, settle } from "./slide.ts";
import { collapse, facetsAt, type Licence, split, worstAfterCollapse } from "./surgery.ts";

/** Below this quality, the time step counts for more than the smoothness of a surface. */
export const POOR = 0.35;

const USUAL: Licence = { sag: 2.2, slack: 0 };
const IF_POOR: Licence = { sag: 4, slack: 0.2 };

/** Above this quality, halving an edge makes elements that are too small to be better. */
const DIVIDE_BELOW = 0.5;

/** A collapse is worth a try if it keeps this much of the quality before any node has moved. */
const PROMISING = 0.5;

/** Replaces a bad element by collapsing, flipping or dividing one of its edges. */
export function mendElement(clay: Clay, tet: Tet): boolean {
  const { nodes, quality } = tet;
  const licence = quality < POOR ? IF_POOR : USUAL;
  const edges = edgesOf(tet);
  const bothWays = [...edges, ...edges.map(([a, b]) => [b, a])];
  const tryEach = (pairs: Node[][], change: (a: Node, b: Node) => boolean): boolean =>
    pairs.some(([a, b]) => clay.attempt(() => change(a, b) && relaxAll(clay, nodes)));
  return (
    tryEach(promising(clay, bothWays, quality, licence), (a, b) => collapse(clay, a, b, licence)) ||
    tryEach(edges, (a, b) => flip(clay, a, b, quality, licence)) ||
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
  const flipped = (): boolean =>
    flip(clay, from, to, POOR, { sag, slack: 0 }) && relaxAll(clay, nodes);
  if (other < sag && clay.attempt(flipped, sagPenalty(sag) - sagPenalty(other))) return;
  clay.attempt(() => divide(clay, from, to, POOR) && relaxAll(clay, nodes), sagPenalty(sag));
}

/** Removes an edge, by splitting it and merging the new node into one of the ring round it. */
function flip(clay: Clay, a: Node, b: Node, quality: number, licence: Licence): boolean {
  const middle = split(clay, a, b, 0.5);
  const ring = clay.neighbours(middle).filter((node) => node !== a && node !== b);
  const merges = ring.map((node) => [middle, node]);
  return promising(clay, merges, quality, licence).some(([, kept]) =>
    collapse(clay, middle, kept, licence),
  );
}

function divide(clay: Clay, a: Node, b: Node, quality: number): boolean {
  const middle = split(clay, a, b, 0.5);
  settle(clay, middle, quality / 2);
  return relaxAll(clay, [middle, a, b, middle]);
}

/** The collapses that leave elements which moving their nodes may yet save, the best first. */
function promising(clay: Clay, pairs: Node[][], quality: number, licence: Licence): Node[][] {
  return pairs
    .map((pair) => ({ pair, worst: worstAfterCollapse(clay, pair[0], pair[1], licence) }))
    .filter(({ worst }) => worst > Math.max(PROMISING * quality, 1e-9))
    .sort((a, b) => b.worst - a.worst)
    .map(({ pair }) => pair);
}

function relaxAll(clay: Clay, nodes: readonly Node[]): true {
  for (const node of nodes) relax(clay, node);
  return true;
}
