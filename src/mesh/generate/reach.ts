/** How far the vertices of a box with sharp edges may be joined: see coarsen.ts. */
import { type Vec3, vectorAt } from "../../base/vector.ts";
import type { Node } from "../cells.ts";
import type { Bounds, ConnectedMesh } from "../mesh.ts";
import { length } from "../volume-to-area.ts";
import { axesOf } from "./axis.ts";
import { GROWTH, LEEWAY } from "./edge-lines.ts";
import { QUANTUM } from "./layout.ts";
import type { BoxOptions } from "./options.ts";
import { perAxis } from "./solid.ts";

/** The bounds of a segment of a sharp edge, and the size of its first cells along each axis. */
export interface SharpEdge extends Bounds {
  sizes: Vec3;
  /** Its cells are not joined to more than this length. */
  longest: number;
}

/** A vertex whose `at` and `reach` are in units of the finest cell, from the mesh's lowest corner. */
export interface Vertex extends Node {
  index: number;
  /** How long its edges may become along each axis. */
  reach: Vec3;
  /** As bits: the axes across the sharp edges that it lies on, and those along which it must not move. */
  across: number;
  held: number;
}

/** A thin cell may join one of the size that the options ask for, if the two are within this factor of it. */
const JOINED = 1.25;

/** Cells grow from each edge as the grid's do, but with the distance from the edge itself, not from its planes. */
export function verticesOf(
  mesh: ConnectedMesh,
  options: BoxOptions,
  edges: readonly SharpEdge[],
): Vertex[] {
  const axes = axesOf(options);
  const asked = axes.map((axis) => axis.askedSizes());
  const unit = edges.reduce((least, { sizes }) => Math.min(least, ...sizes), Infinity);
  const scaled = (distance: number): number => Math.round(distance / unit / QUANTUM) * QUANTUM;
  const limits = edges.map(({ min, max, sizes, longest }) => ({
    min,
    max,
    sizes: sizes.map((size) => Math.min(size, longest / LEEWAY)),
    first: (LEEWAY * Math.min(...sizes)) / axes[0].refinement,
    crossed: sizes.reduce(
      (bits, size, axis) =>
        size === Infinity && min[axis] < max[axis] ? bits : bits | (1 << axis),
      0,
    ),
  }));
  return Array.from({ length: mesh.vertices.length / 3 }, (_, index) => {
    const at = vectorAt(mesh.vertices, index);
    const usual = perAxis((axis) => asked[axis](at[axis]));
    const finest = Math.min(...usual);
    const grown = [Infinity, Infinity, Infinity];
    let across = 0;
    let held = 0;
    for (const { min, max, sizes, first, crossed } of limits) {
      const x = at[0] < min[0] ? min[0] - at[0] : at[0] > max[0] ? at[0] - max[0] : 0;
      const y = at[1] < min[1] ? min[1] - at[1] : at[1] > max[1] ? at[1] - max[1] : 0;
      const z = at[2] < min[2] ? min[2] - at[2] : at[2] > max[2] ? at[2] - max[2] : 0;
      const distance = length(x, y, z);
      for (let axis = 0; axis < 3; axis++)
        grown[axis] = Math.min(grown[axis], sizes[axis] + (GROWTH - 1) * distance);
      if (x >= first || y >= first || z >= first) continue;
      if (scaled(distance) === 0) across |= crossed;
      // It is a corner of one of the small cells that the grid has at this edge.
      if (first < finest) held |= crossed;
    }
    const reach = perAxis((axis) =>
      scaled(Math.min(JOINED * usual[axis], (LEEWAY * grown[axis]) / axes[axis].refinement)),
    );
    return {
      index,
      reach,
      across,
      held,
      cells: [],
      facets: [],
      neighbours: undefined,
      worst: undefined,
      at: perAxis((axis) => scaled(at[axis] - mesh.bounds.min[axis])),
      // With one size everywhere, a cell's quality is its volume over area, which sets its time step.
      size: { across: 1, along: 1 },
    };
  });
}
