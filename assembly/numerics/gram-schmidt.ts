// Vectors of f64 that lie one after another, each of a whole number of pairs.
import { both, laneSum, mul, mulAdd, mulSub, PAIR } from "../pair";

/**
 * The modified Gram-Schmidt method on `count` vectors of `bytes`, of which the first `measured` count in
 * products. It takes the longest one next, until none is longer than `negligible`. It gives how many it
 * took, and leaves those first.
 */
// prettier-ignore
export function orthonormalise(vectors: usize, count: i32, bytes: usize, measured: usize, negligible: f64): i32 {
  const end = vectors + <usize>count * bytes;
  let rank = 0;
  for (let next = vectors; next < end; next += bytes, rank++) {
    let longest = next, length: f64 = 0;
    for (let other = next; other < end; other += bytes) {
      const own = sqrt(dot(other, other, measured));
      if (own > length) { longest = other; length = own; }
    }
    if (!(length > negligible)) break;
    for (let at: usize = 0; at < bytes; at += PAIR) {
      const unit = mul(v128.load(longest + at), both(1 / length));
      v128.store(longest + at, v128.load(next + at));
      v128.store(next + at, unit);
    }
    for (let other = next + bytes; other < end; other += bytes) {
      const share = both(dot(next, other, measured));
      for (let at: usize = 0; at < bytes; at += PAIR)
        v128.store(other + at, mulSub(share, v128.load(next + at), v128.load(other + at)));
    }
  }
  return rank;
}

/** out[i][j] = aᵢ·bⱼ over `measured` bytes, for vectors that lie `bytes` apart. */
// prettier-ignore
export function innerProducts(a: usize, rows: usize, b: usize, columns: usize, bytes: usize, measured: usize, out: usize): void {
  for (let i: usize = 0; i < rows; i++) {
    for (let j: usize = 0; j < columns; j++, out += 8) store<f64>(out, dot(a + i * bytes, b + j * bytes, measured));
  }
}

function dot(a: usize, b: usize, bytes: usize): f64 {
  let sum = both(0);
  for (let at: usize = 0; at < bytes; at += PAIR)
    sum = mulAdd(v128.load(a + at), v128.load(b + at), sum);
  return laneSum(sum);
}
