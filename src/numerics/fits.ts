/** Least squares and eigenvalues, for the small matrices of fits. Each is given by its rows. */
import type { Complex } from "../base/complex.ts";
import { identity, innerProduct } from "../element/matrix.ts";
import { compute } from "./instance.ts";

type Rows = readonly ArrayLike<number>[];

/** Vectors that begin `size` apart, of which the first `measured` numbers count in products. Both are even. */
interface Vectors {
  values: Float64Array;
  size: number;
  measured: number;
}

/** For each b, the shortest x that makes |A x − b| least. A short b ends in zeros, and singular values below about `noise` count as 0. */
export function leastSquares(A: Rows, targets: Rows, noise = roundOff(A)): Float64Array[] {
  const { length } = A[0];
  const { values, size, measured } = directions(A, identity(length), noise);
  return targets.map((b) => {
    const x = new Float64Array(length);
    for (let at = 0; at < values.length; at += size) {
      const share = innerProduct(b, values.subarray(at));
      for (let i = 0; i < length; i++) x[i] += share * values[at + measured + i];
    }
    return x;
  });
}

/**
 * The eigenvalues of the matrix that takes each row of `now` to that of `next`, within the directions
 * whose singular values exceed `noise`. A quick fit finds those only roughly.
 */
export function pencilEigenvalues(
  now: Rows,
  next: Rows,
  noise: number,
  { isQuick = false } = {},
): Complex[] {
  const kept = (isQuick ? directions : singularDirections)(now, next, noise);
  return eigenvalues(innerProducts(kept, kept.values.subarray(kept.measured)));
}

/** Of a square matrix whose rows come one after another. */
export function eigenvalues(matrix: Float64Array): Complex[] {
  const length = Math.sqrt(matrix.length);
  const work = new Float64Array(2 * length + matrix.length);
  work.set(matrix, 2 * length);
  compute([], work, (kernels, [out]) => kernels.eigenvalues(out + 16 * length, length, out));
  return Array.from({ length }, (_, i) => [work[2 * i], work[2 * i + 1]]);
}

/**
 * A v and then B v, for vectors v that span A's rows down to `noise`, and whose A v are orthonormal. This is
 * Stewart's pivoted QLP decomposition, which parts a matrix from its noise much as the SVD does, in a tenth of the work.
 */
function directions(A: Rows, B: Rows, noise: number): Vectors {
  const basis = orthonormalised(packed(A), noise / Math.sqrt(A.length));
  return orthonormalised(imagesOf(basis, A, B), noise);
}

/** The same for A's right singular vectors. */
function singularDirections(A: Rows, B: Rows, noise: number): Vectors {
  const { length } = A[0];
  const images = imagesOf(packed(identity(length)), A, B);
  compute([], images.values, (kernels, [address]) =>
    kernels.orthogonalise(address, length, 8 * images.size, 8 * images.measured, noise / length),
  );
  return orthonormalised(images, noise);
}

/** A v and then B v, for each vector of a basis. */
function imagesOf(basis: Vectors, A: Rows, B: Rows): Vectors {
  const rows = [A, B].flatMap((matrix) => (matrix.length % 2 ? [...matrix, []] : matrix));
  const values = innerProducts(basis, packed(rows).values);
  return { values, size: rows.length, measured: even(A.length) };
}

function packed(rows: Rows): Vectors {
  const size = even(rows[0].length);
  const values = new Float64Array(rows.length * size);
  rows.forEach((row, i) => values.set(row, i * size));
  return { values, size, measured: size };
}

/** It overwrites the vectors, and leaves out what is shorter than `noise`. */
function orthonormalised({ values, size, measured }: Vectors, noise: number): Vectors {
  let rank = 0;
  compute([], values, (kernels, [address]) => {
    rank = kernels.orthonormalise(address, values.length / size, 8 * size, 8 * measured, noise);
  });
  return { values: values.subarray(0, rank * size), size, measured };
}

/** A row for each of the vectors, and a column for each of `others`, which lie as far apart. */
function innerProducts({ values, size, measured }: Vectors, others: Float64Array): Float64Array {
  const [rows, columns] = [values.length / size, Math.ceil(others.length / size)];
  return compute([values, others], new Float64Array(rows * columns), (kernels, [a, b, out]) =>
    kernels.innerProducts(a, rows, b, columns, 8 * size, 8 * measured, out),
  );
}

function roundOff(A: Rows): number {
  return Number.EPSILON * A.length * Math.sqrt(Math.max(...A.map((row) => innerProduct(row, row))));
}

/** The kernels read two numbers at a time. */
function even(count: number): number {
  return count + (count % 2);
}
