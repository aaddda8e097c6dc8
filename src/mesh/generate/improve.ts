import { cross, norm, subtract } from "../../base/vector.ts";
import { type Clay, type Node, nodesOf, type Tet } from "./clay.ts";
import { mendChord, mendElement, POOR } from "./mend.ts";
import { chordsOf, relativeSag, relax, settle, worstAt } from "./slide.ts";
import { between } from "./solid.ts";
import { facetsAt } from "./surgery.ts";

/** The quality below which each round rebuilds elements. */
const GOALS = [0.3, 0.45, 0.55, 0.6, 0.62];

/** Elements that pass the goal by less than this have their nodes moved. */
const MARGIN = 0.15;

/** Chords are rebuilt if they sag more than this, relative to one a cell long. */
const DEEP = 1.8;

/** What a poor element must keep of its quality when its nodes are lifted. */
const YIELD = 0.85;

/** A round gives up after this many elements that it could not mend: they set the step anyway. */
const MOST_FAILURES = 30;

/** Raises the least volume over area, and places the facets so that they keep the volumes. */
export function improve(clay: Clay): void {
  GOALS.forEach((goal, round) => {
    if (round % 2) mendChords(clay);
    mendElements(clay, goal);
    smooth(clay, goal + MARGIN);
    if (round > 0) keepVolumes(clay);
    smooth(clay, goal + MARGIN);
  });
  keepVolumes(clay);
}

function smooth(clay: Clay, below: number): void {
  for (const node of nodesOf(worstFirst(clay, below))) relax(clay, node);
}

function mendElements(clay: Clay, goal: number): void {
  let failures = 0;
  for (const tet of worstFirst(clay, goal)) {
    if (!tet.alive || tet.quality >= goal || mendElement(clay, tet)) continue;
    if (++failures === MOST_FAILURES) return;
  }
}

function mendChords(clay: Clay): void {
  const done = new Set<Node>();
  for (const node of curvedNodes(clay)) {
    for (const chord of chordsOf(clay, node)) {
      const { from, to, hold } = chord;
      if (!done.has(to) && relativeSag(hold.skin, from.at, to.at) > DEEP) mendChord(clay, chord);
    }
    done.add(node);
  }
}

function worstFirst(clay: Clay, below: number): Tet[] {
  return clay
    .tets()
    .filter(({ quality }) => quality < below)
    .sort((a, b) => a.quality - b.quality);
}

function curvedNodes(clay: Clay): Node[] {
  return nodesOf(clay.tets()).filter(({ holds }) => holds.some(({ skin }) => skin.sag > 0));
}

/**
 * Lifts each node of a curved skin by the mean depth of its facets below that skin, so that they
 * gain as much volume near their corners as they lose in their middles.
 */
function keepVolumes(clay: Clay): void {
  const curved = curvedNodes(clay);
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
  // The inside of a film can follow only once the outside has moved, so it takes two sweeps.
  const floors = curved.map((node) => Math.min(POOR, YIELD * worstAt(clay, node, node.at)));
  const blocked = curved
    .map((node, index) => ({ node, floor: floors[index] }))
    .filter(({ node, floor }) => !settle(clay, node, floor));
  for (const { node, floor } of blocked) settle(clay, node, floor);
}
