// The updates of the Bunch-Kaufman factorisation, whose D has blocks of size 1 and 2.
import { both, mul, mulAdd, mulSub } from "../pair";
import { doubleAt, pairAt, splat } from "./address";
import { entry } from "./packed";
import { updatePanel } from "./panel";

/** D_{j+1,j} */
@inline
export function coupling(pivots: usize, j: i32): f64 {
  return load<f64>(pairAt(pivots, j));
}

/** A ← A − L D Lᵀ from row and column j on, for the columns of L from `waiting` to j. */
export function updateRest(
  a: usize,
  n: i32,
  pivots: usize,
  waiting: i32,
  j: i32,
  work: usize,
): void {
  for (let c = j; c < n; c += 4) {
    let carriedTop = both(0);
    let carriedBottom = carriedTop;
    for (let k = waiting, out = work; k < j; k++, out += 32) {
      const own = entry(a, n, c, k);
      const next = entry(a, n, c, k + 1);
      const pivot = splat(entry(a, n, k, k));
      const between = splat(pairAt(pivots, k));
      const top = mulAdd(pivot, v128.load(own), carriedTop);
      const bottom = mulAdd(pivot, v128.load(own, 16), carriedBottom);
      v128.store(out, mulAdd(between, v128.load(next), top));
      v128.store(out, mulAdd(between, v128.load(next, 16), bottom), 16);
      carriedTop = mul(between, v128.load(own));
      carriedBottom = mul(between, v128.load(own, 16));
    }
    updatePanel(a, n, c, waiting, j, work);
  }
}

/** Rows j … n − 1 of column c, as `updateRest` would leave them. */
export function currentColumn(
  a: usize,
  n: i32,
  pivots: usize,
  waiting: i32,
  j: i32,
  c: i32,
  weights: usize,
  out: usize,
): void {
  for (let i = j, p = entry(a, n, c, j); i < c; i++, p += <usize>(8 * (n - i))) {
    store<f64>(doubleAt(out, i), load<f64>(p));
  }
  scaleColumn(entry(a, n, c, c), n - c, 1, doubleAt(out, c));
  store<f64>(doubleAt(out, n), 0);

  // weights = D Lᵀ e_c
  let carried: f64 = 0;
  for (let k = waiting; k < j; k++) {
    const l = load<f64>(entry(a, n, c, k));
    const coupled = coupling(pivots, k) * load<f64>(entry(a, n, c, k + 1));
    store<f64>(doubleAt(weights, k), carried + l * load<f64>(entry(a, n, k, k)) + coupled);
    carried = coupling(pivots, k) * l;
  }
  subtractColumns(a, n, waiting, j, weights, out);
}

export function scaleColumn(from: usize, count: i32, scale: f64, to: usize): void {
  const end = (<usize>count) << 3;
  let row: usize = 0;
  for (; row + 8 < end; row += 16) v128.store(to + row, mul(both(scale), v128.load(from + row)));
  if (row < end) store<f64>(to + row, scale * load<f64>(from + row));
}

/** out_i ← out_i − Σ L_ik weights_k for k < j ≤ i. An odd number of rows spills into out_n. */
function subtractColumns(a: usize, n: i32, waiting: i32, j: i32, weights: usize, out: usize): void {
  const start = (<usize>j) << 3;
  const end = (<usize>n) << 3;
  let k = waiting;
  for (; k + 4 <= j; k += 4) {
    const c0 = entry(a, n, 0, k);
    const c1 = entry(a, n, 0, k + 1);
    const c2 = entry(a, n, 0, k + 2);
    const c3 = entry(a, n, 0, k + 3);
    const w0 = splat(doubleAt(weights, k));
    const w1 = splat(doubleAt(weights, k + 1));
    const w2 = splat(doubleAt(weights, k + 2));
    const w3 = splat(doubleAt(weights, k + 3));
    for (let row = start; row < end; row += 16) {
      let rest = mulSub(w0, v128.load(c0 + row), v128.load(out + row));
      rest = mulSub(w1, v128.load(c1 + row), rest);
      rest = mulSub(w2, v128.load(c2 + row), rest);
      v128.store(out + row, mulSub(w3, v128.load(c3 + row), rest));
    }
  }
  for (; k < j; k++) {
    const column = entry(a, n, 0, k);
    const weight = splat(doubleAt(weights, k));
    for (let row = start; row < end; row += 16) {
      v128.store(out + row, mulSub(weight, v128.load(column + row), v128.load(out + row)));
    }
  }
}
