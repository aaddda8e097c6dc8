import { add, both, mul, mulAdd, PAIR } from "./pair";
import { Metric } from "./postprocess/metric";

/**
 * The mean of Σ m_ij u_i u_j over an element, in each lane. Each component of `u` has `bytes` of
 * coefficients. `root` is the upper triangle R, row by row, with RᵀR the mean of B_α B_β.
 */
export function meanSquare(root: usize, bytes: usize, u: usize, m: Metric): v128 {
  const end = u + bytes,
    third = bytes * 2;

  // sᵢⱼ is the mean of uᵢuⱼ.
  let s11 = both(0),
    s12 = s11,
    s13 = s11,
    s22 = s11,
    s23 = s11,
    s33 = s11;
  for (let row = u; row < end; row += PAIR) {
    let u1 = both(0),
      u2 = u1,
      u3 = u1;
    for (let at = row; at < end; at += PAIR, root += 8) {
      const weight = v128.load64_splat(root);
      u1 = mulAdd(weight, v128.load(at), u1);
      u2 = mulAdd(weight, v128.load(at + bytes), u2);
      u3 = mulAdd(weight, v128.load(at + third), u3);
    }
    s11 = mulAdd(u1, u1, s11);
    s12 = mulAdd(u1, u2, s12);
    s13 = mulAdd(u1, u3, s13);
    s22 = mulAdd(u2, u2, s22);
    s23 = mulAdd(u2, u3, s23);
    s33 = mulAdd(u3, u3, s33);
  }

  const diagonal = mulAdd(both(m.m33), s33, mulAdd(both(m.m22), s22, mul(both(m.m11), s11)));
  const mixed = mulAdd(both(m.m23), s23, mulAdd(both(m.m13), s13, mul(both(m.m12), s12)));
  return add(diagonal, add(mixed, mixed));
}
