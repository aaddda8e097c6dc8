import { cross, dot, subtract } from "../../base/vector.ts";
import { type Clay, isOn, type Node } from "./clay.ts";
import { POOR } from "./mend.ts";
import { settle, worstAt } from "./slide.ts";
import { between, type Skin } from "./solid.ts";
import { type Facet, facetsAt } from "./surgery.ts";

/** What a poor element must keep of its quality when its nodes are lifted. */
const YIELD = 0.85;

/** The gap, in cells, that a node leaves to a grid plane: about the height of a `POOR` element. */
const CLEARANCE = 0.16;

/** A skin gives way to a plane only if their normals have a larger cosine. */
const STEEPEST = 0.5;

/**
 * Lifts each node of a curved skin by the mean depth of its facets below that skin, so that they
 * gain as much volume near their corners as they lose in their middles.
 */
export function keepVolumes(clay: Clay, nodes: Node[]): void {
  for (const node of nodes) {
    const facets = facetsAt(node, clay.star(node));
    for (const hold of node.holds) {
      const own = facets.filter(({ skins }) => skins.includes(hold.skin));
      if (hold.skin.sag === 0 || own.length === 0) continue;
      const rise = clear(clay, node, hold.skin, -meanHeight(hold.skin, own));
      hold.lift = hold.skin.distance(node.at) + rise;
    }
  }
  // The inside of a film can follow only once the outside has moved, so it takes two sweeps.
  const blocked = nodes
    .map((node) => ({ node, floor: Math.min(POOR, YIELD * worstAt(clay, node, node.at)) }))
    .filter(({ node, floor }) => !settle(clay, node, floor));
  for (const { node, floor } of blocked) settle(clay, node, floor);
}

/** Over the shadow that the facets cast on the skin. */
function meanHeight(skin: Skin, facets: Facet[]): number {
  let [volume, total] = [0, 0];
  for (const { nodes } of facets) {
    const a = nodes[0].at,
      b = nodes[1].at,
      c = nodes[2].at;
    const outward = skin.normal(between(a, between(b, c, 0.5), 2 / 3));
    const area = Math.abs(dot(cross(subtract(b, a), subtract(c, a)), outward));
    // The mean at the middles of the edges is exact for a quadratic height.
    const heights =
      skin.distance(between(a, b, 0.5)) +
      skin.distance(between(b, c, 0.5)) +
      skin.distance(between(c, a, 0.5));
    volume += (area * heights) / 3;
    total += area;
  }
  return volume / total;
}

/** The rise off a skin nearest to `rise` that keeps a node clear of the grid planes next to it. */
function clear(clay: Clay, node: Node, skin: Skin, rise: number): number {
  const [clearance, height] = [CLEARANCE * node.size, skin.distance(node.at)];
  for (const { nodes } of clay.star(node)) {
    for (const { holds } of nodes) {
      for (const { skin: plane, role } of holds) {
        if (role === "carved" || isOn(node, plane)) continue;
        const gap = plane.distance(node.at);
        const opening = Math.sign(gap) * dot(plane.normal(node.at), skin.normal(node.at));
        if (Math.abs(opening) < STEEPEST || Math.abs(gap) + opening * rise >= clearance) continue;
        const wanted = height + (clearance - Math.abs(gap)) / opening;
        rise = Math.min(Math.max(wanted, -clearance), Math.max(clearance, height + rise)) - height;
      }
    }
  }
  return rise;
}
