/** A mesh of tetrahedra that can be edited without moving the flat faces between its parts. */
import { cross, dot, norm, scale, add, subtract, type Vec3 } from "../base/vector.ts";
import { signedVolumeToArea } from "./volume-to-area.ts";

/** Volume over area of the tetrahedra of a unit cube. */
const OF_CUBE = 0.069;

/** The sizes of cells at a point: across the nearest sharp edge, and along it. */
export interface Size {
  across: number;
  along: number;
}

export interface Node {
  at: Vec3;
  size: Size;
  cells: Cell[];
  facets: Facet[];
  /** What `neighboursOf` and `worstAt` found, until its cells change. */
  neighbours?: readonly Node[];
  worst?: number;
}

export interface Part {
  name: string;
  /** The size of the cube whose tetrahedra are as good as its thickness allows. */
  largest: number;
}

export interface Cell {
  /** In an order of positive volume. */
  nodes: Node[];
  part: Part;
  quality: number;
}

/** A triangle that must stay where it is: between two parts, on the outside, or in a surface. */
export interface Facet {
  nodes: Node[];
  /** Facets with one label may merge. */
  label: string;
  surface?: string;
}

/** Volume over area, relative to that of a cube's tetrahedra of the local size. Negative if inverted. */
function qualityOf(a: Node, b: Node, c: Node, d: Node, { largest }: Part): number {
  const size = (a.size.across + b.size.across + c.size.across + d.size.across) / 4;
  return signedVolumeToArea(a.at, b.at, c.at, d.at) / (OF_CUBE * Math.min(size, largest));
}

function cellOf(nodes: Node[], part: Part): Cell {
  return { nodes, part, quality: qualityOf(nodes[0], nodes[1], nodes[2], nodes[3], part) };
}

function addCell(cell: Cell): void {
  for (let i = 0; i < 4; i++) {
    const node = cell.nodes[i];
    node.cells.push(cell);
    node.neighbours = node.worst = undefined;
  }
}

function removeCell(cell: Cell): void {
  for (let i = 0; i < 4; i++) {
    const node = cell.nodes[i];
    remove(node.cells, cell);
    node.neighbours = node.worst = undefined;
  }
}

/** `addCell` for corners in any order. */
export function addUnorientedCell(nodes: Node[], part: Part): void {
  const cell = cellOf(nodes, part);
  addCell(cell.quality > 0 ? cell : cellOf([nodes[1], nodes[0], nodes[2], nodes[3]], part));
}

export function addFacet(facet: Facet): void {
  for (const node of facet.nodes) node.facets.push(facet);
}

export function worstAt(node: Node): number {
  return (node.worst ??= node.cells.reduce(
    (worst, { quality }) => Math.min(worst, quality),
    Infinity,
  ));
}

export function neighboursOf(node: Node): readonly Node[] {
  if (node.neighbours) return node.neighbours;
  const { cells } = node;
  const found: Node[] = [];
  for (let cell = 0; cell < cells.length; cell++) {
    for (let i = 0; i < 4; i++) {
      const other = cells[cell].nodes[i];
      if (other !== node && !found.includes(other)) found.push(other);
    }
  }
  return (node.neighbours = found);
}

function exchanged(nodes: Node[], from: Node, to: Node): Node[] {
  return nodes.with(nodes.indexOf(from), to);
}

function remove<Item>(items: Item[], item: Item): void {
  items[items.indexOf(item)] = items[items.length - 1];
  items.pop();
}

