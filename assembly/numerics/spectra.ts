// Fourier sums of sampled signals whose ringing goes on for ever.
import { doubleAt, pairAt } from "../linear/address";
import { both, laneSum, mul, mulAdd, PAIR, sub } from "../pair";
import { conjugate, timesPlus } from "./complex";

/**
 * Adds Σ xⱼ(n) turns[f]ⁿ over n ≥ 0 to sums[f][j]. `samples` has x as [j][n], up to `length`. At m samples after the
 * last, xⱼ is Σ Re(cⱼ zᵐ) over `count` oscillations, each of which is its z and then its cⱼ.
 */
// prettier-ignore
export function continuedSpectra(
  samples: usize, signals: i32, length: i32, oscillations: usize, count: i32, turns: usize, frequencies: i32, sums: usize,
): void {
  for (let f = 0; f < frequencies; f++, sums = pairAt(sums, signals)) {
    const turn = v128.load(pairAt(turns, f));
    const next = addSamples(samples, signals, length, turn, sums);
    for (let k = 0; k < count; k++) addRinging(pairAt(oscillations, k * (signals + 1)), signals, turn, next, sums);
  }
}

/** It gives the power of `turn` that the next sample would have. */
function addSamples(samples: usize, signals: i32, length: i32, turn: v128, sums: usize): v128 {
  let power = f64x2(1, 0);
  for (let n = 0; n < length; n++, power = timesPlus(turn, power, both(0))) {
    let from = doubleAt(samples, n);
    for (let to = sums; to < pairAt(sums, signals); to += PAIR, from = doubleAt(from, length))
      v128.store(to, mulAdd(v128.load64_splat(from), power, v128.load(to)));
  }
  return power;
}

/** Re(c zᵐ) is the mean of c zᵐ and its conjugate, and each gives a geometric series. */
function addRinging(oscillation: usize, signals: i32, turn: v128, next: v128, sums: usize): void {
  const z = v128.load(oscillation);
  const own = halfSeries(z, turn, next);
  const mirrored = halfSeries(conjugate(z), turn, next);
  for (let j = 0; j < signals; j++) {
    const c = v128.load(pairAt(oscillation, j + 1));
    const sum = timesPlus(c, own, v128.load(pairAt(sums, j)));
    v128.store(pairAt(sums, j), timesPlus(conjugate(c), mirrored, sum));
  }
}

/** ½ next · z / (1 − z turn) */
function halfSeries(z: v128, turn: v128, next: v128): v128 {
  const gap = sub(f64x2(1, 0), timesPlus(z, turn, both(0)));
  const inverse = mul(conjugate(gap), both(0.5 / laneSum(mul(gap, gap))));
  return timesPlus(timesPlus(next, z, both(0)), inverse, both(0));
}
