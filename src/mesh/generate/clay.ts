import { add, subtract, type Vec3 } from "../../base/vector.ts";
import { penalty, signedVolumeToArea } from "./quality.ts";
import type { Skin } from "./solid.ts";

/** The body of an element that is in none. */
export const BACKGROUND = -1;

/** What keeps a node on a skin. */
export interface Hold {
  skin: Skin;
  /** How far outside the skin the node belongs, so that the facets keep the volume. */
  lift: number;
  /**
   * A `sheet` (a wall or a named surface) and the `face` of a box are grid planes, and exact.
   * A `face` and a `carved` skin hold a node only where they part two bodies.
   */
  role: "sheet" | "face" | "carved";
}

export interface Node {
  at: Vec3;
  holds: Hold[];
  /** It and its copies on the opposite walls, which do whatever it does. */
  twins: Node[];
  /** The shortest side and the volume over area of a regular cell here. */
  size: number;
  ideal: number;
  /** Its elements so far. `Clay.star` gives them all. */
  tets: Tet[];
  /** Fetches those of its elements that are still in the lattice. */
  fetch: (() => void) | undefined;
}

export interface Tet {
  /** In an order of positive volume. */
  nodes: readonly Node[];
  body: number;
  /** Volume over area, relative to that of a regular cell here. */
  quality: number;
  alive: boolean;
}

/** The elements that have been taken out of the lattice to be reshaped. Changes can be undone. */
export class Clay {
  private all: Tet[] = [];
  /** During an `attempt`: how to take back each change, and the penalty each element had before. */
  private undo?: (() => void)[];
  private former = new Map<Tet, number>();

  /** `room` is how many more elements it may come to have than it took from the lattice. */
  constructor(private room: number) {}

  tets(): Tet[] {
    this.all = this.all.filter((tet) => tet.alive);
    return [...this.all];
  }

  star(node: Node): Tet[] {
    node.fetch?.();
    node.fetch = undefined;
    return node.tets;
  }

  /** The elements round an edge. */
  shell(a: Node, b: Node): Tet[] {
    return this.star(a).filter((tet) => tet.nodes.includes(b));
  }

  neighbours(node: Node): Node[] {
    const found: Node[] = [];
    for (const { nodes } of this.star(node)) {
      for (const other of nodes) if (other !== node && !found.includes(other)) found.push(other);
    }
    return found;
  }

  /** Takes in an element of the lattice. */
  adopt(nodes: readonly Node[], body: number): Tet {
    const tet = { nodes, body, quality: qualityOf(nodes), alive: false };
    this.all.push(tet);
    link(tet);
    return tet;
  }

  /** Adds a copy of an element, with one node exchanged. */
  derive({ nodes, body }: Tet, from: Node, to: Node): void {
    const tet = this.adopt(exchanged(nodes, from, to), body);
    this.room--;
    this.undo?.push(() => unlink(tet));
    if (this.undo) this.former.set(tet, 0);
  }

  remove(tet: Tet): void {
    this.remember(tet);
    unlink(tet);
    this.room++;
    this.undo?.push(() => link(tet));
  }

  /** Lets a skin hold a node where it is. */
  attach(node: Node, skin: Skin): void {
    node.holds.push({ skin, lift: skin.distance(node.at), role: "carved" });
    this.undo?.push(() => node.holds.pop());
  }

  /** Moves a node and its twins. */
  move(node: Node, to: Vec3): void {
    const from = node.at;
    if (this.undo)
      for (const twin of node.twins) for (const tet of this.star(twin)) this.remember(tet);
    this.put(node, to);
    this.undo?.push(() => this.put(node, from));
  }

  /**
   * Keeps what `change` does if it returns true, stays within the room for elements, and lowers
   * the penalty by a twentieth. `credit` is the penalty of something else that the change removes.
   */
  attempt(change: () => boolean, credit = 0): boolean {
    const undo: (() => void)[] = (this.undo = []);
    const { room } = this;
    const done = change();
    let [before, after] = [0, -credit];
    for (const [tet, former] of this.former) {
      before += former;
      if (tet.alive) after += penalty(tet.quality);
    }
    this.undo = undefined;
    this.former.clear();
    if (done && this.room >= Math.min(room, 0) && after < 0.95 * before) return true;
    this.room = room;
    for (const step of undo.reverse()) step();
    return false;
  }

  private remember(tet: Tet): void {
    if (this.undo && !this.former.has(tet)) this.former.set(tet, penalty(tet.quality));
  }

  private put(node: Node, to: Vec3): void {
    for (const twin of node.twins) this.star(twin);
    place(node, to);
    for (const twin of node.twins) for (const tet of twin.tets) tet.quality = qualityOf(tet.nodes);
  }
}

/** Sets the positions of a node and its twins, and nothing else. */
export function place(node: Node, to: Vec3): void {
  for (const twin of node.twins) if (twin !== node) twin.at = add(to, period(node, twin));
  node.at = to;
}

/** The translation from a node to its twin. */
export function period(node: Node, twin: Node): Vec3 {
  return subtract(twin.at, node.at);
}

export function qualityOf(nodes: readonly Node[]): number {
  const a = nodes[0],
    b = nodes[1],
    c = nodes[2],
    d = nodes[3];
  return (4 * signedVolumeToArea(a.at, b.at, c.at, d.at)) / (a.ideal + b.ideal + c.ideal + d.ideal);
}

export function exchanged(nodes: readonly Node[], from: Node, to: Node): Node[] {
  const copy = nodes.slice();
  copy[nodes.indexOf(from)] = to;
  return copy;
}

export function nodesOf(tets: readonly Tet[]): Node[] {
  const nodes = new Set<Node>();
  for (const tet of tets) for (const node of tet.nodes) nodes.add(node);
  return [...nodes];
}

export function edgesOf({ nodes: [a, b, c, d] }: Tet): [Node, Node][] {
  return [
    [a, b],
    [a, c],
    [a, d],
    [b, c],
    [b, d],
    [c, d],
  ];
}

export function isOn(node: Node, skin: Skin): boolean {
  for (const hold of node.holds) if (hold.skin === skin) return true;
  return false;
}

function link(tet: Tet): void {
  tet.alive = true;
  for (const node of tet.nodes) node.tets.push(tet);
}

function unlink(tet: Tet): void {
  tet.alive = false;
  for (const { tets } of tet.nodes) {
    tets[tets.indexOf(tet)] = tets[tets.length - 1];
    tets.pop();
  }
}
