// Vector calculus on the reference element, on Bernstein coefficients that are pairs. A vector
// field is three components, one after the other. None of it depends on the element's shape,
// because fields and gradients have covariant components and curls have Piola components.
import { add, both, mul, mulAdd, mulSub, sub } from "../pair";
import { pairAt } from "../linear/address";

/**
 * One multi-index β. Its place does not depend on β₀, so one table serves every degree, and β + e₀
 * has the same place as β.
 */
@unmanaged
export class Index {
  /** The places of β + e₁, β + e₂ and β + e₃, in bytes from the first pair. */
  next1: u32;
  next2: u32;
  next3: u32;
  beta1: i32;
  beta2: i32;
  beta3: i32;
}

/** The entry of the table for the pair at a byte offset. */
@inline
export function indexAt(indices: usize, offset: usize): Index {
  return changetype<Index>(indices + (offset >> 4) * offsetof<Index>());
}

/** The number of coefficients of a degree. */
@inline
export function volumeSize(degree: i32): i32 {
  return ((degree + 1) * (degree + 2) * (degree + 3)) / 6;
}

/** The bytes of one component of a degree. */
@inline
export function componentBytes(degree: i32): usize {
  return pairAt(0, volumeSize(degree));
}

/** Zeroes pairs. `memory.fill` is a call out of WebAssembly, and slow on shared memory. */
export function clear(pairs: usize, bytes: usize): void {
  for (let p = pairs; p < pairs + bytes; p += 16) v128.store(p, both(0));
}

/** The same field, with the coefficients of the next degree. */
export function elevate(indices: usize, degree: i32, u: usize, out: usize): void {
  const from = componentBytes(degree);
  const to = componentBytes(degree + 1);
  const unit = 1 / <f64>(degree + 1);
  clear(out, 3 * to);
  for (let b: usize = 0; b < from; b += 16) {
    const at = indexAt(indices, b);
    const share0 = both(unit * (degree + 1 - at.beta1 - at.beta2 - at.beta3));
    const share1 = both(unit * (at.beta1 + 1));
    const share2 = both(unit * (at.beta2 + 1));
    const share3 = both(unit * (at.beta3 + 1));
    for (let p = u + b, q = out; q < out + 3 * to; p += from, q += to) {
      const value = v128.load(p);
      accumulate(q + b, share0, value);
      accumulate(q + at.next1, share1, value);
      accumulate(q + at.next2, share2, value);
      accumulate(q + at.next3, share3, value);
    }
  }
}

/** out = curl u, which is one degree lower. */
export function curl(indices: usize, degree: i32, u1: usize, out: usize): void {
  const u2 = u1 + componentBytes(degree);
  const u3 = u2 + componentBytes(degree);
  const size = componentBytes(degree - 1);
  const scale = both(degree);
  for (let b: usize = 0; b < size; b += 16) {
    const at = indexAt(indices, b);
    const c1 = sub(rise(u3, b, at.next2), rise(u2, b, at.next3));
    const c2 = sub(rise(u1, b, at.next3), rise(u3, b, at.next1));
    const c3 = sub(rise(u2, b, at.next1), rise(u1, b, at.next2));
    v128.store(out + b, mul(scale, c1));
    v128.store(out + size + b, mul(scale, c2));
    v128.store(out + 2 * size + b, mul(scale, c3));
  }
}

/** out = div c, which is one degree lower. */
export function divergence(indices: usize, degree: i32, c1: usize, out: usize): void {
  const c2 = c1 + componentBytes(degree);
  const c3 = c2 + componentBytes(degree);
  for (let b: usize = 0, size = componentBytes(degree - 1); b < size; b += 16) {
    const at = indexAt(indices, b);
    const sum = add(rise(c1, b, at.next1), rise(c2, b, at.next2));
    v128.store(out + b, mul(both(degree), add(sum, rise(c3, b, at.next3))));
  }
}

/** u ← u − grad φ, for a φ of this degree. */
export function subtractGradient(indices: usize, degree: i32, phi: usize, u: usize): void {
  const size = componentBytes(degree - 1);
  const scale = both(-degree);
  for (let b: usize = 0; b < size; b += 16) {
    const at = indexAt(indices, b);
    accumulate(u + b, scale, rise(phi, b, at.next1));
    accumulate(u + size + b, scale, rise(phi, b, at.next2));
    accumulate(u + 2 * size + b, scale, rise(phi, b, at.next3));
  }
}

/** out = gradᵀ v: takes moments against fields to moments against the gradients of this degree. */
export function gradientMoments(indices: usize, degree: i32, v: usize, out: usize): void {
  const size = componentBytes(degree - 1);
  const scale = both(degree);
  clear(out, componentBytes(degree));
  for (let b: usize = 0; b < size; b += 16) {
    const at = indexAt(indices, b);
    const v1 = v128.load(v + b);
    const v2 = v128.load(v + size + b);
    const v3 = v128.load(v + 2 * size + b);
    accumulate(out + at.next1, scale, v1);
    accumulate(out + at.next2, scale, v2);
    accumulate(out + at.next3, scale, v3);
    v128.store(out + b, mulSub(scale, add(add(v1, v2), v3), v128.load(out + b)));
  }
}

/**
 * A field w of the next degree with curl w = c, for a c without divergence:
 *
 *     w₁ = ∫ c₂ dξ₃,    w₂ = ∫ c₃(ξ₁, ξ₂, 0) dξ₁ − ∫ c₁ dξ₃,    w₃ = 0.
 *
 * An integral along ξ_i is the running sum w_{β+e_i} = w_{β+e₀} + c_β / (degree + 1).
 */
export function vectorPotential(indices: usize, degree: i32, c: usize, w1: usize): void {
  const size = componentBytes(degree);
  const w2 = w1 + componentBytes(degree + 1);
  const step = both(1 / <f64>(degree + 1));
  clear(w1, 3 * componentBytes(degree + 1));
  for (let b: usize = 0; b < size; b += 16) {
    const at = indexAt(indices, b);
    v128.store(w1 + at.next3, mulAdd(step, v128.load(c + size + b), v128.load(w1 + b)));
    v128.store(w2 + at.next3, mulSub(step, v128.load(c + b), v128.load(w2 + b)));
    if (at.beta3 > 0) continue;
    v128.store(w2 + at.next1, mulAdd(step, v128.load(c + 2 * size + b), v128.load(w2 + b)));
  }
}

/** out = a + factor · b, for fields of a degree. Any of them may be the same. */
export function combine(degree: i32, a: usize, factor: f64, b: usize, out: usize): void {
  const weight = both(factor);
  for (let i: usize = 0, end = componentBytes(degree) * 3; i < end; i += 16) {
    v128.store(out + i, mulAdd(weight, v128.load(b + i), v128.load(a + i)));
  }
}


@inline
function rise(component: usize, from: usize, to: usize): v128 {
  return sub(v128.load(component + to), v128.load(component + from));
}


@inline
function accumulate(address: usize, weight: v128, value: v128): void {
  v128.store(address, mulAdd(weight, value, v128.load(address)));
}
