// A pack is a v128 with a pair of each of `WIDTH` elements: one pair of doubles, or two pairs of
// floats. The stage and its terms compute on packs. All else widens what it reads to pairs of doubles.
//
// In single precision, items 2i and 2i + 1 of an array share their vectors, so every stride within an
// element is the same in both precisions, and the second element starts `HALF` a vector after the first.
import { PAIR } from "./pair";
import { SINGLE } from "./precision";

export const WIDTH: i32 = SINGLE ? 2 : 1;

/** The bytes of a pair of floats. */
export const HALF: usize = 8;

/**
 * Floats hold the unknowns times 2³⁰. With `flush`, that leaves fields from 10⁻²⁰ to 10²⁰ V/m about
 * equally far from both ends of their range.
 */
export const FLOAT_SCALE_EXPONENT: i32 = 30;
const FLOAT_SCALE: f64 = <f64>(1 << FLOAT_SCALE_EXPONENT);

/** Where an array of items of `bytes` each has one of them. */
@inline
export function placeOf(item: i32, bytes: usize): usize {
  return SINGLE ? <usize>(item >> 1) * bytes + <usize>(item & 1) * HALF : <usize>item * bytes;
}

/** The last item before `end` that shares a pack with `item`, which may be that item itself. */
@inline
export function partnerOf(item: i32, end: i32): i32 {
  return SINGLE ? min(item | 1, end - 1) : item;
}


@inline
export function add(a: v128, b: v128): v128 {
  return SINGLE ? f32x4.add(a, b) : f64x2.add(a, b);
}


@inline
export function sub(a: v128, b: v128): v128 {
  return SINGLE ? f32x4.sub(a, b) : f64x2.sub(a, b);
}


@inline
export function mul(a: v128, b: v128): v128 {
  return SINGLE ? f32x4.mul(a, b) : f64x2.mul(a, b);
}


@inline
export function div(a: v128, b: v128): v128 {
  return SINGLE ? f32x4.div(a, b) : f64x2.div(a, b);
}


@inline
export function greater(a: v128, b: v128): v128 {
  return SINGLE ? f32x4.pmax(a, b) : f64x2.pmax(a, b);
}

/** a·b + c */
@inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  if (!ASC_FEATURE_RELAXED_SIMD) return add(mul(a, b), c);
  return SINGLE ? f32x4.relaxed_madd(a, b, c) : f64x2.relaxed_madd(a, b, c);
}

/** c − a·b */
@inline
export function mulSub(a: v128, b: v128, c: v128): v128 {
  if (!ASC_FEATURE_RELAXED_SIMD) return sub(c, mul(a, b));
  return SINGLE ? f32x4.relaxed_nmadd(a, b, c) : f64x2.relaxed_nmadd(a, b, c);
}

/** Each (E, H) becomes (H, E). */
@inline
export function swap(a: v128): v128 {
  return SINGLE ? v128.shuffle<f32>(a, a, 1, 0, 3, 2) : v128.shuffle<f64>(a, a, 1, 0);
}

/** Each (E, H) becomes (E, E). */
@inline
export function electric(a: v128): v128 {
  return SINGLE ? v128.shuffle<f32>(a, a, 0, 0, 2, 2) : v128.shuffle<f64>(a, a, 0, 0);
}

/** The first 8 bytes of each of two vectors. */
@inline
export function firstHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}


@inline
export function secondHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** A number as a _coefficient_, which fills half a pack: a double, or a float twice. */
@inline
export function toCoefficient(value: f64): f64 {
  return f64x2.extract_lane(all(value), 0);
}


@inline
export function fromCoefficient(coefficient: f64): f64 {
  return SINGLE ? f32x4.extract_lane(f64x2.splat(coefficient), 0) : coefficient;
}

/** A number in every lane. */
@inline
export function all(value: f64): v128 {
  return SINGLE ? f32x4.splat(<f32>value) : f64x2.splat(value);
}

/** The pack of two elements' numbers, each in both of its lanes. */
@inline
export function ofNumbers(a: f64, b: f64): v128 {
  if (!SINGLE) return f64x2.splat(a);
  const floats = f32x4.demote_f64x2_zero(f64x2(a, b));
  return v128.shuffle<f32>(floats, floats, 0, 0, 1, 1);
}

