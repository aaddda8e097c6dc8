/** Least squares and eigenvalues, for the small matrices of fits. Each is given by its rows. */
import type { Complex } from "../base/complex.ts";
import { innerProduct } from "../element/matrix.ts";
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
  const unit = Array.from({ length }, (_, i) => new Float64Array(length).fill(1, i, i + 1));
  const { values, size, measured } = directions(A, unit, noise);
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
 * whose singular values exceed about `noise`.
 */
export function pencilEigenvalues(now: Rows, next: Rows, noise: number): Complex[] {
  const kept = directions(now, next, noise);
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
  const [width, measured] = [even(A[0].length), even(A.length)];
  const size = measured + even(B.length);
  const rows = new Float64Array(size * width);
  A.forEach((row, i) => rows.set(row, i * width));
  B.forEach((row, i) => rows.set(row, (measured + i) * width));
  const basis = orthonormalised(
    { values: rows.slice(0, A.length * width), size: width, measured: width },
    noise / Math.sqrt(A.length),
  );
  return orthonormalised({ values: innerProducts(basis, rows), size, measured }, noise);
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
