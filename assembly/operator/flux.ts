// The upwind flux of a face, in the covariant components along its tangents a and b. With the jump
// j = u⁺ − u⁻ and the metric of `Face`,
//
//     (n × j)·a = j_a·ab − j_b·aa        (n × j)·b = j_a·bb − j_b·ab
//     δ = weight · j + penalty · swap(n × j)
import { both, mul, mulAdd, mulSub, PAIR, sub, swap } from "../pair";
import { Face, SIDE_BITS, Space } from "../space";

/** Writes δ·a and δ·b for each coefficient of face `index` of the element at `own`. */
@inline
export function faceFlux(
  space: Space,
  state: usize,
  own: usize,
  face: Face,
  index: i32,
  out: usize,
): void {
  const near = space.side(index);
  const far = space.side(face.across & SIDE_BITS);
  const other = state + (face.across & ~SIDE_BITS);
  const ownP = own + near.p,
    ownQ = own + near.q,
    ownTrace = near.trace;
  const otherP = other + far.p,
    otherQ = other + far.q,
    otherTrace = far.trace;
  const otherO = select<usize>(other, state + space.zeros, far.oblique);

  const weight = face.coupling.weight,
    penalty = face.coupling.penalty;
  const aa = mul(penalty, both(face.aa)),
    ab = mul(penalty, both(face.ab)),
    bb = mul(penalty, both(face.bb));

  const end = <usize>space.faceSize * 4;
  let t: usize = 0;
  do {
    const here = <usize>load<u32>(ownTrace + t),
      there = <usize>load<u32>(otherTrace + t);
    let origin = v128.load(otherO + there);
    if (index == 0) origin = sub(origin, v128.load(own + here));
    const ja = sub(sub(v128.load(otherP + there), v128.load(ownP + here)), origin);
    const jb = sub(sub(v128.load(otherQ + there), v128.load(ownQ + here)), origin);
    const sa = swap(ja),
      sb = swap(jb);
    v128.store(out, mulSub(sb, aa, mulAdd(sa, ab, mul(weight, ja))));
    v128.store(out, mulSub(sb, ab, mulAdd(sa, bb, mul(weight, jb))), PAIR);
    out += 2 * PAIR;
    t += 4;
  } while (t < end);
}
