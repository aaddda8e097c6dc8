import { mulSub } from "../pair";
import { pairAt } from "./address";
import { entry } from "./packed";

/**
 * A_ic ← A_ic − Σ_k L_ik W_kc for the *panel* of columns c = j … j + 3 and first ≤ k < last, in
 * blocks of 4 × 4 that stay in registers. `weights` holds W row by row, and 4 divides n − j.
 */
export function updatePanel(a: usize, n: i32, j: i32, first: i32, last: i32, weights: usize): void {
  const end = pairAt(weights, 2 * (last - first));
  for (let i = j; i < n; i += 4) {
    const c0 = entry(a, n, i, j);
    const c1 = c0 + <usize>(8 * (n - j - 1));
    const c2 = c1 + <usize>(8 * (n - j - 2));
    const c3 = c2 + <usize>(8 * (n - j - 3));
    let top0 = v128.load(c0);
    let top1 = v128.load(c1);
    let top2 = v128.load(c2);
    let top3 = v128.load(c3);
    let bottom0 = v128.load(c0, 16);
    let bottom1 = v128.load(c1, 16);
    let bottom2 = v128.load(c2, 16);
    let bottom3 = v128.load(c3, 16);
    let from = entry(a, n, i, first);
    let step = <usize>(8 * (n - first - 1));
    for (let w = weights; w < end; w += 32, from += step, step -= 8) {
      const top = v128.load(from);
      const bottom = v128.load(from, 16);
      let weight = v128.load64_splat(w);
      top0 = mulSub(top, weight, top0);
      bottom0 = mulSub(bottom, weight, bottom0);
      weight = v128.load64_splat(w, 8);
      top1 = mulSub(top, weight, top1);
      bottom1 = mulSub(bottom, weight, bottom1);
      weight = v128.load64_splat(w, 16);
      top2 = mulSub(top, weight, top2);
      bottom2 = mulSub(bottom, weight, bottom2);
      weight = v128.load64_splat(w, 24);
      top3 = mulSub(top, weight, top3);
      bottom3 = mulSub(bottom, weight, bottom3);
    }
    v128.store(c0, top0);
    v128.store(c0, bottom0, 16);
    v128.store(c1, bottom1, 16);
    v128.store(c2, bottom2, 16);
    if (i == j) {
      // What would lie above the diagonal belongs to other columns.
      store<f64>(c1, f64x2.extract_lane(top1, 1), 8);
      store<f64>(c3, f64x2.extract_lane(bottom3, 1), 24);
    } else {
      v128.store(c1, top1);
      v128.store(c2, top2);
      v128.store(c3, top3);
      v128.store(c3, bottom3, 16);
    }
  }
}