/** The pack of two elements' pairs of doubles. */
@inline
export function ofPairs(a: v128, b: v128): v128 {
  if (!SINGLE) return a;
  return firstHalves(f32x4.demote_f64x2_zero(a), f32x4.demote_f64x2_zero(b));
}

/** The pack of the pairs at two addresses. */
@inline
export function gather(a: usize, b: usize): v128 {
  return gatherSecond(gatherFirst(a), b);
}

/** `gather` in two steps, for where there are too few registers for all addresses at once. */
@inline
export function gatherFirst(a: usize): v128 {
  return SINGLE ? v128.load64_zero(a) : v128.load(a);
}


@inline
export function gatherSecond(first: v128, b: usize): v128 {
  return SINGLE ? v128.load64_lane(b, first, 1) : first;
}

/** The pack of the coefficients at two addresses. */
@inline
export function gatherCoefficients(a: usize, b: usize): v128 {
  return SINGLE ? gather(a, b) : v128.load64_splat(a);
}

/** `gather` for pairs `gap` bytes apart, which is one load where they share a vector. */
@inline
export function loadPack(at: usize, gap: usize): v128 {
  return !SINGLE || gap == HALF ? v128.load(at) : gather(at, at + gap);
}


@inline
export function storePack(at: usize, gap: usize, pack: v128): void {
  if (!SINGLE || gap == HALF) {
    v128.store(at, pack);
  } else {
    v128.store64_lane(at, pack, 0);
    v128.store64_lane(at + gap, pack, 1);
  }
}

/** Stores the pair of a pack's first element. */
@inline
export function storeFirst(at: usize, pack: v128): void {
  if (SINGLE) v128.store64_lane(at, pack, 0);
  else v128.store(at, pack);
}

/** The address of the packs of two elements' pairs: `a` if they share vectors, and else a copy at `out`. */
@inline
export function packed(a: usize, b: usize, bytes: usize, out: usize): usize {
  if (!SINGLE || b - a == HALF) return a;
  for (let at: usize = 0; at < bytes; at += PAIR) v128.store(out + at, gather(a + at, b + at));
  return out;
}

/**
 * Rounds floats to multiples of 2⁻⁸⁶, so that neither they nor their products with a `significant`
 * coefficient are denormal. Many processors are far slower on those, and WebAssembly cannot flush them.
 */
@inline
export function flush(pack: v128): v128 {
  const offset = f32x4.splat(1.5 / <f32>((<u64>1) << 63));
  return SINGLE ? sub(add(pack, offset), offset) : pack;
}

/** A coefficient of the equations, or in single precision zero where it is only round-off. */
@inline
export function significant(coefficient: f64): f64 {
  return SINGLE && abs(coefficient) < 1e-12 ? 0 : coefficient;
}

/** The first pair of a pack of unknowns, as doubles. */
@inline
export function widen(pack: v128): v128 {
  return SINGLE ? f64x2.mul(f64x2.promote_low_f32x4(pack), f64x2.splat(1 / FLOAT_SCALE)) : pack;
}

/** The pack of unknowns that has a pair of doubles for each element. */
@inline
export function narrow(pair: v128): v128 {
  if (!SINGLE) return pair;
  const scaled = f64x2.mul(pair, f64x2.splat(FLOAT_SCALE));
  return flush(ofPairs(scaled, scaled));
}

/** A pair of a state, as doubles. */
@inline
export function loadPair(at: usize): v128 {
  return widen(gatherFirst(at));
}


@inline
export function storePair(at: usize, pair: v128): void {
  storeFirst(at, narrow(pair));
}

/** The address of an element's pairs as doubles: its own in double precision, and else a copy at `out`. */
@inline
export function widened(pairs: usize, bytes: usize, out: usize): usize {
  if (!SINGLE) return pairs;
  for (let at: usize = 0; at < bytes; at += PAIR) v128.store(out + at, loadPair(pairs + at));
  return out;
}
