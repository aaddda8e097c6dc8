import { both, mul, mulAdd, sub } from "../pair";
import { doubleAt, pairAt, splat } from "../linear/address";
import { clear, componentBytes, indexAt } from "../postprocess/calculus";

/**
 * The value and the curl of a field at a point, as six pairs: three covariant components, then
 * three Piola components. `lambda` points at the four barycentric coordinates.
 *
 * Both come from the last step of de Casteljau's algorithm: with s_i = Σ_β B_β(λ) u_{β+e_i} over
 * the degree below, u = Σ λ_i s_i and ∂_i u = degree · (s_i − s_0). The nine ∂_i u_j are left at
 * the start of `scratch`, at 3j + i.
 */
export function evaluateAt(
  indices: usize,
  degree: i32,
  u: usize,
  lambda: usize,
  out: usize,
  scratch: usize,
): void {
  if (degree == 0) {
    for (let j = 0; j < 3; j++) v128.store(pairAt(out, j), v128.load(pairAt(u, j)));
    clear(out + 48, 48);
    return;
  }
  const slopes = scratch;
  const basis = pairAt(slopes, 9);
  const below = componentBytes(degree - 1);
  bernsteinBasis(indices, degree - 1, lambda, basis);

  const scale = both(degree);
  for (let j = 0; j < 3; j++, u += componentBytes(degree)) {
    let s0 = both(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let b: usize = 0; b < below; b += 16) {
      const at = indexAt(indices, b);
      const weight = v128.load(basis + b);
      s0 = mulAdd(weight, v128.load(u + b), s0);
      s1 = mulAdd(weight, v128.load(u + at.next1), s1);
      s2 = mulAdd(weight, v128.load(u + at.next2), s2);
      s3 = mulAdd(weight, v128.load(u + at.next3), s3);
    }
    const half = mulAdd(splat(lambda + 8), s1, mul(splat(lambda), s0));
    v128.store(
      pairAt(out, j),
      mulAdd(splat(lambda + 24), s3, mulAdd(splat(lambda + 16), s2, half)),
    );
    v128.store(pairAt(slopes, 3 * j), mul(scale, sub(s1, s0)));
    v128.store(pairAt(slopes, 3 * j), mul(scale, sub(s2, s0)), 16);
    v128.store(pairAt(slopes, 3 * j), mul(scale, sub(s3, s0)), 32);
  }
  v128.store(out, sub(v128.load(pairAt(slopes, 7)), v128.load(pairAt(slopes, 5))), 48);
  v128.store(out, sub(v128.load(pairAt(slopes, 2)), v128.load(pairAt(slopes, 6))), 64);
  v128.store(out, sub(v128.load(pairAt(slopes, 3)), v128.load(pairAt(slopes, 1))), 80);
}

/** Each B_β(λ) = degree! Π λ_i^β_i / β_i!, in both lanes. What follows them is used as scratch. */
export function bernsteinBasis(indices: usize, degree: i32, lambda: usize, out: usize): void {
  const size = componentBytes(degree);
  const powers = out + size; // λ_iⁿ / n!, at 4n + i
  let low = both(1);
  let high = low;
  let factorial: f64 = 1;
  for (let n = 0; n <= degree; n++) {
    if (n > 0) {
      const share = both(1 / <f64>n);
      low = mul(low, mul(share, v128.load(lambda)));
      high = mul(high, mul(share, v128.load(lambda, 16)));
      factorial *= n;
    }
    v128.store(doubleAt(powers, 4 * n), low);
    v128.store(doubleAt(powers, 4 * n), high, 16);
  }
  for (let b: usize = 0; b < size; b += 16) {
    const at = indexAt(indices, b);
    const p0 = load<f64>(doubleAt(powers, 4 * (degree - at.beta1 - at.beta2 - at.beta3)));
    const p1 = load<f64>(doubleAt(powers, 4 * at.beta1), 8);
    const p2 = load<f64>(doubleAt(powers, 4 * at.beta2), 16);
    const p3 = load<f64>(doubleAt(powers, 4 * at.beta3), 24);
    v128.store(out + b, both(factorial * p0 * p1 * (p2 * p3)));
  }
}

/** One coordinate of Σ componentᵢ vectorᵢ, given that coordinate's address in the first of three vectors. */
@inline
export function combination(components: usize, coordinate: usize): v128 {
  let sum = mul(v128.load(components), splat(coordinate));
  sum = mulAdd(v128.load(components, 16), splat(coordinate + 24), sum);
  return mulAdd(v128.load(components, 32), splat(coordinate + 48), sum);
}
