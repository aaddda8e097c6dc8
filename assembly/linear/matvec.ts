import { both, mulAdd } from "../pair";
import { doubleAt, pairAt, splat } from "./address";

/** y = A x, for a matrix of doubles stored row after row, and distinct vectors of pairs. */
export function matvec(a: usize, rows: i32, columns: i32, x: usize, y: usize): void {
  const stride = (<usize>columns) << 3;
  const end = pairAt(x, columns);
  let i = 0;
  for (; i + 5 <= rows; i += 5) {
    let y0 = both(0);
    let y1 = y0;
    let y2 = y0;
    let y3 = y0;
    let y4 = y0;
    for (let p = x, q = doubleAt(a, i * columns); p < end; p += 16, q += 8) {
      const value = v128.load(p);
      y0 = mulAdd(value, splat(q), y0);
      y1 = mulAdd(value, splat(q + stride), y1);
      y2 = mulAdd(value, splat(q + 2 * stride), y2);
      y3 = mulAdd(value, splat(q + 3 * stride), y3);
      y4 = mulAdd(value, splat(q + 4 * stride), y4);
    }
    const out = pairAt(y, i);
    v128.store(out, y0);
    v128.store(out, y1, 16);
    v128.store(out, y2, 32);
    v128.store(out, y3, 48);
    v128.store(out, y4, 64);
  }
  for (; i < rows; i++) {
    let sum = both(0);
    for (let p = x, q = doubleAt(a, i * columns); p < end; p += 16, q += 8) {
      sum = mulAdd(v128.load(p), splat(q), sum);
    }
    v128.store(pairAt(y, i), sum);
  }
}
