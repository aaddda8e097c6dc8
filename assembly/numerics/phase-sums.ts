import { doubleAt, pairAt } from "../linear/address";
import { both, mul, mulAdd, PAIR } from "../pair";
import { timesPlus } from "./complex";

/** The complex values at a point: two vectors, such as the currents J and M. */
const VALUES = 6;

const BLOCK = 32;
const TURNS = memory.data(16 * BLOCK, 16);

/** 1/n!. In pairs, they are the terms of cos x and of (sin x)/x in −x². */
// prettier-ignore
const SERIES = memory.data<f64>([
  1, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0, 1 / 5040.0, 1 / 40320.0, 1 / 362880.0,
  1 / 3628800.0, 1 / 39916800.0, 1 / 479001600.0, 1 / 6227020800.0, 1 / 87178291200.0,
  1 / 1307674368000.0, 1 / 20922789888000.0, 1 / 355687428096000.0,
], 16);

/**
 * sums[groups[p]] += values[p] e^(i k·points[p]), for `count` points. A point is three doubles, its
 * group an i32, and a complex number a pair of its real and imaginary parts.
 */
export function phaseSums(
  points: usize,
  values: usize,
  groups: usize,
  count: i32,
  kx: f64,
  ky: f64,
  kz: f64,
  sums: usize,
): void {
  // The phases come first and on their own, so that the processor overlaps their long chains.
  for (let first = 0; first < count; first += BLOCK) {
    const length = min(BLOCK, count - first);
    for (let i = 0; i < length; i++) {
      const x = doubleAt(points, 3 * (first + i));
      const phase = kx * load<f64>(x) + ky * load<f64>(x, 8) + kz * load<f64>(x, 16);
      v128.store(pairAt(TURNS, i), cis(phase));
    }
    for (let i = 0; i < length; i++) {
      const turn = v128.load(pairAt(TURNS, i));
      const from = pairAt(values, VALUES * (first + i));
      const to = pairAt(sums, VALUES * load<i32>(groups + 4 * <usize>(first + i)));
      for (let at: usize = 0; at < <usize>VALUES * PAIR; at += PAIR) {
        v128.store(to + at, timesPlus(turn, v128.load(from + at), v128.load(to + at)));
      }
    }
  }
}

/**
 * (cos φ, sin φ), to about 1e-15 beside the rounding of φ. Each lane sums its Taylor series at a
 * quarter of the reduced angle, which is at most π/4, and two squarings restore the angle.
 */
@inline
function cis(phase: f64): v128 {
  const turns = phase * (0.5 / Math.PI);
  const angle = (turns - nearest(turns)) * (Math.PI / 2);
  const x = both(-angle * angle);
  let sum = v128.load(SERIES, 8 * PAIR);
  for (let term = 7; term >= 0; term--) sum = mulAdd(sum, x, v128.load(pairAt(SERIES, term)));
  const quarter = mul(sum, f64x2.replace_lane(both(1), 1, angle));
  const half = timesPlus(quarter, quarter, both(0));
  return timesPlus(half, half, both(0));
}
