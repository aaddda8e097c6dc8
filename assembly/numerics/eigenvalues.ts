// The eigenvalues of a real matrix, by Francis's double shifts (Golub and Van Loan, Matrix Computations, 7.5).
import { doubleAt, pairAt } from "../linear/address";

/** For each eigenvalue or pair. Two or three are usual. */
const MOST_SWEEPS = 60;

/** Every so many sweeps the shifts are moved, in case they go round in a circle. */
const STALLED = 10;

/** Writes them to `out` as pairs of a real and an imaginary part. It overwrites the matrix, of `size`² f64. */
// prettier-ignore
export function eigenvalues(A: usize, size: i32, out: usize): void {
  // Hessenberg's form has only zeros below the subdiagonal.
  for (let column = 0; column < size - 2; column++) {
    for (let last = size - 1; last > column + 1; last -= 2)
      clearBelow(A, size, column, max(last - 2, column + 1), last, 0, size - 1, size - 1);
  }
  for (let last = size - 1, sweeps = 0; last >= 0; ) {
    let first = last;
    while (first > 0 && isCoupled(A, size, first)) first--;
    const d = entry(A, size, last, last);
    if (first == last) {
      v128.store(pairAt(out, last--), f64x2(d, 0));
      sweeps = 0;
      continue;
    }
    // The last block, [a, b; c, d], has the eigenvalues mean ± √square.
    const a = entry(A, size, last - 1, last - 1), c = entry(A, size, last, last - 1);
    const mean = (a + d) / 2, square = ((a - d) * (a - d)) / 4 + entry(A, size, last - 1, last) * c;
    if (first < last - 1 && sweeps++ < MOST_SWEEPS) {
      sweep(A, size, first, last, sweeps % STALLED ? mean : mean + abs(c), square);
      continue;
    }
    const re = sqrt(max(square, 0)), im = sqrt(max(-square, 0));
    v128.store(pairAt(out, last--), f64x2(mean - re, 0 - im));
    v128.store(pairAt(out, last--), f64x2(mean + re, im));
    sweeps = 0;
  }
}

/** A QR step on the rows and columns from `first` to `last`, with the shifts mean ± √square. */
// prettier-ignore
function sweep(A: usize, size: i32, first: i32, last: i32, mean: f64, square: f64): void {
  // The first column of (A − mean)² − square makes a bulge, which is chased down the diagonal.
  const a = entry(A, size, first, first) - mean, c = entry(A, size, first + 1, first);
  const x = a * a + entry(A, size, first, first + 1) * c - square;
  const y = c * (a + entry(A, size, first + 1, first + 1) - mean);
  reflect(A, size, first, x, y, c * entry(A, size, first + 2, first + 1), first, last, first, min(first + 3, last));
  for (let row = first + 1; row < last; row++)
    clearBelow(A, size, row - 1, row, min(row + 2, last), first, last, min(row + 3, last));
}

/** Makes zeros in a column, in the one or two rows after `row` up to `end`. The rest is as for `reflect`. */
// prettier-ignore
function clearBelow(A: usize, size: i32, column: i32, row: i32, end: i32, top: i32, right: i32, bottom: i32): void {
  const z = end > row + 1 ? entry(A, size, end, column) : 0;
  reflect(A, size, row, entry(A, size, row, column), entry(A, size, row + 1, column), z, column, right, top, bottom);
  for (let i = row + 1; i <= end; i++) store<f64>(doubleAt(A, i * size + column), 0);
}

/**
 * The similarity that turns (x, y, z), in the rows from `row`, onto the first. It changes those rows from
 * column `left` to `right`, and the like columns from row `top` to `bottom`.
 */
// prettier-ignore
function reflect(
  A: usize, size: i32, row: i32, x: f64, y: f64, z: f64, left: i32, right: i32, top: i32, bottom: i32,
): void {
  if (y == 0 && z == 0) return;
  const length = copysign(sqrt(x * x + y * y + z * z), x), head = x + length;
  const rowBytes = <usize>size * 8;
  mirror(doubleAt(A, row * size + left), right - left, 8, rowBytes, head / length, y / head, z / head);
  mirror(doubleAt(A, top * size + row), bottom - top, rowBytes, 8, head / length, y / head, z / head);
}

/** u − scale (u·v) v with v = (1, y, z), for 1 + `more` triples u that lie `along` apart, with their entries `across` apart. */
// prettier-ignore
function mirror(u: usize, more: i32, along: usize, across: usize, scale: f64, y: f64, z: f64): void {
  // Without z there may be no third entry, so the first stands in for it.
  const third: usize = z == 0 ? 0 : across * 2;
  for (; more >= 0; more--, u += along) {
    const a = load<f64>(u), b = load<f64>(u + across), c = load<f64>(u + third);
    const share = scale * (a + y * b + z * c);
    store<f64>(u + third, c - share * z);
    store<f64>(u + across, b - share * y);
    store<f64>(u, a - share);
  }
}

/** Whether the entry before the diagonal in a row is more than round-off. */
function isCoupled(A: usize, size: i32, row: i32): bool {
  const beside = abs(entry(A, size, row, row)) + abs(entry(A, size, row - 1, row - 1));
  return abs(entry(A, size, row, row - 1)) > f64.EPSILON * beside;
}

function entry(A: usize, size: i32, row: i32, column: i32): f64 {
  return load<f64>(doubleAt(A, row * size + column));
}
