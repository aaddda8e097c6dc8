import { type Clay, type Hold, isOn, type Node, period, qualityOf, type Tet } from "./clay.ts";
import { relativeSag } from "./slide.ts";
import { between, type Skin } from "./solid.ts";

/** A triangle between two bodies. */
export interface Facet {
  nodes: Node[];
  /** The skins that it stands for. */
  skins: Skin[];
}

/** The facets among some elements that all have `node` as a corner. */
export function facetsAt(node: Node, tets: readonly Tet[]): Facet[] {
  const facets: Facet[] = [];
  const touching = tets.filter(hasHeldFace);
  for (const inner of touching) {
    for (const outer of touching) {
      if (inner.body <= outer.body) continue;
      let common = 0;
      for (const corner of inner.nodes) if (outer.nodes.includes(corner)) common++;
      if (common < 3) continue;
      const nodes = inner.nodes.filter((corner) => outer.nodes.includes(corner));
      const skins = node.holds
        .map(({ skin }) => skin)
        .filter((skin) => nodes.every((corner) => isOn(corner, skin)));
      // Three nodes of a rim are on its curved skin too, but span a piece of the flat one.
      const planes = skins.filter(({ sag }) => sag === 0);
      facets.push({ nodes, skins: planes.length > 0 ? planes : skins });
    }
  }
  return facets;
}

function hasHeldFace({ nodes }: Tet): boolean {
  let held = 0;
  for (const node of nodes) if (node.holds.length > 0) held++;
  return held >= 3;
}

/** Divides an edge, and its copies on the opposite walls, at a fraction of the way from `a`. */
export function split(clay: Clay, a: Node, b: Node, fraction: number): Node {
  const twins: Node[] = [];
  let result = a;
  for (const [from, to] of twinEdges(a, b)) {
    const shell = clay.shell(from, to);
    const node: Node = {
      at: between(from.at, to.at, fraction),
      holds: from.holds
        .filter(({ skin }) => runsAlong(skin, from, to, shell))
        .map((hold) => ({ ...hold })),
      twins,
      size: from.size + fraction * (to.size - from.size),
      ideal: from.ideal + fraction * (to.ideal - from.ideal),
      tets: [],
    };
    twins.push(node);
    for (const tet of shell) {
      clay.remove(tet);
      clay.derive(tet, from, node);
      clay.derive(tet, to, node);
    }
    if (from === a) result = node;
  }
  return result;
}

/**
 * The least quality among the elements that `collapse` would make. It is −∞ if a carved skin would
 * have to give way by more than `slack` cells, or another at all.
 */
export function worstAfterCollapse(clay: Clay, gone: Node, kept: Node, slack: number): number {
  const edges = twinEdges(gone, kept);
  if (edges.length < gone.twins.length || gone.twins === kept.twins) return -Infinity;
  let worst = Infinity;
  for (const [from, to] of edges) {
    const follows = ({ skin, role }: Hold): boolean =>
      isOn(to, skin) || (role === "carved" && Math.abs(skin.distance(to.at)) < slack * to.size);
    if (!from.holds.every(follows)) return -Infinity;
    for (const { nodes } of clay.star(from)) {
      if (nodes.includes(to)) continue;
      worst = Math.min(worst, qualityOf(nodes.map((node) => (node === from ? to : node))));
    }
  }
  return worst;
}

/**
 * Merges a node into its neighbour, on the opposite walls too. It refuses if that would change
 * which bodies meet, or stretch a chord beyond `sagLimit`. `kept` takes over the skins of `gone`.
 */
export function collapse(clay: Clay, gone: Node, kept: Node, sagLimit: number): boolean {
  const edges = twinEdges(gone, kept);
  for (const [from, to] of edges) {
    for (const { skin } of from.holds) if (!isOn(to, skin)) clay.attach(to, skin);
  }
  if (!edges.every(([from, to]) => keepsSurfaces(clay, from, to, sagLimit))) return false;
  for (const [from, to] of edges) {
    for (const tet of [...clay.star(from)]) {
      clay.remove(tet);
      if (!tet.nodes.includes(to)) clay.derive(tet, from, to);
    }
  }
  return true;
}

function keepsSurfaces(clay: Clay, from: Node, to: Node, sagLimit: number): boolean {
  const [star, shell] = [clay.star(from), clay.shell(from, to)];
  const lives = (tets: Tet[], body: number): boolean => tets.some((tet) => tet.body === body);
  const rest = [...star, ...clay.star(to)].filter((tet) => !shell.includes(tet));
  if (sagLimit === Infinity) return true;
  if (!shell.every(({ body }) => lives(rest, body))) return false;
  if (!star.every(({ body }) => lives(shell, body))) return false;
  if (!from.holds.every(({ skin }) => runsAlong(skin, from, to, shell))) return false;
  if (from.holds.every(({ skin }) => skin.sag === 0)) return true;
  return facetsAt(from, star).every(({ nodes, skins }) =>
    skins.every(
      (skin) =>
        skin.sag === 0 ||
        nodes.every(
          (node) =>
            relativeSag(skin, to.at, node.at) <=
            Math.max(sagLimit, relativeSag(skin, from.at, node.at)),
        ),
    ),
  );
}

/** Whether an edge lies in the mesh's image of a skin that holds `a`. */
function runsAlong(skin: Skin, a: Node, b: Node, shell: Tet[]): boolean {
  if (!isOn(b, skin)) return false;
  return skin.sag === 0 || facetsAt(a, shell).some(({ skins }) => skins.includes(skin));
}

/** An edge, and its copies if it lies in a wall. */
function twinEdges(a: Node, b: Node): [Node, Node][] {
  if (a.twins.length === 1 || b.twins.length === 1) return [[a, b]];
  return a.twins.flatMap((from) => {
    const shift = period(a, from);
    const to = b.twins.find((twin) => period(b, twin).every((x, axis) => x === shift[axis]));
    return to ? [[from, to] as [Node, Node]] : [];
  });
}