/** Whether `node` can slide to `to` while its facets stay within `slack` of their planes and outlines. */
export function maySlide(node: Node, to: Node, slack: number): boolean {
  if (node.facets.length === 0) return true;
  if (!node.facets.some(({ nodes }) => nodes.includes(to))) return false;
  const way = subtract(to.at, node.at);
  for (const label of new Set(node.facets.map((facet) => facet.label))) {
    const facets = node.facets.filter((facet) => facet.label === label);
    const rim: Node[] = [];
    for (const { nodes } of facets) for (const other of nodes) if (other !== node) rim.push(other);
    if (!rim.includes(to)) return false;
    const leavesPlane = facets.some(({ nodes: [a, b, c] }) => {
      const normal = cross(subtract(b.at, a.at), subtract(c.at, a.at));
      return Math.abs(dot(normal, way)) > slack * norm(normal);
    });
    if (leavesPlane) return false;
    // Where the facets do not surround the node, their outline must run straight through it.
    const ends = rim.filter((other) => rim.indexOf(other) === rim.lastIndexOf(other));
    if (ends.length === 0) continue;
    if (ends.length !== 2 || !ends.includes(to)) return false;
    const back = subtract(ends[ends[0] === to ? 1 : 0].at, node.at);
    if (dot(way, back) > 0 || norm(cross(way, back)) > slack * norm(subtract(way, back)))
      return false;
  }
  return true;
}

/**
 * The worst quality of the cells that would change, if each of some nodes were merged into its item
 * of `targets`. It stops looking at one below `floor`.
 */
export function worstAfterCollapse(moved: Node[], targets: Node[], floor: number): number {
  const after = (node: Node): Node => {
    const place = moved.indexOf(node);
    return place < 0 ? node : targets[place];
  };
  let worst = Infinity;
  for (let i = 0; i < moved.length; i++) {
    const { cells } = moved[i];
    for (let cell = 0; cell < cells.length && worst >= floor; cell++) {
      const { nodes, part } = cells[cell];
      if (nodes.includes(targets[i])) continue;
      const a = after(nodes[0]),
        b = after(nodes[1]),
        c = after(nodes[2]),
        d = after(nodes[3]);
      if (a === b || a === c || a === d || b === c || b === d || c === d) continue;
      worst = Math.min(worst, qualityOf(a, b, c, d, part));
    }
  }
  return worst;
}

/** Removes `node` by merging it into its neighbour. */
export function collapse(node: Node, to: Node): void {
  for (const cell of [...node.cells]) {
    removeCell(cell);
    if (!cell.nodes.includes(to)) addCell(cellOf(exchanged(cell.nodes, node, to), cell.part));
  }
  for (const facet of [...node.facets]) {
    for (const corner of facet.nodes) remove(corner.facets, facet);
    if (!facet.nodes.includes(to)) addFacet({ ...facet, nodes: exchanged(facet.nodes, node, to) });
  }
}

/** Puts a node in the middle of an edge. Collapsing it to either end restores the mesh. */
export function split(a: Node, b: Node): Node {
  const middle: Node = { at: scale(add(a.at, b.at), 0.5), size: a.size, cells: [], facets: [] };
  for (const cell of a.cells.filter(({ nodes }) => nodes.includes(b))) {
    removeCell(cell);
    for (const end of [a, b]) addCell(cellOf(exchanged(cell.nodes, end, middle), cell.part));
  }
  for (const facet of a.facets.filter(({ nodes }) => nodes.includes(b))) {
    for (const corner of facet.nodes) remove(corner.facets, facet);
    for (const end of [a, b]) addFacet({ ...facet, nodes: exchanged(facet.nodes, end, middle) });
  }
  return middle;
}

export function move(node: Node, to: Vec3): void {
  node.at = to;
  for (const cell of node.cells) {
    cell.quality = cellOf(cell.nodes, cell.part).quality;
    for (const corner of cell.nodes) corner.worst = undefined;
  }
}

/** What is left of a mesh after its edits. `cornersOf` lists the corners of cells or facets, as indices of `nodes`. */
export function remainder(all: readonly Node[]): {
  nodes: Node[];
  cells: Cell[];
  facets: Facet[];
  cornersOf(items: { nodes: Node[] }[]): Uint32Array;
} {
  const nodes = all.filter(({ cells }) => cells.length > 0);
  const numbers = new Map(nodes.map((node, i) => [node, i]));
  return {
    nodes,
    cells: [...new Set(nodes.flatMap((node) => node.cells))],
    facets: [...new Set(nodes.flatMap((node) => node.facets))],
    cornersOf: (items) =>
      Uint32Array.from(
        items.flatMap((item) => item.nodes),
        (node) => numbers.get(node)!,
      ),
  };
}
