import { cross, norm, subtract } from "../../base/vector.ts";
import { type Clay, edgesOf, type Node, nodesOf, type Tet } from "./clay.ts";
import { relax, settle } from "./slide.ts";
import { between } from "./solid.ts";
import { collapse, facetsAt, split, worstAfterCollapse } from "./surgery.ts";

/** Elements below this quality have their nodes moved. */
const SMOOTH_BELOW = 0.7;

/** The quality below which each round rebuilds elements. The volume is restored after each. */
const GOALS = [0.25, 0.4, 0.5, 0.55, 0.55, 0.55];

/** Below this quality, the time step counts for more than the smoothness of a surface. */
const POOR = 0.35;

/** How far a repair may let a chord sag, relative to one a cell long: usually, and when `POOR`. */
const SAG_LIMIT = { usual: 2.5, poor: 4 };

/** A collapse is worth a try if it keeps this much of the quality before any node has moved. */
const PROMISING = 0.6;

/** A round gives up after this many elements that it could not mend: they set the step anyway. */
const MOST_FAILURES = 30;

/** Raises the least volume over area, and places the facets so that they keep the volumes. */
export function improve(clay: Clay): void {
  for (const goal of GOALS) {
    mendAll(clay, goal);
    smooth(clay);
    keepVolumes(clay);
    smooth(clay);
  }
  keepVolumes(clay);
}

function smooth(clay: Clay): void {
  for (const node of nodesOf(worstFirst(clay, SMOOTH_BELOW))) relax(clay, node);
}

function mendAll(clay: Clay, goal: number): void {
  let failures = 0;
  for (const tet of worstFirst(clay, goal)) {
    if (!tet.alive || tet.quality >= goal || mend(clay, tet)) continue;
    if (++failures === MOST_FAILURES) return;
  }
}

function worstFirst(clay: Clay, below: number): Tet[] {
  return clay
    .tets()
    .filter(({ quality }) => quality < below)
    .sort((a, b) => a.quality - b.quality);
}

/** Replaces a bad element by collapsing, flipping or splitting one of its edges. */
function mend(clay: Clay, tet: Tet): boolean {
  const { quality } = tet;
  const sagLimit = quality < POOR ? SAG_LIMIT.poor : SAG_LIMIT.usual;
  const edges = edgesOf(tet);
  const relaxAround = (...more: Node[]): boolean => {
    for (const node of [...more, ...tet.nodes, ...more]) relax(clay, node);
    return true;
  };
  /** The collapses that leave elements which moving nodes may yet save, the best first. */
  const promising = (pairs: Node[][]): Node[][] =>
    pairs
      .map((pair) => ({ pair, worst: worstAfterCollapse(clay, pair[0], pair[1]) }))
      .filter(({ worst }) => worst > Math.max(PROMISING * quality, 1e-9))
      .sort((a, b) => b.worst - a.worst)
      .map(({ pair }) => pair);

  for (const [gone, kept] of promising(
    edges.flatMap(([a, b]) => [
      [a, b],
      [b, a],
    ]),
  )) {
    if (clay.attempt(() => collapse(clay, gone, kept, sagLimit) && relaxAround())) return true;
  }
  // Splitting an edge and merging the new node into one of the ring round it flips the edge.
  const flip = (a: Node, b: Node): boolean => {
    const middle = split(clay, a, b, 0.5);
    const ring = clay.neighbours(middle).filter((node) => node !== a && node !== b);
    const choices = promising(ring.map((node) => [middle, node]));
    return choices.some(([, kept]) => collapse(clay, middle, kept, sagLimit)) && relaxAround();
  };
  if (edges.some(([a, b]) => clay.attempt(() => flip(a, b)))) return true;
  const divide = (a: Node, b: Node): boolean => {
    const middle = split(clay, a, b, 0.5);
    settle(clay, middle, 0.5 * quality);
    return relaxAround(middle, middle) && relaxAround(middle);
  };
  return quality < POOR && edges.some(([a, b]) => clay.attempt(() => divide(a, b)));
}

/**
 * Lifts each node of a curved skin by the mean depth of its facets below that skin, so that they
 * gain as much volume near their corners as they lose in their middles.
 */
function keepVolumes(clay: Clay): void {
  const curved = nodesOf(clay.tets()).filter(({ holds }) => holds.some(({ skin }) => skin.sag > 0));
  for (const node of curved) {
    const facets = facetsAt(node, clay.star(node));
    for (const hold of node.holds) {
      const { skin } = hold;
      if (skin.sag === 0) continue;
      let [volume, total] = [0, 0];
      for (const { nodes, skins } of facets) {
        if (!skins.includes(skin)) continue;
        const [a, b, c] = nodes.map(({ at }) => at);
        const area = norm(cross(subtract(b, a), subtract(c, a)));
        // The rule of the edges' middles is exact for a quadratic height.
        const height =
          skin.distance(between(a, b, 0.5)) +
          skin.distance(between(b, c, 0.5)) +
          skin.distance(between(c, a, 0.5));
        volume += (area * height) / 3;
        total += area;
      }
      if (total > 0) hold.lift = skin.distance(node.at) - volume / total;
    }
  }
  for (const node of curved) settle(clay, node, POOR);
}
