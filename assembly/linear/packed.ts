// A symmetric matrix of size n is stored as its lower triangle, column after column: LAPACK's
// packed format "L". Its factors take the same place, with D on the diagonal and L below it.

/** The bytes of a packed matrix. */
@inline
export function packedBytes(n: i32): usize {
  return <usize>(4 * n * (n + 1));
}

/** The address of entry (i, j), for i ≥ j. Entry (i, j + 1) lies 8 (n − j − 1) bytes further on. */
@inline
export function entry(a: usize, n: i32, i: i32, j: i32): usize {
  return a + <usize>(8 * i + 4 * j * (2 * n - j - 1));
}
