/**
 * The Laplacian on a port's own triangles, in continuous Bernstein elements. In a homogeneous guide
 * every mode is the gradient of one of its solutions, or that gradient turned about the normal.
 */
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { dot, type Vec3 } from "../../base/vector.ts";
import { vandermonde } from "../../element/bernstein.ts";
import { type Matrix, tabulate } from "../../element/matrix.ts";
import { indexOf, multiIndices, shift } from "../../element/multi-index.ts";
import { combination } from "../../mesh/element-map.ts";
import type { Edge } from "./edges.ts";
import { type Assembly, SkylineCholesky } from "../../numerics/skyline-cholesky.ts";
import { lowestEigenpairs } from "./eigenpairs.ts";
import type { PortSurface, Profile } from "./surface.ts";

/** A diagonal entry that holds an unknown at its prescribed value. The stiffness is of order 1. */
const PENALTY = 1e20;

/** An eigenvalue below this share of 1/area is that of a constant. */
const NULL = 1e-6;

export class CrossSection {
  /** The number of unknowns. */
  private readonly size: number;
  private readonly area: number;
  private readonly stiffness: Assembly = [];
  private readonly mass: Assembly = [];
  /** ∂B/∂u and ∂B/∂v, as [node][coefficient]. */
  private readonly slopes: Matrix[];
  /** The unknowns on each wall. */
  private readonly onWalls: { edge: Edge; unknowns: number[] }[];

  constructor(
    private readonly surface: PortSurface,
    edges: Edge[],
    degree: number,
  ) {
    const { rule, nodes } = surface;
    const alphas = multiIndices(degree, 3);
    const values = vandermonde(degree, rule.points);
    const lower = vandermonde(degree - 1, rule.points);
    const lowered = (node: number, t: number, i: number): number =>
      alphas[t][i] > 0 ? degree * lower[node][indexOf(shift(alphas[t], i, -1))] : 0;
    this.slopes = [1, 2].map((i) =>
      tabulate(values.length, alphas.length, (q, t) => lowered(q, t, i) - lowered(q, t, 0)),
    );

    const numbers = numberUnknowns(surface.faces.length, edges, degree);
    this.size = numbers.reduce((most, list) => Math.max(most, ...list), 0) + 1;
    this.area = nodes.reduce((sum, { area }) => sum + area, 0);
    this.onWalls = edges
      .filter(({ wall }) => wall)
      .map((edge) => ({
        edge,
        unknowns: edge.sides.flatMap(({ item, corners }) =>
          alongEdge(degree, corners).map((t) => numbers[item][t]),
        ),
      }));
    numbers.forEach((unknowns, item) => {
      const own = nodes.slice(item * values.length, (item + 1) * values.length);
      const gradients = own.map(({ duals }, q) =>
        alphas.map((_, t) => combination([this.slopes[0][q][t], this.slopes[1][q][t]], duals)),
      );
      const integrals = (term: (q: number, i: number, j: number) => number): Matrix =>
        tabulate(alphas.length, alphas.length, (i, j) =>
          own.reduce((sum, { area }, q) => sum + area * term(q, i, j), 0),
        );
      const matrix = integrals((q, i, j) => dot(gradients[q][i], gradients[q][j]));
      this.stiffness.push({ unknowns, matrix });
      this.mass.push({ unknowns, matrix: integrals((q, i, j) => values[q][i] * values[q][j]) });
    });
  }

  /** ∇φ with one conductor at 1 V and the others at 0, for each conductor but the first. */
  potentials(): Profile[] {
    const metal = this.onWalls.filter(({ edge }) => edge.wall === "metal");
    const sets = new DisjointSets();
    for (const { edge } of metal) sets.join(...edge.vertices);
    const conductorOf = metal.map(({ edge }) => sets.find(edge.vertices[0]));
    const conductors = [...new Set(conductorOf)].slice(1);
    if (conductors.length === 0) return [];
    // The small shift keeps a piece without metal from being singular.
    const factor = this.factor(this.penalties("metal"), (NULL * NULL) / this.area);
    return conductors.map((conductor) => {
      const right = new Float64Array(this.size);
      metal.forEach(({ unknowns }, i) => {
        if (conductorOf[i] === conductor) for (const at of unknowns) right[at] = PENALTY;
      });
      return this.gradient(factor.solve(right));
    });
  }

