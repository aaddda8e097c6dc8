// The one-sided Jacobi method for the singular value decomposition.
import { both, laneSum, mul, mulAdd, mulSub, PAIR } from "../pair";

/** Two columns count as orthogonal below this cosine, which is a few times the round-off of their product. */
const COSINE = 1e-14;

/** The sweeps converge quadratically, and need about ten. */
const MOST_SWEEPS = 40;

/**
 * Rotates `count` columns of f64, each of `bytes`, in pairs until their first `measured` bytes are
 * orthogonal. Those then hold U Σ, and the rest has been multiplied by V. Two columns whose norms are both
 * below `negligible` are left alone.
 */
// prettier-ignore
export function orthogonalise(columns: usize, count: i32, bytes: usize, measured: usize, negligible: f64): void {
  const end = columns + <usize>count * bytes;
  for (let sweep = 0, rotations = 1; rotations > 0 && sweep < MOST_SWEEPS; sweep++) {
    rotations = 0;
    for (let a = columns; a < end; a += bytes) {
      for (let b = a + bytes; b < end; b += bytes) rotations += i32(rotate(a, b, bytes, measured, negligible));
    }
  }
}

/** It leaves the longer column first, which hastens the sweeps, and says whether the two were oblique. */
// prettier-ignore
function rotate(a: usize, b: usize, bytes: usize, measured: usize, negligible: f64): bool {
  let aa = both(0), ab = aa, bb = aa;
  for (let at: usize = 0; at < measured; at += PAIR) {
    const x = v128.load(a + at), y = v128.load(b + at);
    aa = mulAdd(x, x, aa);
    ab = mulAdd(x, y, ab);
    bb = mulAdd(y, y, bb);
  }
  const first = sqrt(laneSum(aa)), second = sqrt(laneSum(bb)), product = laneSum(ab);
  if (max(first, second) <= negligible || !(abs(product) > COSINE * first * second)) return false;

  // The tangent of the angle that is under 45°.
  const cotangent = ((first - second) * (first + second)) / (2 * product);
  const tangent = copysign(1, cotangent) / (abs(cotangent) + sqrt(1 + cotangent * cotangent));
  const cosine = both(1 / sqrt(1 + tangent * tangent)), sine = mul(cosine, both(tangent));
  const fromA = first >= second ? a : b, fromB = a + b - fromA;
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const x = v128.load(a + at), y = v128.load(b + at);
    v128.store(fromA + at, mulAdd(sine, y, mul(cosine, x)));
    v128.store(fromB + at, mulSub(sine, x, mul(cosine, y)));
  }
  return true;
}
