/** Tangential fields on the faces of a port, and the weights that project traces on them. */
import { cross, dot, norm, scale, type Vec3 } from "../../base/vector.ts";
import { type Barycentric, vandermonde } from "../../element/bernstein.ts";
import { type Matrix, multiply, solve, transpose } from "../../element/matrix.ts";
import { type Rule, triangleRule } from "../../element/quadrature.ts";
import { type FaceNode, nodesOfFace } from "../../mesh/face-nodes.ts";
import { faceCorners, faceVertex } from "../../mesh/geometry.ts";
import type { ConnectedMesh } from "../../mesh/mesh.ts";
import { bothSides } from "../../mesh/sides.ts";
import type { PortWeights } from "../ports.ts";

export interface SurfaceNode extends FaceNode {
  /** Its share of the area. */
  area: number;
  /** Out of the face's element. */
  normal: Vec3;
  /** ∇u and ∇v along the surface: a field is (E·a) ∇u + (E·b) ∇v. */
  duals: readonly [Vec3, Vec3];
}

/** One side of some triangles, with the nodes of a quadrature rule on each in turn. */
export interface PortSurface {
  mesh: ConnectedMesh;
  /** The mesh's unit of length, in that of the nodes. */
  unit: number;
  faces: Uint32Array;
  rule: Rule<Barycentric>;
  nodes: SurfaceNode[];
}

/** A tangential field, at each node of a surface. */
export type Profile = Vec3[];

/** The rule is exact for products of two polynomials of `degree` on a straight face. */
export function portSurface(
  mesh: ConnectedMesh,
  faces: Uint32Array,
  degree: number,
  unit = 1,
): PortSurface {
  const rule = triangleRule(2 * degree);
  const nodes = Array.from(faces).flatMap((face) => nodesOfFace(mesh, face, rule, unit));
  return { mesh, unit, faces, rule, nodes: nodes.map(measured) };
}

export function measured(node: FaceNode): SurfaceNode {
  const { point, a, b, weight } = node;
  const across = cross(a, b);
  const size = norm(across);
  return {
    point,
    a,
    b,
    weight,
    area: Math.abs(weight) * size,
    normal: scale(across, Math.sign(weight) / size),
    duals: [scale(cross(b, across), size ** -2), scale(cross(across, a), size ** -2)],
  };
}

/** ∫ e·f dA */
export function overlap({ nodes }: PortSurface, e: Profile, f: Profile): number {
  return nodes.reduce((sum, { area }, i) => sum + area * dot(e[i], f[i]), 0);
}

/** One of the surfaces of a port, which lie in parallel. */
export interface Strip {
  surface: PortSurface;
  /** The field for one volt. */
  profile: Profile;
  /** ∫ |profile|² dA: an impedance per square over this is the strip's. */
  squares: number;
}

/** The port's voltage is the mean of its strips', and its current is their sum. Lengths are in metres. */
export function portWeights(strips: Strip[], order: number, resistance: number): PortWeights {
  const [faces, voltage, current, feed]: number[][] = [[], [], [], []];
  for (const { surface, profile, squares } of strips) {
    const perVolt = 1 / (squares * strips.length);
    // A source of √(8R) volts behind R gives a matched load 1 W on average.
    const drive = Math.sqrt(8 / resistance) * perVolt;
    surface.faces.forEach((front, item) => {
      const sides = sidesOf(surface, front);
      for (const { face, rule } of sides) {
        const nodes = nodesOfFace(surface.mesh, face, rule, surface.unit).map(measured);
        const sampled = (parts: (node: SurfaceNode, e: Vec3) => number[]): Matrix =>
          nodes.map((node, i) => parts(node, profile[item * nodes.length + i]));
        const basis = transpose(vandermonde(order, rule.points));
        const moments = (field: (node: SurfaceNode, e: Vec3) => Vec3): number[] =>
          multiply(
            basis,
            sampled((node, e) => node.duals.map((dual) => node.area * dot(dual, field(node, e)))),
          ).flat();
        faces.push(face);
        voltage.push(...moments((_, e) => scale(e, perVolt / sides.length)));
        current.push(...moments(({ normal }, e) => cross(e, normal)));

        const weighted = basis.map((row) => row.map((value, i) => value * rule.weights[i]));
        const covariant = sampled(({ a, b }, e) => [drive * dot(e, a), drive * dot(e, b)]);
        const mass = multiply(weighted, transpose(basis));
        feed.push(...solve(mass, multiply(weighted, covariant)).flat());
      }
    });
  }
  return {
    faces: Uint32Array.from(faces),
    voltage: Float64Array.from(voltage),
    current: Float64Array.from(current),
    feed: Float64Array.from(feed),
  };
}

/** A triangle's one or two sides, each with the rule that puts its nodes at the same points. */
function sidesOf(
  { mesh, rule }: PortSurface,
  front: number,
): { face: number; rule: Rule<Barycentric> }[] {
  const verticesOf = (face: number): number[] => [0, 1, 2].map((i) => faceVertex(mesh, face, i));
  return Array.from(bothSides(mesh, Uint32Array.of(front)), (face) => {
    const corners = verticesOf(face).map((vertex) => verticesOf(front).indexOf(vertex));
    const points = rule.points.map((lambda) => corners.map((corner) => lambda[corner]));
    return { face, rule: { ...rule, points } };
  });
}

/** The degree of polynomials that suits a port's fields at an order. */
export function profileDegree(order: number): number {
  return Math.max(3, order + 1);
}

/** The least and the greatest of direction·x on some faces, in the mesh's unit. */
export function extent(mesh: ConnectedMesh, faces: Uint32Array, direction: Vec3): [number, number] {
  const heights = Array.from(faces)
    .flatMap((face) => faceCorners(mesh, face).map((corner) => dot(corner, direction)))
    .sort((a, b) => a - b);
  return [heights[0], heights.at(-1)!];
}
