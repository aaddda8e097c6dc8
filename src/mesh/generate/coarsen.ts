/**
 * A grid plane runs through the whole box, so those at a sharp edge also make thin cells far from it.
 * This collapses the vertices that are not needed where they stand. None moves, so all shapes stay exact.
 */
import type { Work } from "../../base/turns.ts";
import { vectorAt } from "../../base/vector.ts";
import {
  addFacet,
  addUnorientedCell,
  collapse,
  maySlide,
  neighboursOf,
  remainder,
  worstAfterCollapse,
  worstAt,
} from "../cells.ts";
import { faceVertex } from "../geometry.ts";
import { type ConnectedMesh, elementCount, type Mesh, OUTSIDE } from "../mesh.ts";
import type { BoxOptions } from "./options.ts";
import { type SharpEdge, type Vertex, verticesOf } from "./reach.ts";

/** Vertices that are merged together, each into its item of `targets`. */
interface Collapse {
  moved: Vertex[];
  targets: Vertex[];
}

/** A collapse makes no cell thinner than the thinnest that it replaces, or than a cube of this share of the reach. */
const FAIR = 1 / 3;

/** A layer is thin if it has less than this share of the longest reach. */
const THIN = 1 / 3;

/** Each round after the first tries again the neighbours of what was removed. */
const ROUNDS = 3;

/** Lengths and qualities within this share are alike, whatever the round-off. */
const ALIKE = 1e-5;

const AXIS_BITS = [0b001, 0b010, 0b100];
const ALL_AXES = 0b111;

/** The cells at an edge only grow along it, and with `keepsWalls` the box's walls stay as they are. */
export function* coarsened(
  mesh: ConnectedMesh,
  options: BoxOptions,
  edges: readonly SharpEdge[],
  keepsWalls: boolean,
): Work<Mesh> {
  const vertices = verticesOf(mesh, options, edges);
  yield;
  addCells(mesh, vertices);
  for (const one of vertices.filter(({ across }) => across))
    for (const other of [one, ...neighbours(one)]) other.held |= one.across;
  mesh.neighbours.forEach((other, face) => {
    if (keepsWalls && other === OUTSIDE)
      for (let i = 0; i < 3; i++) vertices[faceVertex(mesh, face, i)].held = ALL_AXES;
  });

  let pending = vertices;
  for (let round = 0; round < ROUNDS; round++) {
    const changed = new Set<Vertex>();
    // All vertices of a stack would find it again.
    const tried = new Set<number>();
    const keyOf = ({ moved, targets }: Collapse, i: number): number =>
      moved[i].index * vertices.length + targets[i].index;
    const stackOnce = (alone: Collapse): Collapse | [] => {
      if (tried.has(keyOf(alone, 0))) return [];
      const stack = withStack(alone);
      stack.moved.forEach((_, i) => tried.add(keyOf(stack, i)));
      return stack.moved.length > 1 ? stack : [];
    };
    const worstFirst = pending
      .filter((vertex) => vertex.cells.length > 0 && vertex.held !== ALL_AXES)
      .map((vertex) => ({ vertex, worst: worstAt(vertex) }))
      .sort((a, b) => a.worst - b.worst);
    for (const { vertex } of worstFirst) {
      const alone = neighbours(vertex)
        .filter((to) => fits(vertex, to))
        .map((to) => ({ moved: [vertex], targets: [to] }));
      const best = bestOf(alone) ?? bestOf(alone.flatMap(stackOnce));
      best?.moved.forEach((one, i) => {
        for (const other of neighbours(one)) changed.add(other);
        collapse(one, best.targets[i]);
      });
      yield;
    }
    pending = [...changed];
  }
  return meshOf(vertices, mesh);
}

function neighbours(vertex: Vertex): readonly Vertex[] {
  return neighboursOf(vertex) as readonly Vertex[];
}

/** As bits, the axes along which two vertices are apart. */
function apart({ at: a }: Vertex, { at: b }: Vertex): number {
  return (a[0] === b[0] ? 0 : 1) + (a[1] === b[1] ? 0 : 2) + (a[2] === b[2] ? 0 : 4);
}

/** Whether a vertex may move to its neighbour, and each edge is then short enough or no longer than it was. */
function fits(vertex: Vertex, to: Vertex): boolean {
  const way = apart(vertex, to);
  if (way & vertex.held) return false;
  const others = neighbours(vertex);
  for (let axis = 0; axis < 3; axis++) {
    if (!(way & AXIS_BITS[axis])) continue;
    const before = vertex.at[axis];
    const after = to.at[axis];
    for (let i = 0; i < others.length; i++) {
      const other = others[i];
      const length = Math.abs(after - other.at[axis]);
      if (length <= Math.min(to.reach[axis], other.reach[axis]) + ALIKE) continue;
      if (length <= Math.abs(before - other.at[axis]) + ALIKE) continue;
      if (!neighbours(to).includes(other)) return false;
    }
  }
  return true;
}

