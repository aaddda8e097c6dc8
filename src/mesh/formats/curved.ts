import { add, cross, dot, norm, scale, subtract, type Vec3 } from "../../base/vector.ts";

/** The corners at the ends of each mid-side node's edge, in Gmsh's order. */
const EDGES = [
  [0, 1],
  [1, 2],
  [2, 0],
  [3, 0],
  [3, 2],
  [3, 1],
];

/** Where other formats keep the ten nodes. Medit has VTK's order. */
const NODE_ORDERS = {
  vtk: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8],
  gambit: [0, 2, 5, 9, 1, 4, 3, 6, 8, 7],
  tetgen: [0, 1, 2, 3, 6, 7, 9, 5, 4, 8],
};

export function inGmshOrder(
  nodes: ArrayLike<number>,
  format: keyof typeof NODE_ORDERS,
): ArrayLike<number> {
  return nodes.length === 10 ? NODE_ORDERS[format].map((i) => nodes[i]) : nodes;
}

/** A five-point rule that is exact for cubics, as the Jacobian of a quadratic map is. */
const RULE = [
  { weight: -4 / 5, at: [1 / 4, 1 / 4, 1 / 4, 1 / 4] },
  ...[0, 1, 2, 3].map((i) => ({
    weight: 9 / 20,
    at: [0, 1, 2, 3].map((j) => (i === j ? 1 / 2 : 1 / 6)),
  })),
];

/** The volume of a second-order tetrahedron, from its ten nodes in Gmsh's order. */
export function curvedVolume(nodes: readonly Vec3[]): number {
  // x(λ) = Σ λᵢ xᵢ + Σ 4 λᵢ λⱼ bᵢⱼ, where bᵢⱼ leads from an edge's middle to its node.
  const corners = nodes.slice(0, 4).map((node) => subtract(node, nodes[0]));
  const bulges = bulgesOf(nodes);
  let volume = 0;
  for (const { weight, at } of RULE) {
    const slopes = [...corners];
    EDGES.forEach(([i, j], edge) => {
      slopes[i] = add(slopes[i], scale(bulges[edge], 4 * at[j]));
      slopes[j] = add(slopes[j], scale(bulges[edge], 4 * at[i]));
    });
    const [a, b, c] = [1, 2, 3].map((i) => subtract(slopes[i], slopes[0]));
    volume += (weight * dot(a, cross(b, c))) / 6;
  }
  return Math.abs(volume);
}

/** How far the mid-side nodes lie from the middles of their edges, in all. */
export function totalBulge(nodes: readonly Vec3[]): number {
  return bulgesOf(nodes).reduce((total, bulge) => total + norm(bulge), 0);
}

function bulgesOf(nodes: readonly Vec3[]): Vec3[] {
  return EDGES.map(([i, j], edge) =>
    scale(add(subtract(nodes[4 + edge], nodes[i]), subtract(nodes[4 + edge], nodes[j])), 1 / 2),
  );
}

/** The warning for elements that were made straight. `change` is relative, where it is known. */
export function straighteningWarning(change?: number): string {
  if (change === undefined) {
    return (
      "The mesh's high-order elements were made straight, which changes the volume of curved " +
      "parts. Save it at second order to be told by how much."
    );
  }
  const percent = Number(Math.abs(100 * change).toPrecision(2));
  const effect =
    percent < 1e-7
      ? "does not change its volume"
      : `${change < 0 ? "reduces" : "increases"} its volume by ${percent}%`;
  return `The mesh's second-order elements were made straight, which ${effect}.`;
}
