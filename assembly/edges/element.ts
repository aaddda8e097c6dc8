// An element with singular functions gᵢ = ∇ψᵢ. Its whole field is u + Σ aᵢ gᵢ, where a state's fields are u.
// With Pᵢ the projection of gᵢ on the polynomials, that is also w + Σ aᵢ (gᵢ − Pᵢ), for w = u + Σ aᵢ Pᵢ.
import { pairAt } from "../linear/address";
import { DispersiveRegion } from "../media/dispersion";
import { gather, loadPair, WIDTH } from "../pack";
import { both, mulAdd, PAIR } from "../pair";
import { SINGLE } from "../precision";
import { Space } from "../space";
import { Potential } from "./potential";


@unmanaged
export class EdgeElement {
  /** In a PML: t·G t for the edge's direction t, and the layer's shift. */
  absorption: f64;
  shift: f64;
  slot: i32;
  /** Of its potentials, which lie at `potentials`. */
  count: i32;
  potentials: usize;
  /** Where a state has `count` pairs for the aᵢ, then for each pair of poles, and then for a PML's stretch. */
  unknowns: usize;
  /** A *table* for each potential: Pᵢ, and what takes the element's curls to their moment against Pᵢ. */
  projections: usize;
  tests: usize;
  /** `count`² pairs: the Gram matrix of the gᵢ − Pᵢ, in ε and in μ. */
  gram: usize;
  /** `count` pairs, which a stage fills: the element's part of −S ∂a/∂τ. */
  moments: usize;
  /** Zero unless its material is dispersive. */
  region: DispersiveRegion;
  /** Where u waits while conduction, poles and the PML see w. Zero if it has none of them. */
  saved: usize;


  @inline
  potential(i: i32): Potential {
    return changetype<Potential>(this.potentials + <usize>i * offsetof<Potential>());
  }


  @inline
  get polePairs(): i32 {
    return changetype<usize>(this.region) ? <i32>this.region.pairCount : 0;
  }
}

/** That of a slot, or zero. */
@inline
export function edgeElementOf(space: Space, slot: i32): EdgeElement {
  const table = space.edgeElements;
  return changetype<EdgeElement>(table ? load<usize>(table + 4 * <usize>slot) : 0);
}

/** The item of a list of addresses. */
@inline
export function edgeElementAt(list: usize, item: i32): EdgeElement {
  return load<EdgeElement>(list + 4 * <usize>item);
}

/** A table has a pair for each of an element's coefficients, in the precision of the states. Floats lie two pairs to a vector. */
export const TABLE_ENTRY: usize = PAIR / WIDTH;

/** The bytes of a state that one vector of a table stands for. */
export const SPAN: usize = <usize>WIDTH * PAIR;

/** Zeros fill a table up to three times a whole number of vectors. */
@inline
export function tableBytes(space: Space): usize {
  return <usize>((space.size + WIDTH - 1) / WIDTH) * 3 * PAIR;
}

/** A table's entry as doubles. */
@inline
export function loadEntry(at: usize): v128 {
  return SINGLE ? f64x2.promote_low_f32x4(gather(at, at)) : v128.load(at);
}

/** Writes w, given u. Both are pairs of doubles, and may be the same array. */
// prettier-ignore
export function project(space: Space, element: EdgeElement, state: usize, u: usize, w: usize): void {
  for (let i = 0; i < element.count; i++, u = w) {
    const a = loadPair(state + element.potential(i).amplitude);
    let entry = element.projections + <usize>i * tableBytes(space);
    for (let at: usize = 0; at < space.elementBytes; at += PAIR, entry += TABLE_ENTRY)
      v128.store(w + at, mulAdd(a, loadEntry(entry), v128.load(u + at)));
  }
}

/** Row i of the Gram matrix, times `count` pairs of doubles. */
@inline
export function gramRow(element: EdgeElement, i: i32, values: usize): v128 {
  let sum = both(0);
  for (let j = 0; j < element.count; j++)
    sum = mulAdd(
      v128.load(pairAt(element.gram, i * element.count + j)),
      v128.load(pairAt(values, j)),
      sum,
    );
  return sum;
}
