/** Derivatives along an element's edges t_i = v_i − v_0, and the matrices built from them. */
import { massMatrix } from "./bernstein.ts";
import { type Matrix, multiply, solve, tabulate, transpose } from "./matrix.ts";
import { indexOf, multiIndices, shift, volumeSize } from "./multi-index.ts";

const AXES = [1, 2, 3];

/** The order in which the six entries of a symmetric 3 × 3 matrix are stored. */
const SYMMETRIC_ENTRIES = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];

/** D_i, from a degree to the one below: (D_i c)_β = degree · (c_{β+e_i} − c_{β+e_0}). */
function derivatives(degree: number): Matrix[] {
  return AXES.map((axis) =>
    multiIndices(degree - 1).map((beta) => {
      const row = new Array<number>(volumeSize(degree)).fill(0);
      row[indexOf(shift(beta, axis, 1))] = degree;
      row[indexOf(shift(beta, 0, 1))] = -degree;
      return row;
    }),
  );
}

/** The six parts of the stiffness matrix Σ g^ij D_iᵀ M D_j. */
export function stiffnessParts(degree: number): Matrix[] {
  const mass = massMatrix(degree - 1);
  const adjoints = derivatives(degree).map(transpose);
  const weighted = adjoints.map((adjoint) => transpose(multiply(adjoint, mass)));
  return metricParts(adjoints, weighted);
}

/** The three M⁻¹D_jᵀ, and the six parts of the Schur complement Σ g^ij D_i M⁻¹ D_jᵀ. */
export function divergenceParts(degree: number): { lifts: Matrix[]; parts: Matrix[] } {
  if (degree === 0) return { lifts: [], parts: [] };
  const mass = massMatrix(degree);
  const slopes = derivatives(degree);
  const lifts = slopes.map((slope) => solve(mass, transpose(slope)));
  return { lifts, parts: metricParts(slopes, lifts) };
}

/** What multiplies each stored entry of g in the symmetric matrix Σ g^ij left_i right_j. */
function metricParts(left: Matrix[], right: Matrix[]): Matrix[] {
  return SYMMETRIC_ENTRIES.map(([i, j]) => {
    const part = multiply(left[i], right[j]);
    const share = i === j ? 0.5 : 1;
    return tabulate(part.length, part.length, (r, c) => share * (part[r][c] + part[c][r]));
  });
}
