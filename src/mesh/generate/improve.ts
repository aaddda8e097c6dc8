import { type Clay, type Node, nodesOf, type Tet } from "./clay.ts";
import { keepVolumes } from "./lift.ts";
import { mendChord, mendElement } from "./mend.ts";
import { chordsOf, relativeSag, relax } from "./slide.ts";

/** The quality below which each round rebuilds elements. */
const GOALS = [0.3, 0.45, 0.55, 0.6, 0.62];

/** Elements that pass the goal by less than this have their nodes moved. */
const MARGIN = 0.15;

/** Chords are rebuilt if they sag more than this, relative to one a cell long. */
const DEEP = 1.8;

/** A round gives up after this many elements that it could not mend: they set the step anyway. */
const MOST_FAILURES = 30;

/** Raises the least volume over area, and places the facets so that they keep the volumes. */
export function improve(clay: Clay): void {
  GOALS.forEach((goal, round) => {
    if (round % 2) mendChords(clay);
    mendElements(clay, goal);
    smooth(clay, goal + MARGIN);
    if (round > 0) keepVolumes(clay, curvedNodes(clay));
    smooth(clay, goal + MARGIN);
  });
  keepVolumes(clay, curvedNodes(clay));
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