  /** Up to `count` solutions of −∇²ψ = k² ψ with k > 0, where ψ is 0 on one kind of wall. */
  eigenfunctions(
    zeroOn: "metal" | "magnetic",
    count: number,
  ): { wavenumber: number; gradient: Profile }[] {
    const { size, area, mass } = this;
    const penalties = this.penalties(zeroOn);
    const free = penalties.filter((penalty) => penalty === 0).length;
    const width = Math.min(free, 2 * count + 4);
    return lowestEigenpairs(this.factor(penalties, 1 / area), mass, { size, count, width })
      .filter(({ value }) => value * area - 1 > NULL)
      .map(({ value, vector }) => ({
        wavenumber: Math.sqrt(value - 1 / area),
        gradient: this.gradient(vector),
      }));
  }

  private penalties(wall: Edge["wall"]): Float64Array {
    const penalties = new Float64Array(this.size);
    for (const { edge, unknowns } of this.onWalls) {
      if (edge.wall === wall) for (const at of unknowns) penalties[at] = PENALTY;
    }
    return penalties;
  }

  /** Of stiffness + shift · mass + penalties. */
  private factor(penalties: Float64Array, shift: number): SkylineCholesky {
    const shifted = this.stiffness.map(({ unknowns, matrix }, item) => ({
      unknowns,
      matrix: matrix.map((row, i) => row.map((k, j) => k + shift * this.mass[item].matrix[i][j])),
    }));
    return new SkylineCholesky(shifted, penalties);
  }

  private gradient(x: Float64Array): Profile {
    const { nodes, rule } = this.surface;
    const { length } = rule.points;
    return nodes.map(({ duals }, node): Vec3 => {
      const { unknowns } = this.mass[Math.floor(node / length)];
      const parts = this.slopes.map((slopes) =>
        unknowns.reduce((sum, at, t) => sum + x[at] * slopes[node % length][t], 0),
      );
      return combination(parts, duals);
    });
  }
}

/**
 * The unknown of each triangle's coefficients. Triangles share those of an edge unless a wall runs
 * along it, so a thin fin has two sides. A breadth-first order keeps the skyline low.
 */
function numberUnknowns(count: number, edges: Edge[], degree: number): number[][] {
  const { length } = multiIndices(degree, 3);
  const sets = new DisjointSets();
  const adjacent = Array.from({ length: count }, (): number[] => []);
  for (const { sides, wall } of edges) {
    if (sides.length !== 2 || wall === "metal" || wall === "magnetic") continue;
    const [own, other] = sides.map(({ item, corners }, i) => {
      adjacent[item].push(sides[1 - i].item);
      return alongEdge(degree, corners).map((t) => item * length + t);
    });
    own.forEach((place, i) => sets.join(place, other[i]));
  }
  const reached = (start: number): number[] => {
    const found = new Set([start]);
    for (const item of found) for (const next of adjacent[item]) found.add(next);
    return [...found];
  };

  const known = new Map<number, number>();
  const numbers: number[][] = [];
  for (let start = 0; start < count; start++) {
    if (numbers[start]) continue;
    for (const item of reached(reached(start).at(-1)!)) {
      numbers[item] = Array.from({ length }, (_, t) => {
        const root = sets.find(item * length + t);
        if (!known.has(root)) known.set(root, known.size);
        return known.get(root)!;
      });
    }
  }
  return numbers;
}

/** The coefficients on a triangle's edge, from one corner to the other. */
function alongEdge(degree: number, [from, to]: readonly [number, number]): number[] {
  return Array.from({ length: degree + 1 }, (_, i) =>
    indexOf([0, 0, 0].with(from, degree - i).with(to, i)),
  );
}
