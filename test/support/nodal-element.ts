/** The dense matrices of the textbook's nodal element. */
import { interpolation, massMatrix, vandermonde } from "../../src/element/bernstein.ts";
import { type Matrix, multiply, solve, tabulate, transpose } from "../../src/element/matrix.ts";
import {
  factorial,
  indexOf,
  multiIndices,
  shift,
  traceIndices,
  volumeSize,
} from "../../src/element/multi-index.ts";
import { nodes } from "../../src/element/nodes.ts";
import { type ConnectedMesh, FACE_CORNERS, OUTSIDE } from "../../src/mesh/mesh.ts";

interface NodalElement {
  size: number;
  /** ∂/∂λ₁, ∂/∂λ₂ and ∂/∂λ₃, with λ₀ = 1 − λ₁ − λ₂ − λ₃. */
  derivatives: Matrix[];
  /** For each face, M⁻¹ times the face's mass matrix, both as means. */
  lifts: Matrix[];
  faceNodes: number[][];
}

export function nodalElement(k: number): NodalElement {
  const size = volumeSize(k);
  const [toValues, toCoefficients] = [vandermonde(k, nodes(k)), interpolation(k, nodes(k))];
  const faceNodes = [0, 1, 2, 3].map((face) => traceIndices(k, face));

  // ∂B_α/∂λᵢ = k (B_{α−eᵢ} − B_{α−e₀})
  const lower = k > 0 ? vandermonde(k - 1, nodes(k)) : [];
  const alphas = multiIndices(k);
  const partial = (node: number, column: number, i: number): number =>
    alphas[column][i] > 0 ? k * lower[node][indexOf(shift(alphas[column], i, -1))] : 0;
  const derivatives = [1, 2, 3].map((i) =>
    multiply(
      tabulate(size, size, (node, column) => partial(node, column, i) - partial(node, column, 0)),
      toCoefficients,
    ),
  );

  // The mean of λ^γ over a triangle is 2! γ! / (|γ| + 2)!.
  const ts = multiIndices(k, 3);
  const faceMass = tabulate(ts.length, ts.length, (i, j) => {
    const gamma = ts[i].map((part, axis) => part + ts[j][axis]);
    return factorial(2, k, k, ...gamma) / factorial(2 * k + 2, ...ts[i], ...ts[j]);
  });
  const lifts = faceNodes.map((onFace) => {
    const trace = tabulate(ts.length, size, (t, node) => Number(onFace[t] === node));
    const moments = multiply(transpose(trace), faceMass, interpolation(k, nodes(k, 3)));
    return multiply(toValues, solve(massMatrix(k), moments));
  });
  return { size, derivatives, lifts, faceNodes };
}

/** For each node of each inner face, the node at the same place on its other side. */
export function matchingNodes({ elements, neighbours }: ConnectedMesh, k: number): number[][] {
  const ts = multiIndices(k, 3);
  return Array.from(neighbours, (other, face) => {
    if (other === OUTSIDE) return [];
    const vertices = FACE_CORNERS[face & 3].map((corner) => elements[(face & ~3) + corner]);
    const places = [0, 1, 2, 3].map((corner) => vertices.indexOf(elements[(other & ~3) + corner]));
    return ts.map(
      (t) => (other >> 2) * volumeSize(k) + indexOf(places.map((place) => t[place] ?? 0)),
    );
  });
}
