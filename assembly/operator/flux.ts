// The upwind flux of a face, in the covariant components along its tangents a and b.
import { both, mul, mulAdd, mulSub, PAIR, sub, swap } from "../pair";
import { Face, SIDE_BITS, Space } from "../space";

/**
 * Writes δ·a and δ·b for the jump j = u⁺ − u⁻, where δ = weight · j + penalty · swap(n × j) and
 *
 *     (n × j)·a = j_a·ab − j_b·aa        (n × j)·b = j_a·bb − j_b·ab
 *
 * The metric is that of `Face`, already multiplied by the penalty.
 */
@inline
export function upwind(
  ja: v128,
  jb: v128,
  weight: v128,
  aa: v128,
  ab: v128,
  bb: v128,
  out: usize,
): void {
  const sa = swap(ja);
  const sb = swap(jb);
  v128.store(out, mulSub(sb, aa, mulAdd(sa, ab, mul(weight, ja))));
  v128.store(out, mulSub(sb, ab, mulAdd(sa, bb, mul(weight, jb))), PAIR);
}

/** `upwind` for each coefficient of face `index` of the element at `own`. */
@inline
export function faceFlux(
  space: Space,
  state: usize,
  own: usize,
  face: Face,
  index: i32,
  out: usize,
): void {
  const across = face.across;
  const near = space.side(index);
  const far = space.side(across & SIDE_BITS);
  const other = state + (across & ~SIDE_BITS);
  const ownP = own + near.p;
  const ownQ = own + near.q;
  const otherP = other + far.p;
  const otherQ = other + far.q;
  const otherO = select<usize>(other, state + space.zeros, far.oblique);

  const coupling = face.coupling;
  const weight = coupling.weight;
  const penalty = coupling.penalty;
  const aa = mul(penalty, both(face.aa));
  const ab = mul(penalty, both(face.ab));
  const bb = mul(penalty, both(face.bb));

  const count = <usize>space.faceSize;
  let t: usize = 0;
  do {
    const here = near.place(t);
    const there = far.place(t);
    let origin = v128.load(otherO + there);
    if (index == 0) origin = sub(origin, v128.load(own + here));
    const ja = sub(sub(v128.load(otherP + there), v128.load(ownP + here)), origin);
    const jb = sub(sub(v128.load(otherQ + there), v128.load(ownQ + here)), origin);
    upwind(ja, jb, weight, aa, ab, bb, out);
    out += 2 * PAIR;
  } while (++t < count);
}
