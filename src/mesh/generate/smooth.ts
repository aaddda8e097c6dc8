import { add, norm, scale, subtract, type Vec3, vectorAt } from "../../base/vector.ts";
import {
  type EditableMesh,
  type Constraint,
  isOn,
  type Node,
  OPPOSITE,
  period,
  place,
  qualityOf,
} from "./editable-mesh.ts";
import { orthonormal, PARALLEL, without } from "./normals.ts";
import { penalty, PENALTY_POWER } from "./quality.ts";
import { addLogGradient } from "./quality-gradient.ts";
import { between, type ImplicitSurface } from "./solid.ts";

/** A node within this fraction of a cell of a surface counts as on it. */
export const TOUCHING = 0.03;

/** The penalty of a chord one cell long. It rises with the square of the sag. */
const SAG_PENALTY = 15;

/** In cells. */
const LONGEST_STEP = 0.15;

/** A constraint on a node or on its periodic image, which lies `shift` away. */
export interface ShiftedConstraint {
  constraint: Constraint;
  shift: Vec3;
}

/** The point near `start` that is on all the surfaces of a node and its images, if there is one. */
export function project(node: Node, start: Vec3): Vec3 | undefined {
  const constraints = sharedConstraints(node);
  if (constraints.length === 0) return start;
  const point = projectOnto(constraints, start, constraints.length > 1 ? 4 : 1);
  const met = ({ constraint: { surface, offset }, shift }: ShiftedConstraint): boolean =>
    Math.abs(surface.distance(add(point, shift)) - offset) <= TOUCHING * node.size;
  return constraints.every(met) ? point : undefined;
}

/** Newton's method, in which each surface keeps to the directions that those before it leave free. */
export function projectOnto(constraints: ShiftedConstraint[], start: Vec3, passes: number): Vec3 {
  let point = start;
  for (let pass = 0; pass < passes; pass++) {
    const blocked: Vec3[] = [];
    for (const {
      constraint: { surface, offset },
      shift,
    } of constraints) {
      const there = add(point, shift);
      const free = without(surface.normal(there), blocked);
      const sine = norm(free);
      if (!(sine > PARALLEL)) continue;
      point = add(point, scale(free, (offset - surface.distance(there)) / (sine * sine)));
      blocked.push(scale(free, 1 / sine));
    }
  }
  return point;
}

/** The least quality round a node and its images, were it at `point`. */
export function worstQualityAt(mesh: EditableMesh, node: Node, point: Vec3): number {
  const home = node.at;
  for (const image of node.images) mesh.star(image);
  place(node, point);
  let worst = Infinity;
  for (const { tets } of node.images)
    for (const tet of tets) worst = Math.min(worst, qualityOf(tet.nodes));
  place(node, home);
  return worst;
}

/** Moves a node towards its surfaces, while its elements stay above `floor`. True if it arrives. */
export function moveOntoSurfaces(mesh: EditableMesh, node: Node, floor: number): boolean {
  const goal = project(node, node.at);
  if (!goal || norm(subtract(goal, node.at)) < 1e-9) return goal !== undefined;
  for (const fraction of [1, 0.5, 0.25]) {
    const point = between(node.at, goal, fraction);
    if (!(worstQualityAt(mesh, node, point) >= floor)) continue;
    mesh.move(node, point);
    return fraction === 1;
  }
  return false;
}

/** Moves a node along its surfaces by one step of steepest descent on `cost`. */
export function relax(mesh: EditableMesh, node: Node): void {
  if (mesh.star(node).length === 0) return;
  const home = node.at;
  const chords = chordsOf(mesh, node);
  const blocked = orthonormal(
    sharedConstraints(node).map(({ constraint, shift }) =>
      constraint.surface.normal(add(home, shift)),
    ),
  );
  if (blocked.length === 3) return;
  const downhill = without(descent(mesh, node, chords), blocked);
  const slope = norm(downhill);
  const start = cost(node, chords);
  // If one element dominates the cost, this step about halves it.
  let step = Math.min((0.7 * start) / slope, LONGEST_STEP * node.size);
  if (!(slope * step > 1e-3 * start)) return;
  for (let trial = 0; trial < 4; trial++) {
    const point = project(node, add(home, scale(downhill, step / slope)));
    let rise = Infinity;
    if (point) {
      place(node, point);
      rise = cost(node, chords) - start;
      place(node, home);
      if (rise < -0.25 * slope * step) return mesh.move(node, point);
    }
    // The bottom of the parabola with this slope and this rise.
    step *= Math.max(0.2, (slope * step) / (2 * (rise + slope * step)));
  }
}

/** An edge between two nodes of one curved surface. */
export interface Chord {
  from: Node;
  to: Node;
  constraint: Constraint;
}

export function chordsOf(mesh: EditableMesh, node: Node): Chord[] {
  const chords: Chord[] = [];
  for (const from of node.images) {
    for (const constraint of from.constraints) {
      if (constraint.surface.sag === 0) continue;
      const ends = new Set<Node>();
      for (const { nodes } of mesh.star(from))
        for (const to of nodes) if (to !== from && isOn(to, constraint.surface)) ends.add(to);
      for (const to of ends) chords.push({ from, to, constraint });
    }
  }
  return chords;
}

/** The sagitta of an edge, relative to that of a chord one cell long. */
export function relativeSag(surface: ImplicitSurface, a: Vec3, b: Vec3): number {
  const ends = (surface.distance(a) + surface.distance(b)) / 2;
  return (ends - surface.distance(between(a, b, 0.5))) / surface.sag;
}

export function sagPenalty(sag: number): number {
  return SAG_PENALTY * sag * sag;
}

function cost(node: Node, chords: Chord[]): number {
  let sum = 0;
  for (const { tets } of node.images) for (const tet of tets) sum += penalty(qualityOf(tet.nodes));
  for (const { from, to, constraint } of chords)
    sum += sagPenalty(relativeSag(constraint.surface, from.at, to.at));
  return sum;
}

/** Minus the gradient of `cost`. */
function descent(mesh: EditableMesh, node: Node, chords: Chord[]): Vec3 {
  const sum = new Float64Array(3);
  for (const image of node.images) {
    for (const { nodes, quality } of mesh.star(image)) {
      const others = OPPOSITE[nodes.indexOf(image)];
      addLogGradient(
        sum,
        PENALTY_POWER * penalty(quality),
        image.at,
        nodes[others[0]].at,
        nodes[others[1]].at,
        nodes[others[2]].at,
      );
    }
  }
  return chords.reduce<Vec3>(
    (total, { from, to, constraint: { surface } }) => {
      const turn = subtract(surface.normal(between(from.at, to.at, 0.5)), surface.normal(from.at));
      return add(
        total,
        scale(turn, (SAG_PENALTY * relativeSag(surface, from.at, to.at)) / surface.sag),
      );
    },
    vectorAt(sum, 0),
  );
}

function sharedConstraints(node: Node): ShiftedConstraint[] {
  const constraints: ShiftedConstraint[] = [];
  for (const image of node.images)
    for (const constraint of image.constraints)
      constraints.push({ constraint, shift: period(node, image) });
  return constraints.length > 1 ? planesFirst(constraints) : constraints;
}

/** The grid's planes come before all, so that a projection stays exactly on those. */
export function planesFirst(constraints: ShiftedConstraint[]): ShiftedConstraint[] {
  const rank = ({ constraint }: ShiftedConstraint): number =>
    constraint.role === "imprinted" ? Math.sign(constraint.surface.sag) : -1;
  return constraints.sort((a, b) => rank(a) - rank(b));
}
