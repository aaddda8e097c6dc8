// The machine's limits, which the benchmarks give their results relative to.
import { add, both, laneSum, mul, PAIR } from "../pair";

/** Does 56 floating-point operations in each round, half of them multiplications, in 14 chains. */
// prettier-ignore
export function peakRounds(rounds: i32, one: f64): f64 {
  const f = both(one);
  let m0 = add(f, f), m1 = add(m0, f), m2 = add(m1, f), m3 = add(m2, f), m4 = add(m3, f), m5 = add(m4, f), m6 = add(m5, f);
  let a0 = m0, a1 = m1, a2 = m2, a3 = m3, a4 = m4, a5 = m5, a6 = m6;
  for (; rounds > 0; rounds--) {
    m0 = mul(mul(m0, f), f); a0 = add(add(a0, f), f);
    m1 = mul(mul(m1, f), f); a1 = add(add(a1, f), f);
    m2 = mul(mul(m2, f), f); a2 = add(add(a2, f), f);
    m3 = mul(mul(m3, f), f); a3 = add(add(a3, f), f);
    m4 = mul(mul(m4, f), f); a4 = add(add(a4, f), f);
    m5 = mul(mul(m5, f), f); a5 = add(add(a5, f), f);
    m6 = mul(mul(m6, f), f); a6 = add(add(a6, f), f);
  }
  const products = add(add(add(m0, m1), add(m2, m3)), add(add(m4, m5), m6));
  return laneSum(add(products, add(add(add(a0, a1), add(a2, a3)), add(add(a4, a5), a6))));
}

/** to += from. Like a stage, it reads two arrays and writes one of them. */
export function streamAdd(from: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR)
    v128.store(to + at, add(v128.load(to + at), v128.load(from + at)));
}
