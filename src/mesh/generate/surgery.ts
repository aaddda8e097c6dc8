import { dot, norm, subtract } from "../../base/vector.ts";
import {
  type Clay,
  exchanged,
  type Hold,
  isOn,
  type Node,
  period,
  qualityOf,
  type Tet,
} from "./clay.ts";
import { relativeSag } from "./slide.ts";
import { between, type Skin } from "./solid.ts";

/** Skins whose normals have a larger cosine face each other. */
const FACING = 0.95;

/** The quality below which an element counts as flat. */
const FLAT = 0.5;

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
      if (inner.body > outer.body && shareFace(inner, outer))
        facets.push(facetBetween(inner, outer, node));
    }
  }
  return facets;
}

function facetBetween(inner: Tet, outer: Tet, corner: Node): Facet {
  const nodes = inner.nodes.filter((node) => outer.nodes.includes(node));
  const skins: Skin[] = [];
  for (const { skin } of corner.holds) {
    if (isOn(nodes[0], skin) && isOn(nodes[1], skin) && isOn(nodes[2], skin)) skins.push(skin);
  }
  // Three nodes of a rim are on its curved skin too, but span a piece of the flat one.
  const planes = skins.filter(({ sag }) => sag === 0);
  return { nodes, skins: planes.length > 0 ? planes : skins };
}

function shareFace({ nodes: own }: Tet, { nodes }: Tet): boolean {
  let common = 0;
  for (let corner = 0; corner < 4; corner++) {
    const node = own[corner];
    if (node === nodes[0] || node === nodes[1] || node === nodes[2] || node === nodes[3]) common++;
  }
  return common === 3;
}

function hasHeldFace({ nodes }: Tet): boolean {
  let held = 0;
  for (let corner = 0; corner < 4; corner++) if (nodes[corner].holds.length > 0) held++;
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
      fetch: undefined,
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

/** What a collapse may do to the surfaces. */
export interface Licence {
  /** How far it may let a chord sag, relative to one a cell long. */
  sag: number;
  /** How many cells a carved skin may give way at a junction, to lose a tiny detail. */
  slack: number;
}

/** The least quality among the elements that `collapse` would make: −∞ if a skin forbids it. */
export function worstAfterCollapse(clay: Clay, gone: Node, kept: Node, { slack }: Licence): number {
  const edges = twinEdges(gone, kept);
  if (edges.length < gone.twins.length || gone.twins === kept.twins) return -Infinity;
  let worst = Infinity;
  for (const [from, to] of edges) {
    const follows = (hold: Hold): boolean =>
      isOn(to, hold.skin) || (isDetail(from, to, slack) && givesWay(hold, to, slack));
    if (!from.holds.every(follows)) return -Infinity;
    for (const { nodes } of clay.star(from)) {
      if (nodes.includes(to)) continue;
      const made = exchanged(nodes, from, to);
      const quality = qualityOf(made);
      // A flat element with all its corners on a curved skin is a dent that no sliding can open.
      const dents = ({ skin }: Hold): boolean =>
        skin.sag > 0 && made.every((node) => isOn(node, skin));
      if (quality < FLAT && to.holds.some(dents)) return -Infinity;
      worst = Math.min(worst, quality);
    }
  }
  return worst;
}

/** Merges a node into its neighbour, on the opposite walls too, unless that spoils a surface. */
export function collapse(clay: Clay, gone: Node, kept: Node, { sag, slack }: Licence): boolean {
  const edges = twinEdges(gone, kept);
  const allowed = ([from, to]: Node[]): boolean =>
    isDetail(from, to, slack) || keepsSurfaces(clay, from, to, sag);
  if (!edges.every(allowed)) return false;
  for (const [from, to] of edges) {
    for (const { skin } of from.holds) if (!isOn(to, skin)) clay.attach(to, skin);
    for (const tet of [...clay.star(from)]) {
      clay.remove(tet);
      if (!tet.nodes.includes(to)) clay.derive(tet, from, to);
    }
  }
  return true;
}

/** Whether an edge is short and starts where a carved skin meets another. */
function isDetail(from: Node, to: Node, slack: number): boolean {
  const junction = from.holds.length > 1 && from.holds.some(({ role }) => role === "carved");
  return junction && norm(subtract(from.at, to.at)) < 2.5 * slack * from.size;
}

/** Whether a skin may bend to pass through a node. It never crosses a film or a gap to do so. */
function givesWay({ skin, role }: Hold, { at, size, holds }: Node, slack: number): boolean {
  const facing = (other: Hold): boolean =>
    Math.abs(dot(other.skin.normal(at), skin.normal(at))) > FACING;
  return role === "carved" && Math.abs(skin.distance(at)) < slack * size && !holds.some(facing);
}

/** Whether the same bodies still meet after a collapse, along chords that sag within the limit. */
function keepsSurfaces(clay: Clay, from: Node, to: Node, sagLimit: number): boolean {
  const [star, shell] = [clay.star(from), clay.shell(from, to)];
  const covers = (some: Tet[], all: Tet[]): boolean =>
    all.every(({ body }) => some.some((tet) => tet.body === body));
  const rest = [...star, ...clay.star(to)].filter((tet) => !shell.includes(tet));
  if (!covers(shell, star) || !covers(rest, shell)) return false;
  if (!from.holds.every(({ skin }) => runsAlong(skin, from, to, shell))) return false;
  if (from.holds.every(({ skin }) => skin.sag === 0)) return true;
  const staysClose = (skin: Skin, { at }: Node): boolean =>
    skin.sag === 0 ||
    relativeSag(skin, to.at, at) <= Math.max(sagLimit, relativeSag(skin, from.at, at));
  return facetsAt(from, star).every(({ nodes, skins }) =>
    skins.every((skin) => nodes.every((node) => staysClose(skin, node))),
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
