import { type ConnectedMesh, elementCount } from "../../mesh/mesh.ts";
import { Condition, type Problem } from "../../physics/problem.ts";
import { curveOrder } from "../numbering.ts";
import { ALONE, type Ranks } from "./ranks.ts";

/** The share of a mesh that one rank computes. */
export interface Part {
  ranks: Ranks;
  /** In the order of their slots. */
  elements: Uint32Array;
  /** How many of them, the first, are at its edge: they have a neighbour on another rank. */
  edge: number;
  borders: Border[];
}

/** The faces that a part turns to another rank, which lists their other sides in the same order. */
interface Border {
  rank: number;
  faces: number[];
}

export function wholeMesh(mesh: ConnectedMesh): Part {
  const elements = new Uint32Array(elementCount(mesh)).map((_, element) => element);
  return { ranks: ALONE, elements: curveOrder(mesh, elements), edge: 0, borders: [] };
}

/** This rank's part, given the rank of each element. */
export function partOf(
  { mesh, conditions }: Pick<Problem, "mesh" | "conditions">,
  owners: Int32Array,
  ranks: Ranks,
): Part {
  const { neighbours } = mesh;
  const [edge, interior]: number[][] = [[], []];
  const borders = new Map<number, Border>();
  owners.forEach((owner, element) => {
    if (owner !== ranks.rank) return;
    let group = interior;
    for (let face = 4 * element; face < 4 * element + 4; face++) {
      const rank = conditions[face] === Condition.open ? owners[neighbours[face] >> 2] : owner;
      if (rank === owner) continue;
      if (!borders.get(rank)?.faces.push(face)) borders.set(rank, { rank, faces: [face] });
      group = edge;
    }
    group.push(element);
  });
  const triangle = (face: number): number => Math.min(face, neighbours[face]);
  for (const { faces } of borders.values()) faces.sort((a, b) => triangle(a) - triangle(b));

  const elements = new Uint32Array(edge.length + interior.length);
  elements.set(curveOrder(mesh, Uint32Array.from(edge)));
  elements.set(curveOrder(mesh, Uint32Array.from(interior)), edge.length);
  return { ranks, elements, edge: edge.length, borders: [...borders.values()] };
}
