import { type EditableMesh, edgesOf, type Node, type Tet } from "./editable-mesh.ts";
import { type Chord, relativeSag, relax, sagPenalty, moveOntoSurfaces } from "./smooth.ts";
import { collapse, facetsAt, type Tolerance, split, worstAfterCollapse } from "./split-collapse.ts";

/** Below this quality, the time step counts for more than the smoothness of a surface. */
export const POOR = 0.35;

const USUAL: Tolerance = { sag: 2.2, slack: 0 };
const IF_POOR: Tolerance = { sag: 4, slack: 0.2 };

/** Above this quality, halving an edge makes elements that are too small to be better. */
const DIVIDE_BELOW = 0.5;

/** A collapse is worth a try if it keeps this much of the quality before any node has moved. */
const PROMISING = 0.5;

/** Replaces a bad element by collapsing, flipping or dividing one of its edges. */
export function remeshElement(mesh: EditableMesh, tet: Tet): boolean {
  const { nodes, quality } = tet;
  // An element in a hole sets no time step, so no surface gives way for it.
  const tolerance = quality < POOR && !mesh.isInHole(tet) ? IF_POOR : USUAL;
  const edges = edgesOf(tet);
  const bothWays = [...edges, ...edges.map(([a, b]) => [b, a])];
  const tryEach = (pairs: Node[][], change: (a: Node, b: Node) => boolean): boolean =>
    pairs.some(([a, b]) => mesh.attempt(() => change(a, b) && relaxAll(mesh, nodes)));
  return (
    tryEach(promising(mesh, bothWays, quality, tolerance), (a, b) =>
      collapse(mesh, a, b, tolerance),
    ) ||
    tryEach(edges, (a, b) => flip(mesh, a, b, quality, tolerance)) ||
    (quality < DIVIDE_BELOW && tryEach(edges, (a, b) => divide(mesh, a, b, quality)))
  );
}

/** Replaces a chord that cuts deep into a curved surface by the other diagonal, or by its halves. */
export function remeshChord(
  mesh: EditableMesh,
  { from, to, constraint: { surface } }: Chord,
): void {
  const facets = facetsAt(from, mesh.shell(from, to)).filter(({ surfaces }) =>
    surfaces.includes(surface),
  );
  const opposite = facets.flatMap(({ nodes }) =>
    nodes.filter((node) => node !== from && node !== to),
  );
  if (opposite.length === 0) return;
  const nodes = [from, to, ...opposite];
  const sag = relativeSag(surface, from.at, to.at);
  const other =
    opposite.length === 2 ? relativeSag(surface, opposite[0].at, opposite[1].at) : Infinity;
  const flipped = (): boolean =>
    flip(mesh, from, to, POOR, { sag, slack: 0 }) && relaxAll(mesh, nodes);
  if (other < sag && mesh.attempt(flipped, sagPenalty(sag) - sagPenalty(other))) return;
  mesh.attempt(() => divide(mesh, from, to, POOR) && relaxAll(mesh, nodes), sagPenalty(sag));
}

/** Removes an edge, by splitting it and merging the new node into one of the ring round it. */
function flip(
  mesh: EditableMesh,
  a: Node,
  b: Node,
  quality: number,
  tolerance: Tolerance,
): boolean {
  const middle = split(mesh, a, b, 0.5);
  const ring = mesh.neighbours(middle).filter((node) => node !== a && node !== b);
  const merges = ring.map((node) => [middle, node]);
  return promising(mesh, merges, quality, tolerance).some(([, kept]) =>
    collapse(mesh, middle, kept, tolerance),
  );
}

function divide(mesh: EditableMesh, a: Node, b: Node, quality: number): boolean {
  const middle = split(mesh, a, b, 0.5);
  moveOntoSurfaces(mesh, middle, quality / 2);
  return relaxAll(mesh, [middle, a, b, middle]);
}

/** The collapses that leave elements which moving their nodes may yet save, the best first. */
function promising(
  mesh: EditableMesh,
  pairs: Node[][],
  quality: number,
  tolerance: Tolerance,
): Node[][] {
  return pairs
    .map((pair) => ({ pair, worst: worstAfterCollapse(mesh, pair[0], pair[1], tolerance) }))
    .filter(({ worst }) => worst > Math.max(PROMISING * quality, 1e-9))
    .sort((a, b) => b.worst - a.worst)
    .map(({ pair }) => pair);
}

function relaxAll(mesh: EditableMesh, nodes: readonly Node[]): true {
  for (const node of nodes) relax(mesh, node);
  return true;
}
