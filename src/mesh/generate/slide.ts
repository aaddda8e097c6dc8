import { add, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../base/vector.ts";
import { type Clay, type Hold, isOn, type Node, period, place, qualityOf } from "./clay.ts";
import { addLogGradient, penalty, PENALTY_POWER } from "./quality.ts";
import { between, type Skin } from "./solid.ts";

/** A node within this fraction of a cell of a skin counts as on it. */
export const TOUCHING = 0.03;

/** Skins that meet at an angle with a smaller sine count as parallel. */
const PARALLEL = 0.15;

/** The penalty of a chord one cell long. It rises with the square of the sag. */
const SAG_PENALTY = 15;

/** In cells. */
const LONGEST_STEP = 0.15;

/** For each corner, the other three in an order that keeps the volume positive. */
const OPPOSITE = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];

/** A hold on a node or on its twin, which lies `shift` away. */
interface Tie {
  hold: Hold;
  shift: Vec3;
}

/** The point near `start` that is on all the skins of a node and its twins, if there is one. */
export function project(node: Node, start: Vec3): Vec3 | undefined {
  const ties = tiesOf(node);
  if (ties.length === 0) return start;
  let point = start;
  for (let pass = 0; pass < (ties.length > 1 ? 4 : 1); pass++) {
    // Newton's method, in which each skin keeps to the directions that those before it leave free.
    const blocked: Vec3[] = [];
    for (const { hold, shift } of ties) {
      const there = add(point, shift);
      const free = without(hold.skin.normal(there), blocked);
      const sine = norm(free);
      if (!(sine > PARALLEL)) continue;
      point = add(point, scale(free, (hold.lift - hold.skin.distance(there)) / (sine * sine)));
      blocked.push(scale(free, 1 / sine));
    }
  }
  const met = ({ hold, shift }: Tie): boolean =>
    Math.abs(hold.skin.distance(add(point, shift)) - hold.lift) <= TOUCHING * node.size;
  return ties.every(met) ? point : undefined;
}

/** The least quality round a node and its twins, were it at `point`. */
export function worstAt(clay: Clay, node: Node, point: Vec3): number {
  const home = node.at;
  for (const twin of node.twins) clay.star(twin);
  place(node, point);
  let worst = Infinity;
  for (const { tets } of node.twins)
    for (const tet of tets) worst = Math.min(worst, qualityOf(tet.nodes));
  place(node, home);
  return worst;
}

/** Moves a node towards its skins, while its elements stay above `floor`. True if it arrives. */
export function settle(clay: Clay, node: Node, floor: number): boolean {
  const goal = project(node, node.at);
  if (!goal || norm(subtract(goal, node.at)) < 1e-9) return goal !== undefined;
  for (const fraction of [1, 0.5, 0.25]) {
    const point = between(node.at, goal, fraction);
    if (!(worstAt(clay, node, point) >= floor)) continue;
    clay.move(node, point);
    return fraction === 1;
  }
  return false;
}

/** Slides a node along its skins, one step down the penalty of its elements and chords. */
export function relax(clay: Clay, node: Node): void {
  if (clay.star(node).length === 0) return;
  const home = node.at;
  const chords = chordsOf(clay, node);
  const blocked: Vec3[] = [];
  for (const { hold, shift } of tiesOf(node)) {
    const free = without(hold.skin.normal(add(home, shift)), blocked);
    if (norm(free) > PARALLEL) blocked.push(scale(free, 1 / norm(free)));
  }
  if (blocked.length === 3) return;
  const downhill = without(descent(clay, node, chords), blocked);
  const slope = norm(downhill);
  const start = cost(node, chords);
  // Were one element to blame, this step would about halve its penalty.
  let step = Math.min((0.7 * start) / slope, LONGEST_STEP * node.size);
  if (!(slope * step > 1e-3 * start)) return;
  for (let trial = 0; trial < 4; trial++) {
    const point = project(node, add(home, scale(downhill, step / slope)));
    let rise = Infinity;
    if (point) {
      place(node, point);
      rise = cost(node, chords) - start;
      place(node, home);
      if (rise < -0.25 * slope * step) return clay.move(node, point);
    }
    // The bottom of the parabola with this slope and this rise.
    step *= Math.max(0.2, (slope * step) / (2 * (rise + slope * step)));
  }
}

/** An edge between two nodes of one curved skin. */
export interface Chord {
  from: Node;
  to: Node;
  hold: Hold;
}

export function chordsOf(clay: Clay, node: Node): Chord[] {
  const chords: Chord[] = [];
  for (const from of node.twins) {
    for (const hold of from.holds) {
      if (hold.skin.sag === 0) continue;
      const ends = new Set<Node>();
      for (const { nodes } of clay.star(from))
        for (const to of nodes) if (to !== from && isOn(to, hold.skin)) ends.add(to);
      for (const to of ends) chords.push({ from, to, hold });
    }
  }
  return chords;
}

/** How far the middle of an edge lies below its ends, in sags of a chord one cell long. */
export function relativeSag(skin: Skin, a: Vec3, b: Vec3): number {
  const ends = (skin.distance(a) + skin.distance(b)) / 2;
  return (ends - skin.distance(between(a, b, 0.5))) / skin.sag;
}

export function sagPenalty(sag: number): number {
  return SAG_PENALTY * sag * sag;
}

function cost(node: Node, chords: Chord[]): number {
  let sum = 0;
  for (const { tets } of node.twins) for (const tet of tets) sum += penalty(qualityOf(tet.nodes));
  for (const { from, to, hold } of chords)
    sum += sagPenalty(relativeSag(hold.skin, from.at, to.at));
  return sum;
}

/** Minus the gradient of `cost`. */
function descent(clay: Clay, node: Node, chords: Chord[]): Vec3 {
  const sum = new Float64Array(3);
  for (const twin of node.twins) {
    for (const { nodes, quality } of clay.star(twin)) {
      const others = OPPOSITE[nodes.indexOf(twin)];
      addLogGradient(
        sum,
        PENALTY_POWER * penalty(quality),
        twin.at,
        nodes[others[0]].at,
        nodes[others[1]].at,
        nodes[others[2]].at,
      );
    }
  }
  return chords.reduce<Vec3>(
    (total, { from, to, hold: { skin } }) => {
      const turn = subtract(skin.normal(between(from.at, to.at, 0.5)), skin.normal(from.at));
      return add(total, scale(turn, (SAG_PENALTY * relativeSag(skin, from.at, to.at)) / skin.sag));
    },
    vectorAt(sum, 0),
  );
}

/** Planes come first, and the grid's before all, so that a node stays exactly on those. */
function tiesOf(node: Node): Tie[] {
  const ties: Tie[] = [];
  for (const twin of node.twins)
    for (const hold of twin.holds) ties.push({ hold, shift: period(node, twin) });
  const rank = ({ hold }: Tie): number => (hold.role === "carved" ? Math.sign(hold.skin.sag) : -1);
  return ties.length > 1 ? ties.sort((a, b) => rank(a) - rank(b)) : ties;
}

/** The part of a vector that is normal to some orthonormal directions. */
function without(vector: Vec3, directions: Vec3[]): Vec3 {
  return directions.reduce((rest, unit) => subtract(rest, scale(unit, dot(rest, unit))), vector);
}
