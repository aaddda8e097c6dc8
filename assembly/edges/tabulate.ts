// The tables of an `EdgeElement`, by quadrature.
import { doubleAt, pairAt, splat } from "../linear/address";
import { ofPairs } from "../pack";
import { add, both, mul, mulAdd, PAIR, sub, swap, VALUE } from "../pair";
import { clear } from "../postprocess/calculus";
import { SINGLE } from "../precision";
import { bernsteinBasis } from "../sampling/point";
import { Space } from "../space";
import { EdgeElement, TABLE_ENTRY, tableBytes } from "./element";
import { gradients } from "./potential";

/**
 * This share of each function's own energy is added to the Gram matrix. That keeps it positive where a
 * combination of the functions is nearly a polynomial, and keeps u from growing far beyond w there.
 */
const REGULARISATION = 1e-6;

/** The gradients are found at this many points at a time, which keeps them in the first cache. */
const BATCH = 32;

/** Of `TabulatedElement.rule`. */
const POINT_BYTES: usize = 40;


@unmanaged
export class TabulatedElement {
  element: EdgeElement;
  /** Four barycentric coordinates and a weight for each point. The rule is exact for the mass matrix. */
  rule: usize;
  pointCount: i32;
  /** Nine pairs: the volume times ∇λᵢ·ε∇λⱼ, and likewise with μ. */
  weights: usize;
}


@unmanaged
export class TabulationJob {
  space: Space;
  items: usize;
  /** Of the reference element, as f64. */
  inverseMass: usize;
}

export function tabulateEdges(job: TabulationJob, first: i32, last: i32, scratch: usize): void {
  for (let item = first; item < last; item++)
    tabulate(
      job,
      changetype<TabulatedElement>(job.items + <usize>item * offsetof<TabulatedElement>()),
      scratch,
    );
}

// prettier-ignore
function tabulate(job: TabulationJob, item: TabulatedElement, means: usize): void {
  const space = job.space, element = item.element, count = element.count, size = space.size, component = space.componentBytes;
  const bytes = space.elementBytes, step = <usize>count * VALUE, batch = means + <usize>count * bytes, basis = batch + <usize>BATCH * step;

  // The means of B_α gᵢ, and the Gram matrix of the gᵢ.
  clear(means, <usize>count * bytes);
  for (let n = 0, point = item.rule; n < item.pointCount; n++, point += POINT_BYTES) {
    const weight = splat(point + 32), values = batch + <usize>(n % BATCH) * step;
    for (let i = 0; values == batch && i < count; i++)
      gradients(element.potential(i), point, POINT_BYTES, min(BATCH, item.pointCount - n), batch + <usize>i * VALUE, step);
    bernsteinBasis(space.indices, space.order, point, basis);
    for (let i = 0, sums = means; i < count; i++, sums += 2 * component) {
      const value = values + <usize>i * VALUE;
      const g1 = mul(weight, v128.load(value)), g2 = mul(weight, v128.load(value, PAIR)), g3 = mul(weight, v128.load(value, 2 * PAIR));
      for (let at = basis; at < basis + component; at += PAIR, sums += PAIR) {
        const factor = v128.load(at);
        v128.store(sums, mulAdd(g1, factor, v128.load(sums)));
        v128.store(sums + component, mulAdd(g2, factor, v128.load(sums + component)));
        v128.store(sums + 2 * component, mulAdd(g3, factor, v128.load(sums + 2 * component)));
      }
      addProducts(item, i, weight, value, PAIR, values, VALUE);
    }
  }

  // A curl's Piola components meet covariant ones with no metric but the sign of J, and μ ∂H/∂τ = −curl E.
  const volume = Math.sign(space.element(element.slot).jacobian) / 6, factor = f64x2(volume, -volume);
  const projection = batch;
  for (let i = 0; i < count; i++) {
    const diagonal = pairAt(element.gram, i * count + i);
    v128.store(diagonal, mul(both(1 + REGULARISATION), v128.load(diagonal)));
    for (let n = 0; n < 3 * size; n++) {
      const row = doubleAt(job.inverseMass, (n % size) * size), from = pairAt(means + <usize>i * bytes, n - (n % size));
      let sum = both(0);
      for (let m = 0; m < size; m++) sum = mulAdd(splat(doubleAt(row, m)), v128.load(pairAt(from, m)), sum);
      v128.store(pairAt(projection, n), sum);
      const entry = <usize>i * tableBytes(space) + <usize>n * TABLE_ENTRY;
      storeEntry(element.projections + entry, sum);
      storeEntry(element.tests + entry, swap(mul(factor, v128.load(pairAt(means + <usize>i * bytes, n)))));
    }
    // By Pythagoras, what the projections leave.
    for (let at: usize = 0; at < component; at += PAIR)
      addProducts(item, i, both(-1), projection + at, component, means + at, bytes);
    for (let j = 0; j < i; j++)
      v128.store(pairAt(element.gram, j * count + i), v128.load(pairAt(element.gram, i * count + j)));
  }
}

/**
 * Adds factor · x·W yⱼ to the Gram matrix's entries (i, j) for j ≤ i. A vector's components are `stride`
 * bytes apart, and the yⱼ are `step` apart.
 */
// prettier-ignore
@inline
function addProducts(item: TabulatedElement, i: i32, factor: v128, x: usize, stride: usize, y: usize, step: usize): void {
  const w = item.weights, x1 = mul(factor, v128.load(x)), x2 = mul(factor, v128.load(x + stride)), x3 = mul(factor, v128.load(x + 2 * stride));
  const d1 = dot(w, PAIR, x1, x2, x3), d2 = dot(w + VALUE, PAIR, x1, x2, x3), d3 = dot(w + 2 * VALUE, PAIR, x1, x2, x3);
  const row = pairAt(item.element.gram, i * item.element.count);
  for (let j = 0; j <= i; j++, y += step)
    v128.store(pairAt(row, j), add(v128.load(pairAt(row, j)), dot(y, stride, d1, d2, d3)));
}


@inline
function dot(vector: usize, stride: usize, a: v128, b: v128, c: v128): v128 {
  const sum = mulAdd(v128.load(vector + stride), b, mul(v128.load(vector), a));
  return mulAdd(v128.load(vector + 2 * stride), c, sum);
}

/** Entries that are only round-off become zero, since their products would be denormal floats. */
@inline
function storeEntry(at: usize, pair: v128): void {
  const offset = both(1e3);
  if (SINGLE) v128.store64_lane(at, ofPairs(sub(add(pair, offset), offset), pair), 0);
  else v128.store(at, pair);
}
