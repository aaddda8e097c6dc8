// P A Pᵀ = L D Lᵀ for symmetric indefinite matrices, with 1 × 1 and 2 × 2 blocks in D chosen by the
// partial pivoting of Bunch and Kaufman (Math. Comp. 31, 1977). Finished columns of L wait until
// there are enough to update the rest in blocks. Meanwhile only the candidates for the pivot are
// brought up to date.
//
// `pivots` has 16 bytes for each row j: the double D_{j+1,j}, which is zero unless a 2 × 2 block
// starts there, and the index of the row that was exchanged with j.
import { both, mul, mulSub } from "../pair";
import { doubleAt, pairAt, splat } from "./address";
import { coupling, currentColumn, scaleColumn, updateRest } from "./delayed-update";
import { entry } from "./packed";
import { solveLower, solveUpper } from "./triangular";

/** (1 + √17) / 8, which makes the bound on the growth of entries least. */
const THRESHOLD: f64 = 0.6403882032022076;

/** How many columns of L wait, at least. */
const BLOCK = 12;

/**
 * Replaces a packed matrix by its factors. It stops and returns false at a column that shows the
 * matrix to be singular. `work` has room for 4n doubles.
 */
export function bunchKaufmanFactor(a: usize, n: i32, pivots: usize, work: usize): bool {
  const weights = work;
  const first = doubleAt(work, n);
  const second = doubleAt(first, n + 1);
  for (let j = 0; j < n; j++) {
    v128.store(pairAt(pivots, j), both(0));
    store<i32>(pairAt(pivots, j), j, 8);
  }

  for (let j = 0, waiting = 0; j < n; j++) {
    if (j - waiting >= BLOCK && ((n - j) & 3) == 0) {
      updateRest(a, n, pivots, waiting, j, work);
      waiting = j;
    }
    currentColumn(a, n, pivots, waiting, j, j, weights, first);
    const diagonal = magnitude(first, j);
    const r = largestEntry(first, j, n, j);
    const largest = r == j ? 0 : magnitude(first, r);
    if (!(max(diagonal, largest) > 0)) return false;
    if (diagonal >= THRESHOLD * largest) {
      eliminateOne(a, n, j, first);
      continue;
    }
    currentColumn(a, n, pivots, waiting, j, r, weights, second);
    const rival = magnitude(second, largestEntry(second, j, n, r));
    if (diagonal * (rival / largest) >= THRESHOLD * largest) {
      eliminateOne(a, n, j, first);
    } else if (magnitude(second, r) >= THRESHOLD * rival) {
      exchange(a, n, pivots, j, r, first, second);
      eliminateOne(a, n, j, second);
    } else {
      exchange(a, n, pivots, j + 1, r, first, second);
      eliminateTwo(a, n, pivots, j, first, second);
      j++;
    }
  }
  return true;
}

/** x ← A⁻¹ x, for a vector of pairs. */
export function bunchKaufmanSolve(factors: usize, n: i32, pivots: usize, x: usize): void {
  for (let j = 0; j < n; j++) swap<v128>(pairAt(x, j), pairAt(x, partner(pivots, j)));
  solveLower(factors, n, x);
  for (let j = 0; j < n; j++) {
    const p = pairAt(x, j);
    const pivot = splat(entry(factors, n, j, j));
    if (coupling(pivots, j) == 0) {
      v128.store(p, f64x2.div(v128.load(p), pivot));
      continue;
    }
    j++;
    // Cramer's rule, with the block scaled by its off-diagonal entry against overflow.
    const scale = both(1 / coupling(pivots, j - 1));
    const d0 = mul(pivot, scale);
    const d1 = mul(splat(entry(factors, n, j, j)), scale);
    const common = f64x2.div(scale, mulSub(d0, d1, both(1)));
    const x0 = v128.load(p);
    const x1 = v128.load(p, 16);
    v128.store(p, mul(common, mulSub(d1, x0, x1)));
    v128.store(p, mul(common, mulSub(d0, x1, x0)), 16);
  }
  solveUpper(factors, n, x);
  for (let j = n - 1; j >= 0; j--) swap<v128>(pairAt(x, j), pairAt(x, partner(pivots, j)));
}

/** The row of the largest entry from row j on, apart from `except`; that one if all are zero. */
function largestEntry(column: usize, j: i32, n: i32, except: i32): i32 {
  let best = except;
  let largest: f64 = 0;
  for (let i = j; i < n; i++) {
    if (magnitude(column, i) <= largest || i == except) continue;
    largest = magnitude(column, i);
    best = i;
  }
  return best;
}

/** Exchanges the rows and columns j ≤ r: in L, in the rest of A and in both candidates. */
function exchange(
  a: usize,
  n: i32,
  pivots: usize,
  j: i32,
  r: i32,
  first: usize,
  second: usize,
): void {
  store<i32>(pairAt(pivots, j), r, 8);
  for (let k = 0, p = entry(a, n, j, 0); k < j; k++, p += <usize>(8 * (n - k))) {
    swap<f64>(p, doubleAt(p, r - j));
  }
  for (let k = j + 1; k < r; k++) swap<f64>(entry(a, n, k, j), entry(a, n, r, k));
  for (let k = r + 1; k < n; k++) swap<f64>(entry(a, n, k, j), entry(a, n, k, r));
  swap<f64>(entry(a, n, j, j), entry(a, n, r, r));
  swap<f64>(doubleAt(first, j), doubleAt(first, r));
  swap<f64>(doubleAt(second, j), doubleAt(second, r));
}

function eliminateOne(a: usize, n: i32, j: i32, column: usize): void {
  const pivot = load<f64>(doubleAt(column, j));
  store<f64>(entry(a, n, j, j), pivot);
  scaleColumn(doubleAt(column, j + 1), n - j - 1, 1 / pivot, entry(a, n, j + 1, j));
}

function eliminateTwo(a: usize, n: i32, pivots: usize, j: i32, first: usize, second: usize): void {
  const d0 = load<f64>(doubleAt(first, j));
  const d1 = load<f64>(doubleAt(second, j + 1));
  const between = load<f64>(doubleAt(first, j + 1));
  store<f64>(entry(a, n, j, j), d0);
  store<f64>(entry(a, n, j + 1, j), 0);
  store<f64>(entry(a, n, j + 1, j + 1), d1);
  store<f64>(pairAt(pivots, j), between);
  const s0 = d0 / between;
  const s1 = d1 / between;
  const common = 1 / (between * (1 - s0 * s1));
  for (let i = j + 2; i < n; i++) {
    const w0 = load<f64>(doubleAt(first, i));
    const w1 = load<f64>(doubleAt(second, i));
    store<f64>(entry(a, n, i, j), common * (w1 - s1 * w0));
    store<f64>(entry(a, n, i, j + 1), common * (w0 - s0 * w1));
  }
}


@inline
function partner(pivots: usize, j: i32): i32 {
  return load<i32>(pairAt(pivots, j), 8);
}


@inline
function magnitude(column: usize, i: i32): f64 {
  return abs(load<f64>(doubleAt(column, i)));
}


@inline
function swap<T>(p: usize, q: usize): void {
  const kept = load<T>(p);
  store<T>(p, load<T>(q));
  store<T>(q, kept);
}
