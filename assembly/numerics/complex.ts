// Complex numbers, as pairs of a real and an imaginary part.
import { mul, mulAdd, swap } from "../pair";

/** a b + c */
@inline
export function timesPlus(a: v128, b: v128, c: v128): v128 {
  const real = v128.shuffle<f64>(a, a, 0, 0);
  const imaginary = mul(v128.shuffle<f64>(a, a, 1, 1), f64x2(-1, 1));
  return mulAdd(imaginary, swap(b), mulAdd(real, b, c));
}


@inline
export function conjugate(z: v128): v128 {
  return mul(z, f64x2(1, -1));
}
