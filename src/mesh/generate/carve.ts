import { dot, norm, subtract, type Vec3 } from "../../base/vector.ts";
import { type Clay, edgesOf, type Hold, isOn, type Node, nodesOf, type Tet } from "./clay.ts";
import { project, settle, TOUCHING, worstAt } from "./slide.ts";
import { between, type Skin, type Solid } from "./solid.ts";
import { facetsAt, split } from "./surgery.ts";

/** A node moves onto a skin that crosses one of its edges within this fraction of the edge. */
const WARP = 0.35;

/** A small shape needs the nodes that cutting adds: the fraction is at most this times r / h. */
const WARP_PER_RADIUS = 0.16;

/** No node moves if one of its elements would fall below this quality. */
const WARP_FLOOR = 0.25;

/** Splitting an edge in a wall makes new ones in the opposite wall, which may cross too. */
const MOST_PASSES = 8;

/** An edge that a skin crosses, at `fraction` ≤ ½ of the way from `near` to `far`. */
interface Crossing {
  near: Node;
  far: Node;
  fraction: number;
}

/**
 * Makes the faces follow a solid's surface, and gives the elements inside it to `body`. As in
 * Labelle and Shewchuk's isosurface stuffing, nodes near the surface move onto it, and the edges
 * that still cross it are split.
 */
export function carve(clay: Clay, solid: Solid, body: number): void {
  for (const skin of solid) {
    for (const node of nodesOf(clay.tets())) {
      if (grip(node, skin)) settle(clay, node, warpFloor(clay, node));
    }
    for (const crossing of crossings(clay, solid, skin, body)) warp(clay, skin, crossing);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const left = crossings(clay, solid, skin, body);
      if (left.length === 0) break;
      for (const crossing of left) cut(clay, skin, crossing);
    }
  }
  for (const tet of clay.tets()) {
    const inside = solid.every((skin) => tet.nodes.every((node) => side(node, skin) <= 0));
    if (inside) tet.body = Math.max(tet.body, body);
  }
  release(clay, "carved");
}

/** Frees the nodes from the skins of one role that part no bodies where they are. */
export function release(clay: Clay, role: Hold["role"]): void {
  const nodes = nodesOf(clay.tets()).filter(({ holds }) =>
    holds.some((hold) => hold.role === role),
  );
  const needed = nodes.map((node) => facetsAt(node, clay.star(node)).flatMap(({ skins }) => skins));
  nodes.forEach((node, index) => {
    node.holds = node.holds.filter(
      (hold) => hold.role !== role || needed[index].includes(hold.skin),
    );
  });
}

/** The edges that cross a skin where it matters to the solid, the nearest to a node first. */
function crossings(clay: Clay, solid: Solid, skin: Skin, body: number): Crossing[] {
  const found: Crossing[] = [];
  const seen = new Map<Node, Node[]>();
  for (const tet of clay.tets()) {
    if (tet.body > body || !straddles(tet, skin)) continue;
    const edges = edgesOf(tet);
    const reach = Math.max(...edges.map(([a, b]) => norm(subtract(a.at, b.at))));
    const beyond = (other: Skin): boolean =>
      tet.nodes.every(
        (node) => other.distance(node.at) > (other.sag && (reach * reach) / 2 / node.size),
      );
    if (solid.some(beyond)) continue;
    for (const edge of edges) {
      if (side(edge[0], skin) * side(edge[1], skin) >= 0) continue;
      const [inner, outer] = side(edge[0], skin) < 0 ? edge : edge.reverse();
      const partners = seen.get(inner) ?? [];
      if (partners.includes(outer)) continue;
      seen.set(inner, [...partners, outer]);
      const fraction = root(skin, inner.at, outer.at);
      found.push(
        fraction <= 0.5
          ? { near: inner, far: outer, fraction }
          : { near: outer, far: inner, fraction: 1 - fraction },
      );
    }
  }
  return found.sort((a, b) => a.fraction - b.fraction);
}

function warp(clay: Clay, skin: Skin, { near, far, fraction }: Crossing): void {
  const reach = Math.min(WARP, WARP_PER_RADIUS * skin.radiusInCells);
  if (fraction > reach || isOn(near, skin) || isOn(far, skin)) return;
  near.holds.push({ skin, lift: 0, role: "carved" });
  const floor = warpFloor(clay, near);
  for (const start of [near.at, between(near.at, far.at, fraction)]) {
    const point = project(near, start);
    if (!point || !(worstAt(clay, near, point) > floor)) continue;
    clay.move(near, point);
    for (const twin of near.twins) grip(twin, skin);
    return;
  }
  near.holds.pop();
}

function warpFloor(clay: Clay, node: Node): number {
  return Math.min(WARP_FLOOR, 0.7 * worstAt(clay, node, node.at));
}

function cut(clay: Clay, skin: Skin, { near, far, fraction }: Crossing): void {
  grip(near, skin);
  if (isOn(near, skin) || isOn(far, skin) || clay.shell(near, far).length === 0) return;
  const node = split(clay, near, far, fraction);
  for (const twin of node.twins) grip(twin, skin);
  settle(clay, node, warpFloor(clay, node));
}

/** Lets a skin hold a node that touches it. */
function grip(node: Node, skin: Skin): boolean {
  const takes = Math.abs(skin.distance(node.at)) <= TOUCHING * node.size && !isOn(node, skin);
  if (takes) node.holds.push({ skin, lift: 0, role: "carved" });
  return takes;
}

function straddles({ nodes }: Tet, skin: Skin): boolean {
  const first = nodes.find((node) => !isOn(node, skin));
  const opposite = first && -side(first, skin);
  return nodes.some((node) => node !== first && side(node, skin) === opposite);
}

function side(node: Node, skin: Skin): number {
  return isOn(node, skin) ? 0 : Math.sign(skin.distance(node.at));
}

/** The fraction of the way from `inner` to `outer` at which a skin lies. */
function root(skin: Skin, inner: Vec3, outer: Vec3): number {
  // The distance is convex along a line, so Newton's method cannot overshoot from outside.
  let fraction = 1;
  for (let step = 0; step < 6; step++) {
    const point = between(inner, outer, fraction);
    fraction -= skin.distance(point) / dot(skin.normal(point), subtract(outer, inner));
  }
  return fraction;
}
