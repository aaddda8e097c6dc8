// The potential of a singular function in one element: see src/physics/edges/potentials.ts.
import { doubleAt, splat } from "../linear/address";
import { firstHalves, secondHalves } from "../pack";
import { add, both, mul, mulAdd, mulSub, PAIR, sub } from "../pair";

/** ψ = λᵥ · (Σ weightⱼ λⱼ) · (1 − λᵥ)^−power · Re(phase · z^exponent), with z = Σ (xⱼ + i yⱼ) λⱼ. */
@unmanaged
export class Potential {
  /** For E and for H. */
  phaseRe: v128;
  phaseIm: v128;
  /** 0, ½ or 1. */
  power: f64;
  exponent: f64;
  /** The address of weightⱼ, xⱼ and yⱼ as f64, for each of the four corners. */
  nodes: usize;
  /** v. */
  corner: i32;
  /** The number of its function. */
  index: i32;
  /** Where a state has that function's amplitude. Each of its elements advances a copy, and all read the first. */
  amplitude: usize;
}

/** Writes the covariant components of ∇ψ, as three pairs, at the point with the coordinates at `lambda`. */
export function gradient(psi: Potential, lambda: usize, out: usize): void {
  gradients(psi, lambda, 0, 1, out, 0);
}

/** The same at `count` points that lie `stride` bytes apart, with the results `step` apart. A vector holds two points. */
// prettier-ignore
export function gradients(psi: Potential, lambda: usize, stride: usize, count: i32, out: usize, step: usize): void {
  const nodes = psi.nodes, exponent = psi.exponent, power = psi.power, corner = psi.corner;
  const phaseRe = psi.phaseRe, phaseIm = psi.phaseIm;
  for (; count > 0; count -= 2, lambda += 2 * stride, out += 2 * step) {
    if (count == 1) stride = step = 0;
    const l0 = twoAt(lambda, stride), l1 = twoAt(lambda + 8, stride), l2 = twoAt(lambda + 16, stride), l3 = twoAt(lambda + 24, stride);
    const weight = linear(nodes, l0, l1, l2, l3), x = linear(nodes + 8, l0, l1, l2, l3), y = linear(nodes + 16, l0, l1, l2, l3);

    // The factor λᵥ (1 − λᵥ)^−power and its derivative.
    let hat = twoAt(doubleAt(lambda, corner), stride), hatSlope = both(1);
    if (power != 0) {
      const inverse = f64x2.div(both(1), sub(both(1), hat)), boost = power == 1 ? inverse : f64x2.sqrt(inverse);
      hat = mul(hat, boost);
      hatSlope = mulAdd(mul(both(power), hat), inverse, boost);
    }

    // f = z^ν, and its derivative ν f / z times the other factors.
    let re = both(1), im = both(0), slopeRe = im, slopeIm = im;
    if (exponent != 0) {
      const square = mulAdd(x, x, mul(y, y));
      if (abs(exponent - 0.5) < 1e-12) {
        re = f64x2.sqrt(mul(both(0.5), add(f64x2.sqrt(square), x)));
        im = f64x2.div(y, add(re, re));
      } else {
        const one = raised(firstHalves(x, y), exponent), other = stride ? raised(secondHalves(x, y), exponent) : one;
        re = firstHalves(one, other);
        im = secondHalves(one, other);
      }
      const rate = f64x2.div(mul(both(exponent), mul(hat, weight)), square);
      slopeRe = mul(rate, mulAdd(re, x, mul(im, y)));
      slopeIm = mul(rate, mulSub(re, y, mul(im, x)));
    }

    for (let j = 1, at = out; j < 4; j++, at += PAIR) {
      const node = doubleAt(nodes, 3 * j);
      const dx = sub(splat(node + 8), splat(nodes + 8)), dy = sub(splat(node + 16), splat(nodes + 16));
      let cutSlope = mul(hat, sub(splat(node), splat(nodes)));
      if (corner == j) cutSlope = mulAdd(hatSlope, weight, cutSlope);
      if (corner == 0) cutSlope = mulSub(hatSlope, weight, cutSlope);
      const partRe = mulAdd(cutSlope, re, mulSub(slopeIm, dy, mul(slopeRe, dx)));
      const partIm = mulAdd(cutSlope, im, mulAdd(slopeRe, dy, mul(slopeIm, dx)));
      v128.store(at, mulSub(phaseIm, firstHalves(partIm, partIm), mul(phaseRe, firstHalves(partRe, partRe))));
      v128.store(at + step, mulSub(phaseIm, secondHalves(partIm, partIm), mul(phaseRe, secondHalves(partRe, partRe))));
    }
  }
}

/** A complex number to a real power. */
function raised(z: v128, exponent: f64): v128 {
  const x = f64x2.extract_lane(z, 0),
    y = f64x2.extract_lane(z, 1);
  const size = Math.pow(x * x + y * y, exponent / 2),
    angle = exponent * Math.atan2(y, x);
  return f64x2(size * Math.cos(angle), size * Math.sin(angle));
}

/** Σ λⱼ times one of the three numbers of each of `Potential.nodes`. */
@inline
function linear(values: usize, l0: v128, l1: v128, l2: v128, l3: v128): v128 {
  const sum = mulAdd(l1, splat(values + 24), mul(l0, splat(values)));
  return mulAdd(l3, splat(values + 72), mulAdd(l2, splat(values + 48), sum));
}


@inline
function twoAt(address: usize, stride: usize): v128 {
  return v128.load64_lane(address + stride, splat(address), 1);
}

/** Whether ∇ψ is infinite at a point, or has no one value there. */
export function isSingularAt(psi: Potential, lambda: usize): bool {
  let z = both(0);
  for (let j = 0; j < 4; j++)
    z = mulAdd(v128.load64_splat(doubleAt(lambda, j)), v128.load(doubleAt(psi.nodes, 3 * j), 8), z);
  const distance = abs(f64x2.extract_lane(z, 0)) + abs(f64x2.extract_lane(z, 1));
  return min(distance, 1 - load<f64>(doubleAt(lambda, psi.corner))) < 1e-7;
}
