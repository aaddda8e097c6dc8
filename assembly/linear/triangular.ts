// Substitution with the unit lower triangle L of packed factors, on a vector of pairs. Columns go
// four at a time, after the first n mod 4.
import { mulSub } from "../pair";
import { pairAt, splat } from "./address";
import { entry } from "./packed";

/** x ← L⁻¹ x */
export function solveLower(factors: usize, n: i32, x: usize): void {
  for (let j = 0; j < (n & 3); j++) {
    const known = v128.load(pairAt(x, j));
    for (let i = j + 1; i < n; i++) {
      const p = pairAt(x, i);
      v128.store(p, mulSub(known, splat(entry(factors, n, i, j)), v128.load(p)));
    }
  }
  for (let j = n & 3; j < n; j += 4) {
    const c0 = entry(factors, n, j, j);
    const c1 = entry(factors, n, j, j + 1);
    const c2 = entry(factors, n, j, j + 2);
    const c3 = entry(factors, n, j, j + 3);
    const top = pairAt(x, j);
    const x0 = v128.load(top);
    const x1 = mulSub(x0, splat(c0 + 8), v128.load(top, 16));
    const x2 = mulSub(x1, splat(c1 + 16), mulSub(x0, splat(c0 + 16), v128.load(top, 32)));
    let x3 = mulSub(x1, splat(c1 + 24), mulSub(x0, splat(c0 + 24), v128.load(top, 48)));
    x3 = mulSub(x2, splat(c2 + 24), x3);
    v128.store(top, x1, 16);
    v128.store(top, x2, 32);
    v128.store(top, x3, 48);
    for (let row: usize = 32, end = <usize>(8 * (n - j)); row < end; row += 8) {
      const p = top + 2 * row;
      const half = mulSub(x1, splat(c1 + row), mulSub(x0, splat(c0 + row), v128.load(p)));
      v128.store(p, mulSub(x3, splat(c3 + row), mulSub(x2, splat(c2 + row), half)));
    }
  }
}

/** x ← L⁻ᵀ x */
export function solveUpper(factors: usize, n: i32, x: usize): void {
  for (let j = n - 4; j >= 0; j -= 4) {
    const c0 = entry(factors, n, j, j);
    const c1 = entry(factors, n, j, j + 1);
    const c2 = entry(factors, n, j, j + 2);
    const c3 = entry(factors, n, j, j + 3);
    const top = pairAt(x, j);
    let x0 = v128.load(top);
    let x1 = v128.load(top, 16);
    let x2 = v128.load(top, 32);
    let x3 = v128.load(top, 48);
    for (let row = <usize>(8 * (n - j - 1)); row >= 32; row -= 8) {
      const known = v128.load(top + 2 * row);
      x0 = mulSub(known, splat(c0 + row), x0);
      x1 = mulSub(known, splat(c1 + row), x1);
      x2 = mulSub(known, splat(c2 + row), x2);
      x3 = mulSub(known, splat(c3 + row), x3);
    }
    x2 = mulSub(x3, splat(c2 + 24), x2);
    x1 = mulSub(x2, splat(c1 + 16), mulSub(x3, splat(c1 + 24), x1));
    x0 = mulSub(x2, splat(c0 + 16), mulSub(x3, splat(c0 + 24), x0));
    v128.store(top, mulSub(x1, splat(c0 + 8), x0));
    v128.store(top, x1, 16);
    v128.store(top, x2, 32);
    v128.store(top, x3, 48);
  }
  for (let j = (n & 3) - 1; j >= 0; j--) {
    let sum = v128.load(pairAt(x, j));
    for (let i = n - 1; i > j; i--) {
      sum = mulSub(v128.load(pairAt(x, i)), splat(entry(factors, n, i, j)), sum);
    }
    v128.store(pairAt(x, j), sum);
  }
}
