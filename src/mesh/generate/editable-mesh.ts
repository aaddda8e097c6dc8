import { add, subtract, type Vec3 } from "../../base/vector.ts";
import { signedVolumeToArea } from "../volume-to-area.ts";
import { penalty } from "./quality.ts";
import type { ImplicitSurface } from "./solid.ts";

/** The body of an element that is in none. */
export const BACKGROUND = -1;

/** For each corner, the other three in an order that keeps the volume positive. */
export const OPPOSITE = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];

/** Keeps a node on an implicit surface. */
export interface Constraint {
  surface: ImplicitSurface;
  /** The signed distance from the surface at which the node belongs. */
  offset: number;
  /**
   * A `sheet` (a wall, a named surface, its outline or a tip) and the `face` of a box are exact.
   * A `face` or `imprinted` constraint is released where its surface separates no two bodies.
   */
  role: "sheet" | "face" | "imprinted";
}

export interface Node {
  at: Vec3;
  constraints: Constraint[];
  /** The node and its periodic images on the opposite walls, which are edited together. */
  images: Node[];
  /** The shortest side and the volume over area of a regular cell here. */
  size: number;
  ideal: number;
  /** Its elements in the editable mesh. `EditableMesh.star` gives them all. */
  tets: Tet[];
  /** Moves the lattice cells round it into the editable mesh. */
  takeCells: (() => void) | undefined;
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
export class EditableMesh {
  private all: Tet[] = [];
  /** During an `attempt`: how to take back each change, and the penalty each element had before. */
  private undo?: (() => void)[];
  private former = new Map<Tet, number>();

  /** `budget` is how many elements it may add to those taken from the lattice. */
  constructor(
    private budget: number,
    /** Whether an element is in a hole, and so will not be in the finished mesh. */
    readonly isInHole: (tet: Tet) => boolean,
  ) {}

  tets(): Tet[] {
    this.all = this.all.filter((tet) => tet.alive);
    return [...this.all];
  }

  star(node: Node): Tet[] {
    node.takeCells?.();
    node.takeCells = undefined;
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
    this.budget--;
    this.undo?.push(() => unlink(tet));
    if (this.undo) this.former.set(tet, 0);
  }

  remove(tet: Tet): void {
    this.remember(tet);
    unlink(tet);
    this.budget++;
    this.undo?.push(() => link(tet));
  }

  /** Constrains a node to a surface, at its present distance from it. */
  attach(node: Node, surface: ImplicitSurface): void {
    node.constraints.push({ surface, offset: surface.distance(node.at), role: "imprinted" });
    this.undo?.push(() => node.constraints.pop());
  }

  /** Moves a node and its periodic images. */
  move(node: Node, to: Vec3): void {
    const from = node.at;
    if (this.undo)
      for (const image of node.images) for (const tet of this.star(image)) this.remember(tet);
    this.put(node, to);
    this.undo?.push(() => this.put(node, from));
  }

  /**
   * Keeps what `change` does if it returns true, stays within the budget for elements, and lowers
   * the penalty by a twentieth. `credit` is the penalty of something else that the change removes.
   */
  attempt(change: () => boolean, credit = 0): boolean {
    const undo: (() => void)[] = (this.undo = []);
    const { budget } = this;
    const done = change();
    let [before, after] = [0, -credit];
    for (const [tet, former] of this.former) {
      before += former;
      if (tet.alive) after += penalty(tet.quality);
    }
    this.undo = undefined;
    this.former.clear();
    if (done && this.budget >= Math.min(budget, 0) && after < 0.95 * before) return true;
    this.budget = budget;
    for (const step of undo.reverse()) step();
    return false;
  }

  private remember(tet: Tet): void {
    if (this.undo && !this.former.has(tet)) this.former.set(tet, penalty(tet.quality));
  }

  private put(node: Node, to: Vec3): void {
    for (const image of node.images) this.star(image);
    place(node, to);
    for (const image of node.images)
      for (const tet of image.tets) tet.quality = qualityOf(tet.nodes);
  }
}

/** Sets the positions of a node and its periodic images, but not the qualities round them. */
export function place(node: Node, to: Vec3): void {
  for (const image of node.images) if (image !== node) image.at = add(to, period(node, image));
  node.at = to;
}

/** The translation from a node to its image. */
export function period(node: Node, image: Node): Vec3 {
  return subtract(image.at, node.at);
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

export function isOn(node: Node, surface: ImplicitSurface): boolean {
  for (const constraint of node.constraints) if (constraint.surface === surface) return true;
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