/**
 * In a thin layer, a vertex that moved alone would shear the cells flat. So it takes along those that
 * lie close to it across the way that it goes, as far as they can follow.
 */
function withStack(first: Collapse): Collapse {
  const moved = first.moved.slice();
  const targets = first.targets.slice();
  const way = apart(moved[0], targets[0]);
  for (let i = 0; i < moved.length; i++) {
    for (const next of stackedOn(moved[i])) {
      const step = apart(moved[i], next);
      if (step & way || moved.includes(next)) continue;
      const beside = neighbours(next).find(
        (other) => apart(next, other) === way && apart(targets[i], other) === step,
      );
      if (!beside || !fits(next, beside)) continue;
      moved.push(next);
      targets.push(beside);
    }
  }
  return { moved, targets };
}

/** By the list of neighbours that they are picked from, which is replaced when it changes. */
const stacked = new WeakMap<readonly Vertex[], Vertex[]>();

/** The neighbours across a thin layer, along one of the axes. */
function stackedOn(vertex: Vertex): Vertex[] {
  const others = neighbours(vertex);
  if (stacked.has(others)) return stacked.get(others)!;
  const thin = THIN * Math.max(...vertex.reach);
  const found = others.filter((other) => {
    const axis = AXIS_BITS.indexOf(apart(vertex, other));
    return axis >= 0 && Math.abs(other.at[axis] - vertex.at[axis]) <= thin;
  });
  stacked.set(others, found);
  return found;
}

/** That which leaves the best cells, if any will do. Of equals it is the first. */
function bestOf(choices: Collapse[]): Collapse | undefined {
  let best: Collapse | undefined;
  let highest = -Infinity;
  for (const choice of choices) {
    const { moved, targets } = choice;
    const floor = Math.max(highest, (1 - ALIKE) * moved.reduce(lowered, Infinity));
    const worst = worstAfterCollapse(moved, targets, floor);
    if (worst < floor || worst === highest) continue;
    if (!moved.every((one, i) => maySlide(one, targets[i], ALIKE))) continue;
    best = choice;
    highest = worst;
  }
  return best;
}

/** A floor of quality, or that which a vertex sets if it is lower. */
function lowered(floor: number, vertex: Vertex): number {
  const { reach } = vertex;
  return Math.min(floor, worstAt(vertex), FAIR * Math.min(reach[0], reach[1], reach[2]));
}

/** A part's name lists the places of its regions in the mesh, and a facet's `surface` those of its surfaces. */
function addCells(mesh: ConnectedMesh, vertices: Vertex[]): void {
  const { elements, neighbours } = mesh;
  const names = new Array<string>(elementCount(mesh)).fill("");
  mesh.regions.forEach((region, i) => region.elements.forEach((one) => (names[one] += `(${i})`)));
  names.forEach((name, element) => {
    const corner = (i: number): Vertex => vertices[elements[4 * element + i]];
    addUnorientedCell([corner(0), corner(1), corner(2), corner(3)], { name, largest: Infinity });
  });
  // Of a triangle's two faces, the later one stands for both.
  const surfaces = new Array<string>(neighbours.length).fill("");
  mesh.surfaces.forEach(({ faces }, i) =>
    faces.forEach((face) => (surfaces[Math.max(face, neighbours[face])] += `(${i})`)),
  );
  neighbours.forEach((other, face) => {
    if (other > face || (!surfaces[face] && names[face >> 2] === names[other >> 2])) return;
    const [surface, own, far] = [surfaces[face], names[face >> 2], names[other >> 2]];
    const nodes = [0, 1, 2].map((i) => vertices[faceVertex(mesh, face, i)]);
    addFacet({ nodes, label: [surface, ...[own, far].sort()].join(), surface });
  });
}

function meshOf(vertices: Vertex[], fine: ConnectedMesh): Mesh {
  const { nodes, cells, facets, cornersOf } = remainder(vertices);
  return {
    vertices: Float64Array.from(
      (nodes as Vertex[]).flatMap(({ index }) => vectorAt(fine.vertices, index)),
    ),
    elements: cornersOf(cells),
    regions: fine.regions.map((region, i) => ({
      ...region,
      elements: Uint32Array.from(cells.keys()).filter((cell) =>
        cells[cell].part.name.includes(`(${i})`),
      ),
    })),
    surfaces: fine.surfaces.map(({ tag, name }, i) => ({
      tag,
      name,
      triangles: cornersOf(facets.filter(({ surface }) => surface!.includes(`(${i})`))),
    })),
    shapeError: fine.shapeError,
    warnings: fine.warnings,
  };
}
