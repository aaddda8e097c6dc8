/**
 * The element problem as Nehmetallah et al. state it, in Cartesian components:
 *
 *     (curl u*, curl w) + (grad p, w) = (curl u, curl w) + ⟨uᵗ − ûᵗ, n × curl w⟩
 *     (u*, grad v)                    = (u, grad v)
 *
 * A vector field is a column of Bernstein coefficients: all of x, then y, then z.
 */
import { massMatrix } from "../../src/element/bernstein.ts";
import { inverse, multiply, tabulate, transpose } from "../../src/element/matrix.ts";
import { factorial, indexOf, multiIndices, shift } from "../../src/element/multi-index.ts";

const scaled = (weight, a) => a.map((row) => row.map((x) => weight * x));
const plus = (a, b) => a.map((row, i) => row.map((x, j) => x + b[i][j]));
const blocks = (rows) => rows.flatMap((row) => row[0].map((_, i) => row.flatMap((b) => b[i])));

/** A 3 × 3 matrix acting on the components, and another on the coefficients. */
const kronecker = (small, a) => blocks(small.map((row) => row.map((x) => scaled(x, a))));

const IDENTITY = tabulate(3, 3, (i, j) => Number(i === j));
const crossMatrix = ([x, y, z]) => [
  [0, -z, y],
  [z, 0, -x],
  [-y, x, 0],
];

/** ∇λ₀ … ∇λ₃ */
function barycentricGradients(corners) {
  return inverse(transpose(corners.map((corner) => [...corner, 1]))).map((row) => row.slice(0, 3));
}

/** ∂x, ∂y and ∂z, from a degree to the one below. */
function partials(corners, degree) {
  const gradients = barycentricGradients(corners);
  return [0, 1, 2].map((axis) =>
    multiIndices(degree - 1).map((beta) => {
      const row = multiIndices(degree).map(() => 0);
      gradients.forEach((slope, i) => (row[indexOf(shift(beta, i, 1))] = degree * slope[axis]));
      return row;
    }),
  );
}

export function curlMatrix(corners, degree) {
  const [x, y, z] = partials(corners, degree);
  return blocks([
    [scaled(0, x), scaled(-1, z), y],
    [z, scaled(0, x), scaled(-1, x)],
    [scaled(-1, y), x, scaled(0, x)],
  ]);
}

/** The mean of B_α B_β over the face λ_f = 0. */
function faceMass(degree, face) {
  const alphas = multiIndices(degree);
  const common = factorial(2, degree, degree) / factorial(2 * degree + 2);
  return tabulate(alphas.length, alphas.length, (i, j) => {
    const sum = alphas[i].map((part, corner) => part + alphas[j][corner]);
    return sum[face] > 0 ? 0 : (common * factorial(...sum)) / factorial(...alphas[i], ...alphas[j]);
  });
}

/**
 * The system for an element whose faces are perfect conductors in vacuum, where Êᵗ = 0 and
 * Ĥᵗ = Hᵗ + n × E. `fields` and the right-hand side have two columns, E and Z0 H. All integrals
 * are divided by the volume.
 */
export function saddlePointSystem(corners, order, fields) {
  const mass = (rows, columns) => kronecker(IDENTITY, massMatrix(rows, columns));
  const curl = curlMatrix(corners, order + 1);
  const gradient = partials(corners, order + 2).flatMap((rows) => rows.map((row) => row.slice(1)));
  const curlCurl = multiply(transpose(curl), multiply(mass(order, order), curl));
  const constraint = multiply(transpose(gradient), mass(order + 1, order + 1));
  const zero = tabulate(constraint.length, constraint.length, () => 0);

  // What multiplies curl w on the right.
  let moments = scaled(0, fields);
  if (order > 0)
    moments = multiply(mass(order, order - 1), multiply(curlMatrix(corners, order), fields));
  const E = fields.map(([value]) => [value]);
  barycentricGradients(corners).forEach((slope, face) => {
    const length = Math.hypot(...slope);
    const across = crossMatrix(slope.map((x) => -x / length));
    const onFace = scaled(3 * length, faceMass(order, face));
    const against = (jump) => multiply(kronecker(multiply(transpose(across), jump), onFace), E);
    moments = plus(moments, blocks([[against(IDENTITY), against(scaled(-1, across))]]));
  });

  return {
    matrix: blocks([
      [curlCurl, transpose(constraint)],
      [constraint, zero],
    ]),
    rightSide: [
      ...multiply(transpose(curl), moments),
      ...multiply(transpose(gradient), multiply(mass(order + 1, order), fields)),
    ],
  };
}
