/** Makes a perfectly matched layer of some elements. */
import { EigenvalueDecomposition } from "ml-matrix";
import { InputError } from "../base/errors.ts";
import { add, formatVector, norm, scale, subtract, type Vec3, vectorAt } from "../base/vector.ts";
import { type Matrix, multiply, solve, tabulate, transpose } from "../element/matrix.ts";
import { centroid } from "../mesh/geometry.ts";
import { C0 } from "./constants.ts";
import type { Pml } from "./pml.ts";
import { dampingOf, needsOf } from "./pml-guides.ts";
import { depthsIn, type Piece } from "./pml-depth.ts";
import { type Material, permittivity, refractiveIndex } from "./material.ts";
import { Condition, type Domain, type Problem } from "./problem.ts";

export interface PmlDesign {
  /** What would come back from a wall behind it at normal incidence, or at an oblique cell's angle, if the elements were exact. */
  reflection: number;
  /** The damping grows as this power of the depth. */
  grading: number;
  /** Hz. */
  cutoff: number;
  /** The stretch across the depth over that along it, in place of what the guides in the PML need. */
  transverse?: number;
  /** Those that matter, in Hz. */
  frequencies: readonly number[];
  /** Whether a box that is turned off the axes counts as a round shape, as in checkpoints of format 1. */
  axesOnly?: boolean;
}

/** A dispersive material counts as no more than this many times faster than its wavefronts. */
const FASTEST_PHASE = 2;

/** `elements` ascend. */
export function designPml(
  domain: Domain & Pick<Problem, "slowness">,
  elements: Uint32Array,
  design: PmlDesign,
): Pml {
  const { mesh, metresPerUnit, materials, materialOf } = domain;
  const indexOf = new Map(Array.from(elements, (element, index) => [element, index]));
  const gradients = new Float64Array(9 * elements.length);
  const [floors, drags] = [new Float64Array(elements.length), new Float64Array(elements.length)];
  const top = design.frequencies.at(-1);
  const indices = materials.map((material) => indexAlongDepth(material, domain, design));
  for (const piece of piecesOf(domain, new Set(elements))) {
    // A wave of index n at the angle θ falls by exp(−n cos θ d / c) each way, so the fastest material
    // sets d at the back.
    const index = piece.elements.reduce(
      (least, element) => Math.min(least, indices[materialOf[element]]),
      Infinity,
    );
    const atBack = (-Math.log(design.reflection) * C0) / (2 * index * metresPerUnit);
    const depthsAt = depthsIn(mesh, piece, design.axesOnly);
    const known = new Map<number, Vec3>();
    const displacement = (vertex: number): Vec3 => {
      if (!known.has(vertex)) {
        const parts = depthsAt(vectorAt(mesh.vertices, vertex)).map(({ direction, share }) =>
          scale(direction, atBack * profile(share, design.grading)),
        );
        known.set(vertex, parts.reduce(add, [0, 0, 0]));
      }
      return known.get(vertex)!;
    };
    const depths = new Map(
      piece.elements.map((element) => [element, depthsAt(centroid(mesh, element))]),
    );
    const sides = depths
      .get(piece.elements[0])!
      .map((_, side) => needsOf(domain, depths, side, top));
    for (const element of piece.elements) {
      const [origin, ...others] = mesh.elements.subarray(4 * element, 4 * element + 4);
      const alongEdges = (at: (vertex: number) => Vec3): number[][] =>
        others.map((vertex) => [...subtract(at(vertex), at(origin))]);
      const edges = alongEdges((vertex) => vectorAt(mesh.vertices, vertex));
      const gradient = withoutGain(transpose(solve(edges, alongEdges(displacement))));
      const at = indexOf.get(element)!;
      gradients.set(gradient.flat(), 9 * at);
      const stretches = depths.get(element)!.flatMap(({ direction }, side) => {
        const needs = sides[side].get(element);
        return needs ? [{ ...needs, direction }] : [];
      });
      ({ floor: floors[at], drag: drags[at] } = dampingOf(gradient, stretches, design.transverse));
    }
  }
  return { elements, gradients, shift: 2 * Math.PI * design.cutoff, floors, drags, top };
}

/** The least n cos θ of a material's waves. Only an oblique cell knows θ, from n sin θ = c |a|. */
function indexAlongDepth(
  material: Material,
  { slowness }: Pick<Problem, "slowness">,
  { frequencies }: PmlDesign,
): number {
  const ofFronts = refractiveIndex(material) ** 2 - (C0 * norm(slowness ?? [0, 0, 0])) ** 2;
  const squares = frequencies
    .map((f) => ofFronts + material.mu * (permittivity(material, f)[0] - material.epsilon))
    .filter((square) => square > 0 && square < Infinity);
  const least = squares.length > 0 ? Math.min(...squares) : ofFronts;
  return Math.sqrt(Math.max(least, ofFronts / FASTEST_PHASE ** 2));
}

/** d over its value at the back, for the depth as a `share` of the thickness. It goes on linearly in corners beyond 1. */
function profile(share: number, grading: number): number {
  return share <= 1 ? share ** (grading + 1) : 1 + (grading + 1) * (share - 1);
}

/**
 * In an element that is skewed against the PML's depth, G + Gᵀ can have a negative eigenvalue, which
 * amplifies waves along its eigenvector. This gives the nearest G with G + Gᵀ ≥ 0, at the cost of the exact match.
 */
function withoutGain(g: Matrix): Matrix {
  const symmetric = tabulate(3, 3, (i, j) => (g[i][j] + g[j][i]) / 2);
  const rounding = 1e-12 * (g[0][0] + g[1][1] + g[2][2]);
  const isDiagonal = [g[0][1], g[0][2], g[1][0], g[1][2], g[2][0], g[2][1]].every(
    (entry) => Math.abs(entry) <= rounding,
  );
  if (isDiagonal && g.every((row, i) => row[i] >= -rounding)) return g;
  const eigen = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  const axes = eigen.eigenvectorMatrix.to2DArray();
  const gains = tabulate(3, 3, (i, j) => (i === j ? Math.max(0, -eigen.realEigenvalues[i]) : 0));
  const excess = multiply(axes, gains, transpose(axes));
  return tabulate(3, 3, (i, j) => g[i][j] + excess[i][j]);
}

/** The connected components of the PML. */
function piecesOf({ mesh, conditions }: Domain, members: Set<number>): Piece[] {
  const left = new Set(members);
  const pieces: Piece[] = [];
  for (const seed of left) {
    const piece: Piece = { elements: [seed], front: [], walls: [] };
    left.delete(seed);
    for (const element of piece.elements) {
      for (let face = 4 * element; face < 4 * element + 4; face++) {
        const other = mesh.neighbours[face] >> 2;
        if (conditions[face] !== Condition.interior) piece.walls.push(face);
        else if (!members.has(other)) piece.front.push(face);
        else if (left.delete(other)) piece.elements.push(other);
      }
    }
    if (piece.front.length === 0) {
      const at = formatVector(centroid(mesh, seed));
      throw new InputError(`The layer near ${at} meets no other element. Leave room inside it.`);
    }
    pieces.push(piece);
  }
  return pieces;
}
