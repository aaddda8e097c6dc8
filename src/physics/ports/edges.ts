/** The edges of a port's triangles, and the walls that meet them. */
import { type Vec3, vectorAt } from "../../base/vector.ts";
import { faceVertex, mean } from "../../mesh/geometry.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { edgeClasses } from "../../mesh/seams.ts";
import { bothSides } from "../../mesh/sides.ts";
import { Condition, type Domain } from "../problem.ts";
import { isMetal } from "../sheets.ts";

export type Walls = Pick<Domain, "mesh" | "conditions" | "sheets">;

export interface Edge {
  /** Ascending. */
  vertices: readonly [number, number];
  /** Its triangles, by their place in the list of faces, and its vertices' corners in each. */
  sides: { item: number; corners: readonly [number, number] }[];
  /** A load is any sheet or port that is not metal. At a seam the surface goes on into its own periodic image. */
  wall?: (typeof WALLS)[number];
  /** Whether that wall is there for the mode solver alone. */
  isOpen?: boolean;
}

/** Where several meet at an edge, the first of these counts. */
const WALLS = ["metal", "magnetic", "load", "seam"] as const;

/** `faces` has one side of each triangle. */
export function edgesOf({ mesh, conditions, sheets = [] }: Walls, faces: Uint32Array): Edge[] {
  const edges = new Map<number, Edge>();
  faces.forEach((face, item) => {
    for (const { key, vertices, corners } of faceEdges(mesh, face)) {
      if (!edges.has(key)) edges.set(key, { vertices, sides: [] });
      edges.get(key)!.sides.push({ item, corners });
    }
  });

  const classOf = edgeClasses(mesh);
  const images = new Map<number, Edge[]>();
  for (const [key, edge] of edges)
    images.set(classOf(key), [...(images.get(classOf(key)) ?? []), edge]);
  for (const alike of images.values())
    if (alike.length > 1) alike.forEach((edge) => (edge.wall = "seam"));

  const own = new Set(bothSides(mesh, faces));
  const touch = (face: number, wall: (typeof WALLS)[number]): void => {
    if (own.has(face)) return;
    for (const { key } of faceEdges(mesh, face)) {
      for (const edge of images.get(classOf(key)) ?? []) {
        if (!edge.wall || WALLS.indexOf(wall) < WALLS.indexOf(edge.wall)) edge.wall = wall;
      }
    }
  };
  conditions.forEach((condition, face) => {
    if (condition === Condition.pec) touch(face, "metal");
    if (condition === Condition.pmc) touch(face, "magnetic");
  });
  for (const { faces, load } of sheets) {
    for (const face of faces) touch(face, isMetal(load) ? "metal" : "load");
  }
  return [...edges.values()];
}

/** In the mesh's unit. */
export function midpoint(mesh: Mesh, { vertices }: Edge): Vec3 {
  return mean(vertices.map((vertex) => vectorAt(mesh.vertices, vertex)));
}

function faceEdges(
  mesh: Mesh,
  face: number,
): { key: number; vertices: [number, number]; corners: [number, number] }[] {
  return [0, 1, 2].map((i) => {
    const j = (i + 1) % 3;
    const [p, q] = [faceVertex(mesh, face, i), faceVertex(mesh, face, j)];
    const vertices: [number, number] = p < q ? [p, q] : [q, p];
    const key = vertices[0] * mesh.vertices.length + vertices[1];
    return { key, vertices, corners: p < q ? [i, j] : [j, i] };
  });
}
