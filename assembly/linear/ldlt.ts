// A = L D Lᵀ without pivoting, for positive definite matrices. It is left-looking, on panels of
// four columns. The odd n mod 4 columns go first, so that every block after them is 4 × 4.
import { both, mul, mulSub } from "../pair";
import { pairAt, splat } from "./address";
import { entry } from "./packed";
import { updatePanel } from "./panel";
import { solveLower, solveUpper } from "./triangular";

/**
 * Replaces a packed matrix by its factors, and tells whether it was positive definite.
 * `work` has room for 4n doubles.
 */
export function ldltFactor(a: usize, n: i32, work: usize): bool {
  factorLeadingColumns(a, n, n & 3);
  for (let j = n & 3; j < n; j += 4) {
    panelWeights(a, n, j, work);
    updatePanel(a, n, j, 0, j, work);
    factorPanel(a, n, j);
  }
  for (let j = 0; j < n; j++) if (!(load<f64>(entry(a, n, j, j)) > 0)) return false;
  return true;
}

/** x ← A⁻¹ x, for a vector of pairs. */
export function ldltSolve(factors: usize, n: i32, x: usize): void {
  solveLower(factors, n, x);
  for (let j = 0; j < n; j++) {
    const p = pairAt(x, j);
    v128.store(p, f64x2.div(v128.load(p), splat(entry(factors, n, j, j))));
  }
  solveUpper(factors, n, x);
}

function factorLeadingColumns(a: usize, n: i32, count: i32): void {
  for (let j = 0; j < count; j++) {
    const column = entry(a, n, j, j);
    const end = <usize>(8 * (n - j));
    for (let k = 0; k < j; k++) {
      const earlier = entry(a, n, j, k);
      const weight = load<f64>(earlier) * load<f64>(entry(a, n, k, k));
      for (let row: usize = 0; row < end; row += 8) {
        store<f64>(column + row, load<f64>(column + row) - weight * load<f64>(earlier + row));
      }
    }
    const scale = 1 / load<f64>(column);
    for (let p = column + 8; p < column + end; p += 8) store<f64>(p, scale * load<f64>(p));
  }
}

/** W_kc = D_k L_ck, for the columns k before the panel. */
function panelWeights(a: usize, n: i32, j: i32, out: usize): void {
  for (let k = 0; k < j; k++, out += 32) {
    const pivot = splat(entry(a, n, k, k));
    const from = entry(a, n, j, k);
    v128.store(out, mul(pivot, v128.load(from)));
    v128.store(out, mul(pivot, v128.load(from, 16)), 16);
  }
}

/** Factors the diagonal block of an updated panel, and solves for the rows below it. */
function factorPanel(a: usize, n: i32, j: i32): void {
  const c0 = entry(a, n, j, j);
  const c1 = entry(a, n, j, j + 1);
  const c2 = entry(a, n, j, j + 2);
  const c3 = entry(a, n, j, j + 3);

  // w_ic = L_ic D_c and r_c = 1 / D_c, each in both lanes.
  const one = both(1);
  const r0 = f64x2.div(one, splat(c0));
  const l10 = mul(splat(c0 + 8), r0);
  const l20 = mul(splat(c0 + 16), r0);
  const l30 = mul(splat(c0 + 24), r0);
  const d1 = mulSub(splat(c0 + 8), l10, splat(c1 + 8));
  const r1 = f64x2.div(one, d1);
  const w21 = mulSub(splat(c0 + 16), l10, splat(c1 + 16));
  const w31 = mulSub(splat(c0 + 24), l10, splat(c1 + 24));
  const l21 = mul(w21, r1);
  const l31 = mul(w31, r1);
  const d2 = mulSub(w21, l21, mulSub(splat(c0 + 16), l20, splat(c2 + 16)));
  const r2 = f64x2.div(one, d2);
  const w32 = mulSub(w31, l21, mulSub(splat(c0 + 24), l20, splat(c2 + 24)));
  const l32 = mul(w32, r2);
  const d3 = mulSub(w32, l32, mulSub(w31, l31, mulSub(splat(c0 + 24), l30, splat(c3 + 24))));
  const r3 = f64x2.div(one, d3);
  storeLane(c0 + 8, l10);
  storeLane(c0 + 16, l20);
  storeLane(c0 + 24, l30);
  storeLane(c1 + 8, d1);
  storeLane(c1 + 16, l21);
  storeLane(c1 + 24, l31);
  storeLane(c2 + 16, d2);
  storeLane(c2 + 24, l32);
  storeLane(c3 + 24, d3);

  for (let row: usize = 32, end = <usize>(8 * (n - j)); row < end; row += 16) {
    const w0 = v128.load(c0 + row);
    const w1 = mulSub(w0, l10, v128.load(c1 + row));
    const w2 = mulSub(w1, l21, mulSub(w0, l20, v128.load(c2 + row)));
    const w3 = mulSub(w2, l32, mulSub(w1, l31, mulSub(w0, l30, v128.load(c3 + row))));
    v128.store(c0 + row, mul(w0, r0));
    v128.store(c1 + row, mul(w1, r1));
    v128.store(c2 + row, mul(w2, r2));
    v128.store(c3 + row, mul(w3, r3));
  }
}


@inline
function storeLane(address: usize, value: v128): void {
  store<f64>(address, f64x2.extract_lane(value, 0));
}
